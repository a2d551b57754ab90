//! Where a piece of true motion breaks a rule.
//!
//! This works on points in plain floats, and shares no geometry with the checks that it judges.

use std::rc::Rc;

use glam::DVec3;
use reachbox_agent::{Property, Separation, Side};

use super::crossing::{Lie, gaps};
use crate::motion::{Stretch, parabola};

/// A part of a chord, as shares of its length from 0 to 1. It may be a single point.
pub(super) type Part = [f64; 2];

/// A bend smaller than this is taken for straight.
pub(super) const STRAIGHT: f64 = 1e-9;

/// The straight line between two values of the states that a rule reads.
#[derive(Debug, Default)]
pub(super) struct Chord {
    pub(super) ends: [Vec<f64>; 2],
    /// True motion is a parabola, which is furthest from the chord half-way along, by this much.
    pub(super) bend: Vec<f64>,
    /// How far it may really be from that parabola.
    pub(super) error: Vec<f64>,
    /// Whether some state could not be followed closely.
    pub(super) is_rough: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// Two agents, whose states are read as x, y, z, x, y, z, are never within all of these at once.
    Apart(Vec<Ball>),
    /// The states are never on the unsafe side of its constraints.
    Property(Rc<Property>),
}

/// The offsets that are shorter than a radius, counting only some axes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    /// One for each axis that counts, and zero for the others.
    axes: DVec3,
    pub(super) radius: f64,
}

/// How one agent moves as seen from another, in the axes of a [`Ball`], or from the centre of a round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passing {
    start: DVec3,
    travel: DVec3,
    /// How far the parabola strays from the chord.
    pub(super) stray: f64,
}

impl Shape {
    /// As a claim gives it. A property has none.
    pub(super) fn safe_distance(&self) -> f32 {
        match self {
            Self::Apart(balls) => balls[0].radius as f32,
            Self::Property(_) => 0.0,
        }
    }

    pub(super) fn apart(Separation { distance, vertical }: Separation) -> Self {
        let ball = |axes, radius| Ball { axes, radius };
        Self::Apart(match vertical {
            None => vec![ball(DVec3::ONE, distance)],
            Some(height) => vec![ball(DVec3::X + DVec3::Y, distance), ball(DVec3::Z, height)],
        })
    }

    /// Whether the chord passes so near the rule's boundary that its bend may matter.
    pub(super) fn is_close_call(&self, chord: &Chord) -> bool {
        match self {
            Self::Apart(balls) => {
                let mut near_an_edge = false;
                for ball in balls {
                    let passing = ball.passing(chord);
                    if passing.closest() - passing.stray > ball.radius {
                        return false;
                    }
                    near_an_edge |= passing.stray > STRAIGHT
                        && passing.furthest() + passing.stray >= ball.radius;
                }
                near_an_edge
            }
            Self::Property(property) => chord.lie(property.zone(), &|_| 0.0) == Lie::BentAcross,
        }
    }

    /// The parts of the chord that break the rule, in order.
    pub(super) fn breaches(&self, chord: &Chord) -> Vec<Part> {
        match self {
            Self::Apart(balls) => {
                let shared = balls.iter().try_fold([0.0f64, 1.0], |[enter, leave], ball| {
                    let [from, to] = ball.passing(chord).closer_than(ball.radius)?;
                    Some([enter.max(from), leave.min(to)]).filter(|[enter, leave]| enter <= leave)
                });
                Vec::from_iter(shared)
            }
            Self::Property(property) => {
                let inside = chord.parts_in(property.zone());
                match property.unsafe_side() {
                    Side::Inside => inside,
                    Side::Outside => gaps(&inside),
                }
            }
        }
    }
}

impl Chord {
    /// Becomes the chord of these states. `None` if one is missing.
    pub(super) fn join(&mut self, states: impl Iterator<Item = Option<Stretch>>) -> Option<()> {
        let Self { ends: [starts, ends], bend: bends, error: errors, is_rough } = self;
        for joint in [&mut *starts, ends, bends, errors] {
            joint.clear();
        }
        *is_rough = false;
        for state in states {
            let Stretch { start, end, bend, accuracy } = state?;
            starts.push(start);
            ends.push(end);
            bends.push(bend);
            errors.push(accuracy.error.into());
            *is_rough |= accuracy.is_rough;
        }
        Some(())
    }

    /// The states on the parabola at a share of the way.
    pub(super) fn at(&self, share: f64) -> Vec<f64> {
        let [start, end] = &self.ends;
        (0..start.len()).map(|i| parabola(start[i], self.bend[i], end[i], share)).collect()
    }

    /// The chords of the parabola before and after a share of the way.
    pub(super) fn split(&self, share: f64) -> [Self; 2] {
        let [start, end] = &self.ends;
        let cut = self.at(share);
        let part = |ends, length: f64| Self {
            ends,
            bend: self.bend.iter().map(|b| b * length * length).collect(),
            ..Self::default()
        };
        [part([start.clone(), cut.clone()], share), part([cut, end.clone()], 1.0 - share)]
    }

    /// How the second of two agents passes the first, in space.
    pub(super) fn passing(&self) -> Passing {
        Ball { axes: DVec3::ONE, radius: 0.0 }.passing(self)
    }
}

