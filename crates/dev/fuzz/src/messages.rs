//! Reach sets as peers send them. An input is a message without its checksum.

use std::rc::Rc;

use reachbox_agent::{
    Agent, AgentId, Config, LocalTime, Malformed, Model, Peer, Property, ReachSet, Receipt, Rule,
    RuleId, Side, Span, Term, Tick, Traffic,
};
use reachbox_reach::{HalfSpace, Interval, Polytope, WorkBudget};

const RECEIVER: AgentId = AgentId(0);
const NOW: LocalTime = LocalTime::from_secs(1.5);

/// A set that is accepted is well formed, survives being sent on, and can be checked by an agent.
pub fn check(body: &[u8]) -> bool {
    let checksum = crc32fast::hash(body);
    let sealed = |checksum: u32| [body, &checksum.to_le_bytes()].concat();
    assert_eq!(ReachSet::decode(&sealed(checksum ^ 1)), Err(Malformed::Damaged));
    let Ok(set) = ReachSet::decode(&sealed(checksum)) else { return false };

    check_shape(&set);
    assert_eq!(ReachSet::decode(&set.encode()).as_ref(), Ok(&set));
    if set.id.agent != RECEIVER {
        check_receipt(&set, Traffic::Plain);
        check_receipt(&set, Traffic::Tiered);
    }
    true
}

/// The slices follow each other from time zero, and bound the same states finitely.
fn check_shape(set: &ReachSet) {
    let hull = set.hull();
    assert!(hull.iter().all(|bounds| bounds.is_finite()));
    assert_eq!(set.slices[0].from, Span::ZERO);
    assert!(set.slices.windows(2).all(|pair| pair[0].to == pair[1].from));
    assert!(set.slices.iter().all(|slice| slice.from < slice.to));
    assert!(set.slices.iter().all(|slice| slice.bounds.len() == hull.len()));
}

/// An agent takes the set once, proves nothing from one that it distrusts, and lets no verdict linger.
fn check_receipt(set: &ReachSet, traffic: Traffic) {
    let mut agent = receiver_of(set, traffic);
    let receipt = agent.handle_set(NOW, set.clone());
    assert_ne!(receipt, Receipt::Ignored);
    assert_eq!(agent.handle_set(NOW, set.clone()), Receipt::Ignored);
    agent.handle_period(NOW);
    assert!(agent.subscriptions(NOW).iter().all(|&(peer, _)| peer == set.id.agent));

    for until in agent.poll_findings().filter_map(|finding| finding.verdict.until()) {
        assert_eq!(receipt, Receipt::Taken);
        assert!(until > NOW);
        assert!(traffic.promises_speeds() || until <= set.start + set.horizon());
    }
    if let Some(timeout) = agent.poll_timeout() {
        agent.handle_timeout(timeout);
        assert!(agent.poll_timeout().is_none_or(|next| next > timeout));
    }
}

/// A quadcopter that hovers at the origin, and whose one peer is the set's sender.
fn receiver_of(set: &ReachSet, traffic: Traffic) -> Agent {
    let model = Model::quadcopter(20f64.to_radians());
    let sender = Peer::new(set.id.agent, set.hull().len(), 15.0);
    let fleet = [Peer::new(RECEIVER, 4, 15.0), sender].into_iter().collect();
    let mut config = Config::new(RECEIVER, model, fleet, 50.0);
    config.traffic = traffic;
    // A tiered agent drops the boxes of a distant peer only if they share no rule.
    if traffic.everyone_hears_every_set() {
        config.rules.push(stays_west_of(sender.id, &config.model));
    }
    let mut agent = Agent::new(config);
    let tick = Tick::new(7, NOW, &[0.0; 4], &[0.0; 2]);
    agent.compute_set(&tick, &mut WorkBudget::from_ms(0.05)).expect("hovering is easy to bound");
    agent
}

/// The global rule that `peer.x - receiver.x <= 0` is unsafe.
fn stays_west_of(peer: AgentId, model: &Model) -> Rule {
    let cast = vec![peer, RECEIVER];
    let terms = [0, 1].map(|role| Term { role, state: "x".into() }).into();
    let factors = vec![(0, Interval::point(1.0)), (1, Interval::point(-1.0))];
    let face = HalfSpace { terms: factors, bound: Interval::point(0.0), strict: false };
    let polytope = Polytope::new(vec![face]);
    let property = Property::new(RuleId(1), "order".into(), cast, terms, polytope, Side::Inside);
    Rule::new(&Rc::new(property), &[model, model]).expect("a quadcopter has an x")
}
