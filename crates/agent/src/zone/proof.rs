//! Proves that a box is wholly inside a zone, or wholly outside it.
//!
//! Intervals tell which side of each boundary a box is on, if either, and `and` and `or` combine
//! the answers. That cannot decide a box that straddles two parts of a union, so such a box is cut in
//! two. The pieces cover it, and each must be proved. Where to cut is a guess, on which nothing rests.

use reachbox_reach::{HalfSpace, Interval};

use super::{Boundary, Zone};
use crate::Side;

/// No budget covers a check, so no more cuts are made once this many boundaries have been tested.
const MAX_WORK: usize = 4_000;
/// What a cut counts as.
const WORK_PER_CUT: usize = 60;
/// How far from a face a cut is made, relative to its place, so that one piece is clear of it.
const CLEARANCE: f64 = 1e-12;

pub(super) fn is_on(side: Side, zone: &Zone, bounds: &[Interval]) -> bool {
    Proof { wanted: side, crossed: Vec::new(), work: 0 }.covers(zone, bounds)
}

struct Proof<'a> {
    wanted: Side,
    /// The boundaries that leave the latest piece undecided.
    crossed: Vec<Boundary<'a>>,
    work: usize,
}

impl<'a> Proof<'a> {
    fn covers(&mut self, zone: &'a Zone, bounds: &[Interval]) -> bool {
        self.crossed.clear();
        if let Some(side) = self.side_of_zone(zone, bounds) {
            return side == self.wanted;
        }
        self.work += WORK_PER_CUT;
        // If one boundary alone decides, and the box crosses it, so will some piece.
        if self.crossed.len() < 2 || self.work > MAX_WORK {
            return false;
        }
        let cut = self.cut_along_a_face(bounds).or_else(|| self.cut_in_half(bounds));
        let Some((column, at)) = cut else { return false };
        let range = bounds[column];
        let mut piece = bounds.to_vec();
        [Interval::new(range.lo(), at), Interval::new(at, range.hi())].into_iter().all(|half| {
            piece[column] = half;
            self.covers(zone, &piece)
        })
    }

    /// The side that the whole box is proved to be on.
    fn side_of_zone(&mut self, zone: &'a Zone, bounds: &[Interval]) -> Option<Side> {
        let crossed_before = self.crossed.len();
        let mut is_inside = true;
        let mut is_outside = false;
        for boundary in zone.own_boundaries() {
            self.work += 1;
            match side_of_boundary(boundary, bounds) {
                Some(Side::Inside) => {}
                Some(Side::Outside) => {
                    is_outside = true;
                    break;
                }
                None => {
                    is_inside = false;
                    self.crossed.push(boundary);
                }
            }
        }
        for parts in &zone.unions {
            if is_outside {
                break;
            }
            let side = self.side_of_union(parts, bounds);
            is_inside &= side == Some(Side::Inside);
            is_outside = side == Some(Side::Outside);
        }
        if is_outside {
            self.crossed.truncate(crossed_before);
            return Some(Side::Outside);
        }
        is_inside.then_some(Side::Inside)
    }

    fn side_of_union(&mut self, parts: &'a [Zone], bounds: &[Interval]) -> Option<Side> {
        let crossed_before = self.crossed.len();
        let mut is_outside = true;
        for part in parts {
            let side = self.side_of_zone(part, bounds);
            if side == Some(Side::Inside) {
                self.crossed.truncate(crossed_before);
                return side;
            }
            is_outside &= side == Some(Side::Outside);
        }
        is_outside.then_some(Side::Outside)
    }

    /// A cut that puts one piece on the wanted side of a face across one axis.
    fn cut_along_a_face(&self, bounds: &[Interval]) -> Option<(usize, f64)> {
        self.crossed.iter().find_map(|boundary| {
            let Boundary::Flat(face) = boundary else { return None };
            let [(column, factor)] = face.terms[..] else { return None };
            let at = match ExactLimit::of(face) {
                Some(limit) if self.wanted == Side::Inside => limit.at,
                _ => {
                    let place = face.bound.mid() / factor.mid();
                    let clearance = CLEARANCE * (1.0 + place.abs());
                    let is_below = (factor.mid() > 0.0) == (self.wanted == Side::Inside);
                    if is_below { place - clearance } else { place + clearance }
                }
            };
            divides(*bounds.get(column)?, at).then_some((column, at))
        })
    }

    /// A cut across the widest state that a crossed boundary depends on.
    fn cut_in_half(&self, bounds: &[Interval]) -> Option<(usize, f64)> {
        let mut cut = None;
        let mut widest = 0.0;
        let mut consider = |terms: &[(usize, Interval)]| {
            for &(column, _) in terms {
                let Some(&range) = bounds.get(column) else { continue };
                if range.width() > widest && divides(range, range.mid()) {
                    widest = range.width();
                    cut = Some((column, range.mid()));
                }
            }
        };
        for boundary in &self.crossed {
            match boundary {
                Boundary::Flat(face) => consider(&face.terms),
                Boundary::Round(round) => {
                    round.squares.iter().for_each(|square| consider(&square.terms));
                }
            }
        }
        cut
    }
}

fn divides(range: Interval, at: f64) -> bool {
    range.lo() < at && at < range.hi()
}

/// A box that touches the boundary is on neither side, unless an [`ExactLimit`] allows it.
fn side_of_boundary(boundary: Boundary<'_>, bounds: &[Interval]) -> Option<Side> {
    let excess = match boundary {
        Boundary::Flat(face) => face.excess(bounds),
        Boundary::Round(round) => round.excess(bounds),
    };
    if excess.lo() > 0.0 {
        return Some(Side::Outside);
    } else if excess.hi() < 0.0 {
        return Some(Side::Inside);
    }
    let Boundary::Flat(face) = boundary else { return None };
    ExactLimit::of(face)?.is_kept_by(bounds).then_some(Side::Inside)
}

/// `state <= at` or `state >= at`, for a number that is known exactly. Testing it needs no rounding,
/// so parts of a union that only meet along such a line leave no crack.
struct ExactLimit {
    column: usize,
    at: f64,
    is_upper: bool,
}

impl ExactLimit {
    fn of(face: &HalfSpace) -> Option<Self> {
        let [(column, factor)] = face.terms[..] else { return None };
        let is_unit = factor == Interval::point(1.0) || factor == Interval::point(-1.0);
        let is_exact = is_unit && face.bound.lo() == face.bound.hi() && !face.strict;
        let at = factor.lo() * face.bound.lo();
        is_exact.then_some(Self { column, at, is_upper: factor.lo() > 0.0 })
    }

    fn is_kept_by(&self, bounds: &[Interval]) -> bool {
        let Some(range) = bounds.get(self.column) else { return false };
        if self.is_upper { range.hi() <= self.at } else { range.lo() >= self.at }
    }
}
