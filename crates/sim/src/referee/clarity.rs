//! Whether true motion is known well enough, in one frame, to be held against a rule.

use reachbox_agent::Side;
use reachbox_reach::HalfSpace;

use super::geometry::{Chord, Shape, sum};
use crate::motion::parabola;

/// What a chord's error means for a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clarity {
    /// The parabola can be taken for the truth.
    Clear,
    /// It breaks the rule by no more than its slight error, if at all. That is no evidence: a speed
    /// that only tends to its limit does the same.
    Grazing,
    /// The error is large, and the rule's boundary may lie within it.
    Blurred,
}

impl Shape {
    pub(super) fn clarity(&self, chord: &Chord) -> Clarity {
        if chord.is_rough {
            if self.is_decided_by(chord) { Clarity::Clear } else { Clarity::Blurred }
        } else if chord.error.iter().all(|&error| error == 0.0) || self.may_be_broken_by(chord) {
            Clarity::Clear
        } else {
            Clarity::Grazing
        }
    }

    /// Whether everything within the chord's error is on one side of the boundary.
    fn is_decided_by(&self, chord: &Chord) -> bool {
        match self {
            Self::Apart(balls) => {
                let ranges = || {
                    balls.iter().map(|ball| {
                        let passing = ball.passing(chord);
                        let margin = passing.stray + chord.error.iter().sum::<f64>();
                        (
                            passing.closest() - margin - ball.radius,
                            passing.furthest() + margin - ball.radius,
                        )
                    })
                };
                ranges().any(|(least, _)| least >= 0.0) || ranges().all(|(_, most)| most < 0.0)
            }
            Self::Linear(property) => {
                let ranges = || {
                    property.polytope().half_spaces().iter().map(|face| {
                        let [start, end] = chord.excess(face);
                        let margin = sum(face, &chord.bend).abs() + error_across(face, chord);
                        (start.min(end) - margin, start.max(end) + margin)
                    })
                };
                ranges().any(|(least, _)| least > 0.0) || ranges().all(|(_, most)| most < 0.0)
            }
        }
    }

    /// Whether the parabola gets further past the boundary than its error explains.
    fn may_be_broken_by(&self, chord: &Chord) -> bool {
        match self {
            Self::Apart(balls) => balls.iter().all(|ball| {
                let passing = ball.passing(chord);
                passing.closest() - passing.stray < ball.radius - chord.error.iter().sum::<f64>()
            }),
            Self::Linear(property) => {
                let mut faces = property.polytope().half_spaces().iter();
                let passes = |face, outward: f64| {
                    let furthest = excesses(face, chord).map(|excess| outward * excess);
                    furthest.into_iter().any(|excess| excess >= error_across(face, chord))
                };
                match property.unsafe_side() {
                    Side::Inside => faces.all(|face| passes(face, -1.0)),
                    Side::Outside => faces.any(|face| passes(face, 1.0)),
                }
            }
        }
    }
}

/// How far the parabola is outside a face at its turn, and a frame before and after this one. Going
/// on so far tells a crossing at the frame's very end from a graze, which matters for a thin set.
fn excesses(face: &HalfSpace, chord: &Chord) -> [f64; 3] {
    let [start, end] = chord.excess(face);
    let bend = sum(face, &chord.bend);
    let turn = if bend == 0.0 { 0.0 } else { 0.5 + (end - start) / (8.0 * bend) };
    [-1.0, turn.clamp(-1.0, 2.0), 2.0].map(|share| parabola(start, bend, end, share))
}

fn error_across(face: &HalfSpace, chord: &Chord) -> f64 {
    face.terms.iter().map(|&(index, factor)| factor.mid().abs() * chord.error[index]).sum()
}
