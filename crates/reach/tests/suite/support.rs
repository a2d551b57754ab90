//! What the other modules share.

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use core::prelude::v1::test;
use num_rational::BigRational;
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use reachbox_reach::{
    Budget, Interval, Method, Phase, Problem, Settings, System, Tube, WorkBudget, reach,
};
#[cfg(target_arch = "wasm32")]
pub(crate) use wasm_bindgen_test::wasm_bindgen_test as test;

pub(crate) const METHODS: [Method; 3] = [Method::Best, Method::FaceLifting, Method::Taylor];

/// A state's name, initial range and rate.
pub(crate) type State<'a> = (&'a str, [f64; 2], &'a str);

/// Checks a property on the same `cases` in every run and on every target.
pub(crate) fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let outcome = TestRunner::new_with_rng(config, rng).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Each method's tube of a system without inputs, on a budget of 5 ms.
pub(crate) fn solve(states: &[State], horizon_s: f64) -> [Tube; 3] {
    METHODS.map(|method| {
        let settings = Settings { method, ..Settings::default() };
        solve_with(states, horizon_s, settings, &mut WorkBudget::from_ms(5.0))
    })
}

pub(crate) fn lifting(tolerance: f64) -> Settings {
    Settings { method: Method::FaceLifting, tolerance }
}

pub(crate) fn solve_with(
    states: &[State],
    horizon_s: f64,
    settings: Settings,
    budget: &mut dyn Budget,
) -> Tube {
    let names: Vec<_> = states.iter().map(|state| state.0).collect();
    let initial: Vec<_> = states.iter().map(|&(_, [lo, hi], _)| Interval::new(lo, hi)).collect();
    let rates: Vec<_> = states.iter().map(|state| state.2).collect();
    let system = &System::new(&names, &[], &rates).unwrap();
    let phases = &[Phase { until_s: horizon_s, inputs: &[] }];
    reach(&Problem { system, initial: &initial, phases }, &settings, budget)
}

/// Asserts that `range` holds `[lo, hi]`, and exceeds it by at most `slack` at either end.
#[track_caller]
pub(crate) fn assert_encloses(range: Interval, [lo, hi]: [f64; 2], slack: f64) {
    assert!(range.contains(lo) && range.contains(hi), "{range:?} loses part of [{lo}, {hi}]");
    assert!(lo - range.lo() <= slack && range.hi() - hi <= slack, "{range:?} is loose");
}

pub(crate) fn exact(x: f64) -> BigRational {
    BigRational::from_float(x).unwrap()
}

pub(crate) fn holds_exactly(range: Interval, x: &BigRational) -> bool {
    (range.lo() == f64::NEG_INFINITY || exact(range.lo()) <= *x)
        && (range.hi() == f64::INFINITY || *x <= exact(range.hi()))
}
