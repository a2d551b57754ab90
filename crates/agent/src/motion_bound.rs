//! Where a vehicle can be at any later time, however old the news of it.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::{Config, Driver, GRAVITY, Span, Tick, X, Y};

/// A bound that rests on a vehicle's speed and input limits alone, and so never expires.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Roaming {
    /// Along x and along y, at the tick.
    pub position: [Interval; 2],
    /// Likewise.
    pub velocity: [Interval; 2],
    /// How fast the bounds on the velocity can spread.
    pub acceleration: f64,
    /// It never moves faster than this, in any direction.
    pub speed: f64,
}

impl Roaming {
    /// `None` for a user's model, whose controller is not known to keep any speed.
    pub(crate) fn after(tick: &Tick, config: &Config) -> Option<Self> {
        let (model, state) = (&config.model, config.sensor.enclose(&config.model, &tick.reading));
        let either_way = |size: f64| Interval::new(-size, size);
        let limit = Interval::point(model.inputs.first()?.limits[1]);
        // A vehicle whose limit was just lowered is above it, but its controller gains no more.
        let (velocity, acceleration, speed) = match model.driver {
            Driver::Quadcopter => {
                let acceleration = Interval::point(GRAVITY) * limit.tan() / limit.cos();
                (
                    [state[2], state[3]],
                    acceleration.hi(),
                    (state[2].sqr() + state[3].sqr()).hi().sqrt().next_up(),
                )
            }
            // It can turn sharply, so only its speed is bounded.
            Driver::Bicycle => {
                ([either_way(state[3].abs().hi()); 2], limit.hi(), state[3].abs().hi())
            }
            Driver::Robot => ([either_way(limit.hi()); 2], 0.0, limit.hi()),
            Driver::Laws(_) => return None,
        };
        Some(Self {
            position: [state[X], state[Y]],
            velocity,
            acceleration,
            speed: speed.max(config.max_speed),
        })
    }

    /// Every place that it can be at any time from `from` to `to` after the tick.
    pub fn between(&self, from: Span, to: Span) -> [Interval; 2] {
        // Its farthest reach is convex in time, so it is greatest at one end of a span.
        let ends = [from, to].map(|span| span.max(Span::ZERO).exact_secs());
        [X, Y].map(|axis| {
            let farthest =
                |velocity| self.travel(velocity, ends[0]).max(self.travel(velocity, ends[1])).hi();
            self.position[axis]
                + Interval::new(
                    -farthest(-self.velocity[axis].lo()),
                    farthest(self.velocity[axis].hi()),
                )
        })
    }

    /// At least how far it gets in `time` if it starts at `velocity` and speeds up all it can.
    fn travel(&self, velocity: f64, time: Interval) -> Interval {
        // Speeding up for a while and then going at the limit is an upper bound for any such while,
        // so this one needs no rounding.
        let to_limit_s = (self.speed - velocity) / self.acceleration;
        let speeding = Interval::point(to_limit_s.max(0.0).min(time.lo()).max(0.0));
        let gain = Interval::point(self.acceleration / 2.0) * speeding;
        (Interval::point(velocity) + gain) * speeding
            + Interval::point(self.speed) * (time - speeding)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_spreads_by_the_acceleration_until_the_speed_limit() {
        let (position, velocity) = ([Interval::new(0.0, 1.0); 2], [10.0, 0.0].map(Interval::point));
        let roaming = Roaming { position, velocity, acceleration: 2.0, speed: 14.0 };
        let rounded = |from, to| {
            let bounds = roaming.between(Span::from_secs(from), Span::from_secs(to));
            bounds.map(|axis| [axis.lo(), axis.hi()].map(|end| (end * 1e6).round() / 1e6))
        };
        assert_eq!(rounded(1.0, 1.0), [[9.0, 12.0], [-1.0, 2.0]]);
        assert_eq!(rounded(-5.0, 1.0), [[0.0, 12.0], [-1.0, 2.0]]);
        // East: 24 m in 2 s, then 14 m/s. West: it turns round, and is at -14 m/s after 12 s.
        assert_eq!(rounded(20.0, 20.0), [[-136.0, 277.0], [-231.0, 232.0]]);
    }
}
