//! Whether a zone is empty or everything. Only warnings rest on this, and it may overlook either.

use reachbox_agent::{Round, Square, Zone};
use reachbox_reach::{HalfSpace, Interval};

use crate::feasibility::contradict;
use crate::warning::Extent;

/// How many ways of choosing parts from unions are tried.
const MAX_CASES: usize = 64;
/// Rounds are compared in pairs, so only this many are.
const MAX_ROUNDS: usize = 32;
/// Radii and distances that differ by less than this share may be the same.
const ROUNDING: f64 = 1e-9;

/// `variable` is the same for two columns if they stand for one state.
pub(crate) fn extent_of(zone: &Zone, variable: &dyn Fn(usize) -> usize) -> Option<Extent> {
    if zone.is_polytope() {
        return Extent::of(&zone.polytope, variable);
    }
    let is_empty = |zone| Search { variable, cases: 0 }.is_empty(zone);
    if is_empty(zone.clone()) {
        return Some(Extent::Empty);
    }
    is_empty(complement(zone)).then_some(Extent::Everything)
}

fn complement(zone: &Zone) -> Zone {
    let mut parts = Vec::new();
    for face in zone.polytope.half_spaces() {
        parts.push(face.complement().into());
    }
    for round in &zone.rounds {
        parts.push(round.complement().into());
    }
    for union in &zone.unions {
        parts.push(Zone::all(union.iter().map(complement).collect()));
    }
    Zone::any(parts)
}

struct Search<'a> {
    variable: &'a dyn Fn(usize) -> usize,
    cases: usize,
}

impl Search<'_> {
    fn is_empty(&mut self, mut zone: Zone) -> bool {
        self.cases += 1;
        if self.cases > MAX_CASES {
            return false;
        } else if self.has_a_contradiction(&zone) {
            return true;
        }
        let Some(parts) = zone.unions.pop() else { return false };
        parts.into_iter().all(|part| self.is_empty(Zone::all(vec![zone.clone(), part])))
    }

    /// Whether its own inequalities cannot all hold. A disc counts as the box around it, except
    /// against another round of its shape.
    fn has_a_contradiction(&self, zone: &Zone) -> bool {
        let rounds = &zone.rounds[..zone.rounds.len().min(MAX_ROUNDS)];
        let mut faces = zone.polytope.half_spaces().to_vec();
        for disc in rounds.iter().filter(|round| !round.is_outside) {
            let is_empty = disc.bound.hi() < 0.0 || (disc.bound.hi() == 0.0 && disc.strict);
            if is_empty || rounds.iter().any(|other| excludes(disc, other) == Some(true)) {
                return true;
            }
            for Square { weight, terms, centre } in &disc.squares {
                let reach = (disc.bound.abs() / *weight).abs().sqrt();
                let face = |bound, strict| HalfSpace { terms: terms.clone(), bound, strict };
                if reach.is_finite() {
                    faces.push(face(*centre + reach, disc.strict));
                    faces.push(face(*centre - reach, !disc.strict).complement());
                }
            }
        }
        contradict(&faces, self.variable)
    }
}

/// Whether a disc has no point in another round. `None` unless they differ only in place and size.
fn excludes(disc: &Round, other: &Round) -> Option<bool> {
    if disc.squares.len() != other.squares.len() {
        return None;
    }
    let mut unmatched = Vec::from_iter(&other.squares);
    let mut squared = Interval::point(0.0);
    for square in &disc.squares {
        let is_twin = |twin: &&Square| twin.weight == square.weight && twin.terms == square.terms;
        let twin = unmatched.swap_remove(unmatched.iter().position(is_twin)?);
        squared = squared + square.weight * (square.centre - twin.centre).sqr();
    }
    let apart = squared.mid().abs().sqrt();
    let gap = match other.is_outside {
        true => other.radius() - disc.radius() - apart,
        false => apart - other.radius() - disc.radius(),
    };
    let are_complements = other.is_outside && (disc.strict || other.strict) && gap == 0.0;
    Some(are_complements || gap > ROUNDING * (apart + disc.radius()))
}
