//! A session with stand-ins for its workers, stepped through made-up wall-clock time.

use std::collections::BTreeMap;

use reachbox_agent::{AgentId, Span, Subject, Tier};
use reachbox_live::*;
use reachbox_reach::{Budget, WorkBudget};
use reachbox_scenario::{AgentSpec, BuiltIn, FaultKind, FaultSpec, Scenario};
use reachbox_sim::{Envelope, Event, GlobalTime, Host, Layout, Node, Plan};

const A: AgentId = AgentId(0);
const B: AgentId = AgentId(1);

#[derive(Default)]
struct Outbox {
    now: GlobalTime,
    events: Vec<Event>,
    sent: Vec<(Envelope, Tier)>,
    tiers: BTreeMap<AgentId, Tier>,
}

impl Host for Outbox {
    fn now(&self) -> GlobalTime {
        self.now
    }
    fn budget(&self, ms: f64) -> impl Budget + use<> {
        WorkBudget::from_ms(ms)
    }
    fn broadcast(&mut self, envelope: Envelope, audience: Tier) {
        self.sent.push((envelope, audience));
    }
    fn listen(&mut self, peer: AgentId, tier: Tier) {
        self.tiers.insert(peer, tier);
    }
    fn report(&mut self, event: Event) {
        self.events.push(event);
    }
}

struct Rig {
    scenario: Scenario,
    session: Session,
    workers: BTreeMap<AgentId, (Node, Outbox)>,
    now_ms: f64,
}

impl Rig {
    fn new(id: &str) -> Self {
        Self::of(Scenario::parse(BuiltIn::find(id).unwrap().text).unwrap())
    }

    fn of(scenario: Scenario) -> Self {
        let session = Session::new(Plan::new(&scenario).unwrap(), "test".into());
        Self { scenario, session, workers: BTreeMap::new(), now_ms: 5_000.0 }
    }

    fn obey(&mut self) {
        for action in self.session.poll_actions() {
            match action {
                Action::Spawn(id) => self.session.handle_report(self.now_ms, id, Report::Loaded),
                Action::Dismiss(id) => drop(self.workers.remove(&id)),
                Action::Tell(id, Command::Join(_)) => {
                    self.session.handle_report(self.now_ms, id, Report::Joined)
                }
                Action::Tell(id, Command::Fly { brief, vehicle, backlog, timebase }) => {
                    let mut node = Node::new(*brief, *vehicle);
                    let mut outbox = Outbox { now: timebase.at(self.now_ms), ..Outbox::default() };
                    backlog.iter().for_each(|envelope| node.handle_envelope(envelope, &mut outbox));
                    self.workers.insert(id, (node, outbox));
                }
                Action::Tell(id, Command::Replan(brief)) => {
                    self.workers
                        .entry(id)
                        .and_modify(|(node, outbox)| node.handle_brief(*brief, outbox));
                }
                Action::Tell(_, _) => {}
            }
        }
    }

    fn wait(&mut self, secs: f64) {
        for _ in 0..(secs * 100.0).round() as u32 {
            self.now_ms += 10.0;
            self.obey();
            let timebase = *self.session.timebase();
            let mut sent = Vec::new();
            for (&id, (node, outbox)) in &mut self.workers {
                outbox.now = timebase.at(self.now_ms);
                node.handle_wake(timebase.stop, outbox);
                sent.append(&mut outbox.sent);
                let (events, until) = (std::mem::take(&mut outbox.events), node.reported_until());
                let timings = Default::default();
                self.session.handle_report(
                    self.now_ms,
                    id,
                    Report::Progress { events, until, timings, memory_bytes: 0 },
                );
            }
            for (&id, (node, outbox)) in &mut self.workers {
                for (envelope, audience) in sent.iter().filter(|(e, _)| e.set.agent != id) {
                    if outbox.tiers.get(&envelope.set.agent).unwrap_or(&Tier::Fleet) <= audience {
                        node.handle_envelope(envelope, outbox);
                    }
                }
            }
            if self.now_ms % f64::from(BEAT_MS) == 0.0 {
                self.session.handle_beat(self.now_ms);
            }
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Scenario)) {
        change(&mut self.scenario);
        let plan = self.session.plan().revised(&self.scenario).unwrap();
        self.session.handle_plan(self.now_ms, plan);
    }

    fn now(&self) -> GlobalTime {
        self.session.present(self.now_ms)
    }

