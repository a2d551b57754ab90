//! A program written against the library's first release, b4fb296.
//!
//! Never edit this file. If it stops compiling or passing, the library has broken its promise. It
//! spells out every exhaustive struct and enum, so a new field or variant breaks it too.

// A later toolchain's taste must not force an edit.
#![allow(warnings, clippy::all)]

use std::rc::Rc;

use reachbox_agent as agent;
use reachbox_agent::{
    Agent, AgentId, Assume, Bounded, Config, Doubt, Driver, Exchange, Finding, Gap, Instant, Limit,
    Local, LocalTime, Malformed, Model, Peer, Property, ReachSet, Receipt, Roster, Rule, RuleId,
    SensorBound, SetId, Side, Slice, Spacing, Span, State, StateDef, Subject, Term, Tick, Verdict,
};
use reachbox_reach::{
    Budget, Constraint, Formulas, HalfSpace, Interval, Method, ParseError, Pass, Phase, Polytope,
    Problem, RateError, Settings, Shortfall, Step, System, TimeBudget, Tube, Variable, WorkBudget,
    reach,
};

fn near(range: Interval, lo: f64, hi: f64, slack: f64) -> bool {
    range.lo() <= lo && hi <= range.hi() && range.width() <= hi - lo + slack
}

#[test]
fn intervals() {
    const UNIT: Interval = Interval::new(0.0, 1.0);
    let two = Interval::point(2.0);
    assert_eq!((UNIT.lo(), UNIT.hi(), UNIT.mid(), UNIT.width()), (0.0, 1.0, 0.5, 1.0));
    assert!(UNIT.contains(0.5) && UNIT.is_finite() && !Interval::ENTIRE.is_finite());
    assert_eq!(Interval::default(), Interval::point(0.0));
    assert_eq!(UNIT.hull(two), Interval::new(0.0, 2.0));
    assert_eq!([UNIT.min(two), UNIT.max(two), (-UNIT).abs()], [UNIT, two, UNIT]);
    assert_eq!(two / Interval::new(-1.0, 1.0), Interval::ENTIRE);
    assert!(near((UNIT + two) * two - UNIT / two, 3.5, 6.0, 1e-12));
    for (range, value) in [
        (two.sqr(), 4.0),
        (two.sqrt(), 2f64.sqrt()),
        (two.exp(), 2f64.exp()),
        (two.log(), 2f64.ln()),
        (two.sin(), 2f64.sin()),
        (two.cos(), 2f64.cos()),
        (two.tan(), 2f64.tan()),
        (two.atan(), 2f64.atan()),
        (two.pow(Interval::point(10.0)), 1024.0),
        ("sin(pi/6)".parse().unwrap(), 0.5),
    ] {
        assert!(near(range, value, value, 1e-11));
    }
    let bytes = postcard::to_allocvec(&(0.0, 1.0)).unwrap();
    assert_eq!(postcard::from_bytes(&bytes), Ok(UNIT));
}

#[test]
fn expressions() {
    let chain: Vec<Constraint> = Constraint::parse("1 <= a.x < 3").unwrap();
    let Constraint { terms, bound, strict } = chain[1].clone();
    let (Variable { owner, name, span }, factor) = terms[0].clone();
    assert_eq!((owner.as_deref(), name.as_str(), span), (Some("a"), "x", 5..8));
    assert_eq!((factor.mid(), bound.mid(), strict), (1.0, 3.0, true));

    let fault = System::new(&["x", "v"], &[], &["v", "x + nope"]).unwrap_err();
    let shown: Box<dyn std::error::Error + Send + Sync> = fault.clone().into();
    let RateError { state, error: ParseError { span, message } } = fault;
    assert_eq!((state, span, shown.to_string()), (1, 4..8, message));

    // Names that a user declares stay theirs, whatever is built in later.
    let formulas = Formulas::new(&["t", "e", "ln", "or"], &["t + e*ln", "max(t, or)^2"]).unwrap();
    let mut values = [0.0; 2];
    formulas.evaluate(&[1.0, 2.0, 3.0, 4.0], &mut values);
    assert_eq!(values, [7.0, 16.0]);
}

