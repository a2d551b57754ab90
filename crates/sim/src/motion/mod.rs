//! True motion, as pieces of parabolas.

use std::rc::Rc;

use reachbox_agent::{Driver, GRAVITY, Model, Span, State};
use serde::{Deserialize, Serialize};

use crate::{FRAME, GlobalTime, integrate};

/// A vehicle's motion from one control tick to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// The tick.
    pub start: GlobalTime,
    /// The next tick.
    pub end: GlobalTime,
    /// How long each piece lasts, but for a shorter last one.
    piece: Span,
    /// The states at the start, then at the middle and the end of each piece, one after another.
    points: Rc<[f64]>,
    states: usize,
    /// The model could not be solved over this leg, so the vehicle stands still.
    pub stalled: bool,
}

impl Leg {
    /// A leg of no length.
    pub(crate) fn parked(at: GlobalTime, state: &State) -> Self {
        Self {
            start: at,
            end: at,
            piece: FRAME,
            points: state.repeat(3).into(),
            states: state.len(),
            stalled: false,
        }
    }

    /// The leg that follows this one.
    pub(crate) fn then(
        &self,
        model: &Model,
        input: &[f64],
        disturbance: &[f64],
        length: Span,
    ) -> Self {
        let from = self.point(self.points.len() / self.states - 1);
        let solved = match model.driver {
            Driver::Quadcopter => Some((length, fly(from, input, length))),
            _ => drive(from, length, |state| model.rates(state, input, disturbance))
                .map(|points| (FRAME, points)),
        };
        let stalled = solved.is_none();
        let (piece, points) = solved.unwrap_or_else(|| (length, from.repeat(3)));
        Self {
            start: self.end,
            end: self.end + length,
            piece,
            points: points.into(),
            states: self.states,
            stalled,
        }
    }

    /// The true state at a time, or at the nearer end for a time outside the leg.
    pub fn state_at(&self, at: GlobalTime) -> State {
        let at = at.clamp(self.start, self.end);
        let (first, from, length) = self.piece_at(at);
        let share = if at == from { 0.0 } else { (at - from).secs() / length.secs() };
        self.each_state(first, |start, bend, end| {
            start + share * (end - start + 4.0 * (1.0 - share) * bend)
        })
    }

    /// When the piece that goes on from a time ends.
    pub(crate) fn piece_end(&self, at: GlobalTime) -> GlobalTime {
        let (_, from, length) = self.piece_at(at);
        from + length
    }

    /// How far each state is from the straight line between two times of one piece, half-way along.
    pub(crate) fn bend(&self, from: GlobalTime, to: GlobalTime) -> State {
        let (first, _, length) = self.piece_at(from);
        let share = (to - from).secs() / length.secs();
        self.each_state(first, |_, bend, _| bend * share * share)
    }

    /// The index of a piece's first point, its start and its length.
    fn piece_at(&self, at: GlobalTime) -> (usize, GlobalTime, Span) {
        let last = self.points.len() / self.states / 2 - 1;
        let index = ((at - self.start).micros() / self.piece.micros()).min(last as i64);
        let from = self.start + self.piece * index;
        (2 * index as usize, from, self.piece.min(self.end - from))
    }

    /// A function of each state's start, bend and end in one piece.
    fn each_state(&self, first: usize, value: impl Fn(f64, f64, f64) -> f64) -> State {
        let [start, middle, end] = [0, 1, 2].map(|step| self.point(first + step));
        (0..self.states)
            .map(|i| value(start[i], middle[i] - (start[i] + end[i]) / 2.0, end[i]))
            .collect()
    }

    fn point(&self, index: usize) -> &[f64] {
        &self.points[index * self.states..][..self.states]
    }
}

/// A quadcopter's acceleration is constant over a leg, so one piece is exact.
fn fly(from: &[f64], tilt: &[f64], length: Span) -> Vec<f64> {
    let (&[x, y, vx, vy], &[pitch, roll]) = (from, tilt) else { return from.repeat(3) };
    let (ax, ay) = (GRAVITY * libm::tan(pitch), GRAVITY * libm::tan(roll) / libm::cos(pitch));
    let at = |t: f64| {
        [x + (vx + ax * t / 2.0) * t, y + (vy + ay * t / 2.0) * t, vx + ax * t, vy + ay * t]
    };
    [0.0, length.secs() / 2.0, length.secs()].map(at).concat()
}

/// Any other vehicle is integrated, in pieces of one frame.
fn drive(from: &[f64], length: Span, rates: impl Fn(&[f64]) -> State) -> Option<Vec<f64>> {
    let (mut points, mut left) = (from.to_vec(), length);
    while left > Span::ZERO {
        for _ in 0..2 {
            let last = &points[points.len() - from.len()..];
            points.extend(integrate(last, FRAME.min(left).secs() / 2.0, &|state, out| {
                out.copy_from_slice(&rates(state))
            })?);
        }
        left = left - FRAME;
    }
    Some(points)
}
