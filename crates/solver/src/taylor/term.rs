//! One operation's series, and a bound on how far it is from that operation's true value.

use std::ops::{Add, Mul};

use reachbox_reach::Interval;

use super::basis::Basis;
use super::series::{ORDERS, Series, Sizes};
use crate::formula::Function;
use crate::rounding::{TINY, ZERO, dot_error, greater, padded, within};

/// The most terms of a function's Taylor series that are used.
const MAX_POWER: usize = 14;
/// A kink's weight is a multiple of one over this, so that one less it is exact.
const WEIGHT_STEPS: f64 = 1024.0;

/// A bound, in parts by what would shrink them. Only their sum has to be sound.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Error {
    /// A shorter step.
    pub(super) time: f64,
    /// A higher degree, or a smaller set.
    pub(super) space: f64,
    /// A smaller set.
    pub(super) kink: f64,
    /// Nothing.
    pub(super) noise: f64,
}

impl Error {
    pub(super) fn noise(noise: f64) -> Self {
        Self { noise: noise + TINY, ..Self::default() }
    }

    pub(super) fn total(self) -> f64 {
        padded(self.time + self.space + self.kink + self.noise)
    }

    /// Cut down to another bound, if that is less. If this one is not even finite, a shorter step
    /// may mend it, unless the series `is_flat` in time already.
    pub(super) fn at_most(self, other: f64, is_flat: bool) -> Self {
        match self.total() {
            total if total <= other => self,
            total if total.is_finite() => self * padded(other / total),
            _ if is_flat => Self { kink: other, ..Self::default() },
            _ => Self { time: other, ..Self::default() },
        }
    }
}

impl Add for Error {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            time: self.time + other.time,
            space: self.space + other.space,
            kink: self.kink + other.kink,
            noise: self.noise + other.noise,
        }
    }
}

impl Mul<f64> for Error {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        Self {
            time: self.time * by,
            space: self.space * by,
            kink: self.kink * by,
            noise: self.noise * by,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Term {
    pub(super) series: Series,
    pub(super) sizes: Sizes,
    /// The error that it would have if its operands' series were exact.
    pub(super) own: Error,
}

impl Term {
    pub(super) fn new(monomials: usize) -> Self {
        Self { series: Series::zeros(monomials), ..Self::default() }
    }

    /// Holds its values at the start of the step.
    pub(super) fn start(&self) -> Interval {
        let radius = self.series.0[1..].iter().map(|terms| terms[0].abs()).sum();
        Interval::point(self.series.0[0][0]) + within(radius)
    }
}

/// What a product of series leaves out: orders and degrees that are too high, and rounding.
pub(super) fn product_error(a: &Sizes, b: &Sizes, order: usize, basis: &Basis) -> Error {
    let beyond = |a: &[f64], b: &[f64]| {
        let mut tail = 0.0;
        let mut sum = 0.0;
        for (a, b) in a[1..].iter().zip(b.iter().rev()) {
            tail += b;
            sum += a * tail;
        }
        sum
    };
    Error {
        time: beyond(&a.by_order[..=order], &b.by_order[..=order]),
        space: beyond(&a.by_degree[..=basis.degree], &b.by_degree[..=basis.degree]),
        ..Error::noise(dot_error(basis.most_pairs() + ORDERS) * a.total * b.total)
    }
}

/// A function of a series, as its Taylor polynomial in the series' offset from where it starts.
#[derive(Clone, Default)]
pub(super) struct Composition {
    centre: f64,
    /// As many as are used.
    coefficients: Vec<Interval>,
    /// The offset, its square, and so on.
    powers: Vec<Term>,
}

impl Composition {
    /// Chooses how many terms to use, for an operand that is expected to move by `motion`.
    pub(super) fn plan(
        &mut self,
        function: Function,
        operand: &Term,
        motion: f64,
        accuracy: f64,
        basis: &Basis,
    ) {
        let start = operand.start();
        self.centre = operand.series.0[0][0];
        let at_centre = function.coefficients(Interval::point(self.centre), MAX_POWER + 1);
        let expected = start + Interval::point(motion).hull(ZERO);
        let radius = (expected - Interval::point(self.centre)).size();
        let over_range = function.coefficients(expected, MAX_POWER + 2);
        let term = |coefficient: Interval, radius: f64, power: usize| {
            coefficient.size() * (0..power).fold(1.0, |all, _| all * radius)
        };
        // There is no gain in going far below what the degree leaves out anyway.
        let beyond_degree =
            term(at_centre[basis.degree + 1], start.width() / 2.0, basis.degree + 1);
        let enough =
            accuracy * (over_range[0].width() + 1e-3 * over_range[0].size()) + 0.1 * beyond_degree;
        let remainder = |count: usize| match count {
            1 => over_range[0].width() / 2.0,
            _ => term(over_range[count], radius, count),
        };
        let counts = 1..=MAX_POWER + 1;
        let least = || counts.clone().min_by(|&a, &b| remainder(a).total_cmp(&remainder(b)));
        // The motion is only a guess, so a smooth function gets a term to spare.
        let sufficient =
            (2..=MAX_POWER).find(|&count| remainder(count) <= enough).map(|count| count + 1);
        let count = if enough.is_finite() { sufficient.or_else(least).unwrap_or(1) } else { 1 };
        self.coefficients = at_centre[..count].to_vec();
        if count == 1 {
            self.coefficients[0] = Interval::point(
                if enough.is_finite() { over_range[0] } else { at_centre[0] }.mid(),
            );
        }
        let monomials = operand.series.0.len();
        self.powers.resize_with(self.powers.len().max(count), || Term::new(monomials));
    }

