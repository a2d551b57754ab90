//! What each lesson's text predicts, before and after the change that it asks for.

use reachbox_agent::{AgentId, Limit, Manoeuvre, Span, Verdict, Y};
use reachbox_scenario::{BuiltIn, Scenario, Shelf};
use reachbox_sim::sweep::{self, Axis, Measure, Setting, Sweep};
use reachbox_sim::{Claim, Event, Incident, Plan, Premise, Run, Summary};

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

struct Outcome {
    summary: Summary,
    events: Vec<(AgentId, Event)>,
    incidents: Vec<Incident>,
}

fn fly(scenario: &Scenario) -> Outcome {
    let mut run = Run::new(&Plan::new(scenario).unwrap());
    let (events, incidents): (Vec<_>, Vec<_>) =
        run.by_ref().map(|f| (f.events, f.incidents)).unzip();
    Outcome { summary: run.summary(), events: events.concat(), incidents: incidents.concat() }
}

/// A lesson as it opens, and after its one change.
fn lesson(id: &str) -> [Scenario; 2] {
    let before = Scenario::parse(BuiltIn::find(id).unwrap().text()).unwrap();
    let changes: Vec<_> = before.lesson.iter().filter_map(|step| step.change.as_ref()).collect();
    let [change] = changes[..] else { panic!("{id} asks for {} changes", changes.len()) };
    [before.clone(), change.applied_to(&before).unwrap()]
}

fn outcomes(id: &str) -> [Outcome; 2] {
    lesson(id).each_ref().map(fly)
}

impl Outcome {
    /// An agent's verdicts, once it has had time to hear its peer.
    fn claims(&self, agent: AgentId) -> impl Iterator<Item = &Claim> {
        self.events.iter().filter_map(move |(id, event)| match event {
            Event::Claimed(claim) if *id == agent && claim.at.secs() > 1.0 => Some(claim),
            _ => None,
        })
    }

    fn always_safe(&self) -> bool {
        self.claims(A).chain(self.claims(B)).all(Claim::is_safe) && self.claims(A).count() > 0
    }

    fn longest_proof_s(&self, agent: AgentId) -> f64 {
        let longest = self.claims(agent).map(|claim| claim.until - claim.at).max().unwrap();
        (longest.secs() * 10.0).round() / 10.0
    }

    fn warned_of_its_one_violation(&self) -> bool {
        let warned = |incident: &Incident| matches!(incident, Incident::Violation { warning, .. } if *warning > Some(Span::ZERO));
        let findings = self.summary.referee;
        (findings.violations, findings.false_claims) == (1, 0) && self.incidents.iter().any(warned)
    }

    /// Whether there are false claims, all by `liar` and for want of `premise`.
    fn blames(&self, liar: AgentId, premise: Premise) -> bool {
        self.summary.referee.false_claims > 0
            && self.incidents.iter().all(|incident| match incident {
                Incident::FalseClaim(claim) => claim.agent == liar && claim.broken == [premise],
                _ => true,
            })
    }
}

#[test]
fn every_lesson_asks_for_one_valid_change() {
    for entry in Shelf::Lessons.built_in() {
        let [before, after] = lesson(entry.id);
        assert!(after != before && after.validate().is_ok(), "{}", entry.id);
    }
}

#[test]
fn twice_the_horizon_is_about_four_times_as_wide_and_pokes_out() {
    let [before, after] = outcomes("reach-set");
    let width = |outcome: &Outcome| {
        let sets = outcome.events.iter().filter_map(|(_, event)| match event {
            Event::Verified { set, .. } => set.as_ref(),
            _ => None,
        });
        sets.map(|set| set.hull()[Y].width()).nth(25).unwrap()
    };
    assert!((3.5..4.5).contains(&(width(&after) / width(&before))));
    let cut_short = |outcome: &Outcome| {
        let is_cut =
            |c: &&Claim| matches!(c.finding.verdict, Verdict::Safe { limit: Limit::Conflict, .. });
        outcome.claims(A).filter(is_cut).count()
    };
    assert!(before.always_safe() && cut_short(&before) == 0 && cut_short(&after) > 100);
}

#[test]
fn a_larger_safe_distance_is_warned_of_and_then_violated() {
    let [before, after] = outcomes("collision");
    assert!(
        before.always_safe()
            && (49.0..51.0).contains(&before.summary.referee.min_distance.unwrap())
    );
    assert!(after.warned_of_its_one_violation());
}