struct Turns(u32);

impl Budget for Turns {
    fn spend(&mut self, _work: u32) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }
}

#[test]
fn reach_sets() {
    fn shared<T: Send + Sync + Clone>(_: &T) {}
    let system = System::new(&["x"], &["u"], &["u - x"]).unwrap();
    let (none, some) = ([Interval::point(0.0)], [Interval::new(0.0, 1.0)]);
    let phases = [Phase { until_s: 1.0, inputs: &none }, Phase { until_s: 2.0, inputs: &some }];
    let problem = Problem { system: &system, initial: &[Interval::point(1.0)], phases: &phases };
    let (least, most) = ((-2f64).exp(), (-2f64).exp() + 1.0 - (-1f64).exp());
    for method in [Method::default(), Method::Best, Method::FaceLifting, Method::Taylor] {
        let settings = Settings { method, tolerance: Settings::default().tolerance };
        let tube: Tube = reach(&problem, &settings, &mut WorkBudget::from_ms(20.0));
        shared(&(system.clone(), tube.clone()));
        assert_eq!((tube.shortfall(), tube.reached_s()), (None, 2.0));
        assert!(near(tube.final_bounds()[0], least, most, 1.5));
        assert!(near(tube.hull_between(0.0, 1.0).unwrap()[0], (-1f64).exp(), 1.0, 0.1));
        let Step { start_s, end_s, bounds } = tube.steps().next_back().unwrap();
        assert!(tube.steps().len() > 1 && start_s < end_s && bounds[0].contains(most));
        let Pass { method: _, step_s, steps, work, reached_s, final_bounds, .. } =
            tube.passes()[0].clone();
        assert!(step_s > 0.0 && steps > 0 && work > 0 && reached_s == 2.0);
        assert_eq!(final_bounds.len(), 1);
    }
    let shortfall = |problem: Problem, budget: &mut dyn Budget| {
        reach(&problem, &Settings::default(), budget).shortfall()
    };
    assert_eq!(shortfall(problem, &mut Turns(0)), Some(Shortfall::BudgetSpent));
    assert_eq!(shortfall(problem, &mut TimeBudget::new(0.0, || 0.0)), Some(Shortfall::BudgetSpent));
    let endless = Problem { initial: &[Interval::ENTIRE], ..problem };
    assert_eq!(shortfall(endless, &mut Turns(9)), Some(Shortfall::Unbounded));
    let empty = Problem { phases: &[], ..problem };
    assert_eq!(shortfall(empty, &mut Turns(9)), Some(Shortfall::InvalidProblem));
    assert!(!Shortfall::Undefined.to_string().is_empty());
}

/// Where the state in column 0 is at least `bound`.
fn at_least(bound: f64) -> Polytope {
    let terms = vec![(0, Interval::point(1.0))];
    let below = HalfSpace { terms, bound: Interval::point(bound), strict: true };
    Polytope::new(vec![below.complement()])
}

#[test]
fn polytopes() {
    assert!(at_least(2.0).misses(&[Interval::new(0.0, 1.0)]));
    assert!(!at_least(1.0).misses(&[Interval::new(0.0, 1.0)]));
    assert!(!at_least(1.0).half_spaces()[0].strict);
}

#[test]
fn times() {
    const TICK: Span = Span::from_ms(200.0);
    const START: Instant<Local> = LocalTime::from_secs(1.0);
    assert_eq!((TICK.micros(), TICK.ms(), TICK.secs()), (200_000, 200.0, 0.2));
    assert_eq!(TICK * 5 + Span::MICROSECOND - Span::from_micros(1), Span::from_secs(1.0));
    assert_eq!((Span::ZERO - TICK / 2).abs(), Span::from_ms(100.0));
    assert_eq!((START + TICK).secs(), 1.2);
    assert_eq!(START - TICK, LocalTime::after_zero(TICK * 4));
    assert_eq!(START - LocalTime::ZERO, START.since_zero());
}

