//! What each kind of scheduled fault does.

use reachbox_agent::{AgentId, Receipt};
use reachbox_scenario::{AgentSpec, BuiltIn, FaultKind, FaultSpec, Scenario};
use reachbox_sim::{Event, Fate, Incident, Plan, Premise, Run, Summary};

/// Three drones hover for 6 s, with a fault from 2 s to 4 s: ten messages on each link.
fn hover(kind: FaultKind, agents: &str, amount: Option<f64>) -> (Vec<(AgentId, Event)>, Summary) {
    let mut scenario = Scenario::default();
    scenario.duration_s = 6.0;
    scenario.agents = [("a", 0.0), ("b", 400.0), ("c", 800.0)]
        .map(|(name, x)| AgentSpec::new(name, [x, 0.0]))
        .into();
    scenario.faults =
        vec![FaultSpec::new(kind, 2.0, Some(2.0), agents.chars().map(String::from).collect())];
    scenario.faults[0].amount = amount;
    let mut run = Run::new(&Plan::new(&scenario).unwrap());
    (run.by_ref().flat_map(|frame| frame.events).collect(), run.summary())
}

/// How many messages met a fate on the links ab, ac, ba, bc, ca and cb.
fn links(events: &[(AgentId, Event)], fate: Fate) -> [usize; 6] {
    [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)].map(|(from, to)| {
        let on_link = |(agent, event): &&(AgentId, Event)| {
            matches!(event, Event::Heard(d) if (d.set.agent.0, agent.0, d.fate) == (from, to, fate))
        };
        events.iter().filter(on_link).count()
    })
}

#[test]
fn each_network_fault_strikes_the_links_that_it_should() {
    let ignored = Fate::Read(Receipt::Ignored);
    for (kind, agents, amount, fate, expected) in [
        (FaultKind::Cut, "ab", None, Fate::Lost, [10, 0, 10, 0, 0, 0]),
        (FaultKind::Partition, "ab", None, Fate::Lost, [0, 10, 0, 10, 10, 10]),
        (FaultKind::Silence, "a", None, Fate::Lost, [10, 10, 0, 0, 0, 0]),
        (FaultKind::Loss, "a", Some(1.0), Fate::Lost, [10, 10, 10, 0, 10, 0]),
        (FaultKind::Repeat, "", None, ignored, [10; 6]),
        (FaultKind::ClockStep, "a", None, Fate::Read(Receipt::FromTheFuture), [10, 10, 0, 0, 0, 0]),
        (FaultKind::Crash, "a", None, Fate::Lost, [0, 0, 10, 0, 10, 0]),
    ] {
        assert_eq!(links(&hover(kind, agents, amount).0, fate), expected, "{kind:?}");
    }
    let overtaken = links(&hover(FaultKind::Reorder, "a", None).0, ignored);
    assert_eq!(overtaken.map(|count| count > 0), [true, true, true, false, true, false]);
}

#[test]
fn a_crashed_verifier_is_late_and_silent_and_then_rejoins() {
    let (events, summary) = hover(FaultKind::Crash, "a", None);
    let claims = events.iter().filter_map(|(agent, event)| match event {
        Event::Claimed(claim) if agent.0 == 0 => Some(claim),
        _ => None,
    });
    let claims: Vec<_> = claims.collect();
    assert_eq!(summary.periods.late, 10);
    assert!(
        !claims.iter().any(|claim| (2.0..4.0).contains(&claim.at.secs()))
            && claims.last().unwrap().is_safe()
    );
}

#[test]
fn a_sensor_or_clock_outside_its_bound_is_blamed_and_a_step_within_it_is_harmless() {
    let blamed = |kind, amount, bound_ms| {
        let mut scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
        scenario.faults = vec![FaultSpec::new(kind, 14.0, Some(3.0), vec!["a".into()])];
        (scenario.faults[0].amount, scenario.agents[0].clock.bound_ms) = (Some(amount), bound_ms);
        let incidents = Run::new(&Plan::new(&scenario).unwrap()).flat_map(|frame| frame.incidents);
        let mut broken: Vec<_> = incidents
            .filter_map(|incident| {
                if let Incident::FalseClaim(claim) = incident { Some(claim.broken) } else { None }
            })
            .collect();
        broken.dedup();
        broken
    };
    assert_eq!(blamed(FaultKind::Sensor, -50.0, 3.0), [[Premise::Sensor(AgentId(0))]]);
    assert_eq!(blamed(FaultKind::ClockStep, -700.0, 3.0), [[Premise::Clock(AgentId(0))]]);
    assert!(blamed(FaultKind::ClockStep, -700.0, 700.0).is_empty());
}
