//! Words on the map, each in a place where it covers no others.

use kurbo::{Point, Rect, Size, Vec2};
use reachbox_live::{Standing, Tone};
use reachbox_sim::Member;
use reachbox_sim::words::{NAME_TAG, seconds};

use super::scene::Scene;
use crate::features::playback::Outlook;

/// The height of the tools at the top of the map, in pixels.
const TOOLS: f64 = 44.0;
/// In a fleet of up to this many, a label has room for its verdict.
const FEW: usize = 4;
/// The width of a badge with its gap, and of the bar that shows how much of a proof is left.
const BADGE: f64 = 24.0;

/// Takes the first free place, of those that are centred so far from `at`. If none is, the least covered.
pub(super) fn place(scene: &Scene<'_>, at: Point, size: Size, offsets: &[Vec2]) -> Rect {
    let map = scene.pen.size;
    let top = if map.height > 5.0 * TOOLS || scene.viewer.is_some() { TOOLS } else { 0.0 };
    // What is out of sight keeps its label out of sight.
    let is_in_sight = map.to_rect().contains(at);
    let candidate = |offset: &Vec2| {
        let Point { x, y } = at + *offset;
        let half = size / 2.0;
        let inside = (
            x.min(map.width - half.width - 2.0).max(half.width + 2.0),
            y.min(map.height - half.height - 2.0).max(top + half.height),
        );
        Rect::from_center_size(if is_in_sight { inside } else { (x, y) }, size)
    };
    let mut labels = scene.labels.borrow_mut();
    let covered = |place: &Rect| {
        labels.iter().map(|label| label.intersect(*place).area()).sum::<f64>() as u64
    };
    let place = offsets.iter().map(candidate).min_by_key(covered).unwrap_or_default();
    labels.push(place);
    place
}

/// Finds a line's room `rise` pixels above `at`, or else a few lines further up or down.
fn line_near(scene: &Scene<'_>, at: Point, width: f64, rise: f64) -> Rect {
    let height = scene.pen.theme.type_size + 9.0;
    let step = (height + 1.0).copysign(rise);
    let rises = [rise, rise + step, -rise, rise + 2.0 * step, -rise - step, rise + 3.0 * step];
    place(scene, at, Size::new(width, height), &rises.map(|rise| Vec2::new(0.0, -rise)))
}

/// One line, after a verdict's badge unless its tone is plain.
pub(super) fn write(
    scene: &Scene<'_>,
    text: &str,
    at: Point,
    rise: f64,
    tone: Tone,
    colour: &str,
) -> Rect {
    let indent = if tone == Tone::Plain { 0.0 } else { BADGE };
    let room = line_near(scene, at, indent + scene.pen.width_of(text), rise);
    let left = Point::new(room.x0, room.center().y);
    scene.pen.badge(tone, left + Vec2::new(10.0, 0.0));
    scene.pen.text(text, left + Vec2::new(indent, 0.0), "left", colour);
    room
}

/// A drone's name and verdict, and what is amiss with it.
pub(super) fn drone(scene: &Scene<'_>, member: &Member, tone: Tone) {
    let Scene { pen, moment, .. } = *scene;
    let at = scene.place(member);
    let steadied = moment.steadied();
    let proof = match steadied.worst(member.id).map(|outlook| outlook.standing) {
        Some(Standing::Safe(claim)) if tone == Tone::Safe => Some(claim),
        _ => None,
    };

    let is_false =
        |outlook: Outlook<'_>| outlook.violated && matches!(outlook.standing, Standing::Safe(_));

    let mut label = member.name.clone();
    if let Some(guest) = moment.guest_of(member) {
        label +=
            &format!(" ({}{})", guest.name, if guest.away_s.is_some() { ", away" } else { "" });
    }
    if moment.plan.has_height() {
        let height = moment.position(member).z;
        label += &format!(" ↑{:.*} m", usize::from(height.abs() < 9.95), height + 0.0);
    }
    if moment.plan.members.len() <= FEW {
        label += &match (proof, tone) {
            (Some(claim), _) => format!(": safe for {}", seconds(claim.until - steadied.at)),
            (_, Tone::Uncertain) => ": uncertain".to_owned(),
            (_, Tone::Violated) if steadied.outlooks(member.id).any(is_false) => {
                ": says “safe”, falsely".to_owned()
            }
            (_, Tone::Violated) => ": violation".to_owned(),
            _ => String::new(),
        };
    }
    let room = write(scene, &label, at, clearance(scene, member), tone, &pen.theme.ink);
    let foot = Point::new(room.center().x, at.y.clamp(room.y0, room.y1));
    if foot.distance(at) > 26.0 {
        pen.line([foot, at.lerp(foot, 0.2)]).stroke(scene.colour(member), 0.5, 1.0);
    }
    if let Some(claim) = proof {
        let bar = |share: f64| {
            Rect::new(room.x0, room.y1 - 1.0, room.x0 + share * room.width(), room.y1 + 2.0)
        };
        pen.block(bar(1.0), &pen.theme.muted, 0.25);
        pen.block(bar(steadied.share_left(member, claim)), &pen.theme.safe, 1.0);
    }

    lying_clock(scene, member);
    // Agents that take turns are close together, where the words of several would hide the map.
    if let Some(words) = moment.intervention(member.id)
        && (moment.plan.members.len() <= 2 || scene.is_selected(member))
    {
        write(scene, &words.replace(NAME_TAG, ""), at, -26.0, Tone::Plain, &pen.theme.accent);
    }
}

/// How far from a drone a label is clear of the side of its reach set.
fn clearance(scene: &Scene<'_>, member: &Member) -> f64 {
    let hull =
        scene.moment.sets(member.id, member.id).next().map(|(_, set)| scene.footprint(&set.hull()));
    hull.map_or(0.0, |hull| hull.size().min_side() / 2.0 + 16.0).clamp(24.0, 90.0)
}

/// Marks a drone whose clock is further off than it declares.
pub(super) fn lying_clock(scene: &Scene<'_>, member: &Member) {
    let Scene { pen, moment, .. } = *scene;
    if member.clock_at(moment.at).keeps_bound(moment.at) {
        return;
    }
    let red = &pen.theme.violated;
    let words = "its clock lies";
    let room = line_near(
        scene,
        scene.place(member),
        BADGE + pen.width_of(words),
        -clearance(scene, member),
    );
    let dial = Point::new(room.x0 + 10.0, room.center().y);
    pen.circle(dial, 8.0).fill(&pen.theme.paper, 1.0).stroke(red, 1.0, 2.0);
    pen.line([dial - Vec2::new(0.0, 5.0), dial, dial + Vec2::new(4.0, 2.0)]).stroke(red, 1.0, 1.5);
    pen.text(words, dial + Vec2::new(BADGE - 10.0, 0.0), "left", red);
}
