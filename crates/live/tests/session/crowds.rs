//! Large fleets.

use super::*;

#[test]
fn a_shortlist_leaves_out_most_subjects_and_only_safe_ones() {
    let mut scenario = Layout::Random.scenario(30, 1);
    scenario.network.loss = 0.3;
    let mut rig = Rig::of(scenario);
    let (mut listed, mut doubts) = (0, 0);
    for _ in 0..100 {
        rig.wait(0.3);
        let (at, session) = (rig.now(), &rig.session);
        for agent in (0..30).map(AgentId) {
            let list = session.shortlist(agent, at);
            listed += list.len();
            for subject in session.plan().subjects(agent) {
                let is_safe =
                    matches!(session.history().standing(agent, subject, at), Standing::Safe(_));
                doubts += usize::from(!is_safe);
                assert!(is_safe || list.contains(&subject));
            }
        }
    }
    assert!(doubts > 0 && listed < 100 * 30 * 29 / 4, "{doubts}, {listed}");
}

#[test]
fn an_edit_is_told_only_to_the_workers_that_it_concerns() {
    let mut rig = Rig::of(Layout::Grid.scenario(30, 1));
    rig.wait(0.1);
    let mut told = |change: fn(&mut Scenario)| {
        rig.edit(change);
        rig.session.poll_actions().len()
    };
    assert_eq!(told(|scenario| scenario.agents[3].waypoints.clear()), 1);
    assert_eq!(told(|scenario| scenario.network.loss = 0.1), 30);
}

#[test]
fn a_speed_limit_raised_in_a_large_fleet_breaks_no_promise() {
    let mut scenario = Layout::Grid.scenario(30, 1);
    scenario
        .agents
        .iter_mut()
        .for_each(|agent| (agent.max_speed, agent.waypoints) = (5.0, Vec::new()));
    let mut rig = Rig::of(scenario);
    rig.wait(3.0);
    assert!(rig.clear_for(B, A) > Some(Span::from_secs(20.0)));
    rig.edit(|scenario| {
        (scenario.agents[0].max_speed, scenario.agents[0].waypoints) =
            (60.0, vec![scenario.agents[1].start.into()]);
        // A fleet that has become small is still held to what it promised.
        scenario.agents.truncate(2);
    });
    rig.wait(35.0);
    let summary = rig.session.summary();
    assert!(summary.referee.violations > 0 && summary.referee.false_claims == 0, "{summary:?}");
}
