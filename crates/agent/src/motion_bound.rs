//! Where a vehicle can be at any later time, however old the news of it.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::{Extent, Span, X, Y, Z};

/// A bound that rests on a vehicle's speed and input limits alone, and so never expires.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MotionBound {
    /// At the tick.
    pub position: Extent,
    /// Likewise.
    pub velocity: [Interval; 3],
    /// How fast the bounds on the horizontal velocity can spread.
    pub acceleration: f64,
    /// Likewise for the vertical one.
    pub vertical_acceleration: f64,
    /// It never moves faster than this, in any direction.
    pub speed: f64,
}

impl MotionBound {
    /// That of a vehicle that stays on the ground, from its states and its velocity along x and y.
    pub(crate) fn flat(
        state: &[Interval],
        [vx, vy]: [Interval; 2],
        acceleration: f64,
        speed: f64,
    ) -> Self {
        let zero = Interval::point(0.0);
        let position = [state[X], state[Y], zero];
        Self { position, velocity: [vx, vy, zero], acceleration, vertical_acceleration: 0.0, speed }
    }

    /// Every place that it can be at any time from `from` to `to` after the tick.
    pub fn between(&self, from: Span, to: Span) -> Extent {
        // Its farthest reach is convex in time, so it is greatest at one end of a span.
        let ends = [from, to].map(|span| span.max(Span::ZERO).exact_secs());
        [X, Y, Z].map(|axis| {
            let gain = if axis == Z { self.vertical_acceleration } else { self.acceleration };
            let farthest = |velocity| {
                self.travel(velocity, gain, ends[0]).max(self.travel(velocity, gain, ends[1])).hi()
            };
            self.position[axis]
                + Interval::new(
                    -farthest(-self.velocity[axis].lo()),
                    farthest(self.velocity[axis].hi()),
                )
        })
    }

    /// Every velocity that it can have from the tick until a time after it.
    pub fn velocity_by(&self, time: Span) -> [Interval; 3] {
        [X, Y, Z].map(|axis| {
            let gain = if axis == Z { self.vertical_acceleration } else { self.acceleration };
            let change = (Interval::point(gain) * time.max(Span::ZERO).exact_secs()).hi();
            let spread = self.velocity[axis] + Interval::new(-change, change);
            let [least, most] =
                [spread.lo(), spread.hi()].map(|end| end.max(-self.speed).min(self.speed));
            Interval::new(least, most)
        })
    }

    /// At least how far it gets in `time` if it starts at `velocity` and speeds up all it can.
    fn travel(&self, velocity: f64, acceleration: f64, time: Interval) -> Interval {
        // Speeding up for a while and then going at the limit is an upper bound for any such while,
        // so this one needs no rounding.
        let to_limit_s = (self.speed - velocity) / acceleration;
        let speeding = Interval::point(to_limit_s.max(0.0).min(time.lo()).max(0.0));
        let gain = Interval::point(acceleration / 2.0) * speeding;
        (Interval::point(velocity) + gain) * speeding
            + Interval::point(self.speed) * (time - speeding)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_spreads_by_the_acceleration_until_the_speed_limit() {
        let position = [Interval::new(0.0, 1.0); 2];
        let velocity = [10.0, 0.0].map(Interval::point);
        let motion_bound = MotionBound::flat(&position, velocity, 2.0, 14.0);
        let rounded = |from, to| {
            let bounds = motion_bound.between(Span::from_secs(from), Span::from_secs(to));
            bounds.map(|axis| [axis.lo(), axis.hi()].map(|end| (end * 1e6).round() / 1e6))
        };
        assert_eq!(rounded(1.0, 1.0), [[9.0, 12.0], [-1.0, 2.0], [0.0, 0.0]]);
        assert_eq!(rounded(-5.0, 1.0), [[0.0, 12.0], [-1.0, 2.0], [0.0, 0.0]]);
        // East: 24 m in 2 s, then 14 m/s. West: it turns round, and is at -14 m/s after 12 s.
        assert_eq!(rounded(20.0, 20.0), [[-136.0, 277.0], [-231.0, 232.0], [0.0, 0.0]]);
    }
}
