//! The controller of a vehicle that can accelerate in any direction: a PID loop on its velocity.

use glam::DVec3;
use reachbox_reach::Interval;

use super::task::{ControllerMemory, Task};
use crate::route::Pacer;

/// The acceleration for the next period. `states` are those of the velocity, and `strongest` gives
/// the most that can be had in a direction.
pub(super) fn acceleration(
    task: &Task<'_>,
    memory: &mut ControllerMemory,
    states: &[usize],
    strongest: impl Fn(DVec3) -> f64,
) -> DVec3 {
    let mission = task.mission;
    let period_s = mission.period.secs();
    let velocity = vector(states, |state| task.reading[state]);
    // From this speed, half the braking power stops it at the end of `offset`.
    let stoppable = |offset: DVec3| (strongest(-offset) * offset.length()).sqrt();
    let (asked, error) = match task.pacer {
        None => {
            let pace = stoppable(task.offset).min(task.pace);
            let error = shorten(task.gain(0.6) * task.offset, pace) - velocity;
            let gain = task.gain(2.0);
            let change = velocity - memory.last_velocity;
            (gain * (error + 0.05 * gain * memory.integral - 0.1 * change), error)
        }
        Some(Pacer { place, velocity: paced, next_velocity }) => {
            let offset = place - task.here;
            let wanted = paced + shorten(task.gain(1.2) * offset, stoppable(offset));
            let error = shorten(wanted, task.pace) - velocity;
            ((next_velocity - paced) / period_s + task.gain(3.0) * error, DVec3::ZERO)
        }
    };
    // Shortening keeps the speed limit too: the new velocity lies between two that keep it.
    let within_speed = limit_speed(task, states, asked);
    let allowed = shorten(within_speed, strongest(within_speed));
    if allowed == asked {
        memory.integral += error * period_s;
    }
    memory.last_velocity = velocity;
    allowed
}

/// The nearest acceleration that ends the period within the speed limit, whatever the true velocity.
/// Speed is convex in time under a constant acceleration, so the limit then holds throughout.
fn limit_speed(Task { mission, reading, .. }: &Task<'_>, states: &[usize], asked: DVec3) -> DVec3 {
    let possible = mission.sensor.enclose(&mission.model, reading);
    let middle = vector(states, |state| possible[state].mid());
    let doubt = vector(states, |state| possible[state].width()).length() / 2.0;
    let room = mission.max_speed - doubt;
    let next = middle + asked * mission.period.secs();
    if next.length() <= room {
        asked
    } else if room > 0.0 {
        (shorten(next, room) - middle) * mission.period.secs().recip()
    } else {
        // The reading is too vague to allow any velocity. Slow down by less than the speed can be.
        let least = |speed: Interval| 0f64.max(speed.lo()).min(speed.hi());
        -vector(states, |state| least(possible[state])) * mission.period.secs().recip()
    }
}

/// A value for each of two or three states, and zero for a missing third.
fn vector(states: &[usize], value: impl Fn(usize) -> f64) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| states.get(axis).map_or(0.0, |&state| value(state))))
}

fn shorten(vector: DVec3, most: f64) -> DVec3 {
    if vector.length() > most { vector * (most / vector.length()) } else { vector }
}