fn cart() -> Model {
    let state =
        |name: &str, rate: &str| StateDef { name: name.into(), rate: rate.into(), initial: 0.0 };
    let states = vec![state("east", "v"), state("north", "0"), state("v", "gain*u + wind")];
    let inputs = vec![Bounded { name: "u".into(), limits: [-1.0, 1.0] }];
    let mut model = Model::new("cart", states, inputs, Driver::Laws(vec!["0".into()]));
    model.disturbances.push(Bounded { name: "wind".into(), limits: [0.0, 0.0] });
    model.parameters.push(("gain".into(), 1.0));
    model.heading = None;
    model
}

#[test]
fn models() {
    let models =
        [Model::quadcopter(0.3), Model::bicycle(2.0, 3.0, 0.5), Model::robot(2.0, 1.0), cart()];
    for (index, model) in models.iter().enumerate() {
        let (place, names) = match &model.driver {
            Driver::Quadcopter => (0, "x y vx vy"),
            Driver::Bicycle => (1, "x y heading v"),
            Driver::Robot => (2, "x y heading"),
            Driver::Laws(_) => (3, "east north v"),
        };
        assert_eq!(
            (index, model.state_names().collect::<Vec<_>>().join(" ")),
            (place, names.into())
        );
        assert!(
            model.compile_rates().is_ok() && !model.name.is_empty() && !model.inputs.is_empty()
        );
        assert_eq!((model.state_index("y"), model.state_index("q")), (Some(1), None));
    }
    let sensor =
        SensorBound { relative: 0.0, absolute: 1.0, absolute_speed: 0.5, absolute_heading: 0.1 };
    assert_eq!(sensor.parts(&models[1], 2), [0.1, 0.0]);
    assert!(near(sensor.enclose(&cart(), &[5.0, 0.0, 0.0])[0], 4.0, 6.0, 1e-9));
    assert_eq!(SensorBound::default().relative, 0.02);
}

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

fn rule(id: u32, cast: Vec<AgentId>, term: Term, bound: f64, models: &[&Model]) -> Rule {
    let property =
        Property::new(RuleId(id), "far".into(), cast, vec![term], at_least(bound), Side::Inside);
    assert!(property.id == RuleId(id) && property.name == "far" && property.terms.len() == 1);
    assert_eq!(property.polytope(), &at_least(bound));
    match (property.unsafe_side(), property.subject()) {
        (Side::Inside, Subject::Local(_)) => assert!(property.cast.is_empty()),
        (Side::Inside, Subject::Global(_)) => assert!(!property.cast.is_empty()),
        (Side::Outside, _) | (_, Subject::Collision { rule: _, peer: _ }) => {
            panic!("not as it was made")
        }
    }
    Rule::new(&Rc::new(property), models).unwrap()
}

fn config(id: AgentId) -> Config {
    let peers = [Peer::new(A, 3, 15.0), Peer::new(B, 4, 15.0)];
    let Peer { id: _, states: _, max_speed: _, .. } = peers[0];
    let fleet: Roster = peers.into_iter().collect();
    let models = [cart(), Model::quadcopter(0.3)];
    let mut config = Config::new(id, models[id.0 as usize].clone(), fleet, 10.0);
    config.sensor.relative = 0.0;
    config.spacing = Spacing { id: RuleId(0), distance: 50.0 };
    config.clock_bound = Span::from_ms(5.0);
    config.period = Span::from_ms(500.0);
    config.horizon = Span::from_secs(2.0);
    config.max_speed = 15.0;
    let (Assume::Bounded | Assume::Held) = config.assume;
    let (Exchange::Tube | Exchange::Hull) = config.exchange;
    let (agent::Method::Best | agent::Method::FaceLifting) = config.method;
    assert_eq!(Method::from(config.method), Method::Best);
    if id == A {
        config.rules = vec![
            // A rule may have the same number as the safe distance.
            rule(0, vec![], Term { role: 0, state: "v".into() }, 1.0, &[&models[0]]),
            rule(
                2,
                vec![A, B],
                Term { role: 1, state: "vx".into() },
                20.0,
                &[&models[0], &models[1]],
            ),
        ];
    }
    config
}