    /// For how long `agent` has proved that it is clear of `peer`.
    fn clear_for(&self, agent: AgentId, peer: AgentId) -> Option<Span> {
        let subject = Subject::Collision { rule: self.session.plan().spacing.id, peer };
        match self.session.history().standing(agent, subject, self.now()) {
            Standing::Safe(claim) => Some(claim.until - self.now()),
            _ => None,
        }
    }

    fn log(&self) -> Vec<&str> {
        self.session.log().entries().map(|entry| &*entry.text).collect()
    }
}

#[test]
fn time_waits_for_the_workers_and_then_obeys_the_controls() {
    let mut rig = Rig::new("head-on");
    assert_eq!(rig.session.present(9_999.0), GlobalTime::ZERO);
    rig.wait(1.02);
    rig.session.pause(rig.now_ms);
    let mut judged_after = |act: fn(&mut Session, f64), secs| {
        act(&mut rig.session, rig.now_ms);
        rig.wait(secs);
        rig.session.summary().duration_s
    };
    assert_eq!(judged_after(|_, _| (), 1.0), 1.0);
    assert_eq!(judged_after(|session, now| (0..2).for_each(|_| session.step(now)), 1.0), 1.4);
    assert_eq!(judged_after(|session, now| session.set_speed(now, 8.0), 1.0), 1.4);
    assert_eq!(judged_after(Session::play, 1.0), 9.4);
    assert_eq!(judged_after(|_, _| (), 9.0), 50.0, "the end of the scenario");
    assert_eq!(judged_after(Session::play, 1.0), 58.0);
}

#[test]
fn the_log_tells_changes_only_and_the_warning_comes_before_the_violation() {
    let mut rig = Rig::new("head-on");
    rig.wait(30.0);
    let starts = [
        "a will stay clear of b for 1.9",
        "b will stay clear of a for 1.9",
        "cannot prove that it will stay clear of",
        "cannot prove that it will stay clear of",
        "Violation: a and b came closer than the safe distance, after",
        "a and b are a safe distance apart again.",
        "will stay clear of",
        "will stay clear of",
    ];
    let log = rig.log();
    assert!(
        log.len() == starts.len() && log.iter().zip(starts).all(|(l, s)| l.contains(s)),
        "{log:#?}"
    );
}

#[test]
fn a_silent_worker_is_given_up_its_vehicle_brakes_and_it_can_rejoin() {
    let mut rig = Rig::new("head-on");
    rig.wait(6.0);
    assert!(rig.clear_for(A, B).is_some());
    rig.workers.remove(&B);
    rig.wait(18.0);
    assert_eq!(rig.session.post(B).unwrap().status, Status::Failed("it stopped answering".into()));
    assert_eq!(rig.clear_for(A, B), None);
    assert!(rig.log().iter().any(|line| line.contains("the last set from b may have run out")));
    assert!(rig.session.history().state(B, rig.now()).unwrap()[2].abs() < 0.1);

    rig.session.restart(B);
    rig.wait(40.0);
    assert!(rig.clear_for(A, B).is_some() && rig.clear_for(B, A).is_some());
    let summary = rig.session.summary();
    assert_eq!((summary.referee.false_claims, summary.periods.total), (0, 500));
    assert!((89..=92).contains(&summary.periods.late), "{summary:?}");
}

#[test]
fn edits_show_at_once_even_while_paused_and_cause_no_false_claim() {
    let mut rig = Rig::new("head-on");
    rig.wait(3.1);
    rig.session.pause(rig.now_ms);
    rig.wait(0.1);
    let before = rig.clear_for(A, B).unwrap();
    rig.edit(|scenario| scenario.agents[0].clock.bound_ms = 503.0);
    rig.wait(0.1);
    assert_eq!(before - rig.clear_for(A, B).unwrap(), Span::from_ms(500.0));
    rig.edit(|scenario| scenario.safe_distance = 900.0);
    rig.wait(0.1);
    assert_eq!(rig.clear_for(A, B), None);

    rig.session.play(rig.now_ms);
    rig.edit(|scenario| scenario.safe_distance = 100.0);
    rig.edit(|scenario| scenario.agents.push(AgentSpec::new("c", [0.0, 400.0])));
    rig.wait(1.0);
    let c = rig.session.plan().members[2].id;
    assert!(rig.clear_for(A, c).is_some() && rig.clear_for(c, B).is_some());
    // b jumps onto c, about which c's verdicts on the old b say nothing.
    rig.edit(|scenario| scenario.agents[1].start = [0.0, 410.0]);
    rig.wait(3.0);
    rig.edit(|scenario| drop(scenario.agents.remove(0)));
    rig.wait(3.0);
    let summary = rig.session.summary();
    assert_eq!(
        (summary.agents, summary.referee.false_claims, summary.referee.violations),
        (2, 0, 1)
    );
}

