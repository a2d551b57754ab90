//! The referee on users' models whose true motion is known in closed form.

use reachbox_scenario::Scenario;
use reachbox_sim::{Findings, Incident, Plan, Run, Summary};

/// Flies `a`, which has `states` besides a `clock`, for 2 s. `rest` is more of the scenario.
fn fly(states: &str, period_ms: u32, rest: &str) -> (Summary, Vec<Incident>) {
    let text = format!(
        "duration_s = 2
        [[models]]
        name = 'm'
        states = {{ clock = {{ rate = '1' }}, {states} }}
        [[agents]]
        name = 'a'
        model = 'm'
        start = [0, 0]
        control_period_ms = {period_ms}
        sensor = {{ relative = 0 }}
        {rest}"
    );
    let mut run = Run::new(&Plan::new(&Scenario::parse(&text).unwrap()).unwrap());
    let incidents = run.by_ref().flat_map(|frame| frame.incidents).collect();
    (run.summary(), incidents)
}

fn set(list: &str, when: &str) -> String {
    format!("[[{list}]]\nname = 'set'\nwhen = ['{when}']")
}

/// Violations and false claims, in a run that was judged throughout.
fn counts((summary, _): (Summary, Vec<Incident>)) -> [u64; 2] {
    assert_eq!((summary.referee.unjudged, summary.referee.unjudged_s), (0, 0.0));
    [summary.referee.violations, summary.referee.false_claims]
}

fn onsets_s(incidents: &[Incident]) -> Vec<f64> {
    let violations =
        incidents.iter().filter(|incident| matches!(incident, Incident::Violation { .. }));
    violations.map(|incident| incident.at().secs()).collect()
}

/// vx is 10(1 − e^(−t/τ)).
fn lag(tau_s: f64) -> String {
    format!("x = {{ rate = 'vx' }}, y = {{ rate = '0' }}, vx = {{ rate = '(10 - vx)/{tau_s}' }}")
}

/// y is 2 sin(2π·hertz·t).
fn shake(hertz: u32) -> String {
    format!("x = {{ rate = '0' }}, y = {{ rate = '4*pi*{hertz}*cos(2*pi*{hertz}*clock)' }}")
}

#[test]
fn a_speed_that_only_tends_to_its_limit_never_breaks_it() {
    for tau_s in [0.05, 0.004, 0.0005, 2e-5] {
        for rule in
            [set("unsafe", "vx >= 10.3"), set("unsafe", "vx >= 10"), set("keep_in", "vx <= 10")]
        {
            assert_eq!(counts(fly(&lag(tau_s), 200, &rule)), [0, 0], "{tau_s}: {rule}");
        }
    }
}

#[test]
fn a_fast_rise_is_placed_in_time() {
    for tau_s in [0.004, 0.0005, 2e-5] {
        let (_, incidents) = fly(&lag(tau_s), 200, &set("unsafe", "vx >= 9.9"));
        let [onset_s] = onsets_s(&incidents)[..] else { panic!("{incidents:?}") };
        assert!((onset_s - tau_s * 100f64.ln()).abs() < 2e-6 + tau_s / 500.0, "{tau_s}: {onset_s}");
    }
}

#[test]
fn every_crest_of_a_shake_is_counted_whatever_the_period() {
    for (hertz, period_ms) in [(50, 200), (25, 10), (100, 33), (37, 10_000)] {
        for (when, crests) in [("y >= 1.5", 2 * hertz), ("y >= 1.999", 2 * hertz), ("y > 2", 0)] {
            let found = counts(fly(&shake(hertz), period_ms, &set("unsafe", when)));
            assert_eq!(found, [crests.into(), 0], "{hertz} Hz: {when}");
        }
    }
    let (_, incidents) = fly(&shake(50), 200, &set("unsafe", "y >= 1"));
    for (crest, onset_s) in (0..).zip(onsets_s(&incidents)) {
        assert!((onset_s - (f64::from(crest) + 1.0 / 12.0) / 50.0).abs() < 2e-6);
    }
}