fn until(findings: &[Finding], subject: Subject) -> Result<f64, Doubt> {
    let finding = findings.iter().rfind(|finding| finding.subject == subject).unwrap();
    match finding.verdict {
        Verdict::Safe { until, limit: _, if_held } => {
            assert!(!if_held && finding.verdict.until() == Some(until));
            Ok(until.secs())
        }
        Verdict::Uncertain(doubt) => Err(doubt),
    }
}

#[test]
fn two_agents() {
    let apart = Subject::Collision { rule: RuleId(0), peer: B };
    let (slow, peer_slow) = (Subject::Local(RuleId(0)), Subject::Global(RuleId(2)));
    let (mut a, mut b) = (Agent::new(config(A)), Agent::new(config(B)));
    let budget = || WorkBudget::from_ms(10.0);
    for number in 0..3 {
        let now = LocalTime::ZERO + Span::from_ms(500.0) * i64::from(number);
        let tick = Tick::new(number, now, &[0.0, 0.0, 0.0], &[0.0]);
        let Tick { number: _, stamp: _, reading, input: _, .. } = tick;
        let reading: State = reading;
        assert_eq!(reading[..], [0.0; 3]);
        a.compute_set(&tick, &mut budget()).unwrap();
        a.handle_period(now);
        if number == 0 {
            assert_eq!(until(&Vec::from_iter(a.poll_findings()), apart), Err(Doubt::NoSet(B)));
        }

        let tick = Tick::new(number, now, &[200.0, 0.0, 0.0, 0.0], &[0.0, 0.0]);
        let bytes: Vec<u8> = b.compute_set(&tick, &mut budget()).unwrap().encode();
        assert_eq!(ReachSet::decode(&bytes[1..]), Err(Malformed::Damaged));
        let set = ReachSet::decode(&bytes).unwrap();
        let ReachSet { id, start, clock_bound, assume: _, slices, .. } = set.clone();
        let Slice { from, to, bounds } = slices[0].clone();
        assert_eq!((id, start), (SetId { agent: B, tick: number }, now));
        assert!(from < to && bounds[0].contains(200.0) && set.hull().len() == 4);
        assert_eq!(set.useful_until(clock_bound), now + set.horizon() - clock_bound * 2);
        assert_eq!(a.handle_set(now, set.clone()), Receipt::Taken);
        assert_eq!(a.handle_set(now, ReachSet { slices, ..set }), Receipt::Ignored);

        a.handle_period(now);
        let findings: Vec<Finding> = a.poll_findings().collect();
        let ahead = |subject| until(&findings, subject).unwrap() - now.secs();
        assert!((ahead(apart) - 1.99).abs() < 1e-9 && (ahead(peer_slow) - 1.99).abs() < 1e-9);
        // The input lasts for a period, and a full push then takes a second.
        assert!((1.3..1.5).contains(&ahead(slow)), "{}", ahead(slow));
        let Finding { subject: _, verdict, sets, gap } =
            findings.into_iter().rfind(|finding| finding.subject == apart).unwrap();
        let Gap { distance, slices: [_, _] } = gap.unwrap();
        assert!(sets.len() == 2 && (190.0..200.0).contains(&distance));
        assert!(matches!(verdict, Verdict::Safe { limit: Limit::SetEnds(_), .. }));
    }

    let mut wider = config(A);
    wider.spacing = Spacing { id: RuleId(3), distance: 500.0 };
    a.handle_config(LocalTime::from_secs(1.1), wider);
    let findings: Vec<Finding> = a.poll_findings().collect();
    assert_eq!(
        until(&findings, Subject::Collision { rule: RuleId(3), peer: B }),
        Err(Doubt::Conflict)
    );
    assert!(until(&findings, peer_slow).is_ok());

    assert!(a.poll_timeout() < Some(LocalTime::from_secs(3.0)));
    a.handle_timeout(LocalTime::from_secs(3.0));
    assert_eq!(until(&Vec::from_iter(a.poll_findings()), slow), Err(Doubt::Expired(A)));
    assert_eq!(a.poll_timeout(), None);
}
