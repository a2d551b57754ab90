//! Two agents stepped by hand through messages that are late, repeated, reordered or missing.

use reachbox_agent::*;
use reachbox_reach::{HalfSpace, Interval, Polytope, WorkBudget};

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

fn fleet(max_speed: f64) -> Roster {
    [A, B].map(|id| Peer::new(id, 4, max_speed)).into_iter().collect()
}

fn config(id: AgentId) -> Config {
    let mut config = Config::new(id, Model::quadcopter(20f64.to_radians()), fleet(15.0), 100.0);
    config.sensor.relative = 0.0;
    config
}

/// a's configuration, changed.
fn with(change: impl FnOnce(&mut Config)) -> Config {
    let mut config = config(A);
    change(&mut config);
    config
}

fn tick(number: u32, reading: [f64; 4]) -> Tick {
    let stamp = LocalTime::from_secs(0.2 * f64::from(number));
    Tick::new(number, stamp, &reading, &[0.0; 2])
}

fn agent_after(config: Config, tick: Tick) -> Agent {
    let mut agent = Agent::new(config);
    agent.compute_set(&tick, &mut WorkBudget::from_ms(10.0)).unwrap();
    agent
}

/// What b sends at a tick, hovering at `x`.
fn set_of_b(number: u32, x: f64) -> ReachSet {
    let tick = tick(number, [x, 0.0, 0.0, 0.0]);
    let mut b = Agent::new(config(B));
    ReachSet::decode(&b.compute_set(&tick, &mut WorkBudget::from_ms(10.0)).unwrap().encode())
        .unwrap()
}

/// Each new verdict, as the seconds at which it ends or its doubt.
fn verdicts(agent: &mut Agent) -> Vec<Result<f64, Doubt>> {
    let brief = |finding: Finding| match finding.verdict {
        Verdict::Safe { until, .. } => Ok(until.secs()),
        Verdict::Uncertain(doubt) => Err(doubt),
    };
    agent.poll_findings().map(brief).collect()
}

fn at(secs: f64) -> LocalTime {
    LocalTime::from_secs(secs)
}

#[test]
fn silence_is_uncertain_and_a_verdict_expires_aloud() {
    let mut a = agent_after(config(A), tick(5, [0.0; 4]));
    a.handle_period(at(1.0));
    assert_eq!(verdicts(&mut a), [Err(Doubt::NoSet(B))]);

    a.handle_set(at(1.1), set_of_b(4, 500.0));
    assert_eq!(verdicts(&mut a), [Ok(2.794)]);
    assert_eq!(a.poll_timeout(), Some(at(2.794)));

    a.handle_timeout(at(2.793));
    assert_eq!(verdicts(&mut a), []);
    a.handle_timeout(at(2.794));
    assert_eq!(verdicts(&mut a), [Err(Doubt::Expired(B))]);
    assert_eq!(a.poll_timeout(), None);
}

#[test]
fn repeats_older_sets_echoes_and_strangers_change_nothing() {
    let mut a = agent_after(config(A), tick(5, [0.0; 4]));
    assert_eq!(a.handle_set(at(1.0), set_of_b(4, 50.0)), Receipt::Taken);
    assert_eq!(verdicts(&mut a), [Err(Doubt::Conflict)]);

    let from = |agent| ReachSet { id: SetId { agent, tick: 5 }, ..set_of_b(5, 500.0) };
    let mut narrow = set_of_b(5, 500.0);
    narrow.slices.iter_mut().for_each(|slice| slice.bounds.truncate(2));
    for set in [narrow, set_of_b(4, 500.0), set_of_b(3, 500.0), from(A), from(AgentId(9))] {
        assert_eq!(a.handle_set(at(1.1), set), Receipt::Ignored);
    }
    a.handle_period(at(1.1));
    assert_eq!(verdicts(&mut a), [Err(Doubt::Conflict)]);
}

#[test]
fn a_set_that_arrives_after_its_end_proves_nothing() {
    let mut a = agent_after(config(A), tick(10, [0.0; 4]));
    a.handle_set(at(2.0), set_of_b(0, 500.0));
    assert_eq!(verdicts(&mut a), [Err(Doubt::Expired(B))]);
}

#[test]
fn a_set_from_the_future_is_never_trusted() {
    let mut a = agent_after(config(A), tick(5, [0.0; 4]));
    assert_eq!(a.handle_set(at(1.193), set_of_b(6, 500.0)), Receipt::FromTheFuture);
    a.handle_period(at(1.3));
    assert_eq!(verdicts(&mut a), [Err(Doubt::FromTheFuture(B)); 2]);

    a.handle_set(at(1.394), set_of_b(7, 500.0));
    assert_eq!(verdicts(&mut a), [Ok(2.994)], "δi + δj early is within the bounds");
}

