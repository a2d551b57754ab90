//! Honest mistakes of a program that drives an agent. None may lead to a wrong `safe`.

use std::rc::Rc;

use reachbox_agent::*;
use reachbox_reach::{HalfSpace, Interval, Polytope, WorkBudget};

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

/// A cart on a line, which accelerates by up to `push`. Its last two states are `v` and `load`,
/// in either order.
fn cart(push: f64, order: [&str; 2]) -> Model {
    let state = |name: &str| {
        let rate = match name {
            "x" => "v",
            "v" => "u",
            _ => "0",
        };
        StateDef { name: name.into(), rate: rate.into(), initial: 0.0 }
    };
    let states = ["x", "y", order[0], order[1]].map(state).into();
    let inputs = vec![Bounded { name: "u".into(), limits: [-push, push] }];
    Model::new("cart", states, inputs, Driver::Laws(vec!["0".into()]))
}

fn usual_cart() -> Model {
    cart(1.0, ["v", "load"])
}

/// The rule that a state stays below a bound.
fn below(id: u32, cast: &[AgentId], term: (usize, &str), bound: f64, models: &[&Model]) -> Rule {
    let terms = vec![(0, Interval::point(-1.0))];
    let above = HalfSpace { terms, bound: Interval::point(-bound), strict: false };
    let term = Term { role: term.0, state: term.1.into() };
    let polytope = Polytope::new(vec![above]);
    let property =
        Property::new(RuleId(id), "limit".into(), cast.into(), vec![term], polytope, Side::Inside);
    Rule::new(&Rc::new(property), models).unwrap()
}

fn speed_below(id: u32, bound: f64) -> Rule {
    below(id, &[], (0, "v"), bound, &[&usual_cart()])
}

fn config(rules: Vec<Rule>) -> Config {
    let mut config = Config::new(A, usual_cart(), Roster::default(), 10.0);
    config.sensor.relative = 0.0;
    config.rules = rules;
    config
}

fn at(secs: f64) -> LocalTime {
    LocalTime::from_secs(secs)
}

fn at_rest(number: u32, stamp: LocalTime, input: f64) -> Tick {
    Tick::new(number, stamp, &[0.0; 4], &[input])
}

fn compute(agent: &mut Agent, tick: &Tick) -> Option<ReachSet> {
    agent.compute_set(tick, &mut WorkBudget::from_ms(10.0)).cloned()
}

/// Each new verdict, as the seconds at which it ends or its doubt.
fn verdicts(agent: &mut Agent) -> Vec<Result<f64, Doubt>> {
    let brief = |finding: Finding| match finding.verdict {
        Verdict::Safe { until, .. } => Ok(until.secs()),
        Verdict::Uncertain(doubt) => Err(doubt),
    };
    agent.poll_findings().map(brief).collect()
}

/// The verdicts of one period.
fn period(agent: &mut Agent, tick: &Tick) -> Vec<Result<f64, Doubt>> {
    compute(agent, tick);
    agent.handle_period(tick.stamp);
    verdicts(agent)
}

fn first_verdicts(config: Config) -> Vec<Result<f64, Doubt>> {
    period(&mut Agent::new(config), &at_rest(0, at(0.0), 0.0))
}

/// How much speed the set of a braking cart allows it to gain: 2 m/s, less twice the time for
/// which the braking is taken to last.
fn gain(agent: &mut Agent, number: u32, secs: f64) -> f64 {
    let set = compute(agent, &at_rest(number, at(secs), -1.0)).unwrap();
    (set.hull()[2].hi() * 1e3).round() / 1e3
}

#[test]
fn an_early_tick_takes_back_what_was_proved_and_no_later_proof_counts_on_the_period() {
    let mut agent = Agent::new(config(vec![speed_below(1, 1.8)]));
    assert_eq!(period(&mut agent, &at_rest(0, at(0.0), -1.0)), [Ok(1.994)]);

    compute(&mut agent, &at_rest(1, at(0.01), -1.0));
    assert_eq!(verdicts(&mut agent), [Err(Doubt::EarlyTick)]);
    assert_eq!(agent.poll_timeout(), None);

    for number in 2..10 {
        let now_s = 0.01 * f64::from(number);
        let [Ok(until_s)] = period(&mut agent, &at_rest(number, at(now_s), -1.0))[..] else {
            panic!("what is true is still proved");
        };
        // A full push from now on reaches 1.8 m/s after 1.8 s.
        assert!((1.6..1.8).contains(&(until_s - now_s)), "{until_s}");
    }
}

