//! True motion, as pieces of parabolas, each with a bound on its error.

mod fit;
mod integrator;

use std::ops::Range;
use std::rc::Rc;

use reachbox_agent::{Model, Span, State};
use reachbox_reach::Budget;
use serde::{Deserialize, Serialize};

use self::integrator::Solution;
pub use self::integrator::integrate;
use crate::{FRAME, GlobalTime};

/// The most that a state of a well-formed leg can be. Sums of squares of such numbers are finite.
pub(crate) const MAX_VALUE: f64 = 1e12;

/// A vehicle's motion from one control tick to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// The tick.
    pub start: GlobalTime,
    /// The next tick.
    pub end: GlobalTime,
    path: Rc<Path>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Path {
    states: usize,
    /// When each piece ends, after the leg's start.
    ends: Vec<Span>,
    /// The states at the start, then at the middle and the end of each piece, one after another.
    points: Vec<f64>,
    /// For each piece in turn, that of each state. Empty if the path is exact.
    accuracies: Vec<Accuracy>,
    /// For each state, whether integration has moved it, on this leg or an earlier one.
    has_moved: Vec<bool>,
}

/// How well one state's parabola follows its true motion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Accuracy {
    /// How far apart they can be.
    pub(crate) error: f32,
    /// That is too far to pass over: the state changes too fast to be followed closely.
    pub(crate) is_rough: bool,
}

impl Accuracy {
    /// That of a vehicle that has stalled.
    pub(crate) const NONE: Self = Self { error: f32::INFINITY, is_rough: true };
}

/// One state's motion between two times of one piece.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stretch {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How far it is from the straight line between the two, half-way along.
    pub(crate) bend: f64,
    pub(crate) accuracy: Accuracy,
}

impl Leg {
    /// A leg of no length.
    pub(crate) fn parked(at: GlobalTime, state: &State) -> Self {
        let path = Path::exact(Span::ZERO, state.repeat(3)).into();
        Self { start: at, end: at, path }
    }

    /// Stands for motion of which nothing is known.
    pub(crate) fn unknown(span: Range<GlobalTime>, states: usize) -> Self {
        let path = Path {
            accuracies: vec![Accuracy::NONE; states],
            ..Path::exact(span.end - span.start, vec![0.0; 3 * states])
        };
        Self { start: span.start, end: span.end, path: path.into() }
    }

    /// Whether it is a leg that a model with this many states can have flown. One from another
    /// machine may be anything.
    pub(crate) fn is_well_formed(&self, states: usize) -> bool {
        let Path { ends, points, accuracies, .. } = &*self.path;
        let starts = [&Span::ZERO].into_iter().chain(ends);
        let frames = || ((self.end - self.start).secs() / FRAME.secs()).ceil();
        self.path.states == states
            && self.start < self.end
            && ends.last() == Some(&(self.end - self.start))
            && ends.len() as f64 <= frames() * fit::MAX_PIECES as f64
            && starts.zip(ends).all(|(start, end)| start < end)
            && points.len() == (2 * ends.len() + 1) * states
            && points.iter().all(|value| value.abs() <= MAX_VALUE)
            && [0, ends.len() * states].contains(&accuracies.len())
            && accuracies.iter().all(|&accuracy| {
                accuracy == Accuracy::NONE || (0.0..=MAX_VALUE).contains(&f64::from(accuracy.error))
            })
    }

    /// The leg that follows this one. It stalls if `budget` runs out.
    pub(crate) fn then(
        &self,
        model: &Model,
        input: &[f64],
        disturbance: &[f64],
        length: Span,
        budget: &mut dyn Budget,
    ) -> Self {
        let times_s = [0.0, length.secs() / 2.0, length.secs()];
        let from = self.path.last_point();
        let path = match model.kind().and_then(|kind| kind.exact_motion(from, input, times_s)) {
            Some(states) => Path::exact(length, states.each_ref().map(State::as_slice).concat()),
            None => {
                let work = work_of(model);
                self.path.driven(length, &mut |state, rates| match budget.spend(work) {
                    true => rates.copy_from_slice(&model.rates(state, input, disturbance)),
                    false => rates.fill(f64::NAN),
                })
            }
        };
        Self { start: self.end, end: self.end + length, path: path.into() }
    }

    /// A leg that follows this one, and stalls at once.
    pub(crate) fn then_stall(&self, length: Span) -> Self {
        let path = self.path.driven(length, &mut |_, rates| rates.fill(f64::NAN));
        Self { start: self.end, end: self.end + length, path: path.into() }
    }