#[test]
fn a_shake_is_followed_at_any_size_and_towards_a_peer() {
    let tiny = "x = { rate = '0' }, y = { rate = '1e-7*100*pi*cos(100*pi*clock)' }";
    assert_eq!(counts(fly(tiny, 200, &set("unsafe", "y >= 0.9e-7"))), [100, 0]);

    let peer = "[[agents]]\nname = 'b'\nstart = [0, 101.5]\nsensor = { relative = 0 }";
    let flown = fly(&shake(50), 200, peer);
    assert!((flown.0.referee.min_distance.unwrap() - 99.5).abs() < 0.01);
    assert_eq!(counts(flown), [100, 0]);
}

#[test]
fn a_wall_with_no_thickness_is_hit_even_right_at_a_tick_and_a_start_on_a_boundary_counts() {
    let steady = "x = { rate = '1' }, y = { rate = 'clock' }";
    for when in ["1 <= x <= 1", "1.013 <= x <= 1.013", "y <= 0"] {
        assert_eq!(counts(fly(steady, 200, &set("unsafe", when))), [1, 0], "{when}");
    }
}

#[test]
fn a_shake_too_fast_to_follow_closely_is_unjudged_only_near_a_boundary() {
    assert_eq!(counts(fly(&shake(1_500), 200, &set("unsafe", "y >= 5"))), [0, 0]);

    let (summary, incidents) = fly(&shake(1_500), 200, &set("unsafe", "y >= 1.99"));
    assert!(summary.referee.unjudged_s > 0.0 && summary.referee.false_claims == 0);
    assert!(incidents.iter().any(|incident| matches!(
        incident,
        Incident::Unjudged { cause: reachbox_sim::Obscurity::Rough, .. }
    )));
}

#[test]
fn motion_that_cannot_be_worked_out_is_unjudged_and_refutes_nobody() {
    let (summary, incidents) = fly(&shake(1_000_000), 200, &set("unsafe", "y >= 1.5"));
    let Findings { violations, false_claims, unjudged_s, .. } = summary.referee;
    assert_eq!((violations, false_claims, unjudged_s), (0, 0, 2.0));
    assert!(matches!(
        incidents[..],
        [Incident::Unjudged { cause: reachbox_sim::Obscurity::Stalled, .. }]
    ));
    assert!(summary.referee.warning().unwrap().contains("for 2 s, so that time was not judged"));

    // From 0.5 s on, z is too stiff. The truth keeps x beside the clock, and so does the verifier.
    let stiffening = "x = { rate = '1' }, y = { rate = '0' }, \
        z = { rate = '-1e9*max(clock - 0.5, 0)*z', initial = 1 }";
    let (summary, incidents) = fly(stiffening, 200, &set("unsafe", "x >= 50"));
    assert!((1.45..=1.5).contains(&summary.referee.unjudged_s), "{summary:?}");
    assert_eq!((summary.referee.false_claims, incidents.len()), (0, 1));
}

#[test]
fn a_safe_verdict_over_time_that_cannot_be_followed_counts_as_unjudged() {
    // The verifier bounds this rate with ease, but from 1 s on it turns too fast to integrate.
    let chirp = "x = { rate = '0' }, y = { rate = 'sin(1e9*max(clock - 1, 0))' }";
    let (summary, _) = fly(chirp, 200, &set("unsafe", "y >= 50"));
    assert!(summary.verdicts.local.safe >= 4);
    assert_eq!(summary.referee.unjudged, summary.verdicts.local.safe);
}

#[test]
fn what_happens_before_a_blow_up_is_judged_though_it_is_in_the_same_period() {
    // x is tan t.
    let blow_up = "x = { rate = '1 + x^2' }, y = { rate = '0' }";
    let (summary, incidents) = fly(blow_up, 10_000, &set("unsafe", "x >= 1"));
    assert!((onsets_s(&incidents)[0] - std::f64::consts::FRAC_PI_4).abs() < 1e-4);
    assert_eq!(summary.referee.unjudged_s, 0.44);
}