#[test]
fn ticks_that_are_early_by_less_than_the_clock_bound_are_distrusted_and_then_found_out() {
    let mut config = config(vec![speed_below(1, 5.0)]);
    config.clock_bound = Span::from_ms(400.0);
    let mut agent = Agent::new(config);
    let mut told = Vec::new();
    for number in 0..20 {
        let expected = if number == 0 { 1.6 } else { 2.0 };
        assert_eq!(gain(&mut agent, number, 0.1 * f64::from(number)), expected);
        told.extend(verdicts(&mut agent).into_iter().map(|verdict| (number, verdict)));
    }
    assert_eq!(told, [(9, Err(Doubt::EarlyTick))]);
}

#[test]
fn ticks_that_are_late_missed_or_repeated_cost_nothing_and_a_slow_clock_little() {
    let mut agent = Agent::new(config(vec![speed_below(1, 5.0)]));
    for (number, secs) in [(0, 0.0), (0, 0.0), (1, 0.2), (4, 0.8), (5, 1.3)] {
        assert_eq!(gain(&mut agent, number, secs), 1.6);
    }
    assert_eq!(gain(&mut agent, 6, 1.499), 1.614);
    assert_eq!(verdicts(&mut agent), []);
}

#[test]
fn a_period_that_is_no_whole_number_of_microseconds_is_not_taken_for_broken() {
    let mut config = config(vec![speed_below(1, 5.0)]);
    config.period = Span::from_secs(1.0 / 60.0);
    config.clock_bound = Span::ZERO;
    let mut agent = Agent::new(config);
    for number in 0..200 {
        assert_eq!(gain(&mut agent, number, f64::from(number) / 60.0), 1.967);
    }
    assert_eq!(verdicts(&mut agent), []);
}

#[test]
fn two_rules_with_one_id_are_both_uncertain_and_leave_the_others_alone() {
    let rules = vec![speed_below(1, 5.0), speed_below(1, -1.0), speed_below(2, 5.0)];
    assert_eq!(first_verdicts(config(rules)), [Err(Doubt::SharedId(RuleId(1))), Ok(1.994)]);
    assert_eq!(first_verdicts(config(vec![speed_below(1, 5.0); 2])), [Ok(1.994)]);
}

#[test]
fn a_local_rule_made_for_another_model_is_uncertain_unless_it_reads_the_right_states() {
    let other = cart(1.0, ["load", "v"]);
    let rule = |state, bound| below(1, &[], (0, state), bound, &[&other]);
    assert_eq!(first_verdicts(config(vec![rule("v", 0.5)])), [Err(Doubt::WrongModel(RuleId(1)))]);
    assert_eq!(first_verdicts(config(vec![rule("x", 50.0)])), [Ok(1.994)]);

    let of_nobody = below(1, &[], (1, "v"), 5.0, &[&other, &other]);
    assert_eq!(first_verdicts(config(vec![of_nobody])), [Err(Doubt::WrongModel(RuleId(1)))]);
}

/// a's verdict on a rule about b, whose states are in the usual order, after `change` to b's set.
fn verdict_on_peer(rule: Rule, change: impl FnOnce(&mut ReachSet)) -> Result<f64, Doubt> {
    let [mut a, mut b] = [A, B].map(|id| {
        let mut config = config(vec![rule.clone()]);
        config.id = id;
        config.fleet = [A, B].into_iter().map(|id| Peer::new(id, 4, 15.0)).collect();
        Agent::new(config)
    });
    let tick = at_rest(0, at(0.0), 0.0);
    let mut set = ReachSet::decode(&compute(&mut b, &tick).unwrap().encode()).unwrap();
    change(&mut set);
    a.handle_set(at(0.0), set);
    verdicts(&mut a);
    period(&mut a, &tick)[0]
}

#[test]
fn a_global_rule_made_for_another_model_of_a_peer_is_uncertain() {
    let (usual, other) = (usual_cart(), cart(1.0, ["load", "v"]));
    let verdict = |state, bound, of_b| {
        verdict_on_peer(below(1, &[A, B], (1, state), bound, &[&usual, of_b]), |_| ())
    };
    assert_eq!(verdict("v", 0.5, &other), Err(Doubt::WrongModel(RuleId(1))));
    assert_eq!(verdict("v", 5.0, &usual), Ok(1.994));
    assert_eq!(verdict("x", 50.0, &other), Ok(1.994));
}

