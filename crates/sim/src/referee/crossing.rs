//! How a chord of true motion lies against a zone, in plain floats.

use glam::DVec3;
use reachbox_agent::{Boundary, Round, Zone};
use reachbox_reach::{HalfSpace, Interval};

use super::geometry::{Chord, Part, Passing, STRAIGHT};

/// Parts of a union meet if no more than this share of a chord lies between them, which is rounding.
const CRACK: f64 = 1e-12;

/// Where a chord is, with all that is within some margin of it. Later ones say less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lie {
    Inside,
    Outside,
    /// On a boundary, perhaps, but as good as straight there.
    Across,
    /// On a boundary, perhaps, and bent towards it or away.
    BentAcross,
}

/// How far a chord is outside one boundary. Inside, that is negative.
pub(super) struct Excess {
    pub(super) least: f64,
    pub(super) most: f64,
    /// How much the parabola can differ.
    pub(super) stray: f64,
}

impl Chord {
    /// `error` gives the margin to allow at a boundary, besides the bend.
    pub(super) fn lie(&self, zone: &Zone, error: &impl Fn(Boundary<'_>) -> f64) -> Lie {
        let of_boundaries = zone.own_boundaries().map(|boundary| {
            let Excess { least, most, stray } = self.excess_along(boundary);
            let margin = stray + error(boundary);
            if least - margin > 0.0 {
                Lie::Outside
            } else if most + margin < 0.0 {
                Lie::Inside
            } else if stray > STRAIGHT {
                Lie::BentAcross
            } else {
                Lie::Across
            }
        });
        let of_unions = zone.unions.iter().map(|parts| {
            joined(parts.iter().map(|part| self.lie(part, error)), Lie::Inside, Lie::Outside)
        });
        joined(of_boundaries.chain(of_unions), Lie::Outside, Lie::Inside)
    }

    pub(super) fn excess_along(&self, boundary: Boundary<'_>) -> Excess {
        match boundary {
            Boundary::Flat(face) => {
                let [start, end] = self.excess(face);
                let stray = sum(&face.terms, &self.bend).abs();
                Excess { least: start.min(end), most: start.max(end), stray }
            }
            Boundary::Round(round) => {
                let passing = self.passing_centre(round);
                let [near, far] =
                    [passing.closest(), passing.furthest()].map(|length| beyond(round, length));
                Excess { least: near.min(far), most: near.max(far), stray: passing.stray }
            }
        }
    }

    /// By how much each end is outside a face.
    pub(super) fn excess(&self, face: &HalfSpace) -> [f64; 2] {
        self.ends.each_ref().map(|joint| sum(&face.terms, joint) - face.bound.mid())
    }

    /// The parts of the chord that are in a zone, in order and apart.
    pub(super) fn parts_in(&self, zone: &Zone) -> Vec<Part> {
        let mut parts = Vec::from_iter(self.part_in_faces(zone.polytope.half_spaces()));
        for round in &zone.rounds {
            parts = shared(&parts, &self.parts_in_round(round));
        }
        for union in &zone.unions {
            let mut in_union = Vec::new();
            for part in union.iter().flat_map(|zone| self.parts_in(zone)) {
                merge(&mut in_union, part);
            }
            parts = shared(&parts, &in_union);
        }
        parts
    }

    fn part_in_faces(&self, faces: &[HalfSpace]) -> Option<Part> {
        let [mut enter, mut leave] = [0.0, 1.0f64];
        for face in faces {
            let [start, end] = self.excess(face);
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

    fn parts_in_round(&self, round: &Round) -> Vec<Part> {
        // A disc with its edge is the open one whose radius is the next number up.
        let has_its_edge = round.strict == round.is_outside;
        let radius = if has_its_edge { round.radius().next_up() } else { round.radius() };
        let passing = self.passing_centre(round);
        let in_disc = passing.closer_than(radius).map(|[enter, leave]| {
            // Rounding must not make an end leave a disc that it is in.
            let [starts_in, ends_in] =
                [0.0, 1.0].map(|end| passing.offset_at(end).length() < radius);
            [if starts_in { 0.0 } else { enter }, if ends_in { 1.0 } else { leave }]
        });
        if round.is_outside { gaps(in_disc.as_slice()) } else { Vec::from_iter(in_disc) }
    }

    fn passing_centre(&self, round: &Round) -> Passing {
        let [start, end] = self.ends.each_ref().map(|joint| from_centre(round, joint));
        Passing::new(start, end, stretched(round, |terms, _| sum(terms, &self.bend)))
    }
}

/// One of `lies` that is `decisive` settles them all. If there are none, the answer is `otherwise`.
fn joined(lies: impl Iterator<Item = Lie>, decisive: Lie, otherwise: Lie) -> Lie {
    let mut vaguest = otherwise;
    for lie in lies {
        if lie == decisive {
            return lie;
        }
        vaguest = vaguest.max(lie);
    }
    vaguest
}

/// A vector in the space where a round is a ball, from a value for each square's terms and centre.
pub(super) fn stretched(round: &Round, value: impl Fn(&[(usize, Interval)], f64) -> f64) -> DVec3 {
    let mut vector = [0.0; Round::MAX_SQUARES];
    for (axis, square) in vector.iter_mut().zip(&round.squares) {
        *axis = square.weight.mid().sqrt() * value(&square.terms, square.centre.mid());
    }
    vector.into()
}

pub(super) fn from_centre(round: &Round, joint: &[f64]) -> DVec3 {
    stretched(round, |terms, centre| sum(terms, joint) - centre)
}

/// How far outside a round a point is, at this length from its centre.
pub(super) fn beyond(round: &Round, length: f64) -> f64 {
    if round.is_outside { round.radius() - length } else { length - round.radius() }
}

pub(super) fn sum(terms: &[(usize, Interval)], joint: &[f64]) -> f64 {
    terms.iter().map(|(index, factor)| factor.mid() * joint[*index]).sum()
}

/// The rest of the chord.
pub(super) fn gaps(parts: &[Part]) -> Vec<Part> {
    let mut gaps = Vec::new();
    let mut from = 0.0;
    for &[enter, leave] in parts.iter().chain(&[[1.0, 1.0]]) {
        if enter > from {
            gaps.push([from, enter]);
        }
        from = leave;
    }
    gaps
}

fn shared(these: &[Part], those: &[Part]) -> Vec<Part> {
    let mut shared = Vec::new();
    for this in these {
        for that in those {
            let [enter, leave] = [this[0].max(that[0]), this[1].min(that[1])];
            if enter <= leave {
                shared.push([enter, leave]);
            }
        }
    }
    shared
}

/// Adds a part to some that are in order and apart, and keeps them so.
fn merge(parts: &mut Vec<Part>, [mut enter, mut leave]: Part) {
    let index = parts.iter().take_while(|earlier| earlier[1] + CRACK < enter).count();
    while parts.get(index).is_some_and(|next| next[0] <= leave + CRACK) {
        let [from, to] = parts.remove(index);
        enter = enter.min(from);
        leave = leave.max(to);
    }
    parts.insert(index, [enter, leave]);
}
