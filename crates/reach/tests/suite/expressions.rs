//! The grammar: what texts mean, and what is said about faulty ones.

use proptest::collection::vec;
use proptest::sample::select;
use reachbox_reach::{Constraint, Formulas, Interval, RateError, System, WorkBudget};

use crate::support::{assert_encloses, for_all, lifting, solve, solve_with, test};

fn compile(rate: &str) -> Result<System, RateError> {
    System::new(&["x", "speed"], &["θ"], &["speed", rate])
}

#[test]
fn operators_bind_as_in_mathematics() {
    // With `k` a state that stays at 2, the tape computes what the parser otherwise folds.
    for (text, value) in [
        ("1 + k*3", 7.0),
        ("8 - k - 1", 5.0),
        ("8/k/k", 2.0),
        ("-k^2", -4.0),
        ("(-k)^3", -8.0),
        ("(-k)^(6/2 + 1)", 16.0),
        ("k^3^2", 512.0),
        ("k**-1*3", 1.5),
        ("k^-k^k", 0.0625),
        ("3*-k - -1", -5.0),
        ("+k − .5 + 1. + 25E-2", 2.75),
        ("min(k, 1) + max(k, 1) + abs(-k)", 5.0),
        ("min(5, k, 3) + max(1, 0, k) + clamp(k, 3, 4) + clamp(k, 0, 1) + clamp(k, 0, 4)", 10.0),
        ("hypot(k, 3, 6) + log2(4*k) + log10(50*k) + ln(e^k)", 14.0),
        ("(asin(1/k) + acos(1/k) + atan2(k, -k))/π", 1.25),
        ("cosh(k)^2 - sinh(k)^2 + tanh(k)*cosh(k)/sinh(k)", 2.0),
        ("sqrt(8*k) + log(exp(k))", 6.0),
        ("sin(pi/k) + cos(pi*k) + tan(atan(k))", 4.0),
    ] {
        let folded = text.replace('k', "2");
        assert_encloses(folded.parse::<Interval>().unwrap(), [value; 2], 1e-12);
        for tube in solve(&[("k", [2.0; 2], "0"), ("y", [0.0; 2], text)], 1.0) {
            assert_encloses(tube.final_bounds()[1], [value; 2], 1e-7);
        }
    }
}

#[test]
fn a_declared_name_wins_over_a_built_in_constant() {
    for name in ["e", "π"] {
        for tube in solve(&[(name, [7.0; 2], "0"), ("y", [0.0; 2], name)], 1.0) {
            assert_encloses(tube.final_bounds()[1], [7.0; 2], 1e-7);
        }
    }
    let mut out = [0.0];
    Formulas::new(&["e"], &["e + 1e1 + π - pi"]).unwrap().evaluate(&[7.0], &mut out);
    assert!((out[0] - 17.0).abs() < 1e-14);
}

#[test]
fn a_length_is_defined_at_zero() {
    for rate in ["hypot(x, v)", "hypot(x, v, 0)", "sqrt(x^2)", "sqrt(x*x + (v/2)^2)"] {
        for (start, most) in [([0.0; 2], 0.0), ([-1e-200, 1e-200], 0.0), ([-1.0, 1.0], 1.5)] {
            let states = [("x", start, "0"), ("v", start, "0"), ("way", [0.0; 2], rate)];
            let tube = solve_with(&states, 1.0, lifting(0.01), &mut WorkBudget::from_ms(1.0));
            assert_eq!(tube.shortfall(), None, "{rate} from {start:?}");
            let way = tube.final_bounds()[2];
            assert!(way.contains(0.0) && way.hi() < most + 1e-9, "{rate} gives {way:?}");
        }
    }
}

#[test]
fn a_fault_is_named_and_placed() {
    for (text, place, message) in [
        ("", "", "expected a number, a name or `(`, but the text ends"),
        ("x + * 2", "*", "expected a number, a name or `(`, but found `*`"),
        ("2x", "x", "expected an operator such as `*`, but found `x`"),
        ("θ*(x + 1", "(", "this `(` is never closed"),
        ("x + 1)", ")", "this `)` closes nothing"),
        ("1,5*x", ",", "expected an operator or the end, but found `,`"),
        ("x < 1", "<", "expected an operator or the end, but found `<`"),
        ("θ + sped", "sped", "unknown name `sped`; did you mean `speed`?"),
        ("X", "X", "unknown name `X`; did you mean `x`?"),
        ("t", "t", "unknown name `t`; the names are x, speed, θ, pi"),
        ("sqtr(x)", "sqtr", "unknown function `sqtr`; did you mean `sqrt`?"),
        ("sin x", "x", "expected an operator such as `*`, but found `x`"),
        ("sin(x, 1)", "sin", "`sin` takes one argument"),
        ("min(x)", "min", "`min` takes two arguments or more"),
        ("atan2(x, 1, 2)", "atan2", "`atan2` takes two arguments"),
        ("x²", "²", "write a power with `^`, as in `x^2`"),
        ("x % 2", "%", "unexpected character `%`"),
        ("a.x", "a.x", "a rate uses its own system's names: write just `x`"),
        ("x + 1/(2 - 2)", "1/(2 - 2)", "`1/(2 - 2)` is not a finite number"),
        ("atan(sqrt(-1))", "sqrt(-1)", "`sqrt(-1)` is not a finite number"),
        ("1e999*x", "1e999", "`1e999` is not a finite number"),
    ] {
        let RateError { state, error } = compile(text).unwrap_err();
        assert_eq!((state, &text[error.span], error.message.as_str()), (1, place, message));
    }
}

#[test]
fn names_and_rates_must_match_up() {
    assert_eq!(System::new(&["x", "y"], &[], &["1"]).unwrap_err().state, 1);
    assert!(System::new(&["x"], &["x"], &["x"]).unwrap_err().to_string().contains("more than one"));
    assert!(System::new(&["pi"], &[], &["pi"]).unwrap_err().to_string().contains("constant"));
}

#[test]
fn size_is_limited_before_the_stack_is() {
    for (text, message) in [
        ("(".repeat(9000), "nested too deeply"),
        ("-".repeat(9000), "nested too deeply"),
        ("x^".repeat(4000), "nested too deeply"),
        ("sin(".repeat(2000), "nested too deeply"),
        ("x+".repeat(4000), "too many operations"),
        (" ".repeat(10_001), "too long"),
    ] {
        assert!(compile(&text).unwrap_err().to_string().starts_with(message));
    }
    let largest = format!("{}x{}{}", "(".repeat(63), ")".repeat(63), "+x".repeat(256));
    assert!(compile(&largest).is_ok());
    assert!(Constraint::parse(&format!("{largest} < 1")).is_ok());
}

#[test]
fn any_fault_lies_within_its_text() {
    let pieces = &[
        "x", "θ", "2", "1e", ".", "pi", "min", "sin", "(", ")", ",", "+", "-", "*", "/", "^", "<",
        "≥", "=", "'", "\"", " ", "💥",
    ];
    for_all(5000, vec(select(pieces), 0..9), |pieces| {
        let text = pieces.concat();
        let faults =
            [compile(&text).err().map(|fault| fault.error), Constraint::parse(&text).err()];
        for fault in faults.into_iter().flatten() {
            assert!(text.get(fault.span).is_some());
        }
    });
}