#[test]
fn editing_a_rule_during_a_breach_does_not_count_it_again() {
    let mut rig = Rig::new("head-on");
    for distance in 900..920 {
        rig.edit(|scenario| scenario.safe_distance = distance.into());
        rig.wait(0.05);
    }
    assert_eq!(rig.session.summary().referee.violations, 1);
}

#[test]
fn a_vehicle_flies_as_its_worker_would_have_until_that_is_given_up() {
    let [mut healthy, mut stalled] = [Rig::new("head-on"), Rig::new("head-on")];
    healthy.wait(12.0);
    stalled.wait(6.0);
    stalled.workers.remove(&B);
    stalled.wait(6.0);
    let state = |rig: &Rig, secs| rig.session.history().state(B, GlobalTime::from_secs(secs));
    assert_eq!(state(&stalled, 10.0), state(&healthy, 10.0));
    assert_ne!(state(&stalled, 11.5), state(&healthy, 11.5));
}

#[test]
fn a_rewound_run_remembers_what_was_known_and_ends_as_it_did() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| scenario.network.delay_ms = [700.0, 700.0]);
    rig.wait(51.0);
    let (first, last) = (rig.session.summary(), rig.session.history().state(A, rig.now()));

    // Before, during and after the violation.
    for (secs, violations, clear) in
        [(30.1, 1, true), (18.0, 1, false), (8.1, 0, true), (0.1, 0, false)]
    {
        rig.session.rewind(GlobalTime::from_secs(secs), "again".into());
        rig.wait(0.2);
        assert_eq!(
            (rig.session.summary().referee.violations, rig.clear_for(A, B).is_some()),
            (violations, clear)
        );
        assert!(!rig.log().iter().any(|line| line.contains("not heard")), "{:?}", rig.log());

        rig.session.play(rig.now_ms);
        rig.wait(51.0);
        let again = rig.session.summary();
        assert_eq!((again.periods, again.arrived, again.referee.violations), (first.periods, 2, 1));
        assert_eq!(
            (again.referee.false_claims, rig.session.history().state(A, rig.now())),
            (0, last)
        );
        assert!((again.pair_coverage.unwrap() - first.pair_coverage.unwrap()).abs() < 0.01);
    }
}

#[test]
fn a_change_after_a_rewind_makes_another_future() {
    let mut rig = Rig::new("head-on");
    rig.wait(25.0);
    rig.session.rewind(GlobalTime::from_secs(5.1), "again".into());
    rig.edit(|scenario| scenario.agents[1].waypoints = vec![[240.0, 400.0]]);
    rig.session.play(rig.now_ms);
    rig.wait(46.0);
    let summary = rig.session.summary();
    assert_eq!(
        (summary.duration_s, summary.referee.violations, summary.referee.false_claims),
        (50.0, 0, 0)
    );
    assert!(!rig.log().iter().any(|line| line.contains("Violation")));
    let trace = rig.session.history().trace(rig.now());
    let verdicts = summary.verdicts.collision;
    assert_eq!(trace.len() as u64, 2 * 2501 + verdicts.safe + verdicts.uncertain);
}

#[test]
fn a_rewind_to_just_after_a_route_was_cut_keeps_the_cut() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| {
        scenario.agents[0].waypoints = vec![[-220.0, 0.0], [-200.0, 0.0], [0.0, 300.0]]
    });
    rig.wait(12.05);
    rig.edit(|scenario| scenario.agents[0].waypoints.truncate(1));
    rig.wait(1.0);
    rig.session.rewind(GlobalTime::from_secs(12.1), "again".into());
    rig.session.play(rig.now_ms);
    rig.wait(38.0);
    assert!((rig.session.history().state(A, rig.now()).unwrap()[0] + 220.0).abs() < 5.0);
}

#[test]
fn a_run_slows_down_once_when_reports_pile_up() {
    let mut rig = Rig::new("head-on");
    rig.session.set_speed(rig.now_ms, 8.0);
    rig.wait(1.0);
    let (until, timings) = (rig.now(), Default::default());
    for late_ms in [900.0, 1_100.0, 1_200.0] {
        assert_eq!(rig.session.timebase().speed, if late_ms < 1_200.0 { 8.0 } else { 4.0 });
        rig.session.handle_report(
            rig.now_ms + late_ms,
            A,
            Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0 },
        );
    }
    assert!(
        rig.session.timebase().speed == 4.0
            && rig.log().iter().any(|line| line.contains("cannot keep up at 8×"))
    );
}

