//! True trajectories of random systems stay inside their tubes.
//!
//! The truth comes from Runge-Kutta steps over plain doubles, and shares no code with any method.

use std::cell::Cell;
use std::fmt;

use proptest::array::{uniform2, uniform3, uniform5};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use reachbox_reach::{
    Formulas, Interval, Method, Phase, Problem, Settings, System, WorkBudget, reach,
};
use reachbox_solver::{
    self as solver, Automaton, Input, Mode, Model, Options, Range, State, TimedBox,
};

use crate::support::{METHODS, for_all, test};

/// Three states, then two inputs.
const NAMES: [&str; 5] = ["x", "y", "z", "u", "w"];
/// The integrator takes at least this many steps in a box, and none longer than this.
const SUBSTEPS: f64 = 8.0;
const LONGEST_SUBSTEP_S: f64 = 2e-3;
/// The integrator's error, relative. Kinks in `abs`, `min` and `max` dominate it.
const TOLERANCE: f64 = 1e-6;

/// A way to combine two terms: its text, with `A` and `B` for them, and its value.
type Form = (&'static str, fn(f64, f64) -> f64);

const FORMS: &[Form] = &[
    ("A + B", |a, b| a + b),
    ("A - B", |a, b| a - b),
    ("A*B", |a, b| a * b),
    ("-A*B", |a, b| -a * b),
    ("A/B", |a, b| a / b),
    ("A/(1 + B^2)", |a, b| a / (1.0 + b * b)),
    ("B - A^3", |a, b| b - a.powi(3)),
    ("(1 + abs(A))^B", |a, b| (1.0 + a.abs()).powf(b)),
    ("min(A, B)", f64::min),
    ("max(A, B)", f64::max),
    ("sin(3*A) + B", |a, b| (3.0 * a).sin() + b),
    ("cos(3*A)*B", |a, b| (3.0 * a).cos() * b),
    ("tan(A/2) - B", |a, b| (a / 2.0).tan() - b),
    ("atan(A - B)", |a, b| (a - b).atan()),
    ("exp(-A) + B", |a, b| (-a).exp() + b),
    ("log(2 + A)*B", |a, b| (2.0 + a).ln() * b),
    ("sqrt(2 + A) - B", |a, b| (2.0 + a).sqrt() - b),
    ("asin(A/3) + B", |a, b| (a / 3.0).asin() + b),
    ("acos(A/3)*B", |a, b| (a / 3.0).acos() * b),
    ("atan2(A, 1 + B)", |a, b| a.atan2(1.0 + b)),
    ("atan2(2 + A, B)", |a, b| (2.0 + a).atan2(b)),
    ("sinh(A) - B", |a, b| a.sinh() - b),
    ("B - cosh(A)", |a, b| b - a.cosh()),
    ("tanh(3*A)*B", |a, b| (3.0 * a).tanh() * b),
    ("log2(2 + A) - log10(3 + B)", |a, b| (2.0 + a).log2() - (3.0 + b).log10()),
    ("hypot(A, B)", f64::hypot),
    ("clamp(A, -0.5, 0.5) + min(A, B, 0)", |a, b| a.clamp(-0.5, 0.5) + a.min(b).min(0.0)),
];

#[derive(Clone)]
enum Term {
    Number(f64),
    Variable(usize),
    Combined(Form, Box<[Term; 2]>),
}

impl Term {
    fn value(&self, variables: &[f64; 5]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => variables[*index],
            Self::Combined((_, value), terms) => {
                value(terms[0].value(variables), terms[1].value(variables))
            }
        }
    }
}

/// The text of the term, in the crate's grammar.
impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "({number})"),
            Self::Variable(index) => f.write_str(NAMES[*index]),
            Self::Combined((text, _), terms) => {
                let [a, b] = terms.each_ref().map(|term| format!("{term:?}"));
                write!(f, "({})", text.replace('A', &a).replace('B', &b))
            }
        }
    }
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        1 => (0.1..1.5).prop_map(Term::Number),
        5 => (0..NAMES.len()).prop_map(Term::Variable),
    ];
    leaf.prop_recursive(3, 10, 2, |inner| {
        (select(FORMS), uniform2(inner))
            .prop_map(|(form, terms)| Term::Combined(form, terms.into()))
    })
}

/// A sum of multiples of variables. Some multiples are large, so that some systems are stiff.
fn linear_term() -> impl Strategy<Value = Term> {
    let combined = |form: usize, terms: [Term; 2]| Term::Combined(FORMS[form], terms.into());
    let factor = prop_oneof![4 => -3.0..3.0, 1 => -40.0..0.0];
    vec((factor, 0..NAMES.len()), 1..5).prop_map(move |parts| {
        let products = parts
            .into_iter()
            .map(|(factor, index)| combined(2, [Term::Number(factor), Term::Variable(index)]));
        products.fold(Term::Number(0.5), |sum, product| combined(0, [sum, product]))
    })
}

