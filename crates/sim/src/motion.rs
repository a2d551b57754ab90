//! True motion. It is solved in closed form, and shares no code with the verifier's dynamics.

use kurbo::{Point, Vec2};
use reachbox_agent::Span;
use reachbox_agent::quadcopter::{GRAVITY, State, Tilt};
use serde::{Deserialize, Serialize};

use crate::GlobalTime;

/// A vehicle's motion from one control tick to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// The tick.
    pub start: GlobalTime,
    /// The next tick.
    pub end: GlobalTime,
    state: State,
    acceleration: Vec2,
}

impl Leg {
    /// A leg of no length, at rest.
    pub(crate) fn parked(at: GlobalTime, place: Point) -> Self {
        Self { start: at, end: at, state: [place.x, 0.0, place.y, 0.0], acceleration: Vec2::ZERO }
    }

    /// The leg that follows this one.
    pub(crate) fn then(&self, Tilt { pitch, roll }: Tilt, end: GlobalTime) -> Self {
        let acceleration =
            GRAVITY * Vec2::new(libm::tan(pitch), libm::tan(roll) / libm::cos(pitch));
        Self { start: self.end, end, state: self.state_at(self.end), acceleration }
    }

    /// How far each state is from the straight line between two times `span` apart, half-way along.
    pub(crate) fn bend(&self, span: Span) -> State {
        let Vec2 { x, y } = self.acceleration * (-span.secs() * span.secs() / 8.0);
        [x, 0.0, y, 0.0]
    }

    /// The true state at a time, or at the nearer end for a time outside the leg.
    pub fn state_at(&self, at: GlobalTime) -> State {
        let t = (at.clamp(self.start, self.end) - self.start).secs();
        let ([x, vx, y, vy], Vec2 { x: ax, y: ay }) = (self.state, self.acceleration);
        [x + (vx + ax * t / 2.0) * t, vx + ax * t, y + (vy + ay * t / 2.0) * t, vy + ay * t]
    }
}
