//! Whether true motion is known well enough, in one frame, to be held against a rule.

use reachbox_agent::{Boundary, Side, Zone};
use reachbox_reach::Interval;

use super::crossing::{Excess, Lie, beyond, from_centre, stretched, sum};
use super::geometry::{Chord, Shape};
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
            Self::Property(property) => {
                let lie = chord.lie(property.zone(), &|boundary| error_across(boundary, chord));
                matches!(lie, Lie::Inside | Lie::Outside)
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
            Self::Property(property) => {
                let passes = |boundary: Boundary<'_>, outward: f64| {
                    let furthest = excesses(boundary, chord).map(|excess| outward * excess);
                    furthest.into_iter().any(|excess| excess >= error_across(boundary, chord))
                };
                let zone = property.zone();
                match property.unsafe_side() {
                    Side::Inside => holds(zone, &|boundary| passes(boundary, -1.0)),
                    Side::Outside => !holds(zone, &|boundary| !passes(boundary, 1.0)),
                }
            }
        }
    }
}

/// Whether a zone's condition holds, given which of its inequalities do.
fn holds(zone: &Zone, inequality: &impl Fn(Boundary<'_>) -> bool) -> bool {
    zone.own_boundaries().all(inequality)
        && zone.unions.iter().all(|parts| parts.iter().any(|part| holds(part, inequality)))
}

/// How far the parabola is outside a boundary where it turns, and a frame before and after this one.
/// Going on so far tells a crossing at the frame's very end from a graze, which matters for a thin set.
fn excesses(boundary: Boundary<'_>, chord: &Chord) -> [f64; 4] {
    match boundary {
        Boundary::Flat(face) => {
            let [start, end] = chord.excess(face);
            let bend = sum(&face.terms, &chord.bend);
            let turn = if bend == 0.0 { 0.0 } else { 0.5 + (end - start) / (8.0 * bend) };
            let turn = turn.clamp(-1.0, 2.0);
            [-1.0, turn, turn, 2.0].map(|share| parabola(start, bend, end, share))
        }
        Boundary::Round(round) => {
            let Excess { least, most, stray } = chord.excess_along(boundary);
            let [before, after] = [-1.0, 2.0]
                .map(|share| beyond(round, from_centre(round, &chord.at(share)).length()));
            [before, least - stray, most + stray, after]
        }
    }
}

fn error_across(boundary: Boundary<'_>, chord: &Chord) -> f64 {
    let error = |terms: &[(usize, Interval)]| {
        terms.iter().map(|&(index, factor)| factor.mid().abs() * chord.error[index]).sum()
    };
    match boundary {
        Boundary::Flat(face) => error(&face.terms),
        Boundary::Round(round) => stretched(round, |terms, _| error(terms)).length(),
    }
}
