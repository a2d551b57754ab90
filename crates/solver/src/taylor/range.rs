//! Bounds on the values of a polynomial: quickly, or closely.

use reachbox_reach::Interval;

use super::basis::Basis;
use crate::rounding::{dot_error, meet, norm, padded, within};

/// A close bound halves the domain at most this often, or until it is within this share of the range.
const MAX_HALVINGS: usize = 12;
const CLOSE: f64 = 1e-3;

impl Basis {
    /// Holds every value of a polynomial.
    pub(crate) fn range(&self, polynomial: &[f64]) -> Interval {
        let curved_from = self.len().min(self.variables + 1);
        let linear = &polynomial[1..curved_from];
        let straight = norm(linear);
        let curved = norm(&polynomial[curved_from..]);
        let centre = Interval::point(polynomial[0]);
        if curved <= 1e-3 * straight || !(straight + curved).is_finite() {
            return centre + within(padded(straight + curved));
        }
        // A monomial of even powers is never negative.
        let [mut below, mut above] = [straight; 2];
        // The extremes lie at the corners that the linear terms point to, except as far as the
        // other terms can turn a slope over.
        let falling =
            (0..).zip(linear).fold(0_u32, |bits, (bit, &x)| bits | u32::from(x < 0.0) << bit);
        let [mut at_lowest, mut at_highest] = [-straight, straight];
        let mut turns = [0.0; Self::MAX_VARIABLES];
        for (index, &coefficient) in polynomial.iter().enumerate().skip(curved_from) {
            let odd = self.odd[index];
            below += if odd == 0 && coefficient > 0.0 { 0.0 } else { coefficient.abs() };
            above += if odd == 0 && coefficient < 0.0 { 0.0 } else { coefficient.abs() };
            let signed = |negative: u32| {
                if (odd & negative).count_ones() % 2 == 1 { -coefficient } else { coefficient }
            };
            at_lowest += signed(!falling);
            at_highest += signed(falling);
            for &variable in &self.factors[index] {
                turns[usize::from(variable)] += coefficient.abs();
            }
        }
        let turned: f64 =
            turns.iter().zip(linear).map(|(turn, slope)| 2.0 * (turn - slope.abs()).max(0.0)).sum();
        let rounding =
            padded(4.0 * dot_error(self.len()) * (straight + curved * self.degree as f64));
        let offsets =
            Interval::new((at_lowest - turned).max(-below), (at_highest + turned).min(above));
        centre + (offsets + within(rounding))
    }

    /// As [`Self::range`], but by branch and bound. It takes some fifty times as long.
    pub(crate) fn close_range(&self, polynomial: &[f64]) -> Interval {
        let rough = self.range(polynomial);
        let curved = norm(&polynomial[self.len().min(self.variables + 1)..]);
        if !rough.is_finite() || curved <= CLOSE * rough.width() {
            return rough;
        }
        let negative = polynomial.iter().map(|coefficient| -coefficient).collect();
        let [below, above] =
            [negative, polynomial.to_vec()].map(|own| self.greatest(own, CLOSE * rough.width()));
        // Each restriction rounds a term twice for each degree, and does not raise the sum of their sizes.
        let rounding =
            (MAX_HALVINGS + self.variables) as f64 * dot_error(3 * self.degree) * norm(polynomial);
        meet(rough, Interval::new(-below, above) + within(padded(rounding)))
    }

    /// Bounds a polynomial from above, but for rounding. It goes on with whichever part may be highest.
    fn greatest(&self, polynomial: Vec<f64>, enough: f64) -> f64 {
        let mut attained = f64::NEG_INFINITY;
        let mut part_of = |polynomial: Vec<f64>| {
            let polynomial = self.at_monotone_ends(polynomial);
            attained = attained.max(polynomial[0]);
            (self.range(&polynomial).hi(), polynomial, attained)
        };
        let mut parts = vec![part_of(polynomial)];
        for _ in 0..MAX_HALVINGS {
            let Some((_, polynomial, _)) =
                parts.pop_if(|(bound, _, attained)| *bound - *attained > enough)
            else {
                break;
            };
            let turns = self.turns(&polynomial);
            let variable =
                (0..self.variables).max_by(|&a, &b| turns[a].total_cmp(&turns[b])).unwrap_or(0);
            parts.extend(
                [-0.5, 0.5]
                    .map(|centre| part_of(self.restricted(&polynomial, variable, [centre, 0.5]))),
            );
            parts.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        parts.last().map_or(f64::INFINITY, |(bound, ..)| *bound)
    }

    /// For each variable, a bound on what the curved terms add to its slope.
    fn turns(&self, polynomial: &[f64]) -> Vec<f64> {
        let mut turns = vec![0.0; self.variables];
        for (factors, coefficient) in self.factors.iter().zip(polynomial).skip(self.variables + 1) {
            for &variable in factors {
                turns[usize::from(variable)] += coefficient.abs();
            }
        }
        turns
    }

    /// Fixes each variable in which the polynomial only rises or only falls, at the higher end.
    fn at_monotone_ends(&self, mut polynomial: Vec<f64>) -> Vec<f64> {
        loop {
            let turns = self.turns(&polynomial);
            let is_monotone =
                |&variable: &usize| polynomial[1 + variable].abs() > padded(turns[variable]);
            let monotone = Vec::from_iter(
                (0..self.variables)
                    .filter(is_monotone)
                    .map(|one| (one, polynomial[1 + one].signum())),
            );
            if monotone.is_empty() {
                return polynomial;
            }
            for (variable, end) in monotone {
                polynomial = self.restricted(&polynomial, variable, [end, 0.0]);
            }
        }
    }

    /// With `centre + radius·x` in place of one variable x.
    fn restricted(&self, polynomial: &[f64], variable: usize, place: [f64; 2]) -> Vec<f64> {
        let times_variable = &self.products[1 + variable];
        let mut restricted = polynomial.to_vec();
        let mut terms = Vec::new();
        for root in (0..times_variable.len())
            .filter(|&root| !self.factors[root].contains(&(variable as u8)))
        {
            let powers = || {
                std::iter::successors(Some(root), |&lower| {
                    times_variable.get(lower).map(|&higher| higher as usize)
                })
            };
            terms.clear();
            terms.extend(powers().map(|monomial| polynomial[monomial]));
            shift(&mut terms, place);
            powers().zip(&terms).for_each(|(monomial, &term)| restricted[monomial] = term);
        }
        restricted
    }
}

/// Turns the coefficients of p(x) into those of p(centre + radius·x).
pub(crate) fn shift(terms: &mut [f64], [centre, radius]: [f64; 2]) {
    let mut factor = 1.0;
    for done in 0..terms.len() {
        for power in (done..terms.len() - 1).rev() {
            terms[power] += centre * terms[power + 1];
        }
        terms[done] *= factor;
        factor *= radius;
    }
}
