//! Waypoints with speeds, holds and times.

use glam::DVec3;
use reachbox_scenario::Scenario;
use reachbox_sim::{Plan, Run};

struct Flight {
    /// The time and the place at each frame.
    path: Vec<(f64, DVec3)>,
    arrived: bool,
    warnings: Vec<String>,
}

impl Flight {
    fn of(start: &str, waypoints: &str, more: &str) -> Self {
        let text = format!(
            "duration_s = 70\nverifier.budget_ms = 0\n[[agents]]\nname = 'a'\nstart = {start}
            waypoints = [{waypoints}]\nsensor = {{ relative = 0, absolute = 0.02 }}\n{more}"
        );
        let plan = Plan::new(&Scenario::parse(&text).unwrap()).unwrap();
        let model = &plan.members[0].mission.model;
        let mut run = Run::new(&plan);
        let path = run
            .by_ref()
            .map(|frame| (frame.at.secs(), model.position(&frame.states[0].1)))
            .collect();
        let warnings = run.summary().with_warnings(&plan, run.highlights()).warnings;
        Self { path, arrived: run.summary().arrived == 1, warnings }
    }

    fn at(&self, time_s: f64) -> DVec3 {
        self.path[(time_s * 50.0).round() as usize].1
    }

    fn seconds_within(&self, radius: f64, place: [f64; 3]) -> f64 {
        self.path.iter().filter(|(_, at)| at.distance(place.into()) <= radius).count() as f64 / 50.0
    }
}

#[test]
fn every_vehicle_keeps_a_legs_speed_and_waits_out_a_hold() {
    for model in reachbox_scenario::BUILT_IN_MODELS.iter() {
        let route = "{ at = [100, 0], speed = 4, hold_s = 20 }, [200, 0]";
        let flight = Flight::of("[0, 0]", route, &format!("model = '{model}'"));
        assert!((flight.at(15.0).x - flight.at(10.0).x - 20.0).abs() < 1.0, "{model}");
        assert!((20.0..23.0).contains(&flight.seconds_within(5.1, [100.0, 0.0, 0.0])), "{model}");
        assert!(flight.arrived, "{model}");
    }
}

#[test]
fn timed_waypoints_are_met_on_time_round_sharp_corners() {
    let route = "[0, 0, 30], { at = [200, 0], time_s = 30 }, { at = [200, 100, 50], time_s = 42, hold_s = 8 },
        { at = [100, 100], time_s = 62 }";
    let flight = Flight::of("[0, 0, 0]", route, "arrival_radius = 1");
    let stops = [
        (30.0, [200.0, 0.0, 30.0]),
        (42.0, [200.0, 100.0, 50.0]),
        (50.0, [200.0, 100.0, 50.0]),
        (62.0, [100.0, 100.0, 50.0]),
    ];
    for (time_s, place) in stops {
        assert!(flight.at(time_s).distance(place.into()) < 0.5, "{time_s}: {}", flight.at(time_s));
    }
    assert!(flight.path.iter().all(|(_, at)| at.x < 201.0 && at.y < 101.0));
    assert!(flight.arrived && flight.warnings.is_empty());
}

#[test]
fn a_sampled_curve_is_tracked_to_within_ten_centimetres() {
    let curve = |t: f64| {
        let angle = 0.4 * (t - 2.0 * (1.0 - (-t / 2.0).exp()));
        DVec3::new(8.0 * angle.sin(), 8.0 - 8.0 * angle.cos(), 10.0 + 3.0 * (0.7 * angle).sin())
    };
    for step_s in [0.04, 0.25] {
        let times = (1..=(60.0 / step_s) as u32).map(|step| f64::from(step) * step_s);
        let route: String =
            times.map(|t| format!("{{ at = {:?}, time_s = {t} }},", curve(t).to_array())).collect();
        let flight = Flight::of("[0, 0, 10]", &route, "arrival_radius = 0.25");
        let errors =
            flight.path.iter().filter(|(t, _)| *t < 58.0).map(|&(t, at)| at.distance(curve(t)));
        let worst = errors.fold(0.0, f64::max);
        assert!(worst < 0.1, "{worst} m at steps of {step_s} s");
    }
}

#[test]
fn a_schedule_that_cannot_be_kept_is_flown_late_and_told() {
    let route = "{ at = [50, 0], time_s = 10 }, { at = [300, 0], time_s = 15 }, { at = [300, 100], time_s = 16 }";
    for model in reachbox_scenario::BUILT_IN_MODELS.iter() {
        let flight = Flight::of("[0, 0]", route, &format!("model = '{model}'"));
        assert!(
            flight.warnings[0]
                .starts_with("a fell behind its schedule at waypoint 2, due at 15.0 s"),
            "{model}: {:?}",
            flight.warnings
        );
        assert!(flight.arrived && flight.seconds_within(15.0, [300.0, 0.0, 0.0]) > 0.0, "{model}");
    }
}

#[test]
fn a_way_there_and_back_is_flown_however_little_time_it_is_given() {
    for (step_s, period_ms) in [(1e-6, 200), (0.01, 200), (1.0, 2_000)] {
        let stops = [0, 200, 0].into_iter().zip(1..);
        let route: String = stops
            .map(|(x, stop)| {
                format!("{{ at = [{x}, 0], time_s = {} }},", 1.0 + step_s * f64::from(stop))
            })
            .collect();
        let flight = Flight::of("[0, 0, 10]", &route, &format!("control_period_ms = {period_ms}"));
        let furthest = flight.path.iter().map(|(_, at)| at.x).fold(0.0, f64::max);
        assert!(furthest > 175.0, "{furthest} m in steps of {step_s} s");
    }
}

#[test]
fn a_users_control_law_is_told_the_legs_speed() {
    let model = "model = 'cart'\n[[models]]\nname = 'cart'\nstates = { x = { rate = 'v' }, y = { rate = '0' } }
        inputs = { v = { limits = [0, 20], control = 'min(max_speed, distance)' } }";
    let flight = Flight::of("[0, 0]", "{ at = [100, 0], speed = 2 }", model);
    assert!((flight.at(10.0).x - 20.0).abs() < 1e-6);
}
