//! Many drones at once: no names, and a few strokes for the whole fleet.

use kurbo::{Rect, Vec2};
use reachbox_live::Tone;
use reachbox_sim::Member;

use super::route;
use super::scene::Scene;

/// Past this many, badges would hide the map, so smaller marks stand in for them.
const MAX_BADGES: usize = 40;
const TRIANGLE: [(f64, f64); 3] = [(0.0, -8.0), (7.0, 5.0), (-7.0, 5.0)];
const DIAMOND: [(f64, f64); 4] = [(0.0, -7.0), (7.0, 0.0), (0.0, 7.0), (-7.0, 0.0)];

pub(super) fn draw_routes(scene: &Scene<'_>, members: &[&Member]) {
    for mission in members.iter().map(|member| &member.mission) {
        let points = route::sketch(mission, scene.camera, members.len());
        scene.pen.line(points).stroke(&scene.pen.theme.muted, 0.28, 1.0);
    }
}

/// Each drone is a dot in its hull. Only those that are not proved safe get a badge.
pub(super) fn draw_drones(scene: &Scene<'_>, drones: &[(&Member, Tone)]) {
    let Scene { pen, moment, .. } = *scene;
    for &(member, _) in drones {
        let colour = scene.colour(member);
        if let Some((_, set)) = moment.sets(member.id, member.id).next() {
            pen.block(scene.footprint(&set.hull()).inflate(1.0, 1.0), colour, 0.35);
        }
        pen.block(Rect::from_center_size(scene.place(member), (5.0, 5.0)), colour, 1.0);
    }
    let worried: Vec<_> = drones.iter().filter(|&&(_, tone)| tone > Tone::Safe).collect();
    for &&(member, tone) in &worried {
        let at = scene.place(member);
        let mark =
            |corners: &[(f64, f64)]| pen.polygon(corners.iter().map(|&to| at + Vec2::from(to)));
        if worried.len() <= MAX_BADGES {
            pen.badge(tone, at + Vec2::new(10.0, -12.0));
        } else if tone == Tone::Violated {
            mark(&TRIANGLE).fill(pen.theme.tone(tone), 1.0);
        } else {
            mark(&DIAMOND).stroke(pen.theme.tone(tone), 1.0, 1.5);
        }
    }
}