/// Often a point, as then the tube is thin and any slip shows.
fn range() -> impl Strategy<Value = Interval> {
    let width = prop_oneof![Just(0.0), 0.0..0.01, 0.0..1.0];
    (-1.5..1.0, width).prop_map(|(lo, width)| Interval::new(lo, lo + width))
}

/// A place within a range, from 0 to 1. The ends push hardest against a tube.
fn share() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(1.0), 0.0..1.0]
}

fn pick<const N: usize>(ranges: [Interval; N], shares: [f64; N]) -> [f64; N] {
    std::array::from_fn(|k| ranges[k].lo() + shares[k] * (ranges[k].hi() - ranges[k].lo()))
}

#[derive(Debug)]
struct Case {
    rates: [Term; 3],
    initial: [Interval; 3],
    /// When each phase ends, and its inputs.
    phases: [(f64, [Interval; 2]); 2],
}

/// One trajectory: its start, and the inputs that it cycles through, each for some substeps.
#[derive(Debug)]
struct Run {
    start: [f64; 3],
    inputs: Vec<[f64; 2]>,
    substeps_per_input: usize,
}

fn case(term: impl Strategy<Value = Term>) -> impl Strategy<Value = Case> {
    let phases = ((0.01..0.3, uniform2(range())), (0.3..1.0, uniform2(range())));
    (uniform3(term), uniform3(range()), phases).prop_map(|(rates, initial, phases)| Case {
        rates,
        initial,
        phases: phases.into(),
    })
}

fn run() -> impl Strategy<Value = Run> {
    (uniform3(share()), vec(uniform2(share()), 1..4), 1..200_usize)
        .prop_map(|(start, inputs, substeps_per_input)| Run { start, inputs, substeps_per_input })
}

/// What any method gives: boxes, and bounds where they end.
struct Tube {
    boxes: Vec<TimedBox>,
    last: Vec<Interval>,
    is_complete: bool,
}

impl Case {
    fn solved(&self, method: solver::Method, budget_ms: f64) -> Tube {
        let range = |range: Interval| Range {
            lo: Interval::point(range.lo()),
            hi: Interval::point(range.hi()),
        };
        let state =
            |index: usize| State { name: NAMES[index].into(), initial: range(self.initial[index]) };
        let [(change_s, first), (horizon_s, second)] = self.phases;
        let input = |index: usize| Input {
            name: NAMES[3 + index].into(),
            schedule: vec![(0.0, range(first[index])), (change_s, range(second[index]))],
        };
        let rates = self.rates.iter().map(|rate| format!("{rate:?}")).collect();
        let model = Model {
            horizon_s,
            states: (0..3).map(state).collect(),
            parameters: Vec::new(),
            inputs: (0..2).map(input).collect(),
            modes: vec![Mode {
                name: String::new(),
                rates,
                invariant: Vec::new(),
                unsafe_set: Vec::new(),
            }],
            initial_mode: 0,
            is_widened: false,
            jumps: Vec::new(),
            unsafe_set: Vec::new(),
        };
        let options = Options { method, prove: false };
        let solution = Automaton::compile(&model).unwrap().solve(
            options,
            &mut WorkBudget::from_ms(budget_ms),
            None,
        );
        assert_eq!(solution.warnings, [""; 0]);
        Tube {
            is_complete: solution.doubt.is_none(),
            boxes: solution.tube,
            last: solution.final_bounds,
        }
    }

    fn tube(&self, method: Method, budget_ms: f64) -> Tube {
        let rates = self.rates.each_ref().map(|rate| format!("{rate:?}"));
        let rates = rates.each_ref().map(String::as_str);
        let system = &System::new(&NAMES[..3], &NAMES[3..], &rates).unwrap();
        let phases =
            &self.phases.each_ref().map(|(until_s, inputs)| Phase { until_s: *until_s, inputs });
        let problem = Problem { system, initial: &self.initial, phases };
        let settings = Settings { method, tolerance: 0.004 };
        let tube = reach(&problem, &settings, &mut WorkBudget::from_ms(budget_ms));
        let boxes = tube.steps().map(|step| TimedBox {
            start_s: step.start_s,
            end_s: step.end_s,
            bounds: step.bounds.to_vec(),
        });
        Tube {
            boxes: boxes.collect(),
            last: tube.final_bounds().to_vec(),
            is_complete: tube.shortfall().is_none(),
        }
    }

