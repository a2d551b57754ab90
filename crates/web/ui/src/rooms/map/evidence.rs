//! A close-up of the sets behind one verdict.

use kurbo::{Line, Point, Rect, Vec2};
use reachbox_agent::{Finding, Span, Subject, X, Y};
use reachbox_reach::Interval;

use super::camera::Camera;
use super::scene::Scene;
use crate::kit::pen::Pen;
use crate::rooms::focus::Focus;
use crate::rooms::playback::Moment;

pub(crate) fn draw(pen: &Pen, focus: &Focus, moment: Moment<'_>, finding: &Finding) -> Option<()> {
    let sets = finding
        .sets
        .iter()
        .map(|&id| Some((moment.plan.member(id.agent)?, moment.history().set(id)?.1)));
    let sets: Vec<_> = sets.collect::<Option<_>>()?;
    let ground = |bounds: &[Interval]| {
        Rect::new(bounds[X].lo(), bounds[Y].lo(), bounds[X].hi(), bounds[Y].hi())
    };
    let frame =
        sets.iter().map(|(_, set)| ground(&set.hull())).reduce(|all, hull| all.union(hull))?;
    let scene = Scene::new(pen, Camera::framing(frame, pen.size), moment, focus);

    if let Subject::Local(rule) | Subject::Global(rule) = finding.subject {
        scene.region(moment.plan.property(rule)?, &mut Vec::new());
    }
    for (owner, set) in &sets {
        scene.reach_set(set, Span::ZERO, scene.colour(owner));
        let hull = scene.footprint(&set.hull());
        pen.text(&owner.name, Point::new(hull.center().x, hull.y0 - 9.0), "center", &pen.theme.ink);
    }

    let gap = finding.gap?;
    let [own, peer] =
        [0, 1].map(|side| scene.footprint(&sets[side].1.slices[gap.slices[side]].bounds));
    let line = shortest_line(own, peer);
    pen.rects([own, peer]).stroke(&pen.theme.ink, 1.0, 1.5);
    pen.line([line.p0, line.p1]).stroke(&pen.theme.ink, 1.0, 1.5);
    let label = line.midpoint() + Vec2::new(0.0, 12.0);
    pen.text(
        &format!("{:.1} m", (gap.distance * 10.0).floor() / 10.0),
        label,
        "center",
        &pen.theme.ink,
    );
    Some(())
}

fn shortest_line(a: Rect, b: Rect) -> Line {
    let nearest = |rect: Rect, to: Point| {
        Point::new(to.x.clamp(rect.x0, rect.x1), to.y.clamp(rect.y0, rect.y1))
    };
    let on_b = nearest(b, nearest(a, b.center()));
    Line::new(nearest(a, on_b), on_b)
}
