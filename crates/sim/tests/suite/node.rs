//! One node and its referee under what only a live run does: late wakes, noise and edits.

use reachbox_agent::{
    AgentId, Finding, Limit, LocalTime, Malformed, Receipt, SetId, Subject, Tier, Verdict,
};
use reachbox_reach::{Budget, WorkBudget};
use reachbox_scenario::{AgentSpec, Region, Scenario};
use reachbox_sim::*;

#[derive(Default)]
struct Bench {
    now: GlobalTime,
    sent: Vec<Envelope>,
    events: Vec<Event>,
}

impl Host for Bench {
    fn now(&self) -> GlobalTime {
        self.now
    }
    fn budget(&self, ms: f64) -> impl Budget + use<> {
        WorkBudget::from_ms(ms)
    }
    fn broadcast(&mut self, envelope: Envelope, _: Tier) {
        self.sent.push(envelope);
    }
    fn listen(&mut self, _: AgentId, _: Tier) {}
    fn report(&mut self, event: Event) {
        self.events.push(event);
    }
}

fn at(secs: f64) -> GlobalTime {
    GlobalTime::from_secs(secs)
}

/// a passes x = 10 after about 2.4 s, and b hovers far off.
fn scenario() -> Scenario {
    let mut scenario = Scenario::default();
    scenario.agents = vec![AgentSpec::new("a", [0.0, 0.0]), AgentSpec::new("b", [0.0, 500.0])];
    scenario.agents[0].waypoints = vec![[300.0, 0.0].into()];
    scenario.unsafe_sets = vec![Region::new("east", vec!["x >= 10".into()])];
    scenario
}

fn woken(plan: &Plan, index: usize, now: GlobalTime) -> (Node, Bench) {
    let member = &plan.members[index];
    let mut node = Node::new(plan.brief(member), Vehicle::new(member, GlobalTime::ZERO));
    let mut bench = Bench { now, ..Bench::default() };
    node.handle_wake(plan.end, &mut bench);
    (node, bench)
}

#[test]
fn a_node_that_wakes_late_flies_the_same_path_and_counts_what_it_missed() {
    let plan = Plan::new(&scenario()).unwrap();
    let (node, bench) = woken(&plan, 0, at(1.05));
    let mut referee = Referee::new(&plan, GlobalTime::ZERO);
    bench.events.iter().for_each(|event| referee.handle_event(node.id(), event));
    let periods = referee.summary().periods;
    assert_eq!((periods.total, periods.late, bench.sent.len()), (6, 5, 1));

    let on_time = Run::new(&plan).find(|frame| frame.at == at(1.1)).unwrap();
    assert_eq!(node.vehicle().leg.state_at(at(1.1)), on_time.states[0].1);
}

#[test]
fn a_verdict_expires_on_time_at_a_node_that_wakes_late() {
    let plan = Plan::new(&scenario()).unwrap();
    let (mut node, mut bench) = woken(&plan, 1, at(0.0));
    node.handle_envelope(&woken(&plan, 0, at(0.0)).1.sent[0], &mut bench);
    bench.now = at(5.0);
    node.handle_wake(plan.end, &mut bench);
    let first_doubt = bench.events.iter().find_map(|event| match event {
        Event::Claimed(claim) if matches!(claim.finding.subject, Subject::Local(_)) => {
            Some(claim.at).filter(|_| !claim.is_safe())
        }
        _ => None,
    });
    assert_eq!(first_doubt, Some(at(1.994)));
}

#[test]
fn a_message_from_a_worker_that_runs_ahead_waits_until_it_has_left() {
    let plan = Plan::new(&scenario()).unwrap();
    let (mut node, mut bench) = woken(&plan, 0, at(0.0));
    node.handle_envelope(&woken(&plan, 1, at(3.0)).1.sent[0], &mut bench);
    let mut heard_by = |secs| {
        bench.now = at(secs);
        node.handle_wake(plan.end, &mut bench);
        bench.events.iter().any(|event| matches!(event, Event::Heard(_)))
    };
    assert_eq!([heard_by(3.0), heard_by(3.01)], [false, true]);
}

