//! Sweeps, natively and in a browser.

use reachbox_scenario::{BuiltIn, Scenario};
use reachbox_sim::sweep::{Axis, Measure, Outcome, Setting, Sweep};
use reachbox_sim::{Incident, Plan, Run};
use wasm_bindgen_test::wasm_bindgen_test;

fn built_in(id: &str) -> Scenario {
    Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap()
}

fn axis(setting: Setting, range: [f64; 2], steps: usize) -> Axis {
    Axis { setting, range, steps }
}

fn swept(scenario: Scenario, axes: &[Axis], seeds: usize) -> Sweep {
    let mut sweep = Sweep::new(scenario, axes.to_vec(), seeds).unwrap();
    (0..sweep.runs()).rev().for_each(|run| sweep.record(run, Outcome::of(&sweep.plan(run))));
    sweep
}

fn curve(sweep: &Sweep, measure: Measure) -> Vec<Option<f64>> {
    (0..sweep.points()).map(|point| measure.over(&sweep.outcomes(point).unwrap())).collect()
}

#[wasm_bindgen_test(unsupported = test)]
fn hovering_drones_are_proved_safe_until_nothing_gets_through() {
    let text = "duration_s = 10\nagents = [{ name = 'a', start = [0, 0] }, { name = 'b', start = [500, 0] }]";
    let sweep = swept(Scenario::parse(text).unwrap(), &[axis(Setting::Loss, [0.0, 1.0], 2)], 2);
    assert_eq!(
        sweep.csv(),
        "loss,proved_safe_percent,needless_warnings,warning_s,false_claims,violations,mission_s\n\
         0,100,0,,0,0,0\n\
         1,0,2,,0,0,0\n"
    );
}

#[wasm_bindgen_test(unsupported = test)]
fn a_points_measures_are_those_of_its_run() {
    let sweep = swept(built_in("head-on"), &[axis(Setting::Speed, [10.0, 20.0], 2)], 1);
    for point in 0..2 {
        let mut run = Run::new(&Plan::new(&sweep.scenario(point)).unwrap());
        let warning =
            run.by_ref().flat_map(|frame| frame.incidents).find_map(|incident| match incident {
                Incident::Violation { warning, .. } => warning,
                _ => None,
            });
        assert_eq!(curve(&sweep, Measure::WarningTime)[point], warning.map(|span| span.secs()));
        assert_eq!(curve(&sweep, Measure::Violations)[point], Some(1.0));
    }
    // The route is 480 m, and speeding up and slowing down take a few seconds.
    for (time_s, speed) in curve(&sweep, Measure::MissionTime).into_iter().zip([10.0, 20.0]) {
        assert!((1.0..6.0).contains(&(time_s.unwrap() - 480.0 / speed)), "{time_s:?}");
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn false_claims_come_only_where_the_offset_passes_its_bound() {
    let axes = [axis(Setting::Offset, [0.0, 750.0], 2), axis(Setting::Bound, [3.0, 750.0], 2)];
    let sweep = swept(built_in("broken-clock"), &axes, 2);
    let any = curve(&sweep, Measure::FalseClaims).into_iter().map(|claims| claims > Some(0.0));
    assert_eq!(Vec::from_iter(any), [false, true, false, false]);
    assert_eq!(sweep.describe(1), "true clock offset 750 ms, clock bound δ 3 ms");
    assert_eq!(sweep.scenario(7).agents[1].clock.offset_ms, -750.0);
    assert_eq!([2, 3].map(|run| sweep.scenario(run).seed), [1, 2]);
}

#[wasm_bindgen_test(unsupported = test)]
fn a_point_opens_its_worst_run() {
    let sweep = swept(built_in("delay-and-loss"), &[axis(Setting::Loss, [0.8, 0.8], 1)], 4);
    let shares = sweep.outcomes(0).unwrap().into_iter().map(|one| Measure::ProvedSafe.over(&[one]));
    let shares: Vec<_> = shares.collect();
    let worst = shares[sweep.worst_run(0, Measure::ProvedSafe)];
    assert_eq!(shares.iter().filter(|&&share| share > worst).count(), 3);
}

#[wasm_bindgen_test(unsupported = test)]
fn every_setting_changes_the_run_over_its_usual_range() {
    let mut scenario = built_in("head-on");
    scenario.duration_s = 20.0;
    for setting in Setting::ALL {
        let sweep = swept(scenario.clone(), &[Axis { steps: 2, ..Axis::usual(setting) }], 1);
        assert_ne!(sweep.outcomes(0), sweep.outcomes(1), "{setting:?}");
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn a_sweep_that_cannot_run_says_why() {
    let (loss, delay) = (Axis::usual(Setting::Loss), Axis::usual(Setting::Delay));
    for (axes, seeds, cause) in [
        (vec![], 1, "one or two"),
        (vec![loss, loss], 1, "must differ"),
        (vec![loss], 0, "from 1 to 1000 seeds"),
        (vec![Axis { steps: 0, ..loss }], 1, "from 1 to 101 values"),
        (vec![loss, delay], 1_000, "at most 100000 runs"),
        (vec![delay, Axis { range: [0.0, 2.0], ..loss }], 1, "loss 2, `loss`"),
        (vec![Axis { range: [0.0, f64::NAN], ..loss }], 1, "`loss`"),
    ] {
        let error = Sweep::new(built_in("head-on"), axes, seeds).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// As the lesson says.
#[test]
fn a_convoy_bears_200_ms_of_clock_error_and_more_if_it_is_slower() {
    let scenario = Scenario::parse(BuiltIn::find("clock-sweep").unwrap().text()).unwrap();
    let speeds = Axis { setting: Setting::Speed, range: [15.0, 5.0], steps: 2 };
    let sweep = Sweep::new(scenario, vec![Axis::usual(Setting::Bound), speeds], 1).unwrap();
    let runs: Vec<_> = (0..sweep.runs()).map(|run| Outcome::of(&sweep.plan(run))).collect();
    let proved = |run: usize| Measure::ProvedSafe.over(&runs[run..=run]).unwrap().round();
    assert_eq!([0, 1, 2, 11 + 5].map(proved), [100.0; 4]);
    assert!(proved(4) < 50.0);
    assert_eq!(Measure::FalseClaims.over(&runs), Some(0.0));
}
