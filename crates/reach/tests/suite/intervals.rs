//! Interval operations hold every pointwise result.

use std::f64::consts::{FRAC_PI_2, PI};

use num_rational::BigRational;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;
use proptest::sample::select;
use reachbox_reach::Interval;

use crate::support::{assert_encloses, exact, for_all, holds_exactly, test};

const INFINITY: f64 = f64::INFINITY;

fn number() -> impl Strategy<Value = f64> {
    let edges = &[0.0, -0.0, 1.0, -1.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::MIN, PI, 3e16];
    prop_oneof![3 => -8.0..8.0, 1 => POSITIVE | NEGATIVE | NORMAL | SUBNORMAL, 1 => select(edges)]
}

/// An interval, perhaps unbounded, with three of its members.
fn interval() -> impl Strategy<Value = (Interval, [f64; 3])> {
    ([number(), number(), number()], 0..12).prop_map(|(mut members, shape)| {
        members.sort_by(f64::total_cmp);
        let [lo, _, hi] = members;
        match shape {
            0 => (Interval::new(-INFINITY, hi), members),
            1 => (Interval::new(lo, INFINITY), members),
            2 | 3 => (Interval::point(lo), [lo; 3]),
            _ => (Interval::new(lo, hi), members),
        }
    })
}

#[test]
fn arithmetic_holds_the_exact_rational_result() {
    for_all(400, (interval(), interval()), |((a, xs), (b, ys))| {
        for (x, y) in xs.into_iter().flat_map(|x| ys.map(|y| (x, y))) {
            assert!(a.min(b).contains(x.min(y)) && a.max(b).contains(x.max(y)));
            assert!(a.abs().contains(x.abs()) && (-a).contains(-x));
            assert!(holds_exactly(a + b, &(exact(x) + exact(y))), "{x} + {y}");
            assert!(holds_exactly(a - b, &(exact(x) - exact(y))), "{x} - {y}");
            assert!(holds_exactly(a * b, &(exact(x) * exact(y))), "{x} * {y}");
            assert!(y == 0.0 || holds_exactly(a / b, &(exact(x) / exact(y))), "{x} / {y}");
        }
    });
}

#[test]
fn whole_powers_and_roots_hold_the_exact_rational_result() {
    for_all(400, (interval(), -3..=4_i32), |((a, xs), n)| {
        for x in xs {
            assert!(holds_exactly(a.sqr(), &exact(x).pow(2)));
            let power = a.pow(Interval::point(n.into()));
            assert!((x == 0.0 && n < 0) || holds_exactly(power, &exact(x).pow(n)), "{x}^{n}");
            let root = Interval::point(x.abs()).sqrt();
            let squared = exact(root.lo()).pow(2)..=exact(root.hi()).pow(2);
            assert!(squared.contains(&exact(x.abs())));
        }
    });
}

#[test]
fn functions_hold_their_value_or_are_entire_where_there_is_none() {
    for_all(5000, (interval(), interval()), |((a, xs), (b, ys))| {
        for (x, y) in xs.into_iter().zip(ys) {
            for (name, range, value) in [
                ("sin", a.sin(), x.sin()),
                ("cos", a.cos(), x.cos()),
                ("tan", a.tan(), x.tan()),
                ("atan", a.atan(), x.atan()),
                ("exp", a.exp(), x.exp()),
                ("log", a.log(), x.ln()),
                ("sqrt", a.sqrt(), x.sqrt()),
                ("pow", a.pow(b), x.powf(y)),
            ] {
                assert!(range == Interval::ENTIRE || range.contains(value), "{name} at {x}, {y}");
                assert!(!value.is_nan() || range == Interval::ENTIRE, "{name} at {x}, {y}");
            }
        }
    });
}

#[test]
fn waves_are_tight_about_their_peaks() {
    for_all(500, (-20.0..20.0, 0.0..8.0), |(lo, length): (f64, f64)| {
        let arc = Interval::new(lo, lo + length);
        let samples = (0..=400).map(|k| (lo + length * f64::from(k) / 400.0).min(arc.hi()));
        for (range, wave) in [(arc.sin(), f64::sin as fn(f64) -> f64), (arc.cos(), f64::cos)] {
            let seen = samples.clone().map(|x| Interval::point(wave(x))).reduce(Interval::hull);
            assert_encloses(range, seen.map(|seen| [seen.lo(), seen.hi()]).unwrap(), 1e-4);
        }
    });
}

#[test]
fn a_pole_is_found_to_the_last_bit() {
    assert!(Interval::new(-FRAC_PI_2, FRAC_PI_2).tan().is_finite());
    assert_eq!(Interval::new(FRAC_PI_2, FRAC_PI_2.next_up()).tan(), Interval::ENTIRE);
    assert_eq!(Interval::new(1.0, 1.0 + 2.0 * PI).tan(), Interval::ENTIRE);
}

