//! A close-up of the sets behind one verdict and, if it was false, of the truth.

use kurbo::{Line, Point, Rect};
use reachbox_agent::{Span, Subject};
use reachbox_live::{Grounds, Tone};
use reachbox_sim::{GlobalTime, Topic};

use super::camera::Camera;
use super::labels;
use super::scene::{Scene, over_the_ground};
use crate::features::focus::Focus;
use crate::features::playback::Moment;
use crate::kit::pen::{Pen, Theme};
use crate::kit::space::ground;

/// At how many moments of a false claim the worst is sought.
const SAMPLES: i64 = 40;

/// Both are drawn in one frame, so that they can be compared.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Belief,
    Truth,
}

pub(crate) fn draw(
    pen: &Pen,
    focus: &Focus,
    moment: Moment<'_>,
    grounds: &Grounds,
    side: Side,
) -> Option<()> {
    let finding = &grounds.claim.finding;
    let sets = finding
        .sets
        .iter()
        .map(|&id| Some((moment.plan.member(id.agent)?, moment.history().set(id)?.1)));
    let sets: Vec<_> = sets.collect::<Option<_>>()?;
    let mut frame = sets
        .iter()
        .map(|(_, set)| over_the_ground(&set.hull()))
        .reduce(|all, hull| all.union(hull))?;
    let truth = grounds.broken.as_ref().map(|_| moment.moved_to(worst_moment(moment, grounds)));
    if let Some(truth) = truth {
        frame = sets
            .iter()
            .fold(frame, |frame, (owner, _)| frame.union_pt(ground(truth.position(owner))));
    }
    let scene = Scene::new(pen, Camera::framing(frame, pen.size), truth.unwrap_or(moment), focus);
    let write = |words: &str, at, rise, colour| {
        _ = labels::write(&scene, words, at, rise, Tone::Plain, colour)
    };
    let Theme { ink, violated, .. } = &pen.theme;
    let title = |words: &str| pen.text(words, Point::new(8.0, 12.0), "left", &pen.theme.muted);
    let needed = grounds.claim.safe_distance;

    if let Subject::Local(rule) | Subject::Global(rule) = finding.subject {
        scene.region(moment.plan.property(rule)?);
    }
    if let Side::Truth = side {
        title(&format!("The truth at {:.2} s", scene.moment.at.secs()));
        for (owner, set) in &sets {
            pen.rect(scene.footprint(&set.hull())).dash(scene.colour(owner), 0.6, 1.0);
            scene.body(owner, 4.0).fill(scene.colour(owner), 1.0);
            write(&owner.name, scene.place(owner), 18.0, ink);
        }
        if let (Subject::Collision { .. }, [(own, _), (peer, _)]) = (finding.subject, &sets[..]) {
            let distance = scene.moment.position(own).distance(scene.moment.position(peer));
            let line = Line::new(scene.place(own), scene.place(peer));
            pen.line([line.p0, line.p1]).stroke(violated, 1.0, 2.0);
            write(
                &format!("{}, under {needed} m", metres(distance)),
                line.midpoint(),
                -26.0,
                violated,
            );
        }
        return Some(());
    }

    if truth.is_some() {
        title(&format!("What {} believed", moment.words().agent(grounds.agent)));
    }
    for (owner, set) in &sets {
        scene.reach_set(set, Span::ZERO, scene.colour(owner));
        let hull = scene.footprint(&set.hull());
        write(&owner.name, Point::new(hull.center().x, hull.y0), 10.0, ink);
    }
    let gap = finding.gap?;
    // A guest's verdict may name any slices.
    let footprint = |side: usize| {
        let slice = sets.get(side)?.1.slices.get(gap.slices[side])?;
        Some(scene.footprint(&slice.bounds))
    };
    let [own, peer] = [footprint(0)?, footprint(1)?];
    let line = shortest_line(own, peer);
    pen.rects([own, peer]).stroke(ink, 1.0, 1.5);
    pen.line([line.p0, line.p1]).stroke(ink, 1.0, 1.5);
    let drop = own.height().max(peer.height()).min(line.p0.distance(line.p1)) / 2.0 + 12.0;
    write(&format!("at least {}", metres(gap.distance)), line.midpoint(), -drop, ink);
    Some(())
}

/// Of the moments that a false claim covers and the referee has judged: that at which two agents
/// were nearest, or the last at which a property was broken.
fn worst_moment(moment: Moment<'_>, Grounds { agent, claim, .. }: &Grounds) -> GlobalTime {
    let span = claim.until.min(*moment.session.past().end()) - claim.at;
    let topic = Topic::of(*agent, claim.finding.subject);
    let slack_mm = |at: &GlobalTime| match topic {
        Topic::Pair(_, pair) => {
            let [own, peer] = pair.map(|id| {
                moment.plan.member(id).map(|member| moment.moved_to(*at).position(member))
            });
            own.zip(peer).map_or(0, |(own, peer)| (own.distance(peer) * 1e3) as u64)
        }
        _ => u64::from(!moment.history().is_violated(topic, *at)),
    };
    let moments = (1..=SAMPLES).rev().map(|sample| claim.at + span * sample / SAMPLES);
    moments.min_by_key(slack_mm).unwrap_or(claim.at)
}

/// Rounded down, so that a bound is never overstated.
fn metres(distance: f64) -> String {
    format!("{:.1} m", (distance * 10.0).floor() / 10.0)
}

fn shortest_line(a: Rect, b: Rect) -> Line {
    let nearest = |rect: Rect, to: Point| {
        Point::new(to.x.clamp(rect.x0, rect.x1), to.y.clamp(rect.y0, rect.y1))
    };
    let on_b = nearest(b, nearest(a, b.center()));
    Line::new(nearest(a, on_b), on_b)
}
