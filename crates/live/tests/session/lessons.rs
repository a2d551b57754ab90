//! Each step of each built-in lesson gets to its stop, and what it says is then on show.

use reachbox_agent::{Limit, Verdict, Y};
use reachbox_scenario::{Cue, Shelf, Step};
use reachbox_sim::Premise;

use crate::*;

/// A step's run, paused at its stop, with its change made.
struct Scene {
    rig: Rig,
    at: GlobalTime,
}

/// Steps count from 1. One with no stop is seen after 4 s.
fn scene(id: &str, step: usize) -> Scene {
    let lesson = Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap();
    let Step { until, until_s, .. } = lesson.lesson[step - 1];
    let mut rig = Rig::of(lesson.at_step(step).unwrap());
    let Some(cue) = until else {
        let at = GlobalTime::from_secs(until_s.unwrap_or(4.0));
        rig.wait(at.secs() + 0.5);
        // What is due exactly at a stop is not done.
        return Scene { rig, at: at - Span::MICROSECOND };
    };
    while rig.session.log().first(cue).is_none() {
        assert!(rig.now().secs() < 20.0, "step {step} of {id} waits too long for {cue:?}");
        rig.wait(0.5);
    }
    let at = rig.session.log().first(cue).unwrap().at + Span::from_ms(20.0);
    Scene { rig, at }
}

impl Scene {
    /// The least time for which an agent has proved a rule, or `None` if it is uncertain of one.
    fn safe_for(&self, agent: AgentId) -> Option<f64> {
        let left = |subject| match self.rig.session.history().standing(agent, subject, self.at) {
            Standing::Safe(claim) => Some(claim.until - self.at),
            _ => None,
        };
        let least = self.rig.session.plan().subjects(agent).map(left).min()??;
        Some((least.secs() * 100.0 + 1e-6).floor() / 100.0)
    }

    fn is_violated(&self) -> bool {
        self.rig.session.history().violated(self.at).next().is_some()
    }

    fn first(&self, cue: Cue) -> Option<&Entry> {
        self.rig.session.log().first(cue)
    }

    fn place(&self, agent: AgentId) -> [f64; 2] {
        let state = self.rig.session.history().state(agent, self.at).unwrap();
        [state[0], state[Y]]
    }

    fn clock(&self, agent: AgentId) -> (f64, bool) {
        let clock = self.rig.session.plan().member(agent).unwrap().clock_at(self.at);
        ((clock.read(self.at).secs() * 100.0).round() / 100.0, clock.keeps_bound(self.at))
    }

    fn width_of_set(&self) -> f64 {
        let period = self.rig.session.history().of(A).unwrap().period_at(self.at).unwrap();
        period.set.as_ref().unwrap().hull()[Y].width()
    }

    /// Who made the first false claim, and which premises broke.
    fn blame(&self) -> (AgentId, Vec<Premise>) {
        let grounds = self.first(Cue::FalseClaim).unwrap().grounds.clone().unwrap();
        (grounds.agent, grounds.broken.unwrap())
    }
}

#[test]
fn every_step_gets_to_its_stop_and_every_question_has_one_right_answer() {
    for built_in in Shelf::Lessons.built_in() {
        let id = built_in.id;
        let lesson = Scenario::parse(built_in.text()).unwrap();
        assert!(
            lesson.is_directed() && lesson.lesson.iter().any(|step| !step.ask.is_empty()),
            "{id}"
        );
        for (index, step) in lesson.lesson.iter().enumerate() {
            let rights = step.ask.iter().filter(|choice| choice.right).count();
            assert_eq!(rights, usize::from(!step.ask.is_empty()), "{id}");
            let before = lesson.at_step(index).unwrap();
            assert!(!step.change.as_ref().is_some_and(|change| change.is_made_in(&before)), "{id}");
            assert!(scene(id, index + 1).at < GlobalTime::from_secs(lesson.duration_s), "{id}");
        }
    }
}

#[test]
fn twice_the_horizon_is_about_four_times_as_wide() {
    let ratio = scene("reach-set", 4).width_of_set() / scene("reach-set", 1).width_of_set();
    assert!((3.5..4.5).contains(&ratio), "{ratio}");
}

#[test]
fn a_deadline_moves_on_then_nears_and_comes_before_the_lake() {
    let [early, renewed, near, ended] = [2, 3, 4, 5].map(|step| scene("safe-until", step));
    assert_eq!([early.safe_for(A), renewed.safe_for(A)], [Some(1.79); 2]);
    assert!((0.2..0.8).contains(&near.safe_for(A).unwrap()));
    let subject = near.rig.session.plan().subjects(A).next().unwrap();
    let Standing::Safe(claim) = near.rig.session.history().standing(A, subject, near.at) else {
        panic!()
    };
    assert!(matches!(claim.finding.verdict, Verdict::Safe { limit: Limit::Conflict, .. }));
    assert!(ended.safe_for(A).is_none() && !ended.is_violated());
}