#[test]
fn zero_stays_exact_so_roots_stay_defined() {
    let (a, b) = (Interval::new(-1.0, 3.0), Interval::new(0.0, 4.0));
    assert_encloses((a.sqr() + b * b).sqrt(), [0.0, 5.0], 1e-14);
}

#[test]
fn ends_that_describe_no_number_give_the_entire_line() {
    for [lo, hi] in [[2.0, 1.0], [f64::NAN, 1.0], [0.0, f64::NAN], [INFINITY; 2], [-INFINITY; 2]] {
        assert_eq!(Interval::new(lo, hi), Interval::ENTIRE);
        let bytes = postcard::to_allocvec(&(lo, hi)).unwrap();
        assert!(postcard::from_bytes::<Interval>(&bytes).is_err());
    }
}

#[test]
fn serialising_keeps_every_interval() {
    for_all(200, interval(), |(a, _)| {
        assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&a).unwrap()), Ok(a));
    });
}

#[test]
fn the_middle_is_a_member_and_the_width_is_rounded_up() {
    assert_eq!(Interval::new(1.0, 3.5).width(), 2.5);
    for_all(1000, interval(), |(a, _)| {
        assert!(a.mid().is_finite() && a.contains(a.mid()));
        assert!(a.width() == INFINITY || exact(a.width()) >= exact(a.hi()) - exact(a.lo()));
    });
}

#[test]
fn a_decimal_is_enclosed_and_is_a_point_just_when_it_is_exact() {
    let digits = prop_oneof![0..2000_u64, any::<u64>()];
    for_all(1000, (digits, prop_oneof![-4..4, -345..280]), |(digits, exponent)| {
        let value = BigRational::from_integer(digits.into()) * exact(10.0).pow(exponent);
        let text = format!("{digits}e{exponent}");
        let range: Interval = text.parse().unwrap();
        assert!(holds_exactly(range, &value));
        assert_eq!(range.width() == 0.0, exact(text.parse().unwrap()) == value);
    });
    assert!("0.500000000000000000000001".parse::<Interval>().unwrap().hi() > 0.5);
}

#[test]
fn a_decimal_is_centred_on_the_double_that_the_standard_parser_gives() {
    let check = |text: &str| {
        let (range, nearest) = (text.parse::<Interval>(), text.parse::<f64>().unwrap());
        let around = Interval::new(nearest.next_down().max(0.0), nearest.next_up());
        match range {
            Ok(range) => assert!([Interval::point(nearest), around].contains(&range), "{text}"),
            Err(_) => assert!(!around.is_finite(), "{text}"),
        }
    };
    let edges = "0 0.0e99999999999 00.5 5. .5E+1 1e-99999999999 1e99999999999 9007199254740993 \
                 9007199254740995 9007199254740993.0000001 4503599627370495.75 2.4703282292062327e-324 \
                 2.4703282292062328e-324 2.2250738585072011e-308 1.7976931348623155e308 1.8e308 1e329";
    edges.split(' ').for_each(check);
    for_all(500, (any::<u32>(), any::<u64>(), -345..320), |(whole, fraction, exponent)| {
        check(&format!("{whole}.{fraction}e{exponent}"));
    });
}

#[test]
fn every_digit_of_a_long_decimal_counts() {
    let zeros = "0".repeat(2000);
    let parse = |text: String| text.parse::<Interval>().unwrap();
    for x in [5e-324, f64::MIN_POSITIVE, 0.1, 1.0, 1e23, 1e308] {
        // No double has more places than this, so the text is exact.
        let text = format!("{x:.1074}");
        assert_eq!(parse(format!("{zeros}{text}{zeros}")), Interval::point(x));
        assert_eq!(parse(format!("{text}{zeros}1")), Interval::new(x.next_down(), x.next_up()));
    }
    assert_eq!(parse(format!("25{zeros}e-2002")), Interval::point(0.25));
    assert_eq!(parse(format!("0.{zeros}25e{zeros}2002")), Interval::point(25.0));
}

#[test]
fn arithmetic_on_whole_constants_holds_the_exact_result() {
    let whole = || (any::<i64>(), 10..64).prop_map(|(whole, shift)| (whole >> shift) as f64);
    for_all(500, (whole(), whole(), 0..16), |(a, b, n)| {
        let holds = |text: String, value| holds_exactly(text.parse().unwrap(), &value);
        assert!(holds(format!("{a} + {b}"), exact(a) + exact(b)));
        assert!(holds(format!("{a} - 1"), exact(a) - exact(1.0)));
        assert!(holds(format!("{a} * {b}"), exact(a) * exact(b)));
        assert!(b == 0.0 || holds(format!("{a} / {b}"), exact(a) / exact(b)));
        assert!(holds(format!("({a})^{n}"), exact(a).pow(n)));
    });
}