#[test]
fn a_rewound_guard_knows_its_peers_and_flies_as_it_did() {
    let mut rig = Rig::new("guard");
    rig.edit(|scenario| scenario.agents.iter_mut().for_each(|agent| agent.guard = true));
    rig.wait(6.0);
    let state = |rig: &Rig| rig.session.history().state(A, GlobalTime::from_secs(3.2));
    let before = state(&rig);
    rig.session.rewind(GlobalTime::from_secs(3.1), "again".into());
    rig.wait(0.2);
    assert_eq!(state(&rig), before);
}

#[test]
fn the_past_that_is_kept_is_bounded() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| scenario.duration_s = 1_000.0);
    rig.session.set_speed(rig.now_ms, 10.0);
    rig.wait(40.0);
    let history = rig.session.history();
    assert!((175.0..=186.0).contains(&(rig.now() - history.since()).secs()));
    assert!(history.life(A).unwrap().periods.len() < 940);
    assert!(history.state(A, history.since()).is_some());
}

#[test]
fn a_backlog_at_real_time_slows_the_run_only_if_it_lasts_and_in_the_end_pauses_it() {
    let mut rig = Rig::new("head-on");
    rig.wait(1.0);
    let (until, timings) = (rig.now(), Default::default());
    let speeds = [2.0, 4.0, 5.0, 7.0, 9.0, 13.0, 17.0].map(|late_s| {
        let report = Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0 };
        rig.session.handle_report(rig.now_ms + 1e3 * late_s, A, report);
        rig.session.timebase().speed
    });
    assert_eq!(speeds, [1.0, 1.0, 0.5, 0.5, 0.25, 0.1, 0.1]);
    assert!(!rig.session.is_playing(rig.now_ms + 18e3));
    assert_eq!(
        [18e3, 60e3].map(|later_ms| rig.session.has_slowed(rig.now_ms + later_ms)),
        [true, false]
    );
}

#[test]
fn a_large_fleet_may_fall_further_behind_while_it_introduces_itself() {
    let mut rig = Rig::of(Layout::Grid.scenario(30, 1));
    rig.wait(0.5);
    let (until, timings) = (rig.now(), Default::default());
    let speeds = [1.0, 5.0, 7.0, 10.0].map(|late_s| {
        let report = Report::Progress { events: Vec::new(), until, timings, memory_bytes: 0 };
        rig.session.handle_report(rig.now_ms + 1e3 * late_s, A, report);
        rig.session.timebase().speed
    });
    assert_eq!(speeds, [1.0, 1.0, 1.0, 0.5]);
}

#[test]
fn late_periods_are_blamed_on_the_machine_unless_a_crash_was_scheduled() {
    let mut rig = Rig::new("head-on");
    rig.edit(|scenario| {
        scenario.faults.push(FaultSpec::new(FaultKind::Crash, 0.0, Some(4.0), Vec::new()))
    });
    rig.wait(4.0);
    assert!(rig.session.score().0.late > 30 && rig.session.lateness().is_none());
    // The stand-ins wake every 10 ms, which is now two periods.
    rig.edit(|scenario| scenario.duration_s = 1_000.0);
    rig.session.set_speed(rig.now_ms, 40.0);
    rig.wait(3.0);
    assert!(rig.session.lateness().is_some_and(|share| (0.45..0.55).contains(&share)));
    rig.session.set_speed(rig.now_ms, 8.0);
    rig.wait(3.0);
    assert_eq!(rig.session.lateness(), None);
}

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
            (60.0, vec![scenario.agents[1].start]);
        // A fleet that has become small is still held to what it promised.
        scenario.agents.truncate(2);
    });
    rig.wait(35.0);
    let summary = rig.session.summary();
    assert!(summary.referee.violations > 0 && summary.referee.false_claims == 0, "{summary:?}");
}

#[test]
fn a_large_fleets_vehicle_keeps_to_the_sets_that_its_dismissed_worker_may_still_send() {
    let [mut kept, mut failed] = [(); 2].map(|()| Rig::of(Layout::Grid.scenario(25, 1)));
    [&mut kept, &mut failed].into_iter().for_each(|rig| rig.wait(2.0));
    failed.session.handle_failure(failed.now_ms, A, "it stopped answering");
    [&mut kept, &mut failed].into_iter().for_each(|rig| rig.wait(4.0));
    let state = |rig: &Rig, secs| rig.session.history().state(A, GlobalTime::from_secs(secs));
    assert_eq!(state(&failed, 4.0), state(&kept, 4.0));
    assert_ne!(state(&failed, 5.0), state(&kept, 5.0));
}