#[test]
fn a_larger_safe_distance_is_warned_of_and_then_violated() {
    let [passing, warned, violated] = [2, 3, 4].map(|step| scene("collision", step));
    assert!(passing.first(Cue::Uncertain).is_none() && passing.place(A)[0] > passing.place(B)[0]);
    assert!(!warned.is_violated() && violated.is_violated());
    assert_eq!([violated.safe_for(A), violated.safe_for(B)], [None; 2]);
    assert!(violated.first(Cue::FalseClaim).is_none());
}

#[test]
fn an_honest_bound_costs_time_and_drift_breaks_it() {
    let [before, after, drifted] = [2, 3, 5].map(|step| scene("clock-error", step));
    assert!((before.safe_for(A).unwrap() - after.safe_for(A).unwrap() - 0.4).abs() < 0.02);
    assert!(after.clock(A).1 && after.clock(B).1 && !drifted.clock(A).1);
}

#[test]
fn one_honest_clock_is_wrong_both_ways_and_its_own_set_loses_both() {
    let [dated, read, cut, eaten] = [2, 3, 4, 5].map(|step| scene("own-set", step));
    assert_eq!([dated.clock(A), read.clock(A)], [(2.5, true), (3.5, true)]);
    assert_eq!([cut.safe_for(A), eaten.safe_for(A)], [Some(0.8), None]);
}

#[test]
fn a_lying_clock_makes_its_peer_claim_falsely() {
    let [honest, lying] = [2, 4].map(|step| scene("broken-clock", step));
    assert!(honest.safe_for(B).is_none() && honest.first(Cue::FalseClaim).is_none());
    assert!(lying.safe_for(B).is_some() && lying.is_violated());
    assert_eq!(lying.blame(), (B, vec![Premise::Clock(A)]));
}

#[test]
fn delay_shortens_proofs_and_runs_of_loss_end_them() {
    let [delayed, mut lossy, silent] = [1, 2, 3].map(|step| scene("delay-and-loss", step));
    assert_eq!([delayed.safe_for(A), silent.safe_for(A)], [Some(1.19), None]);
    lossy.rig.wait(60.0);
    assert!((0.55..0.95).contains(&lossy.rig.session.summary().pair_coverage.unwrap()));
}

#[test]
fn a_convoy_is_proved_by_a_tube_and_good_clocks_but_not_by_a_hull_or_poor_ones() {
    assert!(scene("hull-and-tube", 1).safe_for(B).is_some());
    for doubtful in [scene("hull-and-tube", 2), scene("clock-sweep", 1)] {
        assert!(doubtful.safe_for(B).is_none() && doubtful.first(Cue::Violation).is_none());
    }
}

#[test]
fn held_inputs_give_a_thin_set_and_a_false_claim_at_the_corner() {
    let [bounded, held, corner] = [1, 2, 3].map(|step| scene("held-inputs", step));
    assert!(!bounded.is_violated() && held.width_of_set() < bounded.width_of_set() / 2.0);
    assert_eq!(corner.blame(), (A, vec![Premise::HeldInputs]));
}

#[test]
fn a_slower_drone_takes_its_turn_in_the_corridor() {
    let is_inside = |scene: &Scene| [A, B].map(|agent| scene.place(agent)[0].abs() <= 25.0);
    let [together, in_turn] = [2, 3].map(|step| scene("global-property", step));
    assert_eq!([is_inside(&together), is_inside(&in_turn)], [[true, false], [false, true]]);
    assert!(in_turn.first(Cue::Uncertain).is_none());
}

#[test]
fn guards_bring_two_drones_and_a_reckless_one_to_their_goals() {
    for (guarded, agents) in [(scene("guard", 3), 2), (scene("simplex", 2), 1)] {
        let summary = guarded.rig.session.summary();
        assert_eq!((summary.arrived, summary.referee.violations), (agents, 0));
    }
    assert!(scene("simplex", 2).rig.log().iter().any(|line| line.contains("overrules")));
}

#[test]
fn a_vertical_separation_allows_a_pass_overhead() {
    let overhead = scene("height", 3);
    assert!((overhead.place(A)[0] - overhead.place(B)[0]).abs() < 15.0);
    assert!(overhead.safe_for(A).is_some() && overhead.first(Cue::Violation).is_none());
}
