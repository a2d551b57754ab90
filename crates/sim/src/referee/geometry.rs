//! Where a straight piece of true motion breaks a rule.
//!
//! This works on points in plain floats, and shares no geometry with the checks that it judges.

use std::rc::Rc;

use kurbo::Vec2;
use reachbox_agent::quadcopter::{STATES, State, X, Y};
use reachbox_agent::{Property, Side};
use reachbox_reach::HalfSpace;

/// A part of a chord, as shares of its length from 0 to 1. It may be a single point.
pub(super) type Part = [f64; 2];

/// The states of some agents, one after another, at the two ends of a frame.
#[derive(Debug, Default)]
pub(super) struct Chord([Vec<f64>; 2]);

#[derive(Clone, Debug)]
pub(super) enum Rule {
    /// Two agents are at least this far apart.
    Apart(f64),
    /// The states are never on this side of these constraints.
    Linear(Side, Rc<[HalfSpace]>),
}

impl Rule {
    pub(super) fn linear(property: &Property) -> Self {
        Self::Linear(property.unsafe_side(), property.polytope().half_spaces().into())
    }

    /// The parts of the chord that break the rule, in order.
    pub(super) fn breaches(&self, chord: &Chord) -> impl Iterator<Item = Part> + use<> {
        let parts = match self {
            Self::Apart(distance) => [chord.closer_than(*distance), None],
            Self::Linear(Side::Inside, faces) => [chord.inside(faces), None],
            Self::Linear(Side::Outside, faces) => match chord.inside(faces) {
                Some([enter, leave]) => {
                    [(enter > 0.0).then_some([0.0, enter]), (leave < 1.0).then_some([leave, 1.0])]
                }
                None => [Some([0.0, 1.0]), None],
            },
        };
        parts.into_iter().flatten()
    }
}

impl Chord {
    /// Becomes the chord of these agents. `None` if one of them is not flying.
    pub(super) fn join<'a>(
        &mut self,
        agents: impl Iterator<Item = Option<&'a [State; 2]>>,
    ) -> Option<()> {
        self.0.iter_mut().for_each(Vec::clear);
        for ends in agents {
            self.0.iter_mut().zip(ends?).for_each(|(joint, state)| joint.extend(state));
        }
        Some(())
    }

    /// The least distance between the first two agents.
    pub(super) fn closest_approach(&self) -> f64 {
        let (start, travel, nearest) = self.relative_motion();
        (start + travel * nearest.clamp(0.0, 1.0)).length()
    }

    fn closer_than(&self, distance: f64) -> Option<Part> {
        if self.closest_approach() >= distance {
            return None;
        }
        let (start, travel, nearest) = self.relative_motion();
        let depth = distance * distance - (start + travel * nearest).length_squared();
        // Half the line's way through the circle. It is infinite for agents that do not move.
        let half = (depth.max(f64::MIN_POSITIVE) / travel.length_squared()).sqrt();
        Some([nearest - half, nearest + half].map(|share| share.clamp(0.0, 1.0)))
    }

    /// From the first agent to the second at the start, how that changes over the frame, and the
    /// share of the frame at which the whole line is nearest zero.
    fn relative_motion(&self) -> (Vec2, Vec2, f64) {
        let apart = |joint: &[f64], state| joint[STATES.len() + state] - joint[state];
        let [start, end] =
            self.0.each_ref().map(|joint| Vec2::new(apart(joint, X), apart(joint, Y)));
        let travel = end - start;
        let nearest = -start.dot(travel) / travel.length_squared();
        (start, travel, if nearest.is_finite() { nearest } else { 0.0 })
    }

    fn inside(&self, faces: &[HalfSpace]) -> Option<Part> {
        let [mut enter, mut leave] = [0.0, 1.0f64];
        for face in faces {
            let [start, end] = self.0.each_ref().map(|joint| {
                let sum: f64 = face.terms.iter().map(|(i, factor)| factor.mid() * joint[*i]).sum();
                sum - face.bound.mid()
            });
            let crossing = start / (start - end);
            match [start, end].map(|excess| if face.strict { excess < 0.0 } else { excess <= 0.0 })
            {
                [true, true] => {}
                [true, false] => leave = leave.min(crossing),
                [false, true] => enter = crossing.max(enter),
                [false, false] => return None,
            }
        }
        (enter <= leave).then_some([enter, leave])
    }
}

#[cfg(test)]
mod tests {
    use reachbox_reach::Interval;

    use super::*;

    /// One agent goes from `from` to `to` along x, and another sits at (0, 3).
    fn breaches(rule: &Rule, from: f64, to: f64) -> Vec<Part> {
        let chord = Chord([from, to].map(|x| vec![x, 0.0, 0.0, 0.0, 0.0, 0.0, 3.0, 0.0]));
        rule.breaches(&chord).collect()
    }

    fn band(side: Side, lo: f64, hi: f64, strict: bool) -> Rule {
        let face = |factor, bound| HalfSpace {
            terms: vec![(X, Interval::point(factor))],
            bound: Interval::point(bound),
            strict,
        };
        Rule::Linear(side, [face(-1.0, -lo), face(1.0, hi)].into())
    }

    #[test]
    fn a_pass_between_two_clear_ends_is_found() {
        assert_eq!(breaches(&Rule::Apart(5.0), -8.0, 8.0), [[0.25, 0.75]]);
        assert_eq!(breaches(&band(Side::Inside, -4.0, 4.0, false), -8.0, 8.0), [[0.25, 0.75]]);
        assert_eq!(breaches(&band(Side::Inside, 0.0, 0.0, false), -8.0, 8.0), [[0.5, 0.5]]);
        let outside = breaches(&band(Side::Outside, -4.0, 4.0, false), -8.0, 8.0);
        assert_eq!(outside, [[0.0, 0.25], [0.75, 1.0]]);
    }

    #[test]
    fn agents_at_rest_and_on_boundaries_are_judged_as_written() {
        assert_eq!(breaches(&Rule::Apart(3.1), 0.0, 0.0), [[0.0, 1.0]]);
        assert!(breaches(&Rule::Apart(3.0), 0.0, 0.0).is_empty());
        assert_eq!(breaches(&band(Side::Inside, 0.0, 4.0, false), 0.0, 0.0), [[0.0, 1.0]]);
        assert!(breaches(&band(Side::Inside, 0.0, 4.0, true), 0.0, 0.0).is_empty());
        assert!(breaches(&band(Side::Outside, 0.0, 4.0, false), 0.0, 0.0).is_empty());
    }
}
