//! The checks on sets made by hand, so that each expected time can be worked out on paper.

use reachbox_reach::{HalfSpace, Interval, Polytope};

use super::{Now, collision, global};
use crate::*;

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);
const APART: Separation = Separation { distance: 100.0, vertical: None };

fn now(reading_s: f64, bound_ms: f64) -> Now {
    Now { reading: LocalTime::from_secs(reading_s), bound: Span::from_ms(bound_ms) }
}

/// A 2 s set, cut evenly into boxes given as `[x_lo, x_hi, y_lo, y_hi]`.
fn set(agent: AgentId, start_s: f64, bound_ms: f64, boxes: &[[f64; 4]]) -> ReachSet {
    let cut = |index: usize| Span::from_secs(2.0) * index as i64 / boxes.len() as i64;
    let still = Interval::point(0.0);
    let slice = |(index, b): (usize, &[f64; 4])| Slice {
        from: cut(index),
        to: cut(index + 1),
        bounds: [Interval::new(b[0], b[1]), Interval::new(b[2], b[3]), still, still].into(),
    };
    ReachSet {
        id: SetId { agent, tick: 0 },
        start: LocalTime::from_secs(start_s),
        clock_bound: Span::from_ms(bound_ms),
        assume: Assume::Bounded,
        roaming: None,
        slices: boxes.iter().enumerate().map(slice).collect(),
    }
}

fn at(x: f64) -> [f64; 4] {
    [x, x + 1.0, 0.0, 1.0]
}

fn safe(until_s: f64, limit: Limit) -> Verdict {
    Verdict::Safe { until: LocalTime::from_secs(until_s), limit, if_held: false }
}

/// Unsafe where `a.x >= 900` and `b.x >= 900`.
fn both_east() -> Rule {
    let east = |column| HalfSpace {
        terms: vec![(column, Interval::point(-1.0))],
        bound: Interval::point(-900.0),
        strict: false,
    };
    let polytope = Polytope::new(vec![east(0), east(1)]);
    let terms = [0, 1].map(|role| Term { role, state: "x".into() }).into();
    let property =
        Property::new(RuleId(0), "both east".into(), vec![A, B], terms, polytope, Side::Inside);
    Rule::new(&property.into(), &[&Model::quadcopter(0.3); 2]).unwrap()
}

#[test]
fn t_safe_is_the_peers_end_less_both_bounds() {
    let own = set(A, 10.0, 3.0, &[at(0.0)]);
    let peer = set(B, 9.7, 5.0, &[at(500.0)]);
    let verdict = |reading_s| collision::check(now(reading_s, 3.0), APART, &own, &peer).0;
    assert_eq!(verdict(10.047), safe(11.692, Limit::SetEnds(B)));
    assert_eq!(verdict(11.691_999), safe(11.692, Limit::SetEnds(B)));
    assert_eq!(verdict(11.692), Verdict::Uncertain(Doubt::Expired(B)));
}

#[test]
fn a_set_is_doubtful_for_both_bounds_on_each_side_of_its_end() {
    let set = set(B, 10.0, 5.0, &[at(0.0)]);
    let worth = |reading_s| set.usefulness(LocalTime::from_secs(reading_s), Span::from_ms(3.0));
    use Usefulness::*;
    assert_eq!([11.991, 11.992, 12.007, 12.008].map(worth), [Useful, Doubtful, Doubtful, Expired]);
}

#[test]
fn an_agents_own_set_ends_two_bounds_early() {
    let own = set(A, 10.0, 50.0, &[at(0.0)]);
    let peer = set(B, 10.2, 1.0, &[at(500.0)]);
    let expected = safe(11.9, Limit::SetEnds(A));
    assert_eq!(collision::check(now(10.2, 50.0), APART, &own, &peer).0, expected);
    assert_eq!(global::check(now(10.2, 50.0), &both_east(), &[&own, &peer]), expected);
}

