//! Directing the eye: framing what a lesson speaks of, pointing at it, and a set that is pinned.

use kurbo::{Point, Rect, Size, Vec2};
use reachbox_agent::{ReachSet, Span};
use reachbox_live::Tone;
use reachbox_scenario::{Part, Pointer};
use reachbox_shapes::Cutter;
use reachbox_shapes::polygon::bounds;
use reachbox_sim::Member;

use super::scene::{Scene, over_the_ground};
use super::{labels, outline};
use crate::features::focus::Focus;
use crate::features::helm::Trial;
use crate::features::playback::Moment;
use crate::kit::space::ground;

/// The part of the world that holds these agents, with their sets and rings, and these regions.
pub(super) fn frame(
    moment: Moment<'_>,
    focus: &Focus,
    names: &[String],
    pinned: Option<&ReachSet>,
) -> Option<Rect> {
    let viewer = focus.viewpoint().and_then(|name| moment.member(&name));
    let ring = if moment.plan.members.len() > 1 { moment.plan.spacing.distance } else { 0.0 };
    let room_of = |name: &String| {
        let Some(member) = moment.member(name) else {
            return outline::frame(moment.plan.properties.iter().find(|set| set.name == *name)?);
        };
        let body = Rect::from_center_size(ground(moment.position(member)), (ring, ring));
        let set =
            pinned.filter(|set| set.id.agent == member.id).or(set_on_show(moment, viewer, member));
        Some(set.map_or(body, |set| body.union(over_the_ground(&set.hull()))))
    };
    let all = names.iter().filter_map(room_of).reduce(|all, room| all.union(room))?;
    let margin = (all.size().max_side() / 12.0).max(6.0);
    Some(all.inflate(margin, margin))
}

fn set_on_show<'a>(
    moment: Moment<'a>,
    viewer: Option<&Member>,
    owner: &Member,
) -> Option<&'a ReachSet> {
    moment.sets(viewer.unwrap_or(owner).id, owner.id).next().map(|(_, set)| set)
}

/// Writes a pointer's words in a box, with a line to what they speak of.
pub(super) fn point(scene: &Scene<'_>, pointer: &Pointer) -> Option<()> {
    let pen = scene.pen;
    let target = target(scene, pointer)?;
    let size = Size::new(pen.width_of(&pointer.say) + 18.0, pen.theme.type_size + 13.0);
    let aside = size.width / 2.0 + 20.0;
    let offsets = [
        (0.0, 62.0),
        (aside, 50.0),
        (-aside, 50.0),
        (0.0, 98.0),
        (aside, -50.0),
        (-aside, -50.0),
        (0.0, -98.0),
        (aside, 24.0),
        (-aside, 24.0),
        (aside, -24.0),
        (-aside, -24.0),
        (1.5 * aside, 62.0),
        (-1.5 * aside, 62.0),
    ];
    let room = labels::place(scene, target, size, &offsets.map(Vec2::from));
    let edge = Point::new(target.x.clamp(room.x0, room.x1), target.y.clamp(room.y0, room.y1));
    let accent = &pen.theme.accent;
    pen.line([edge, target]).stroke(accent, 1.0, 2.0);
    pen.circle(target, 4.0).fill(accent, 1.0).stroke(&pen.theme.paper, 1.0, 1.5);
    pen.rect(room).fill(&pen.theme.paper, 1.0).stroke(accent, 1.0, 2.0);
    pen.text(&pointer.say, room.center(), "center", accent);
    Some(())
}

fn target(scene: &Scene<'_>, pointer: &Pointer) -> Option<Point> {
    let Scene { moment, camera, .. } = *scene;
    let Some(member) = moment.member(&pointer.at) else {
        let property = moment.plan.properties.iter().find(|set| set.name == pointer.at)?;
        let prisms = Cutter::for_the_map(property, 0, camera.visible()).footprint()?;
        let shape = bounds(prisms.first()?.corners.iter().map(|&corner| camera.to_screen(corner)))?;
        return Some(Point::new(shape.center().x, shape.y1.min(scene.pen.size.height - 90.0)));
    };
    let set = || set_on_show(moment, scene.viewer, member);
    Some(match pointer.part {
        None => scene.place(member) + Vec2::new(0.0, 9.0),
        // On the side of the nearest peer, where rings would touch.
        Some(Part::Ring) => {
            let at = scene.place(member);
            let peer =
                moment.peers_by_distance(member).first().map_or(at, |peer| scene.place(peer));
            at + Vec2::from_angle((peer - at).angle()) * moment.plan.spacing.distance / 2.0
                * camera.scale()
        }
        Some(Part::Set) => scene.footprint(&set()?.slices.last()?.bounds).center(),
        Some(Part::Now) => {
            let holder = scene.viewer.unwrap_or(member);
            let set = set()?;
            let age = holder.clock_at(moment.at).read(moment.at) - set.start;
            scene.footprint(&set.slices.iter().find(|slice| age <= slice.to)?.bounds).center()
        }
        Some(Part::Hull) => {
            let hull = scene.footprint(&set()?.hull());
            let is_nearer_left = scene.place(member).x < hull.center().x;
            Point::new(if is_nearer_left { hull.x0 } else { hull.x1 }, hull.y1)
        }
    })
}

/// A set that stays where it was made, with the box for this moment and the trail since.
pub(super) fn pinned(scene: &Scene<'_>, member: &Member, trial: &Trial<'_>) {
    let Scene { pen, camera, .. } = *scene;
    let Trial { set, age, ref trail, has_left } = *trial;
    scene.reach_set(set, Span::ZERO, scene.colour(member));
    if let Some(slice) = set.slices.iter().find(|slice| age <= slice.to).or(set.slices.last()) {
        pen.rect(scene.footprint(&slice.bounds)).stroke(scene.colour(member), 1.0, 2.5);
    }
    let colour = if has_left { &pen.theme.violated } else { &pen.theme.ink };
    pen.line(trail.iter().map(|&place| camera.to_screen(ground(place)))).stroke(colour, 1.0, 2.0);
    let words = if has_left { "it got out of the pinned set" } else { "the pinned set" };
    let hull = scene.footprint(&set.hull());
    labels::write(scene, words, Point::new(hull.center().x, hull.y1), -14.0, Tone::Plain, colour);
}