#[test]
fn a_set_that_was_put_together_wrongly_is_ignored() {
    let spoilers: [fn(&mut ReachSet); 5] = [
        |set| set.clock_bound = Span::from_ms(f64::NAN),
        |set| set.clock_bound = Span::from_ms(-50.0),
        |set| set.slices[9].to = Span::from_secs(f64::INFINITY),
        |set| drop(set.slices.remove(4)),
        |set| set.slices[4].bounds.truncate(1),
    ];
    for spoil in spoilers {
        let rule = below(1, &[A, B], (1, "v"), 5.0, &[&usual_cart(); 2]);
        assert_eq!(verdict_on_peer(rule, spoil), Err(Doubt::NoSet(B)));
    }
}

#[test]
fn a_changed_model_drops_the_old_set_and_is_used_for_the_next() {
    let mut agent = Agent::new(config(vec![speed_below(1, 5.0)]));
    assert_eq!(period(&mut agent, &at_rest(0, at(0.0), 0.0)), [Ok(1.994)]);

    let with_rate = |rate: &str| {
        let mut config = config(vec![speed_below(1, 5.0)]);
        Rc::make_mut(&mut config.model).states[2].rate = rate.into();
        config
    };
    agent.handle_config(at(0.1), with_rate("u + 10"));
    assert_eq!(verdicts(&mut agent), [Err(Doubt::NoSet(A))]);
    // It now passes 5 m/s within half a second.
    let until_s = period(&mut agent, &at_rest(1, at(0.2), 0.0))[0].unwrap();
    assert!((0.4..0.7).contains(&until_s), "{until_s}");

    agent.handle_config(at(0.3), with_rate("u +"));
    assert!(period(&mut agent, &at_rest(2, at(0.4), 0.0)).iter().all(Result::is_err));
}

#[test]
fn a_span_made_from_no_number_proves_nothing_whatever_is_done_to_it() {
    for ms in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300] {
        let (bad, other) = (Span::from_ms(ms), Span::from_secs(ms));
        let little = Span::from_ms(1.0);
        let derived = [
            bad,
            bad + little,
            little - bad,
            bad - other,
            bad * 2,
            bad / 2,
            bad.abs(),
            bad.max(little),
        ];
        for span in derived.into_iter().chain([Span::from_ms(bad.ms() / 2.0)]) {
            let places: [fn(&mut Config) -> &mut Span; 3] =
                [|c| &mut c.clock_bound, |c| &mut c.period, |c| &mut c.horizon];
            for place in places {
                let mut config = config(vec![speed_below(1, 5.0)]);
                *place(&mut config) = span;
                assert!(matches!(first_verdicts(config)[..], [Err(_)]), "{ms}: {span:?}");
            }
        }
    }
}

#[test]
fn a_clock_bound_so_large_that_a_sets_end_overflows_proves_nothing() {
    for micros in [i64::MAX / 4 * 3, i64::MAX - 1] {
        let mut config = config(vec![speed_below(1, 5.0)]);
        config.clock_bound = Span::from_micros(micros);
        assert_eq!(first_verdicts(config), [Err(Doubt::Expired(A))], "{micros}");
    }
}

#[test]
fn a_stamp_or_a_time_that_is_no_number_or_in_another_unit_proves_nothing() {
    for (stamp_s, now_s) in [(f64::NAN, 0.0), (0.0, f64::NAN), (f64::NAN, f64::NAN), (200.0, 0.2)] {
        let mut agent = Agent::new(config(vec![speed_below(1, 5.0)]));
        compute(&mut agent, &at_rest(0, at(stamp_s), 0.0));
        agent.handle_period(at(now_s));
        assert!(matches!(verdicts(&mut agent)[..], [Err(_)]), "{stamp_s}, {now_s}");
    }
}

#[test]
fn an_input_beyond_the_limits_shows_that_they_are_no_limits() {
    let verdict = |input| {
        let mut agent = Agent::new(config(vec![speed_below(1, 50.0)]));
        period(&mut agent, &at_rest(0, at(0.0), input))[0].is_ok()
    };
    assert_eq!([1.0, 1.000_000_1, 20.0, f64::NAN].map(verdict), [true, true, false, false]);
}
