//! Round and joined sets in flight.

use reachbox_scenario::Scenario;
use reachbox_sim::{Event, Incident, Plan, Run};

/// What a run came to. It made no false claim, and was judged throughout.
#[derive(Debug, Default)]
struct Flight {
    /// When each violation began, then when it ended.
    changes_s: Vec<f64>,
    uncertain: usize,
    /// The first agent's states at the end.
    last: Vec<f64>,
}

fn fly(text: &str) -> Flight {
    let mut run = Run::new(&Plan::new(&Scenario::parse(text).unwrap()).unwrap());
    let mut flight = Flight::default();
    for frame in run.by_ref() {
        for incident in frame.incidents {
            match incident {
                Incident::Violation { at, warning, .. } => {
                    assert!(warning.is_some() || at.secs() == 0.0, "{text}");
                    flight.changes_s.push(at.secs());
                }
                Incident::Recovery { at, .. } => flight.changes_s.push(at.secs()),
                other => panic!("{other:?} in {text}"),
            }
        }
        let doubts = frame
            .events
            .iter()
            .filter(|(_, event)| matches!(event, Event::Claimed(claim) if !claim.is_safe()));
        flight.uncertain += doubts.count();
        flight.last = frame.states[0].1.to_vec();
    }
    flight
}

/// For 2 s, `a` goes from the origin at these rates, and `b`, if `when` names it, west from (60, 3) at 20 m/s.
fn by_rates([east, north]: [&str; 2], list: &str, when: &str) -> Flight {
    let b = "{ name = 'b', model = 'west', start = [60, 3], sensor = { relative = 0 } }";
    fly(&format!(
        "duration_s = 2
        safe_distance = 0.01
        agents = [{{ name = 'a', model = 'm', start = [0, 0], sensor = {{ relative = 0 }} }}, {}]
        {list} = [{{ name = 'set', when = ['{when}'] }}]
        [[models]]
        name = 'm'
        states = {{ x = {{ rate = '{east}' }}, y = {{ rate = '{north}' }}, clock = {{ rate = '1' }} }}
        [[models]]
        name = 'west'
        states = {{ x = {{ rate = '-20' }}, y = {{ rate = '0' }} }}",
        if when.contains("b.") { b } else { "" },
    ))
}

#[track_caller]
fn assert_times(flight: &Flight, expected_s: &[f64], when: &str) {
    let is_near = |(got, want): (&f64, &f64)| (got - want).abs() < 5e-6;
    let are_near = flight.changes_s.iter().zip(expected_s).all(is_near);
    assert!(flight.changes_s.len() == expected_s.len() && are_near, "{when}: {flight:?}");
}

#[test]
fn the_referee_times_a_straight_way_through_each_shape() {
    for (list, when, expected_s) in [
        ("unsafe", "hypot(x - 20, y - 3) <= 5", &[0.8, 1.2][..]),
        ("keep_in", "hypot(x - 20, y - 3) >= 5", &[0.8, 1.2]),
        ("keep_in", "x^2 + (y - 5)^2 <= 13^2", &[0.6]),
        ("unsafe", "hypot(x - 20, y - 2, z - 1) < 3", &[0.9, 1.1]),
        ("unsafe", "((x - 20)/10)^2 + (y - 0.6)^2 <= 1", &[0.6, 1.4]),
        ("unsafe", "2 <= hypot(x - 20, y) <= 6", &[0.7, 0.9, 1.1, 1.3]),
        // These fit between two frames.
        ("unsafe", "0.02 <= hypot(x - 20.2, y) <= 0.06", &[1.007, 1.009, 1.011, 1.013]),
        ("keep_in", "x <= 20.1 or x >= 20.12", &[1.005, 1.006]),
        ("unsafe", "hypot(x - 20, y) == 5", &[0.75, 0.75, 1.25, 1.25]),
        ("unsafe", "5 <= x <= 10.1 or 10.1 <= x <= 15 or hypot(x - 16, y) < 2", &[0.25, 0.9]),
        ("keep_in", "x <= 10.1 or 3*x >= 30.3", &[]),
        ("unsafe", "hypot(x - 20, y - 5.000001) <= 5", &[]),
        ("unsafe", "hypot(a.x - b.x, a.y - b.y) < 5", &[1.4, 1.6]),
    ] {
        assert_times(&by_rates(["20", "0"], list, when), expected_s, when);
    }
}

/// The way is a circle of radius 10 round (0, 10), at a radian a second.
#[test]
fn the_referee_follows_a_curve_against_the_true_circle() {
    let round = |list, when| by_rates(["10*cos(clock)", "10*sin(clock)"], list, when);
    let chord_of_ten = std::f64::consts::FRAC_PI_3;
    for (list, when, expected_s) in [
        ("keep_in", "9.9999 <= hypot(x, y - 10) <= 10.0001", &[][..]),
        ("unsafe", "hypot(x, y - 10) <= 9.9999", &[]),
        ("keep_in", "hypot(x, y) <= 10", &[chord_of_ten]),
    ] {
        assert_times(&round(list, when), expected_s, when);
    }
}

#[test]
fn no_doubt_arises_on_the_way_from_one_part_of_a_region_to_the_next() {
    for when in [
        "-5 <= x <= 20 and abs(y) <= 9 or 20 <= x <= 99 and abs(y) <= 4",
        "hypot(x, y) <= 21 or hypot(x - 60, y) <= 41",
    ] {
        let flight = by_rates(["20", "0"], "keep_in", when);
        assert_eq!((flight.uncertain, flight.changes_s.len()), (0, 0), "{when}");
    }
}

#[test]
fn a_guard_skirts_a_circle_and_stops_at_the_far_end_of_a_union() {
    for model in reachbox_scenario::BUILT_IN_MODELS.iter() {
        let flight = fly(&format!(
            "duration_s = 150
            unsafe = [{{ name = 'mast', when = ['hypot(x + 120, y) <= 25'] }}]
            keep_in = [{{ name = 'field', when = ['hypot(x + 120, y) <= 170 or hypot(x - 120, y) <= 170'] }}]
            [[agents]]
            name = 'a'
            model = '{model}'
            guard = true
            start = [-240, 0]
            waypoints = [[150, 0], [900, 0]]"
        ));
        assert!(flight.changes_s.is_empty() && flight.last[0] > 0.0, "{model}: {flight:?}");
    }
}

#[test]
fn a_users_model_has_every_function_in_its_rates_and_its_controls() {
    let flight = fly("duration_s = 2
        keep_in = [{ name = 'set', when = ['hypot(x, y) <= 1000'] }]
        agents = [{ name = 'a', model = 'm', start = [0, 0] }]
        [[models]]
        name = 'm'
        inputs = { u = { limits = [0, 9], control = 'clamp(log10(1e4) + atan2(0, -1)/π, 0, 8)' } }
        [models.states]
        x = { rate = 'u + hypot(3, 4, s - s) + log2(8 + s - s)' }
        y = { rate = 'cosh(s)^2 - sinh(s)^2 + (asin(tanh(s)/2) + acos(tanh(s)/2))/π + ln(e)' }
        s = { rate = 'min(0.1, 2, 3)' }");
    assert!(
        (flight.last[0] - 26.0).abs() < 1e-6 && (flight.last[1] - 5.0).abs() < 1e-6,
        "{flight:?}"
    );
    assert_eq!(flight.uncertain, 0);
}
