//! The fleet, its routes, its reach sets and the regions, as a [`Lens`] sees them.

use glam::DVec3;
use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{Property, Side};
use reachbox_live::Tone;
use reachbox_reach::Interval;
use reachbox_shapes::{Cutter, Prism, outlines};
use reachbox_sim::{Member, Plan};

use super::lens::{Block, Lens};
use crate::features::playback::Moment;
use crate::kit::pen::{Pen, round_step};
use crate::kit::space::ground;

/// About how many points all routes share, and how many faces all regions. More would be slow to draw.
const ROUTE_POINTS: usize = 2_000;
const REGION_FACES: usize = 600;
/// How many prisms are stacked to show a sphere.
const SPHERE_LAYERS: u8 = 5;
/// The room for the labels of heights, in pixels.
const GUTTER: f64 = 60.0;

pub(super) fn draw(pen: &Pen, moment: Moment<'_>, bearing_deg: f64, tilt_deg: f64) -> Option<()> {
    let plan = moment.plan;
    let routes: Vec<_> = plan.members.iter().map(|member| sketch(plan, member)).collect();
    let world = world_around(routes.iter().flatten().copied())?;
    let frame = Rect::new(GUTTER, 12.0, pen.size.width - 24.0, pen.size.height - 8.0);
    let lens = Lens::new(world, frame, bearing_deg, tilt_deg);
    if tilt_deg == 0.0 {
        draw_levels(pen, &lens, world);
    } else {
        let floor = Block { most: world.most.with_z(0.0), least: world.least.with_z(0.0) };
        let [a, b, c, d, ..] = floor.corners().map(|corner| lens.see(corner));
        pen.polygon([a, b, d, c]).fill(&pen.theme.grid, 0.5).stroke(&pen.theme.muted, 0.5, 1.0);
        pen.text("N", c.midpoint(d), "center", &pen.theme.muted);
    }
    let mut faces = 0;
    for property in plan.properties.iter().filter(|property| property.cast.is_empty()) {
        if faces <= REGION_FACES {
            let walls = draw_region(pen, &lens, world, property).unwrap_or(0);
            faces += walls.max(property.zone().faces().len());
        }
    }
    for ((member, route), tone) in plan.members.iter().zip(routes).zip(moment.tones()) {
        let colour = &pen.theme.agents[moment.colour(&member.name)];
        pen.line(route.into_iter().map(|place| lens.see(place))).stroke(colour, 0.45, 1.25);
        draw_drone(pen, &lens, moment, member, tone);
    }
    Some(())
}

/// A route, with evenly spaced waypoints left out if it has more than its share.
fn sketch(plan: &Plan, member: &Member) -> Vec<DVec3> {
    let mission = &member.mission;
    let stride = (mission.waypoints.len() * plan.members.len()).div_ceil(ROUTE_POINTS).max(1);
    let kept = mission.waypoints.iter().step_by(stride).chain(mission.waypoints.last());
    [mission.start].into_iter().chain(kept.map(|waypoint| waypoint.at)).collect()
}

/// A block with these places and the ground in it, and some room.
fn world_around(places: impl Iterator<Item = DVec3> + Clone) -> Option<Block> {
    let least = places.clone().reduce(DVec3::min)?;
    let most = places.reduce(DVec3::max)?;
    let [floor, roof] = [least.z.min(0.0), most.z.max(0.0)];
    let room =
        (0.06 * least.truncate().distance(most.truncate())).max(0.1 * (roof - floor)).max(0.5);
    let headroom = (0.3 * (roof - floor)).max(0.5);
    Some(Block { least: (least - room).with_z(floor), most: (most + room).with_z(roof + headroom) })
}

fn draw_levels(pen: &Pen, lens: &Lens, world: Block) {
    let step = round_step((world.most.z - world.least.z) / 5.0);
    for level in (world.least.z / step).ceil() as i64..=(world.most.z / step) as i64 {
        let height = level as f64 * step;
        let y = lens.see(DVec3::Z * height).y;
        let colour = if level == 0 { &pen.theme.muted } else { &pen.theme.grid };
        pen.line([GUTTER, pen.size.width].map(|x| Point::new(x, y))).stroke(colour, 1.0, 1.0);
        pen.text(
            &format!("{} m", height as f32),
            Point::new(GUTTER - 4.0, y),
            "right",
            &pen.theme.muted,
        );
    }
}

/// Gives the number of walls drawn.
fn draw_region(pen: &Pen, lens: &Lens, world: Block, property: &Property) -> Option<usize> {
    let sight = Rect::from_points(ground(world.least), ground(world.most));
    let prisms = Cutter { property, role: 0, sight, layers: SPHERE_LAYERS }.prisms()?;
    let spans = |outer: &Prism, inner: &Prism| {
        outer.heights[0] <= inner.heights[0] && inner.heights[1] <= outer.heights[1]
    };
    let red = &pen.theme.violated;
    let mut count = 0;
    for (prism, walls) in prisms.iter().zip(outlines(&prisms, sight, spans)) {
        let [floor, roof] =
            [prism.heights[0].max(world.least.z), prism.heights[1].min(world.most.z)];
        for [from, to] in walls.into_iter().filter(|_| floor <= roof) {
            let corners = [(from, floor), (to, floor), (to, roof), (from, roof)];
            pen.polygon(corners.map(|(at, height)| lens.see(DVec3::new(at.x, at.y, height))));
            pen.stroke(red, 0.35, 1.0);
            if property.unsafe_side() == Side::Inside {
                pen.fill(red, 0.07);
            }
            count += 1;
        }
    }
    Some(count)
}

fn draw_drone(pen: &Pen, lens: &Lens, moment: Moment<'_>, member: &Member, tone: Tone) {
    let colour = &pen.theme.agents[moment.colour(&member.name)];
    let place = moment.position(member);
    let at = lens.see(place);
    if moment.is_crowded() {
        let colour = if tone > Tone::Safe { pen.theme.tone(tone) } else { colour };
        return pen.block(Rect::from_center_size(at, (5.0, 5.0)), colour, 1.0);
    }
    if let Some((start, set)) = moment.sets(member.id, member.id).next() {
        for slice in set.slices.iter().filter(|slice| moment.at - start <= slice.to) {
            let extent = set.extent(&slice.bounds);
            let [least, most] =
                [Interval::lo, Interval::hi].map(|end| DVec3::from_array(extent.map(end)));
            pen.lines(lens.edges(Block { least, most })).stroke(colour, 0.35, 1.0);
        }
    }
    pen.line([lens.see(place.with_z(0.0)), at]).dash(colour, 0.7, 1.0);
    pen.circle(at, 4.5).stroke(&pen.theme.paper, 1.0, 2.5).fill(colour, 1.0);
    pen.badge(tone, at + Vec2::new(14.0, -14.0));
    pen.text(&member.name, at + Vec2::new(26.0, -14.0), "left", &pen.theme.ink);
}