    /// How many products of series it takes.
    pub(super) fn products(&self) -> usize {
        self.coefficients.len().saturating_sub(2)
    }

    pub(super) fn set_order(
        &mut self,
        order: usize,
        operand: &Series,
        result: &mut Series,
        basis: &Basis,
    ) {
        let (offset, higher) = self.powers.split_first_mut().expect("it has been planned");
        offset.series.set(order, 1.0, operand);
        offset.series.0[0][0] = 0.0;
        result.set(
            order,
            self.coefficients.get(1).map_or(0.0, |slope| slope.mid()),
            &offset.series,
        );
        let mut lower = &offset.series;
        for (power, coefficient) in higher.iter_mut().zip(self.coefficients.iter().skip(2)) {
            power.series.set_product(order, &offset.series, lower, basis);
            result.add(order, coefficient.mid(), &power.series);
            lower = &power.series;
        }
        result.0[0][0] = self.coefficients[0].mid();
    }

    /// Lagrange's remainder, and what the powers left out.
    pub(super) fn error(
        &mut self,
        function: Function,
        operand: &Term,
        order: usize,
        basis: &Basis,
    ) -> Error {
        let count = self.coefficients.len();
        let range = operand.sizes.range;
        let offset = self.powers[0].series.sizes(order, basis);
        let radius = offset.range.size();
        let mut error = Error::noise(self.coefficients[0].width());
        let mut of_power = Error::default();
        let mut sizes = offset;
        let mut reach = radius;
        for (index, (power, coefficient)) in
            self.powers.iter().zip(&self.coefficients[1..]).enumerate()
        {
            if index > 0 {
                of_power = of_power * radius + product_error(&offset, &sizes, order, basis);
                sizes = power.series.sizes(order, basis);
            }
            let rounding =
                coefficient.width() * reach + dot_error(count) * coefficient.size() * sizes.total;
            error = error + of_power * coefficient.size() + Error::noise(rounding);
            reach = padded(reach * radius);
        }
        let remainder = match count {
            1 => (function.apply(range) - self.coefficients[0]).size(),
            _ => function.coefficients(range, count + 1)[count].size() * reach,
        };
        let at_start = (offset.by_order[0] / radius).min(1.0);
        let space = remainder * (0..count).fold(1.0, |share, _| share * at_start);
        error + Error { space, time: padded(remainder) - space, ..Error::default() }
    }
}

/// `max(a, b)`, as `b` plus a line in the lead `a − b`.
#[derive(Clone, Default)]
pub(super) struct Kink {
    pub(super) lead: Term,
    weight: f64,
    shift: f64,
}

impl Kink {
    pub(super) fn new(monomials: usize) -> Self {
        Self { lead: Term::new(monomials), ..Self::default() }
    }

    /// The slope of the chord across the kink. If one side always wins, there is no gap.
    fn weight_for(lead: Interval) -> f64 {
        match (lead.lo(), lead.hi()) {
            (0.0.., _) => 1.0,
            (_, ..=0.0) => 0.0,
            (lo, hi) => libm::round(hi / (hi - lo) * WEIGHT_STEPS) / WEIGHT_STEPS,
        }
    }

    /// Holds `max(lead, 0)` less `weight` times the lead.
    fn gap(lead: Interval, weight: f64) -> Interval {
        (Interval::point(1.0 - weight) * lead).max(Interval::point(-weight) * lead).max(ZERO)
    }

    /// `motion` is by how much the lead is expected to change.
    pub(super) fn set_order(
        &mut self,
        order: usize,
        [a, b]: [&Series; 2],
        motion: f64,
        result: &mut Series,
    ) {
        self.lead.series.set(order, 1.0, a);
        self.lead.series.add(order, -1.0, b);
        if order == 0 {
            let expected = self.lead.start() + Interval::point(motion).hull(ZERO);
            self.weight = Self::weight_for(expected);
            self.shift = Self::gap(expected, self.weight).mid();
        }
        result.set(order, self.weight, a);
        result.add(order, 1.0 - self.weight, b);
        result.0[0][0] += if order == 0 { self.shift } else { 0.0 };
    }

    pub(super) fn error(&mut self, [a, b]: [&Sizes; 2], order: usize, basis: &Basis) -> Error {
        let rounding = dot_error(3) * (a.total + b.total + self.shift.abs());
        self.lead.sizes = self.lead.series.sizes(order, basis);
        self.lead.sizes.range = self.lead.sizes.range + within(rounding);
        let total =
            (Self::gap(self.lead.sizes.range, self.weight) - Interval::point(self.shift)).size();
        let start = self.lead.start();
        let kink = total.min(Self::gap(start, Self::weight_for(start)).size());
        Error { kink, time: greater(padded(total) - kink, 0.0), ..Error::noise(rounding) }
    }
}