#[test]
fn a_global_verdict_ends_with_an_older_peers_set() {
    let own = set(A, 10.0, 3.0, &[at(0.0)]);
    let peer = set(B, 8.5, 3.0, &[at(0.0)]);
    // The paper's minimum over the checker's own stamp gives 11.994, long after b's set is over.
    let verdict = global::check(now(10.01, 3.0), &both_east(), &[&own, &peer]);
    assert_eq!(verdict, safe(10.494, Limit::SetEnds(B)));
}

#[test]
fn distance_is_between_boxes_not_corners_and_not_squared() {
    let cases = [
        ("a cross, with all corners far apart", [-1.0, 1.0, -500.0, 500.0], 0.0),
        ("face to face", [0.0, 1.0, 51.0, 52.0], 50.0),
        ("corner to corner", [530.0, 600.0, 41.0, 90.0], 50.0),
        ("exactly the safe distance", [0.0, 1.0, 101.0, 102.0], 100.0),
        ("just beyond it", [0.0, 1.0, 101.001, 102.0], 100.001),
    ];
    let own = set(A, 0.0, 3.0, &[[-500.0, 500.0, -1.0, 1.0]]);
    for (case, other, expected) in cases {
        let (verdict, gap) =
            collision::check(now(0.0, 3.0), APART, &own, &set(B, 0.0, 3.0, &[other]));
        let distance = gap.unwrap().distance;
        assert!(distance <= expected && expected - distance < 1e-9, "{case}: {distance}");
        assert_eq!(matches!(verdict, Verdict::Safe { .. }), expected > 100.0, "{case}");
    }
}

#[test]
fn tubes_prove_passing_one_spot_at_different_times_until_clock_error_blurs_them() {
    let verdicts = |bound_ms| {
        let own = set(A, 0.0, bound_ms, &[at(1000.0), at(0.0), at(0.0), at(0.0)]);
        let peer = set(B, 0.0, bound_ms, &[at(500.0), at(500.0), at(500.0), at(1000.0)]);
        let now = now(0.0, bound_ms);
        [
            collision::check(now, APART, &own, &peer).0,
            global::check(now, &both_east(), &[&own, &peer]),
        ]
    };
    // a leaves the spot at 0.5 s and b comes at 1.5 s: δi + δj must be under 1 s.
    assert_eq!(verdicts(499.0), [safe(1.002, Limit::SetEnds(A)); 2]);
    assert_eq!(verdicts(500.0), [safe(0.5, Limit::Conflict); 2]);
}

#[test]
fn safety_ends_at_the_first_moment_that_cannot_be_proved() {
    let own = set(A, 0.0, 3.0, &[at(1000.0); 4]);
    let peer = set(B, 0.1, 7.0, &[at(500.0), at(500.0), at(950.0), at(950.0)]);
    let verdicts = |now| {
        [
            collision::check(now, APART, &own, &peer).0,
            global::check(now, &both_east(), &[&own, &peer]),
        ]
    };
    assert_eq!(verdicts(now(0.2, 3.0)), [safe(1.09, Limit::Conflict); 2]);
    assert_eq!(verdicts(now(1.09, 3.0)), [Verdict::Uncertain(Doubt::Conflict); 2]);
}

#[test]
fn a_conflict_counts_until_it_is_surely_past() {
    let own = set(A, 0.0, 3.0, &[at(1000.0); 2]);
    let peer = set(B, 0.0, 7.0, &[at(950.0), at(0.0)]);
    let verdicts = |now| {
        [
            collision::check(now, APART, &own, &peer).0,
            global::check(now, &both_east(), &[&own, &peer]),
        ]
    };
    assert_eq!(verdicts(now(1.01, 3.0)), [Verdict::Uncertain(Doubt::Conflict); 2]);
    assert_eq!(verdicts(now(1.010_001, 3.0)), [safe(1.99, Limit::SetEnds(B)); 2]);
}

#[test]
fn one_held_set_makes_the_verdict_conditional() {
    let own = set(A, 0.0, 3.0, &[at(0.0)]);
    let peer = ReachSet { assume: Assume::Held, ..set(B, 0.0, 3.0, &[at(500.0)]) };
    let (verdict, _) = collision::check(now(0.0, 3.0), APART, &own, &peer);
    assert!(matches!(verdict, Verdict::Safe { if_held: true, .. }));
}