impl Ball {
    pub(super) fn passing(self, chord: &Chord) -> Passing {
        let offset =
            |joint: &[f64]| (DVec3::from_slice(&joint[3..]) - DVec3::from_slice(joint)) * self.axes;
        let [start, end] = chord.ends.each_ref().map(|joint| offset(joint));
        Passing::new(start, end, offset(&chord.bend))
    }
}

impl Passing {
    pub(super) fn new(start: DVec3, end: DVec3, bend: DVec3) -> Self {
        Self { start, travel: end - start, stray: bend.length() }
    }

    /// The least distance along the chord.
    pub(super) fn closest(self) -> f64 {
        self.offset_at(self.closest_share()).length()
    }

    /// The share of the way at which that is.
    pub(super) fn closest_share(self) -> f64 {
        self.nearest_on_the_line().clamp(0.0, 1.0)
    }

    /// The greatest distance along the chord.
    pub(super) fn furthest(self) -> f64 {
        self.start.length().max(self.offset_at(1.0).length())
    }

    pub(super) fn closer_than(self, distance: f64) -> Option<Part> {
        if self.closest() >= distance {
            return None;
        }
        let nearest = self.nearest_on_the_line();
        let depth = distance * distance - self.offset_at(nearest).length_squared();
        // Half the line's way through the ball. It is infinite for agents that do not move.
        let half = (depth.max(f64::MIN_POSITIVE) / self.travel.length_squared()).sqrt();
        Some([nearest - half, nearest + half].map(|share| share.clamp(0.0, 1.0)))
    }

    pub(super) fn offset_at(self, share: f64) -> DVec3 {
        self.start + self.travel * share
    }

    /// The share of the way, on the chord or beyond its ends, at which the offset is least.
    fn nearest_on_the_line(self) -> f64 {
        let nearest = -self.start.dot(self.travel) / self.travel.length_squared();
        if nearest.is_finite() { nearest } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use reachbox_agent::RuleId;
    use reachbox_reach::{HalfSpace, Interval, Polytope};

    use super::*;

    /// One agent goes from `from` to `to` along x, and another sits at (0, 3).
    fn breaches(rule: &Shape, from: f64, to: f64) -> Vec<Part> {
        let ends = [from, to].map(|x| vec![x, 0.0, 0.0, 0.0, 3.0, 0.0]);
        let chord = Chord { ends, bend: vec![0.0; 6], ..Chord::default() };
        rule.breaches(&chord)
    }

    fn apart(distance: f64, vertical: Option<f64>) -> Shape {
        Shape::apart(Separation { distance, vertical })
    }

    #[test]
    fn a_vertical_separation_is_broken_only_while_the_horizontal_one_is_too() {
        let climbing_past = Chord {
            ends: [[-8.0, 0.0], [8.0, 8.0]].map(|[x, z]| vec![x, 0.0, z, 0.0, 3.0, 0.0]),
            bend: vec![0.0; 6],
            ..Chord::default()
        };
        let parts = |vertical| apart(5.0, Some(vertical)).breaches(&climbing_past);
        assert_eq!([1.0, 4.0, 9.0].map(parts), [vec![], vec![[0.25, 0.5]], vec![[0.25, 0.75]]]);
    }

    fn band(side: Side, lo: f64, hi: f64, strict: bool) -> Shape {
        let face = |factor, bound| HalfSpace {
            terms: vec![(0, Interval::point(factor))],
            bound: Interval::point(bound),
            strict,
        };
        let polytope = Polytope::new(vec![face(-1.0, -lo), face(1.0, hi)]);
        Shape::Property(
            Property::new(RuleId(0), "band".into(), Vec::new(), Vec::new(), polytope, side).into(),
        )
    }

    #[test]
    fn a_pass_between_two_clear_ends_is_found() {
        assert_eq!(breaches(&apart(5.0, None), -8.0, 8.0), [[0.25, 0.75]]);
        assert_eq!(breaches(&band(Side::Inside, -4.0, 4.0, false), -8.0, 8.0), [[0.25, 0.75]]);
        assert_eq!(breaches(&band(Side::Inside, 0.0, 0.0, false), -8.0, 8.0), [[0.5, 0.5]]);
        let outside = breaches(&band(Side::Outside, -4.0, 4.0, false), -8.0, 8.0);
        assert_eq!(outside, [[0.0, 0.25], [0.75, 1.0]]);
    }

    #[test]
    fn agents_at_rest_and_on_boundaries_are_judged_as_written() {
        assert_eq!(breaches(&apart(3.1, None), 0.0, 0.0), [[0.0, 1.0]]);
        assert!(breaches(&apart(3.0, None), 0.0, 0.0).is_empty());
        assert_eq!(breaches(&band(Side::Inside, 0.0, 4.0, false), 0.0, 0.0), [[0.0, 1.0]]);
        assert!(breaches(&band(Side::Inside, 0.0, 4.0, true), 0.0, 0.0).is_empty());
        assert!(breaches(&band(Side::Outside, 0.0, 4.0, false), 0.0, 0.0).is_empty());
    }
}
