//! Budgets, refinement and cost. Clocks here are fake: nothing is timed.

use std::cell::Cell;

use reachbox_reach::{
    Budget, Interval, Method, Phase, Problem, Settings, Shortfall, System, TimeBudget, Tube,
    WorkBudget, reach,
};

use crate::support::{METHODS, State, assert_encloses, lifting, solve_with, test};

const SPRING: &[State] = &[("x", [1.0, 1.1], "v"), ("v", [0.0, 0.0], "-x")];

/// Refines for as long as the budget allows.
fn spring(budget: &mut dyn Budget) -> Tube {
    solve_with(SPRING, 1.0, lifting(0.0), budget)
}

/// Grants exactly this much work.
struct Units(u64);

impl Budget for Units {
    fn spend(&mut self, work: u32) -> bool {
        self.0.checked_sub(work.into()).inspect(|&left| self.0 = left).is_some()
    }
}

#[test]
fn each_pass_halves_the_step_and_the_last_one_is_kept() {
    let tube = spring(&mut WorkBudget::from_ms(2.0));
    assert!(tube.passes().len() > 5);
    for pair in tube.passes().windows(2) {
        assert_eq!((pair[1].step_s, pair[1].steps), (pair[0].step_s / 2.0, pair[0].steps * 2));
        assert!(pair[1].work > pair[0].work);
        assert!(pair[1].final_bounds[0].width() < pair[0].final_bounds[0].width());
    }
    assert_eq!(tube.final_bounds(), tube.passes().last().unwrap().final_bounds);
}

#[test]
fn a_pass_that_is_cut_off_counts_only_if_it_got_furthest() {
    let passes = spring(&mut Units(100_000)).passes().to_vec();
    let nearly_three = spring(&mut Units(passes[2].work - 1));
    assert_eq!((nearly_three.shortfall(), nearly_three.passes()), (None, &passes[..2]));
    assert_eq!(nearly_three.final_bounds(), passes[1].final_bounds);

    let nearly_one = spring(&mut Units(passes[0].work - 1));
    assert_eq!(nearly_one.shortfall(), Some(Shortfall::BudgetSpent));
    assert_eq!(nearly_one.reached_s(), 1.0 - passes[0].step_s);
    assert!(nearly_one.final_bounds()[0].contains(nearly_one.reached_s().cos()));
}

#[test]
fn an_empty_budget_gives_an_empty_tube() {
    for ms in [0.0, -1.0, f64::NAN] {
        for tube in [spring(&mut WorkBudget::from_ms(ms)), spring(&mut TimeBudget::new(ms, || 5.0))]
        {
            assert_eq!((tube.reached_s(), tube.shortfall()), (0.0, Some(Shortfall::BudgetSpent)));
            assert_eq!(tube.final_bounds()[0], Interval::new(1.0, 1.1));
        }
    }
}

#[test]
fn the_clock_is_read_during_passes_but_not_on_every_step() {
    let looks = Cell::new(0);
    let tube =
        spring(&mut TimeBudget::new(10.0, || f64::from(looks.replace(looks.get() + 1)) / 8.0));
    assert_eq!(looks.get(), 81, "one look to start, and none after the deadline");
    assert_eq!(tube.shortfall(), None);
    assert!(tube.passes().len() < 20);
    assert!(tube.passes().iter().map(|pass| pass.steps).sum::<u64>() > 20 * 81);
}

#[test]
fn a_broken_clock_ends_the_budget_for_good() {
    let mut readings = [0.0, f64::NAN].into_iter();
    let mut budget = TimeBudget::new(10.0, || readings.next().unwrap_or(0.0));
    assert_eq!([u32::MAX, 1, u32::MAX].map(|work| budget.spend(work)), [false; 3]);
}

#[test]
fn refining_settles_even_from_a_single_point() {
    let states = [
        ("x", [0.0; 2], "v"),
        ("v", [0.0; 2], "2"),
        ("still", [1e9; 2], "0"),
        ("zero", [0.0; 2], "0"),
    ];
    let tube = solve_with(&states, 2.0, lifting(0.01), &mut WorkBudget::from_ms(f64::INFINITY));
    assert!(tube.passes().last().unwrap().steps <= 1024);
    assert_encloses(tube.final_bounds()[0], [4.0; 2], 0.01);
}