#[test]
fn a_spent_budget_or_a_senseless_reading_gives_no_set_and_no_proof() {
    for (budget_ms, x) in [(0.0, 0.0), (10.0, f64::NAN), (10.0, f64::INFINITY)] {
        let mut a = agent_after(config(A), tick(0, [0.0; 4]));
        let tick = tick(1, [x, 0.0, 0.0, 0.0]);
        assert!(a.compute_set(&tick, &mut WorkBudget::from_ms(budget_ms)).is_none());
        a.handle_set(at(0.2), set_of_b(1, 500.0));
        assert!(matches!(verdicts(&mut a)[..], [Err(Doubt::Unfinished(_))]), "{budget_ms}, {x}");
    }
}

#[test]
fn an_edit_is_checked_at_once_under_the_new_rules_and_bound() {
    let mut a = agent_after(config(A), tick(5, [0.0; 4]));
    a.handle_set(at(1.0), set_of_b(4, 500.0));
    assert_eq!(verdicts(&mut a), [Ok(2.794)]);

    a.handle_config(at(1.0), with(|config| config.clock_bound = Span::from_ms(500.0)));
    assert_eq!(verdicts(&mut a), [Ok(2.297)]);

    let spacing = Spacing { id: RuleId(1), distance: 600.0 };
    a.handle_config(at(1.0), with(|config| config.spacing = spacing));
    assert_eq!(verdicts(&mut a), [Err(Doubt::Conflict)]);
}

/// a's verdict on a wall at `x`, from the origin at 10 m/s.
fn wall_verdict(x: f64, side: Side, assume: Assume, exchange: Exchange) -> Result<f64, Doubt> {
    let terms = vec![(0, Interval::point(1.0))];
    let west = HalfSpace { terms, bound: Interval::point(x), strict: false };
    let face = if side == Side::Inside { west.complement() } else { west };
    let wall = Property::new(
        RuleId(1),
        "wall".into(),
        Vec::new(),
        vec![Term { role: 0, state: "x".into() }],
        Polytope::new(vec![face]),
        side,
    );
    let wall = Rule::new(&wall.into(), &[&config(A).model]).unwrap();
    let config = with(|c| {
        (c.fleet, c.rules, c.assume, c.exchange) = (Roster::default(), vec![wall], assume, exchange)
    });
    let mut a = agent_after(config, tick(0, [0.0, 0.0, 10.0, 0.0]));
    a.handle_period(at(0.0));
    verdicts(&mut a)[0]
}

#[test]
fn local_verdicts_follow_assume_and_exchange() {
    use {Assume::*, Exchange::*};
    for side in [Side::Inside, Side::Outside] {
        // Coasting ends at x = 20. Full tilt after the first period ends at 25.8.
        assert_eq!(wall_verdict(27.0, side, Bounded, Hull), Ok(1.994));
        assert_eq!(wall_verdict(21.0, side, Held, Hull), Ok(1.994));
        assert_eq!(wall_verdict(21.0, side, Bounded, Hull), Err(Doubt::Conflict));
        // Full tilt meets x = 21 at 1.699 s.
        let until = wall_verdict(21.0, side, Bounded, Tube).unwrap();
        assert!((1.6..1.693).contains(&until), "{until}");
    }
}

/// Whether a, at rest, may set off from b, of which it has one set from `x` at time zero.
fn may_set_off(x: f64, now_s: f64, config: Config) -> bool {
    let Config { max_speed, period, sensor, .. } = config;
    let (start, waypoints, model) =
        (glam::DVec3::ZERO, Vec::from([glam::DVec3::NEG_X.into()]), config.model.clone());
    let mission = Mission {
        start,
        waypoints,
        arrival_radius: None,
        max_speed,
        heading: 0.0,
        model,
        laws: None,
        period,
        sensor,
    };
    let mut a = Agent::new(config);
    a.handle_set(at(now_s), set_of_b(0, x));
    let (input, _) =
        a.guard(at(now_s), &tick(0, [0.0; 4]).reading, &mission, &mut Autopilot::new(&mission));
    input[0] != 0.0
}