    fn runge_kutta(&self, state: [f64; 3], [u, w]: [f64; 2], dt: f64) -> [f64; 3] {
        let ahead = |slope: [f64; 3], dt: f64| [0, 1, 2].map(|k| state[k] + dt * slope[k]);
        let slope = |[x, y, z]: [f64; 3]| self.rates.each_ref().map(|r| r.value(&[x, y, z, u, w]));
        let a = slope(state);
        let b = slope(ahead(a, dt / 2.0));
        let c = slope(ahead(b, dt / 2.0));
        let d = slope(ahead(c, dt));
        ahead([0, 1, 2].map(|k| a[k] + 2.0 * b[k] + 2.0 * c[k] + d[k]), dt / 6.0)
    }

    fn assert_holds(&self, tube: &Tube, run: &Run) {
        let mut state = pick(self.initial, run.start);
        let repeated = |&shares| std::iter::repeat_n(shares, run.substeps_per_input);
        let mut signal = run.inputs.iter().flat_map(repeated).cycle();
        let mut now_s = 0.0;
        for step in &tube.boxes {
            assert_eq!(step.start_s, now_s);
            assert_inside(state, &step.bounds, now_s);
            let substep_s = LONGEST_SUBSTEP_S.min((step.end_s - step.start_s) / SUBSTEPS);
            while now_s < step.end_s {
                let (until_s, inputs) = self.phases[usize::from(now_s >= self.phases[0].0)];
                let next_s = (now_s + substep_s).max(now_s.next_up()).min(step.end_s).min(until_s);
                state =
                    self.runge_kutta(state, pick(inputs, signal.next().unwrap()), next_s - now_s);
                now_s = next_s;
                assert_inside(state, &step.bounds, now_s);
            }
        }
        assert_eq!(tube.is_complete, now_s == self.phases[1].0);
        assert_inside(state, &tube.last, now_s);
    }
}

fn assert_inside(state: [f64; 3], bounds: &[Interval], now_s: f64) {
    for (x, range) in state.into_iter().zip(bounds) {
        let slack = TOLERANCE * (1.0 + x.abs());
        let is_inside = range.is_finite() && range.lo() - slack <= x && x <= range.hi() + slack;
        assert!(is_inside, "{state:?} is outside {bounds:?} at {now_s} s");
    }
}

/// Holds true trajectories against so many tubes, each on one of `budgets_ms`.
fn check(
    cases: u32,
    term: impl Strategy<Value = Term>,
    budgets_ms: [f64; 4],
    tube: impl Fn(&Case, f64) -> Tube,
) {
    let complete = Cell::new(0);
    for_all(
        cases,
        (case(term), select(budgets_ms.to_vec()), vec(run(), 4)),
        |(case, budget_ms, runs)| {
            let tube = tube(&case, budget_ms);
            complete.set(complete.get() + u32::from(tube.is_complete));
            for run in &runs {
                case.assert_holds(&tube, run);
            }
        },
    );
    assert!(complete.get() > cases / 2, "only {complete:?} tubes reached the horizon");
}

#[test]
fn sampled_trajectories_stay_inside() {
    for method in METHODS {
        // A Taylor step does the work of several by face lifting.
        let scale = if method == Method::Taylor { 5.0 } else { 1.0 };
        let budgets_ms = [0.003, 0.03, 0.1, 1.0].map(|ms| scale * ms);
        check(200, term(), budgets_ms, |case, budget_ms| case.tube(method, budget_ms));
    }
}

#[test]
fn sampled_trajectories_stay_inside_taylor_models() {
    for method in [solver::Method::TaylorModels, solver::Method::Best] {
        check(80, term(), [2.0, 20.0, 40.0, 60.0], |case, budget_ms| {
            case.solved(method, budget_ms)
        });
    }
}

#[test]
fn sampled_trajectories_of_linear_systems_stay_inside() {
    for method in [solver::Method::Linear, solver::Method::TaylorModels] {
        check(40, linear_term(), [0.5, 5.0, 10.0, 20.0], |case, budget_ms| {
            case.solved(method, budget_ms)
        });
    }
}

#[test]
fn formulas_agree_with_plain_arithmetic() {
    for_all(300, (uniform2(term()), uniform5(-1.0..1.0)), |(terms, values)| {
        let texts = terms.each_ref().map(|term| format!("{term:?}"));
        let formulas = Formulas::new(&NAMES, &texts.each_ref().map(String::as_str)).unwrap();
        let mut out = [0.0; 2];
        formulas.evaluate(&values, &mut out);
        for (got, want) in out.into_iter().zip(terms.map(|term| term.value(&values))) {
            let is_close = (got - want).abs() <= 1e-9 * (1.0 + want.abs());
            assert!(is_close || (got.is_nan() && !want.is_finite()), "{got} is not {want}");
        }
    });
}
