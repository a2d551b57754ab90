//! Proposes where to head, so that the proof seldom has to refuse. Nothing here needs to be sound.
//!
//! Everyone prefers to turn right. So two vehicles head-on pass each other, and a crowd forms a
//! roundabout.

use glam::DVec3;
use reachbox_reach::Interval;

use super::{Guard, Hazard};
use crate::route::Goal;
use crate::{Autopilot, X, Y, Z};

/// Turns to the right in degrees, in order of preference.
const TURNS_DEG: [f64; 17] = [
    0.0, 10.0, 20.0, 30.0, 45.0, 60.0, 75.0, 90.0, -20.0, -45.0, 110.0, 130.0, -75.0, -100.0,
    155.0, -135.0, 180.0,
];
/// How far ahead a way must look clear, in seconds at full speed.
const LOOK_AHEAD_S: f64 = 7.0;
/// The room wanted beyond the safe distance, in seconds at full speed.
const BERTH_S: f64 = 1.6;
/// At how many points a way is tested against the rules.
const PROBES: u32 = 10;

/// Goals to try in order, and what stands in the way of the `wanted` one.
pub(super) fn proposals(
    guard: &Guard<'_>,
    autopilot: &Autopilot,
    wanted: Goal,
) -> (Vec<Goal>, Option<Hazard>) {
    let here = autopilot.estimate;
    let goal = wanted.place;
    let full = wanted.pace;
    let toward = |turn_deg: f64| {
        let (sin, cos) = libm::sincos(-turn_deg.to_radians());
        let level = (goal - here).truncate();
        (here.truncate() + level * cos + level.perp() * sin).extend(goal.z)
    };
    let obstacle = obstacle(guard, here, goal, goal);
    let turn = obstacle.and_then(|_| {
        TURNS_DEG[1..]
            .iter()
            .copied()
            .find(|&turn| self::obstacle(guard, here, toward(turn), goal).is_none())
    });
    let turn = turn.unwrap_or(0.0);
    // Slowing down still steers, where braking would not.
    let slower = (0.8 * autopilot.momentum.length()).max(0.1 * full);
    let first = if turn == 0.0 { wanted } else { Goal::at(toward(turn), full) };
    let mut proposals = vec![first, Goal::at(toward(turn), slower)];
    // Too close for any motion towards the goal, it may still be able to move off.
    if !guard.mission.is_at(goal, here) {
        proposals.extend([60.0, 120.0, -90.0].map(|more| Goal::at(toward(turn + more), slower)));
    }
    (proposals, obstacle.filter(|_| turn != 0.0))
}

/// What lies on the straight way from `here` towards `there`.
fn obstacle(guard: &Guard<'_>, here: DVec3, there: DVec3, goal: DVec3) -> Option<Hazard> {
    let full = guard.mission.max_speed;
    let safe = guard.config.spacing.distance;
    let length = here.distance(there);
    if length == 0.0 {
        return None;
    }
    let ahead = (there - here) * length.recip();
    let model = &guard.mission.model;
    let own = model.extent(&guard.mission.sensor.enclose(model, guard.reading));

    let peer = guard.peers.iter().find_map(|&(id, news)| {
        let bounds = news?.position();
        // Under a vertical separation, a peer is either out of the way or as good as level.
        let heights = [own[X], own[Y], own[Z].hull(Interval::point(there.z))];
        if guard.config.separation().is_kept_by_height(&heights, &bounds) {
            return None;
        }
        let place = DVec3::from_array(bounds.map(Interval::mid));
        let place =
            if guard.config.vertical_separation.is_some() { place.with_z(here.z) } else { place };
        let blur = [bounds[X], bounds[Y], own[X], own[Y]]
            .map(Interval::width)
            .into_iter()
            .fold(0.0, f64::max);
        // A goal may lie within the berth, and must still be reached.
        let berth = (safe + blur + BERTH_S * full).min(0.9 * place.distance(goal).max(safe));
        let along = (place - here).dot(ahead);
        let nearest = here + ahead * along.min(length).min(berth + LOOK_AHEAD_S * full);
        (along > 0.0 && along < berth + LOOK_AHEAD_S * full && nearest.distance(place) < berth)
            .then_some(Hazard::Peer(id))
    });
    let rule = || {
        let on_the_map = |rule: &&crate::Rule| {
            rule.columns.iter().all(|column| column.state < Some(model.axes()))
        };
        guard.own_rules().filter(on_the_map).find_map(|rule| {
            let is_blocked = (1..=PROBES).any(|probe| {
                let reach =
                    length.min(LOOK_AHEAD_S * full / 2.0) * f64::from(probe) / f64::from(PROBES);
                // The way widens, so that it keeps off the edge of a set and can lead away from one.
                let shift = ahead * reach;
                let spread = (0.2 * reach).min(0.5 * (length - reach)).max(0.0);
                let moved =
                    |axis: usize, by: f64| own[axis] + Interval::new(by - spread, by + spread);
                !rule.holds_on(&[[
                    moved(X, shift.x),
                    moved(Y, shift.y),
                    own[Z] + Interval::point(shift.z),
                ]])
            });
            is_blocked.then_some(Hazard::Rule(rule.property.id))
        })
    };
    peer.or_else(rule)
}