#[test]
fn passes_too_coarse_for_a_stiff_system_neither_win_nor_end_refining() {
    let stiff = |budget: &mut dyn Budget| {
        solve_with(&[("x", [1.0, 2.0], "-300*(x - 1)")], 1.0, lifting(0.01), budget)
    };
    let tube = stiff(&mut WorkBudget::from_ms(5.0));
    assert_eq!(tube.shortfall(), None);
    assert_encloses(tube.final_bounds()[0], [1.0; 2], 1e-9);

    let [first, second, ..] = tube.passes() else { panic!("too few passes") };
    assert!(second.final_bounds[0].width() > first.final_bounds[0].width());
    assert_eq!(stiff(&mut Units(second.work)).final_bounds(), first.final_bounds);
}

#[test]
fn the_default_method_goes_on_with_one_that_is_slow_to_reach_the_horizon() {
    let jet_engine =
        [("x", [0.8, 1.2], "-0.5 - y - x^2*(1.5 + 0.5*x)"), ("y", [0.8, 1.2], "3*x - y")];
    let [best, taylor] = [Method::Best, Method::Taylor].map(|method| {
        let settings = Settings { method, ..Settings::default() };
        solve_with(&jet_engine, 20.0, settings, &mut WorkBudget::from_ms(500.0)).final_bounds()[1]
            .width()
    });
    assert!(taylor < 0.02 && best < 2.0 * taylor, "{best} against {taylor}");
}

#[test]
fn a_quadcopter_settles_within_a_tenth_of_a_nominal_millisecond() {
    let rates = ["vx", "9.81*tan(pitch)", "vy", "9.81*tan(roll)/cos(pitch)"];
    let system = &System::new(&["x", "vx", "y", "vy"], &["pitch", "roll"], &rates).unwrap();
    let initial = &[98.0, 9.8, 196.0, 4.9].map(|lo| Interval::new(lo, lo * 1.04));
    let phases = &[
        Phase { until_s: 0.2, inputs: &[Interval::point(0.2), Interval::point(-0.1)] },
        Phase { until_s: 2.0, inputs: &[Interval::new(-0.3, 0.3); 2] },
    ];
    let settings = Settings { tolerance: 0.01, ..Settings::default() };
    let within =
        |ms| reach(&Problem { system, initial, phases }, &settings, &mut WorkBudget::from_ms(ms));
    assert_eq!(within(0.1), within(10.0));

    let (held, most) = (9.81 * 0.2_f64.tan(), 9.81 * 0.3_f64.tan());
    let x = |x: f64, vx: f64, push: f64| x + 2.0 * vx + held * 0.38 + push * 1.62;
    let truth = [x(98.0, 9.8, -most), x(98.0 * 1.04, 9.8 * 1.04, most)];
    assert_encloses(within(0.1).final_bounds()[0], truth, 0.1);
}

#[test]
fn repeats_are_shared_and_inputs_are_evaluated_once_a_phase() {
    let work_per_step = |rate| {
        let system = &System::new(&["x", "y"], &["u"], &["0", rate]).unwrap();
        let phases = &[Phase { until_s: 1.0, inputs: &[Interval::point(1.0)] }];
        let problem = Problem { system, initial: &[Interval::point(1.0); 2], phases };
        let tube = reach(&problem, &lifting(1e-4), &mut WorkBudget::from_ms(5.0));
        let [.., before, last] = tube.passes() else { panic!("too few passes") };
        (last.work - before.work) / last.steps
    };
    assert_eq!(work_per_step("x*(sin(u) + exp(2))"), work_per_step("x*u"));
    assert_eq!(work_per_step("sin(x*u) + sin(u*x)"), work_per_step("sin(x*u) + 1"));
    assert!(work_per_step("sin(x*u)") > work_per_step("x*u"));
}

#[test]
fn steps_do_not_allocate() {
    for method in METHODS {
        let allocations = |ms| {
            let settings = Settings { method, tolerance: 0.0 };
            let mut passes = 0;
            let counted = allocation_counter::measure(|| {
                let tube = solve_with(SPRING, 1.0, settings, &mut WorkBudget::from_ms(ms));
                passes = tube.passes().len() as u64;
            });
            (counted.count_total, passes)
        };
        let ((few, few_passes), (many, many_passes)) = (allocations(0.1), allocations(10.0));
        assert!(many_passes > few_passes + 5);
        let per_pass = if method == Method::FaceLifting { 16 } else { 32 };
        assert!(many - few < per_pass * (many_passes - few_passes));
    }
}