    /// Whether its motion could not be worked out to its end. From there the vehicle stands still,
    /// which is no truth.
    pub fn has_stalled(&self) -> bool {
        self.path.accuracies.last() == Some(&Accuracy::NONE)
    }

    /// How many numbers it holds.
    pub fn size(&self) -> usize {
        self.path.points.len() + self.path.accuracies.len()
    }

    /// The true state at a time, or at the nearer end for a time outside the leg.
    pub fn state_at(&self, at: GlobalTime) -> State {
        let at = at.clamp(self.start, self.end) - self.start;
        let piece = self.path.piece_at(at);
        let share = self.path.share(piece, at);
        self.path
            .parabolas(piece)
            .map(|[start, bend, end]| parabola(start, bend, end, share))
            .collect()
    }

    /// When the piece that goes on from a time ends.
    pub(crate) fn piece_end(&self, at: GlobalTime) -> GlobalTime {
        self.start + self.path.ends[self.path.piece_at(at - self.start)]
    }

    /// Each state's motion between two times of one piece.
    pub(crate) fn stretches(
        &self,
        from: GlobalTime,
        to: GlobalTime,
    ) -> impl Iterator<Item = Stretch> {
        let path = &self.path;
        let piece = self.path.piece_at(from - self.start);
        let [first, last] = [from, to].map(|at| path.share(piece, at - self.start));
        let part = last - first;
        path.parabolas(piece).enumerate().map(move |(state, [start, bend, end])| Stretch {
            start: parabola(start, bend, end, first),
            end: parabola(start, bend, end, last),
            bend: bend * part * part,
            accuracy: path.accuracies.get(piece * path.states + state).copied().unwrap_or_default(),
        })
    }
}

impl Path {
    /// One piece, through the states at its start, middle and end.
    fn exact(length: Span, points: Vec<f64>) -> Self {
        let states = points.len() / 3;
        Self { states, ends: vec![length], points, accuracies: Vec::new(), has_moved: Vec::new() }
    }

    /// The path that goes on from this one under `rates`, integrated a frame at a time.
    fn driven(&self, length: Span, rates: &mut impl FnMut(&[f64], &mut [f64])) -> Self {
        let mut path = Self {
            states: self.states,
            ends: Vec::new(),
            points: self.last_point().to_vec(),
            accuracies: Vec::new(),
            has_moved: self.has_moved.clone(),
        };
        path.has_moved.resize(self.states, false);
        while path.length() < length {
            let frame = FRAME.min(length - path.length());
            match Solution::find(path.last_point(), frame.secs(), rates) {
                Some(solution) => path.follow(&solution, frame),
                None => path.stall_until(length),
            }
        }
        path
    }

    fn stall_until(&mut self, end: Span) {
        self.points.extend(self.last_point().repeat(2));
        self.ends.push(end);
        self.accuracies.extend((0..self.states).map(|_| Accuracy::NONE));
    }

    fn length(&self) -> Span {
        self.ends.last().copied().unwrap_or_default()
    }

    /// The index of the piece that goes on from a time, or of the last.
    fn piece_at(&self, at: Span) -> usize {
        self.ends.partition_point(|&end| end <= at).min(self.ends.len() - 1)
    }

    /// How far through a piece a time is.
    fn share(&self, piece: usize, at: Span) -> f64 {
        let from = piece.checked_sub(1).map_or(Span::ZERO, |before| self.ends[before]);
        if at == from { 0.0 } else { (at - from).secs() / (self.ends[piece] - from).secs() }
    }

    /// Each state's start, bend and end in one piece.
    fn parabolas(&self, piece: usize) -> impl Iterator<Item = [f64; 3]> {
        let [start, middle, end] = [0, 1, 2].map(|step| self.point(2 * piece + step));
        (0..self.states).map(|i| [start[i], middle[i] - (start[i] + end[i]) / 2.0, end[i]])
    }

    fn last_point(&self) -> &[f64] {
        self.point(2 * self.ends.len())
    }

    fn point(&self, index: usize) -> &[f64] {
        &self.points[index * self.states..][..self.states]
    }
}

/// The value at a share of the way along a parabola, which is `bend` off its chord half-way.
pub(crate) fn parabola(start: f64, bend: f64, end: f64, share: f64) -> f64 {
    start + share * (end - start + 4.0 * (1.0 - share) * bend)
}

/// About what one evaluation of a model's rates costs a [`Budget`], going by their length.
fn work_of(model: &Model) -> u32 {
    model.states.iter().map(|state| 8 + state.rate.len() as u32).sum()
}