#[test]
fn noise_on_the_link_is_reported_and_proves_nothing() {
    let plan = Plan::new(&scenario()).unwrap();
    let (mut node, mut bench) = woken(&plan, 0, at(0.0));
    let good = woken(&plan, 1, at(0.0)).1.sent.remove(0);
    let mut deliver = |envelope: &Envelope| {
        bench.events.clear();
        node.handle_envelope(envelope, &mut bench);
        bench.now = bench.now + reachbox_agent::Span::from_ms(10.0);
        node.handle_wake(plan.end, &mut bench);
        let Event::Heard(delivery) = bench.events[0] else { panic!("{:?}", bench.events) };
        (delivery.fate, bench.events.len() - 1)
    };
    let cut = Envelope { bytes: good.bytes[..40].to_vec().into(), ..good.clone() };
    assert_eq!(deliver(&cut), (Fate::Malformed(Malformed::Damaged), 0));
    assert_eq!(deliver(&good), (Fate::Read(Receipt::Taken), 1));
    assert_eq!(deliver(&good), (Fate::Read(Receipt::Ignored), 0));
}

#[test]
fn an_edit_keeps_the_ids_of_what_it_leaves_alone() {
    let mut scenario = scenario();
    let plan = Plan::new(&scenario).unwrap();
    let ids = |plan: &Plan| {
        [plan.members[0].id.0, plan.members[1].id.0, plan.properties[0].id.0, plan.spacing.id.0]
    };
    let kept = |scenario: &Scenario| {
        let revised = ids(&plan.revised(scenario).unwrap());
        std::array::from_fn::<_, 4, _>(|i| revised[i] == ids(&plan)[i])
    };
    scenario.agents[0].waypoints.clear();
    scenario.agents[0].clock.bound_ms = 50.0;
    assert_eq!(kept(&scenario), [true; 4]);
    scenario.agents[1].max_tilt_deg = 40.0;
    scenario.safe_distance = 10.0;
    assert_eq!(kept(&scenario), [true, false, true, false]);
    scenario.agents[0].start = [1.0, 0.0].into();
    scenario.unsafe_sets[0].when = vec!["x >= 11".into()];
    assert_eq!(kept(&scenario), [false; 4]);
}

#[test]
fn a_claim_is_judged_under_the_rule_that_it_was_made_under() {
    let mut scenario = scenario();
    let plan = Plan::new(&scenario).unwrap();
    scenario.unsafe_sets[0].when = vec!["x >= 1000".into()];
    let revised = plan.revised(&scenario).unwrap();
    let a = AgentId(0);

    let judge = |plan_claimed: &Plan, until_s| {
        let mut referee = Referee::new(&plan, GlobalTime::ZERO);
        referee.handle_plan(&revised, at(1.0));
        let until = LocalTime::from_secs(until_s);
        let finding = Finding {
            subject: Subject::Local(plan_claimed.properties[0].id),
            verdict: Verdict::Safe { until, limit: Limit::Conflict, if_held: false },
            sets: [SetId { agent: a, tick: 5 }][..].into(),
            gap: None,
        };
        let claim = Claim {
            at: at(1.0),
            reading: LocalTime::from_secs(1.0),
            until: at(until_s),
            clock_bound: plan.members[0].clock.bound,
            safe_distance: 0.0,
            clock_kept: true,
            finding,
        };
        woken(&plan, 0, at(5.0))
            .1
            .events
            .iter()
            .filter(|e| matches!(e, Event::Flew { .. }))
            .for_each(|e| referee.handle_event(a, e));
        referee.handle_event(a, &Event::Claimed(claim));
        referee.judge_until(at(5.0));
        let findings = referee.summary().referee;
        (findings.false_claims, findings.violations)
    };
    // From rest at 3.5705 m/s², x = 10 falls at 2.3667 s, between two ticks and two frames.
    assert_eq!(judge(&plan, 2.366), (0, 0));
    assert_eq!(judge(&plan, 2.368), (1, 0));
    assert_eq!(judge(&revised, 4.0), (0, 0));
}
