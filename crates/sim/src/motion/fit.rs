//! Lays parabolas along a solution, and measures how far it strays from each.

use reachbox_agent::{Span, State};

use super::integrator::{Solution, scale};
use super::{Accuracy, Path};

/// How far a state may stray from its parabola, as a share of its scale.
const TOLERANCE: f64 = 1e-5;
/// The most pieces in a frame. This bounds the size of a leg, and the referee's work.
pub(super) const MAX_PIECES: usize = 128;
/// Covers the error of the solution itself, and of a rough one, as a share of a state's scale.
const SOLUTION_ERROR: f64 = 1e-7;
const ROUGH_SOLUTION_ERROR: f64 = 1e-3;
/// Where a parabola through a smooth curve's ends and middle is furthest from it.
const WORST_SHARES: [f64; 2] = [0.21, 0.79];

struct Piece {
    from: Span,
    to: Span,
    middle: State,
    end: State,
    /// For each state, the furthest that the solution was seen from the parabola.
    stray: State,
    /// The worst of those, as a multiple of what is allowed.
    excess: f64,
}

impl Path {
    /// Goes on along a solution that starts at the path's end, halving the worst piece until all fit.
    pub(super) fn follow(&mut self, solution: &Solution, length: Span) {
        let (sizes, travels) = extents(solution);
        let scales: State = sizes.iter().zip(&travels).map(|(&s, &t)| scale(s, t)).collect();
        let fit = |from, to| Piece::new(solution, from, to, &scales);
        let mut pieces = vec![fit(Span::ZERO, length)];
        while pieces.len() < MAX_PIECES
            && let Some(worst) = worst_of(&pieces)
        {
            let Piece { from, to, .. } = pieces[worst];
            let middle = (from + to) / 2;
            pieces.splice(worst..=worst, [fit(from, middle), fit(middle, to)]);
        }

        // A state that has never moved is known exactly, and may lie right on a boundary.
        for (has_moved, travel) in self.has_moved.iter_mut().zip(travels) {
            *has_moved |= travel > 0.0;
        }
        let share = if solution.is_rough { ROUGH_SOLUTION_ERROR } else { SOLUTION_ERROR };
        let start = self.length();
        for Piece { to, middle, end, stray, .. } in pieces {
            self.ends.push(start + to);
            self.points.extend(middle.into_iter().chain(end));
            for ((stray, scale), &has_moved) in stray.into_iter().zip(scales).zip(&self.has_moved) {
                // The samples may have just missed the furthest point.
                let error = if has_moved { 2.0 * stray + share * scale } else { 0.0 };
                let is_rough = has_moved && (solution.is_rough || stray > TOLERANCE * scale);
                self.accuracies.push(Accuracy { error: (error as f32).min(f32::MAX), is_rough });
            }
        }
    }
}

impl Piece {
    fn new(solution: &Solution, from: Span, to: Span, scales: &State) -> Self {
        let from_s = from.secs();
        let length_s = (to - from).secs();
        let at = |share: f64| State::from_iter(solution.at(from_s + share * length_s));
        let [start, middle] = [0.0, 0.5].map(at);
        let end = State::from_iter(solution.at(to.secs()));

        let mut stray: State = scales.iter().map(|_| 0.0).collect();
        let mut compare = |share: f64, truth: &[f64]| {
            for (state, stray) in stray.iter_mut().enumerate() {
                let bend = middle[state] - (start[state] + end[state]) / 2.0;
                let fitted = super::parabola(start[state], bend, end[state], share);
                *stray = stray.max((truth[state] - fitted).abs());
            }
        };
        for share in WORST_SHARES {
            compare(share, &at(share));
        }
        for (time_s, truth) in solution.nodes(from_s, to.secs()) {
            compare((time_s - from_s) / length_s, truth);
        }
        let excesses = stray.iter().zip(scales).map(|(stray, scale)| stray / (TOLERANCE * scale));
        Self { from, to, middle, end, stray, excess: excesses.fold(0.0, f64::max) }
    }
}

/// The index of the piece that fits worst, of those that do not fit and can be halved.
fn worst_of(pieces: &[Piece]) -> Option<usize> {
    let needs_halving =
        |piece: &Piece| piece.excess > 1.0 && piece.to - piece.from > Span::MICROSECOND;
    let misfits = (0..pieces.len()).filter(|&index| needs_halving(&pieces[index]));
    misfits.max_by(|&a, &b| pieces[a].excess.total_cmp(&pieces[b].excess))
}

/// Each state's greatest size, and the distance between its least and its greatest value.
fn extents(solution: &Solution) -> (State, State) {
    let extent = |state: usize| {
        let values = || solution.nodes(0.0, f64::INFINITY).map(|(_, values)| values[state]);
        let least = values().fold(f64::INFINITY, f64::min);
        let most = values().fold(f64::NEG_INFINITY, f64::max);
        (most.max(-least), most - least)
    };
    (0..solution.end().len()).map(extent).unzip()
}
