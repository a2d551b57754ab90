//! Interval Taylor series in mean value form, over zonotopes (Lohner 1987; Kühn 1998).
//!
//! Each step maps the set linearly, which a zonotope follows exactly, and boxes only the error.
//! That error grows with the square of the set's size, so a set is split where it gets large.

mod flow;
mod rounding;
mod span;
mod zonotope;

use flow::Flow;
use span::Span;
use zonotope::Zonotope;

use crate::budget::Meter;
use crate::stepper::Stepper;
use crate::system::Series;
use crate::tube::MAX_BOXES;
use crate::{Interval, Problem, Shortfall, Tube};

/// The most times in a pass that errors become generators. Between two, they wrap as a box does.
const MAX_RELEASES: usize = 64;
/// Over the square of the states, the most pieces: halving every axis soon costs too much.
const MAX_PIECES: usize = 2048;
/// A pass may have one piece for every so many of its steps.
const STEPS_PER_PIECE: usize = 5;
/// Over the square of a pass's steps: by how many times its radius one generator may swell a
/// piece, at its present pace and over the whole horizon, before it is halved.
const SWELLING: f64 = 4000.0;

/// A set, in pieces, that is being carried forward in time.
pub(crate) struct Taylor<'a> {
    flow: Flow<'a>,
    span: Span,
    pieces: Vec<Piece>,
    scores: Vec<f64>,
    max_pieces: usize,
    boxes_per_s: f64,
    swelling_per_s: f64,
    release_every_s: f64,
    released_s: f64,
}

struct Piece {
    now: Zonotope,
    /// Where the step under way takes it. It counts only once every piece has made the step.
    next: Zonotope,
    worst_generator: Option<usize>,
}

impl Piece {
    fn new(set: Zonotope) -> Self {
        Self { now: set.clone(), next: set, worst_generator: None }
    }
}

impl<'a> Taylor<'a> {
    /// For a pass of about `steps` steps. More of them make everything else finer too.
    pub(crate) fn new(problem: &Problem<'a>, series: &'a Series, steps: usize) -> Self {
        let size = problem.initial.len();
        let horizon_s = problem.horizon_s();
        let releases = (2 * steps.isqrt()).min(MAX_RELEASES);
        Self {
            flow: Flow::new(problem.system, series),
            span: Span::new(size),
            pieces: vec![Piece::new(Zonotope::around(problem.initial, releases))],
            scores: Vec::with_capacity(size * (releases + 1)),
            max_pieces: (steps / STEPS_PER_PIECE).min(MAX_PIECES / (size * size)),
            boxes_per_s: Self::boxes_for(steps) as f64 / horizon_s,
            swelling_per_s: SWELLING / (steps as f64 * steps as f64) / horizon_s,
            release_every_s: horizon_s / releases as f64,
            released_s: 0.0,
        }
    }

    /// The error of a chord falls with the square of the step, so boxes shorten at that pace.
    pub(crate) fn boxes_for(steps: usize) -> usize {
        steps * (2 * steps).min(MAX_BOXES / (steps + 1)).max(1)
    }

    /// Makes the step count, and prepares the pieces for the next one.
    fn commit(&mut self, end_s: f64) {
        let is_release = end_s - self.released_s >= self.release_every_s;
        if is_release {
            self.released_s = end_s;
        }
        for index in 0..self.pieces.len() {
            let has_room = self.pieces.len() < self.max_pieces;
            let Piece { now, next, worst_generator } = &mut self.pieces[index];
            std::mem::swap(now, next);
            if is_release {
                now.release_slack();
            }
            let worst = worst_generator.take();
            if has_room && let Some(generator) = worst {
                let half = now.split(generator);
                self.pieces.push(Piece::new(half));
            }
        }
    }
}

impl Stepper for Taylor<'_> {
    fn set_inputs(&mut self, inputs: &[Interval]) -> Result<(), Shortfall> {
        self.flow.expander.set_inputs(inputs)
    }

    fn step(&mut self, end_s: f64, meter: &mut Meter, tube: &mut Tube) -> Result<(), Shortfall> {
        let duration_s = tube.time_until(end_s);
        let may_split = self.pieces.len() < self.max_pieces;
        let least = self.swelling_per_s * duration_s.hi();
        for (index, Piece { now, next, worst_generator }) in self.pieces.iter_mut().enumerate() {
            self.flow.carry(now, next, duration_s, meter)?;
            self.span.include(&self.flow, next, index == 0);
            if may_split {
                *worst_generator =
                    now.worst_generator(next, &self.flow.jacobian, least, &mut self.scores);
            }
        }
        let boxes = libm::round(self.boxes_per_s * duration_s.hi()) as u32;
        let boxes = boxes.clamp(1, MAX_BOXES as u32);
        meter.spend(self.span.work(boxes))?;
        self.span.record(end_s, boxes, tube);
        self.commit(end_s);
        Ok(())
    }
}