#[test]
fn clock_error_eats_the_window_and_at_last_all_of_it() {
    let [before, after] = outcomes("clock-error");
    assert_eq!([A, B].map(|agent| before.longest_proof_s(agent)), [2.0, 2.0]);
    assert_eq!([A, B].map(|agent| after.longest_proof_s(agent)), [1.0, 1.5]);
    assert!(after.always_safe() && after.summary.referee == before.summary.referee);

    let [mut worst, _] = lesson("clock-error");
    worst.agents[0].clock.bound_ms = 1000.0;
    assert!(!fly(&worst).claims(A).any(Claim::is_safe));
}

#[test]
fn a_lying_clock_makes_its_peer_claim_falsely() {
    let [before, after] = outcomes("broken-clock");
    assert!(before.warned_of_its_one_violation() && before.longest_proof_s(B) == 0.5);
    assert!(after.blames(B, Premise::Clock(A)));
}

#[test]
fn delay_shortens_proofs_and_runs_of_loss_end_them() {
    let [before, after] = outcomes("delay-and-loss");
    assert!(before.always_safe() && before.longest_proof_s(A) <= 1.7);
    assert!((0.5..0.9).contains(&after.summary.pair_coverage.unwrap()), "{:?}", after.summary);
    assert_eq!((after.summary.referee.violations, after.summary.referee.false_claims), (0, 0));
}

#[test]
fn a_tube_proves_a_convoy_that_a_hull_cannot() {
    let [before, after] = outcomes("hull-and-tube");
    assert!(before.always_safe());
    assert!(after.summary.pair_coverage < Some(0.1) && after.summary.referee.violations == 0);
}

#[test]
fn held_inputs_give_false_claims_at_the_corner() {
    let [before, after] = outcomes("held-inputs");
    assert!(before.warned_of_its_one_violation());
    assert!(after.blames(A, Premise::HeldInputs));
}

#[test]
fn a_slower_drone_takes_its_turn_in_the_corridor() {
    let [before, after] = outcomes("global-property");
    assert!(before.warned_of_its_one_violation());
    assert!(after.always_safe() && after.summary.arrived == 2);
}

#[test]
fn guards_turn_a_conflict_into_a_pass() {
    let [before, after] = outcomes("guard");
    assert!(before.warned_of_its_one_violation());
    let findings = after.summary.referee;
    assert_eq!((findings.violations, findings.false_claims, after.summary.arrived), (0, 0, 2));
}

#[test]
fn a_guard_keeps_a_reckless_controller_off_the_crowd_and_in_the_field() {
    let [before, after] = outcomes("simplex");
    assert_eq!(before.summary.referee.violations, 2);
    assert_eq!((after.summary.referee.violations, after.summary.arrived), (0, 1));
    let is_overruled = |(_, event): &&(AgentId, Event)| match event {
        Event::Flew { vehicle, .. } => {
            vehicle.intervention.is_some_and(|said| said.manoeuvre == Manoeuvre::Overrule)
        }
        _ => false,
    };
    assert!((1..100).contains(&after.events.iter().filter(is_overruled).count()));
}

#[test]
fn a_convoy_bears_200_ms_of_clock_error_and_more_if_it_is_slower() {
    let [before, after] = outcomes("clock-sweep");
    assert!(before.always_safe() && after.summary.pair_coverage < Some(0.5));
    assert_eq!(after.summary.referee, before.summary.referee);

    let [scenario, _] = lesson("clock-sweep");
    let speeds = Axis { setting: Setting::Speed, range: [15.0, 5.0], steps: 2 };
    let sweep = Sweep::new(scenario, vec![Axis::usual(Setting::Bound), speeds], 1).unwrap();
    let runs: Vec<_> = (0..sweep.runs()).map(|run| sweep::Outcome::of(&sweep.plan(run))).collect();
    let proved = |run: usize| Measure::ProvedSafe.over(&runs[run..=run]).unwrap().round();
    assert_eq!([0, 1, 2, 11 + 5].map(proved), [100.0; 4]);
    assert!(proved(4) < 50.0);
    assert_eq!(Measure::FalseClaims.over(&runs), Some(0.0));
}

#[test]
fn a_pass_overhead_is_too_close_until_a_vertical_separation_allows_it() {
    let [sphere, cylinder] = outcomes("height");
    assert!(sphere.summary.referee.violations == 1 && cylinder.always_safe());
}

#[test]
fn the_city_is_flown_without_a_violation() {
    let city = fly(&Scenario::parse(BuiltIn::find("city").unwrap().text()).unwrap()).summary;
    assert_eq!((city.arrived, city.referee.violations, city.referee.false_claims), (3, 0, 0));
}