#[test]
fn a_guard_allows_for_the_age_of_its_news_and_for_both_clocks() {
    // a needs 0.4 s to move and stop. From rest, b covers 1.9·t² metres: 11 m in 2.4 s, 22 m in 3.4 s.
    for (now_s, bound_ms, needed) in [(2.0, 3.0, 111.0), (3.0, 3.0, 122.0), (2.0, 1000.0, 122.0)] {
        let config = || with(|config| config.clock_bound = Span::from_ms(bound_ms));
        assert_eq!(
            [-1.0, 1.0].map(|more| may_set_off(needed + more, now_s, config())),
            [false, true]
        );
    }
}

#[test]
fn a_guard_does_not_trust_news_from_before_a_speed_limit_was_raised() {
    let raised = with(|config| config.fleet = fleet(50.0));
    assert!(may_set_off(900.0, 1.0, config(A)) && !may_set_off(900.0, 1.0, raised));
}

fn tiered(bound_ms: f64) -> Config {
    with(|config| (config.traffic, config.clock_bound) = (Traffic::Tiered, Span::from_ms(bound_ms)))
}

#[test]
fn distant_agents_are_safe_for_as_long_as_their_speed_limits_keep_them_apart() {
    // 600 m to spare at 30 m/s is 20 s, from the mean of the earliest that the two ticks can have
    // been. Then a's clock may read δ less. Rounding outward, to `f32` on the wire, takes 3 µs.
    for (bound_ms, until_s) in [(3.0, 20.893_997), (503.0, 20.143_997)] {
        let mut a = agent_after(tiered(bound_ms), tick(5, [0.0; 4]));
        a.handle_set(at(1.1), set_of_b(4, 700.0));
        assert_eq!(verdicts(&mut a), [Ok(until_s)]);
        assert_eq!(a.subscriptions(at(1.1)), [(B, Tier::Far)]);
        a.handle_timeout(at(until_s));
        assert_eq!(verdicts(&mut a), [Err(Doubt::Expired(B))]);
        assert_eq!(a.subscriptions(at(until_s)), [(B, Tier::Close)]);
    }
}

#[test]
fn close_agents_in_a_large_fleet_are_still_proved_by_their_boxes() {
    let mut a = agent_after(tiered(3.0), tick(5, [0.0; 4]));
    a.handle_set(at(1.1), set_of_b(4, 120.0));
    assert_eq!(verdicts(&mut a), [Ok(2.794)]);
    assert_eq!(a.subscriptions(at(1.1)), [(B, Tier::Close)]);
}

#[test]
fn silence_is_no_evidence_of_distance() {
    let mut a = agent_after(tiered(3.0), tick(0, [0.0; 4]));
    for number in 1..200 {
        let tick = tick(number, [0.0; 4]);
        a.compute_set(&tick, &mut WorkBudget::from_ms(10.0));
        a.handle_period(tick.stamp);
    }
    assert_eq!(verdicts(&mut a), [Err(Doubt::NoSet(B))]);
    assert_eq!(a.subscriptions(at(40.0)), [(B, Tier::Close)]);
}

#[test]
fn each_tier_comes_round_in_its_time_though_ticks_are_missed() {
    let mut b = Agent::new(with(|config| (config.traffic, config.id) = (Traffic::Tiered, B)));
    let mut last = [0; 4];
    for number in (0..600).step_by(3) {
        b.compute_set(&tick(number, [0.0; 4]), &mut WorkBudget::from_ms(10.0));
        last[..=b.audience() as usize].fill(number);
        assert!(last.iter().zip([1, 8, 32, 128]).all(|(last, ticks)| number - last < ticks));
    }
    assert!(last[3] < last[0]);
}

#[test]
fn a_senseless_config_or_tick_proves_nothing() {
    let spoilers: [fn(&mut Config); 5] = [
        |config| config.spacing.distance = f64::NAN,
        |config| config.clock_bound = Span::from_ms(-1.0),
        |config| config.sensor.absolute = -1.0,
        |config| config.sensor.relative = 1.0,
        |config| config.horizon = Span::ZERO,
    ];
    for spoil in spoilers {
        let mut a = agent_after(config(A), tick(5, [0.0; 4]));
        a.handle_set(at(1.0), set_of_b(4, 50.0));
        a.handle_config(at(1.0), with(spoil));
        assert!(a.compute_set(&tick(6, [0.0; 4]), &mut WorkBudget::from_ms(10.0)).is_none());
        a.handle_set(at(1.2), set_of_b(5, 500.0));
        assert!(verdicts(&mut a).iter().all(Result::is_err));
    }
    let short = Tick::new(0, at(0.0), &[0.0; 2], &[0.0; 2]);
    assert!(Agent::new(config(A)).compute_set(&short, &mut WorkBudget::from_ms(10.0)).is_none());
}
