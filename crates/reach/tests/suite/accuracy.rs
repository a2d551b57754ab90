//! Each elementary function keeps its bound on the error, and its enclosure is sound and tight.
//! The arguments aim at libm's branches and at the ends of the range of doubles.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, SQRT_2};

use proptest::num::f64::{NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;
use proptest::sample::select;
use reachbox_reach::syntax::{Expression, Node};
use reachbox_reach::{Formulas, Interval};

use crate::oracle::{self, Precise, nearest, precise};
use crate::support::{for_all, test};

const CASES: u32 = 500;
const INFINITY: f64 = f64::INFINITY;
const LEAST: f64 = 5e-324;
/// The logarithms at which a result overflows, becomes subnormal, and rounds to zero.
const THRESHOLDS: [f64; 3] = [1024.0 * LN_2, -1022.0 * LN_2, -1075.0 * LN_2];

/// A function of one argument.
struct Function {
    formula: &'static str,
    enclosure: fn(Interval) -> Interval,
    oracle: fn(&Precise) -> Precise,
    bound_ulp: f64,
}

const SQRT: Function = Function {
    formula: "sqrt(x)",
    enclosure: Interval::sqrt,
    oracle: Precise::sqrt,
    bound_ulp: 0.5,
};
const EXP: Function =
    Function { formula: "exp(x)", enclosure: Interval::exp, oracle: oracle::exp, bound_ulp: 1.0 };
const LOG: Function =
    Function { formula: "log(x)", enclosure: Interval::log, oracle: Precise::ln, bound_ulp: 1.0 };
const SIN: Function =
    Function { formula: "sin(x)", enclosure: Interval::sin, oracle: Precise::sin, bound_ulp: 1.0 };
const COS: Function =
    Function { formula: "cos(x)", enclosure: Interval::cos, oracle: Precise::cos, bound_ulp: 1.0 };
const TAN: Function =
    Function { formula: "tan(x)", enclosure: Interval::tan, oracle: Precise::tan, bound_ulp: 1.0 };
const ATAN: Function = Function {
    formula: "atan(x)",
    enclosure: Interval::atan,
    oracle: Precise::atan,
    bound_ulp: 1.0,
};
const POW_BOUND_ULP: f64 = 1.5;

/// A function of `x` and perhaps `y` that only formulas have.
struct Formula {
    text: &'static str,
    oracle: fn(f64, f64) -> Precise,
    bound_ulp: f64,
    /// How far the ends of its enclosure may be from its value, in multiples of ε times that.
    slack: f64,
}

const ASIN: Formula =
    Formula { text: "asin(x)", oracle: |x, _| precise(x).asin(), bound_ulp: 1.0, slack: 4.0 };
const ACOS: Formula =
    Formula { text: "acos(x)", oracle: |x, _| precise(x).acos(), bound_ulp: 1.0, slack: 4.0 };
const SINH: Formula = Formula {
    text: "sinh(x)",
    oracle: |x, _| oracle::hyperbolic(Precise::sinh, x),
    bound_ulp: 2.5,
    slack: 8.0,
};
const COSH: Formula = Formula {
    text: "cosh(x)",
    oracle: |x, _| oracle::hyperbolic(Precise::cosh, x),
    bound_ulp: 2.5,
    slack: 8.0,
};
const TANH: Formula = Formula {
    text: "tanh(x)",
    oracle: |x, _| oracle::hyperbolic(Precise::tanh, x),
    bound_ulp: 2.5,
    slack: 8.0,
};
// The enclosures of the rest are made of other enclosures, so they do not rest on `bound_ulp`.
const LOG2: Formula = Formula {
    text: "log2(x)",
    oracle: |x, _| precise(x).ln() / precise(2.0).ln(),
    bound_ulp: 3.0,
    slack: 10.0,
};
const LOG10: Formula = Formula {
    text: "log10(x)",
    oracle: |x, _| precise(x).ln() / precise(10.0).ln(),
    bound_ulp: 3.0,
    slack: 10.0,
};
const ATAN2: Formula = Formula {
    text: "atan2(y, x)",
    oracle: |x, y| oracle::atan2(y, x),
    bound_ulp: 2.0,
    slack: 12.0,
};
const HYPOT: Formula =
    Formula { text: "hypot(x, y)", oracle: oracle::hypot, bound_ulp: 1.5, slack: 6.0 };

impl Formula {
    fn check(&self, x: f64, y: f64) {
        let case = format!("{} at {x:e}, {y:e}", self.text);
        let value = (self.oracle)(x, y);
        assert_near(self.enclosure([x, y].map(Interval::point)), &value, self.slack, &case);
        assert_within(self.bound_ulp, estimate(self.text, [x, y]), &value, &case);
    }

    fn enclosure(&self, x_and_y: [Interval; 2]) -> Interval {
        enclosure(&Expression::parse(self.text, &|_| None).unwrap(), x_and_y)
    }
}

fn enclosure(expression: &Expression, x_and_y: [Interval; 2]) -> Interval {
    match &expression.node {
        Node::Constant(value) => *value,
        Node::Variable(variable) => x_and_y[usize::from(variable.name == "y")],
        Node::Unary(operator, a) => operator.apply(enclosure(a, x_and_y)),
        Node::Binary(operator, a, b) => {
            operator.apply(enclosure(a, x_and_y), enclosure(b, x_and_y))
        }
    }
}

impl Function {
    fn check(&self, x: f64) {
        let case = format!("{} at {x:e}", self.formula);
        let value = (self.oracle)(&precise(x));
        assert_tight((self.enclosure)(Interval::point(x)), &value, &case);
        assert_within(self.bound_ulp, estimate(self.formula, [x, 0.0]), &value, &case);
    }
}

fn check_pow(base: f64, exponent: f64) {
    let case = format!("{base:e}^{exponent:e}");
    let value = oracle::pow(base, exponent);
    assert_tight(Interval::point(base).pow(Interval::point(exponent)), &value, &case);
    assert_within(POW_BOUND_ULP, estimate("x^y", [base, exponent]), &value, &case);
}

/// Checks the power of `base` that has the given logarithm, and the nearest whole one of ±`base`.
fn check_powers_towards((base, logarithm): (f64, f64)) {
    let exponent = if base == 1.0 { logarithm } else { logarithm / libm::log(base) };
    check_pow(base, exponent);
    check_pow(base, exponent.round());
    check_pow(-base, exponent.round());
}

fn estimate(formula: &str, values: [f64; 2]) -> f64 {
    let mut out = [0.0];
    Formulas::new(&["x", "y"], &[formula]).unwrap().evaluate(&values, &mut out);
    out[0]
}

fn assert_tight(range: Interval, value: &Precise, case: &str) {
    assert_near(range, value, 4.0, case);
}

fn assert_holds(range: Interval, value: &Precise, case: &str) {
    let [lo, hi] = [range.lo(), range.hi()].map(|end| Precise::try_from(end).unwrap());
    assert!(lo <= *value && *value <= hi, "{range:?} loses {case}");
}

/// Asserts that `range` holds `value`, and that each end is within `slack` times ε of it, or of the
/// largest double if it overflows. Underflow is allowed for.
fn assert_near(range: Interval, value: &Precise, slack: f64, case: &str) {
    assert_holds(range, value, case);
    let [lo, hi] = [range.lo(), range.hi()].map(|end| Precise::try_from(end).unwrap());
    let in_range = |x: Precise| x.clamp(precise(f64::MIN), precise(f64::MAX));
    let value = in_range(value.clone());
    let slack = slack * (f64::EPSILON * nearest(&value).abs() + f64::MIN_POSITIVE);
    for end in [lo, hi] {
        assert!(nearest(&(in_range(end) - &value)).abs() <= slack, "{range:?} is loose for {case}");
    }
}

/// Asserts that `estimate` is within `bound_ulp` of `value`, or is NaN if that overflows.
fn assert_within(bound_ulp: f64, estimate: f64, value: &Precise, case: &str) {
    let size = nearest(value).abs();
    assert_eq!(estimate.is_nan(), size == INFINITY, "{case} is estimated as {estimate:e}");
    if size < INFINITY {
        let power_of_two = f64::from_bits(size.to_bits() >> 52 << 52);
        let ulp = (power_of_two * f64::EPSILON).max(LEAST);
        let error = nearest(&((precise(estimate) - value) / precise(ulp))).abs();
        assert!(error <= bound_ulp, "{case} is {error} ulp off");
    }
}

/// Positive doubles of every size.
fn positive() -> impl Strategy<Value = f64> {
    let ends = &[LEAST, f64::MIN_POSITIVE, f64::MAX];
    prop_oneof![12 => POSITIVE | NORMAL, 3 => POSITIVE | SUBNORMAL, 1 => select(ends)]
}

fn either_sign(sizes: impl Strategy<Value = f64>) -> impl Strategy<Value = f64> {
    (sizes, any::<bool>()).prop_map(|(size, is_negative)| if is_negative { -size } else { size })
}

/// Doubles up to 2⁴⁰ steps from one of `centres`, with every scale of distance as likely.
fn near(centres: impl IntoIterator<Item = f64>) -> impl Strategy<Value = f64> {
    let steps = (any::<i64>(), 23..64).prop_map(|(steps, shift)| steps >> shift);
    (select(Vec::from_iter(centres)), steps)
        .prop_map(|(centre, steps)| f64::from_bits(centre.to_bits().wrapping_add_signed(steps)))
}

fn two_to(power: i32) -> f64 {
    libm::scalbn(1.0, power)
}

/// Logarithms of results of every size.
fn logarithm() -> impl Strategy<Value = f64> {
    prop_oneof![3 => -750.0..750.0, 1 => -2.0..2.0, 2 => near(THRESHOLDS)]
}

#[test]
fn roots_and_logarithms_are_accurate() {
    let branches = near([1.0, SQRT_2, SQRT_2 / 2.0, f64::MIN_POSITIVE]);
    for_all(CASES, prop_oneof![positive(), 0.25..4.0, branches], |x| {
        SQRT.check(x);
        LOG.check(x);
        LOG2.check(x, 0.0);
        LOG10.check(x, 0.0);
    });
}

#[test]
fn exponentials_are_accurate() {
    let branches = near([two_to(-28), 0.5 * LN_2, 1.5 * LN_2, 1000.5 * LN_2]);
    let arguments = prop_oneof![logarithm(), either_sign(positive()), either_sign(branches)];
    for_all(CASES, arguments, |x| EXP.check(x));
}

#[test]
fn arctangents_are_accurate() {
    let branches = near([two_to(-27), 0.4375, 0.6875, 1.1875, 2.4375, two_to(66)]);
    for_all(CASES, either_sign(prop_oneof![positive(), 0.0..4.0, branches]), |x| ATAN.check(x));
}

#[test]
fn arcsines_and_arccosines_are_accurate() {
    let branches = near([two_to(-57), two_to(-26), 0.5, 0.975, 1.0]);
    let sizes = prop_oneof![positive(), 0.0..1.0, branches].prop_map(|x: f64| x.min(1.0 / x));
    for_all(CASES, either_sign(sizes), |x| {
        ASIN.check(x, 0.0);
        ACOS.check(x, 0.0);
    });
}

#[test]
fn hyperbolic_functions_are_accurate() {
    let [ln_3, ln_5_thirds] = [3.0, 5.0 / 3.0].map(libm::log);
    let small = near([f64::MIN_POSITIVE, two_to(-26), ln_5_thirds / 2.0, ln_3 / 2.0, LN_2, 1.0]);
    let large = near([20.0, 1024.0 * LN_2, 1025.0 * LN_2]);
    let sizes = prop_oneof![positive(), 0.0..1.0, 0.0..25.0, 700.0..712.0, small, large];
    for_all(CASES, either_sign(sizes), |x| {
        [SINH, COSH, TANH].iter().for_each(|formula| formula.check(x, 0.0));
    });
}

/// Points in every direction, and at every distance.
fn place() -> impl Strategy<Value = (f64, f64)> {
    let size = || either_sign(prop_oneof![positive(), 0.001..4.0, near([1.0])]);
    let scaled = (either_sign(0.5..2.0), either_sign(0.5..2.0), -1070..1022)
        .prop_map(|(x, y, power)| (x * two_to(power), y * two_to(power)));
    prop_oneof![2 => (size(), size()), 1 => scaled]
}

#[test]
fn angles_are_accurate_in_every_quadrant_and_on_the_axes() {
    for_all(CASES, place(), |(x, y)| {
        ATAN2.check(x, y);
        for zero in [0.0, -0.0] {
            ATAN2.check(x, zero);
            ATAN2.check(zero, y);
        }
    });
}

#[test]
fn the_angle_of_two_whole_numbers_is_not_taken_for_a_whole_number() {
    for (y, x) in [(1, 1), (2, -2), (0, -1), (-1, 0), (0, 5)] {
        let text = format!("atan2({y}, {x})");
        assert_near(text.parse().unwrap(), &oracle::atan2(y.into(), x.into()), ATAN2.slack, &text);
    }
}

#[test]
fn the_angles_of_a_box_are_enclosed_unless_it_meets_the_cut() {
    let end = || prop_oneof![4 => -3.0..3.0, 1 => select(&[0.0, -0.0, LEAST, -LEAST, f64::MAX])];
    let range = || (end(), end()).prop_map(|(a, b)| Interval::point(a).hull(Interval::point(b)));
    for_all(CASES, (range(), range()), |(x, y)| {
        let angles = ATAN2.enclosure([x, y]);
        let lies_along_the_cut = x.hi() < 0.0 && y == Interval::point(0.0);
        let meets_the_cut = x.lo() <= 0.0 && y.contains(0.0) && !lies_along_the_cut;
        assert_eq!(angles == Interval::ENTIRE, meets_the_cut);
        if !meets_the_cut {
            for (x, y) in [x.lo(), x.hi()].into_iter().flat_map(|x| [(x, y.lo()), (x, y.hi())]) {
                assert_holds(angles, &oracle::atan2(y, x), "a corner");
            }
        }
    });
}

/// Its squares overflow or underflow long before it would, which makes it loose but never wrong.
#[test]
fn lengths_are_enclosed_at_any_size_and_accurate_at_ordinary_ones() {
    for_all(CASES, place(), |(x, y)| {
        assert_holds(
            HYPOT.enclosure([x, y].map(Interval::point)),
            &oracle::hypot(x, y),
            "a length",
        );
        if (1e-145..1e153).contains(&x.abs().max(y.abs())) {
            HYPOT.check(x, y);
        }
    });
}

#[test]
fn a_range_that_leaves_a_domain_has_no_bound() {
    let over = |formula: &Formula, lo, hi| formula.enclosure([Interval::new(lo, hi); 2]);
    for formula in [ASIN, ACOS] {
        assert!(over(&formula, -1.0, 1.0).is_finite());
        assert_eq!(over(&formula, 0.0, 1.0_f64.next_up()), Interval::ENTIRE);
        assert_eq!(over(&formula, (-1.0_f64).next_down(), 0.0), Interval::ENTIRE);
    }
    for formula in [LOG2, LOG10] {
        assert_eq!(over(&formula, 0.0, 1.0), Interval::ENTIRE);
    }
    assert_eq!(over(&COSH, -1.0, 2.0).lo(), 1.0);
    assert_eq!(over(&COSH, -INFINITY, INFINITY), Interval::new(1.0, INFINITY));
    assert_eq!(over(&SINH, -INFINITY, INFINITY), Interval::ENTIRE);
    assert_eq!(over(&TANH, -INFINITY, INFINITY), Interval::new(-1.0, 1.0));
}

#[test]
fn sines_cosines_and_tangents_are_accurate() {
    let eighth_turns = near((1..10).map(|count| f64::from(count) * FRAC_PI_4));
    let branches = near([two_to(-27), two_to(-27) * SQRT_2, 0.674335, two_to(20) * FRAC_PI_2]);
    let axes = (1..1_u64 << 21).prop_map(oracle::quarter_turns);
    let angles = prop_oneof![positive(), 0.0..8.0, eighth_turns, branches, axes];
    for_all(CASES, either_sign(angles), |x| {
        [SIN, COS, TAN].iter().for_each(|function| function.check(x));
    });
}

#[test]
fn the_hardest_angle_of_each_size_is_reduced_accurately() {
    for power in -52..=971 {
        let angle = oracle::hardest_angle(power);
        let off_axis = libm::sin(angle).abs().min(libm::cos(angle).abs());
        assert!(off_axis < f64::EPSILON, "{angle:e} is not hard");
        [SIN, COS, TAN].iter().for_each(|function| function.check(angle));
    }
}

#[test]
fn a_peak_or_a_pole_is_found_between_neighbouring_doubles() {
    let counts = (1..50_u32).prop_flat_map(|bits| 1..2_u64.pow(bits));
    for_all(CASES, counts, |count| {
        let axis = oracle::quarter_turns(count);
        let arc = Interval::new(axis.next_down(), axis.next_up());
        let wave = if count % 2 == 0 { arc.cos() } else { arc.sin() };
        assert!(wave.contains(if count % 4 < 2 { 1.0 } else { -1.0 }));
        assert_eq!(arc.tan() == Interval::ENTIRE, count % 2 == 1);
    });
}

#[test]
fn powers_of_every_size_are_accurate() {
    let branches = near([1.5_f64.sqrt(), 1.5, 3.0_f64.sqrt(), 0.75_f64.sqrt()]);
    let bases = prop_oneof![positive(), 0.5..2.0, branches];
    for_all(CASES, (bases, logarithm()), check_powers_towards);
}

#[test]
fn powers_of_bases_near_one_are_accurate() {
    let bases = prop_oneof![near([1.0]), 1.0 - two_to(-20)..1.0 + two_to(-20)];
    for_all(CASES, (bases, logarithm()), check_powers_towards);
}

#[test]
fn powers_with_special_or_extreme_exponents_are_accurate() {
    let bases = prop_oneof![near([1.0]), near([1.0 - two_to(-21), 1.0 + two_to(-21)]), positive()];
    let branches = near([-1, 0, 1, 31, 53, 63, 64].map(two_to));
    let exponents = either_sign(prop_oneof![3 => branches, 1 => positive()]);
    for_all(CASES, (bases, exponents), |(base, exponent)| {
        check_pow(base, exponent);
        check_pow(-base, exponent.round());
    });
}

#[test]
fn both_zeros_give_accurate_results() {
    for zero in [0.0, -0.0] {
        [SQRT, EXP, SIN, COS, TAN, ATAN].iter().for_each(|function| function.check(zero));
        [ASIN, ACOS, SINH, COSH, TANH, HYPOT].iter().for_each(|formula| formula.check(zero, zero));
        check_pow(-2.5, zero);
        for exponent in [LEAST, 0.5, 2.0, 3.0, two_to(40) + 1.0, f64::MAX] {
            let power = |exponent| Interval::point(zero).pow(Interval::point(exponent));
            assert_tight(power(exponent), &precise(0.0), "a power of zero");
            assert_eq!(power(-exponent), Interval::ENTIRE);
        }
    }
}

#[test]
fn an_infinite_end_gives_the_limit() {
    let from = |lo| Interval::new(lo, INFINITY);
    let just_above_one = Interval::point(1.0_f64.next_up());
    let huge_odd = Interval::point(two_to(40) + 1.0);
    for (range, limits) in [
        (from(4.0).sqrt(), [2.0, INFINITY]),
        (from(1.0).log(), [0.0, INFINITY]),
        (Interval::ENTIRE.exp(), [0.0, INFINITY]),
        (Interval::ENTIRE.atan(), [-FRAC_PI_2.next_up(), FRAC_PI_2.next_up()]),
        (from(f64::MAX).sin(), [-1.0, 1.0]),
        (from(f64::MAX).cos(), [-1.0, 1.0]),
        (from(f64::MAX).tan(), [-INFINITY, INFINITY]),
        (from(1.0).pow(-from(1.0)), [0.0, 1.0]),
        (Interval::point(1.0).pow(Interval::ENTIRE), [1.0, 1.0]),
        (just_above_one.pow(Interval::ENTIRE), [0.0, INFINITY]),
        ((-from(1.0)).pow(huge_odd), [-INFINITY, -1.0]),
        ((-from(1.0)).pow(-huge_odd), [-1.0, 0.0]),
    ] {
        assert!(limits.iter().all(|&limit| range.contains(limit)), "{range:?} loses {limits:?}");
        for (end, limit) in [range.lo(), range.hi()].into_iter().zip(limits) {
            assert!(end == limit || (end - limit).abs() < 1e-15, "{range:?} is loose");
        }
    }
}
