//! One vehicle, its agent, its clock and its inbox, wired together for either driver.

use reachbox_agent::{Agent, AgentId, LocalTime, ReachSet, Verdict};
use reachbox_reach::Budget;
use reachbox_scenario::Network;

use crate::link::Inbox;
use crate::timing::Stage;
use crate::{Claim, Delivery, Duty, Envelope, Event, Fate, GlobalTime, Member, Plan, Vehicle};

/// A node that has slept for long catches up this much at a time, so that its driver can breathe.
const MAX_STEPS_PER_WAKE: usize = 1_000;

/// What a [`Node`] needs of its driver.
pub trait Host {
    /// The time. It moves during a call in a live run, and stands still in a virtual one.
    fn now(&self) -> GlobalTime;
    /// A budget for one reach set.
    fn budget(&self, ms: f64) -> impl Budget + use<Self>;
    /// Does some work, and may note how long it took.
    fn timed<T>(&mut self, _stage: Stage, work: impl FnOnce() -> T) -> T {
        work()
    }
    /// Sends a message to every other node.
    fn broadcast(&mut self, envelope: Envelope);
    /// Tells the referee.
    fn report(&mut self, event: Event);
}

/// The things that wake a node, in the order that they are done when they fall together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Alarm {
    Tick,
    Arrival,
    Expiry,
}

/// One vehicle with its agent.
#[derive(Debug)]
pub struct Node {
    member: Member,
    seed: u64,

    network: Network,
    vehicle: Vehicle,
    agent: Agent,
    inbox: Inbox,
    /// Never goes back, whatever the host says. Nothing is later reported as before it.
    now: GlobalTime,
}

impl Node {
    /// A node whose agent knows nothing yet, and whose next tick is the vehicle's.
    pub fn new(plan: &Plan, member: &Member, vehicle: Vehicle) -> Self {
        Self {
            member: member.clone(),
            seed: plan.seed,

            network: plan.network,
            agent: Agent::new(plan.config(member)),
            inbox: Inbox::default(),
            now: vehicle.leg.end,
            vehicle,
        }
    }

    /// Whose node it is.
    pub fn id(&self) -> AgentId {
        self.member.id
    }

    /// Its vehicle.
    pub fn vehicle(&self) -> &Vehicle {
        &self.vehicle
    }

    /// Every verdict made before this time has been reported.
    pub fn reported_until(&self) -> GlobalTime {
        self.now
    }

    /// When it next has something to do.
    pub fn next_wake(&self) -> GlobalTime {
        self.next_alarm().0
    }

    /// Follows an edited plan, unless that has no place for this node.
    pub fn handle_plan(&mut self, plan: &Plan, host: &mut impl Host) {
        let Some(member) = plan.member(self.member.id) else { return };
        // Up to now, the old clock ran under the old bound.
        self.advance_to(host.now(), host);
        self.vehicle.autopilot.reroute(&self.member.mission.waypoints, &member.mission.waypoints);
        (self.seed, self.network) = (plan.seed, plan.network);
        self.member = member.clone();
        self.agent.handle_config(member.clock.read(self.now), plan.config(member));
        host.report(Event::Replanned);
        self.report_findings(host);
    }

    /// Takes a peer's broadcast onto the link.
    pub fn handle_envelope(&mut self, envelope: &Envelope, host: &mut impl Host) {
        let at = host.now().max(self.now);
        if !self.inbox.post(envelope, self.member.id, self.now, &self.network, self.seed) {
            let Envelope { set, sent, .. } = *envelope;
            host.report(Event::Heard(Delivery { set, sent, at, fate: Fate::Lost }));
        }
    }

    /// Does what is due by now, short of `stop`.
    pub fn handle_wake(&mut self, stop: GlobalTime, host: &mut impl Host) {
        let woke = host.now();
        for _ in 0..MAX_STEPS_PER_WAKE {
            let (due, alarm) = self.next_alarm();
            if due > woke || due >= stop {
                self.advance_to(woke, host);
                return;
            }
            match alarm {
                Alarm::Tick => self.tick(host),
                Alarm::Arrival => self.receive(host),
                Alarm::Expiry => _ = self.advance_to(due, host),
            }
            self.report_findings(host);
        }
    }

    fn next_alarm(&self) -> (GlobalTime, Alarm) {
        let arrival = self.inbox.next_arrival().map(|at| (at, Alarm::Arrival));
        let expiry = self.next_expiry().map(|at| (at, Alarm::Expiry));
        arrival.into_iter().chain(expiry).fold((self.vehicle.leg.end, Alarm::Tick), Ord::min)
    }

    fn next_expiry(&self) -> Option<GlobalTime> {
        self.agent.poll_timeout().map(|reading| self.member.clock.when(reading))
    }

    fn tick(&mut self, host: &mut impl Host) {
        let tick =
            host.timed(Stage::Control, || self.vehicle.tick(&self.member, self.seed, Duty::Route));
        host.report(self.vehicle.report(&self.member, tick));

        // Control never waits for verification: a period that is already over goes unverified.
        let deadline = self.vehicle.leg.end;
        if host.now() >= deadline {
            host.report(Event::Verified { at: deadline, set: None, late: true });
            return;
        }
        let mut budget = host.budget(self.member.budget_ms);
        let set = host.timed(Stage::Reach, || self.agent.compute_set(&tick, &mut budget).cloned());
        if let Some(set) = &set {
            let bytes = host.timed(Stage::Encode, || set.encode()).into();
            let sent = host.now().max(self.vehicle.leg.start);
            host.broadcast(Envelope { set: set.id, sent, bytes });
        }
        let reading = self.advance_to(host.now().max(self.vehicle.leg.start), host);
        self.agent.handle_period(reading);
        host.report(Event::Verified { at: self.now, set, late: host.now() > deadline });
    }

    fn receive(&mut self, host: &mut impl Host) {
        let Some(Envelope { set, sent, bytes }) = self.inbox.take_next() else { return };
        let reading = self.advance_to(host.now(), host);
        let decoded = host.timed(Stage::Decode, || ReachSet::decode(&bytes));
        let fate = match decoded
            .map(|set| host.timed(Stage::Check, || self.agent.handle_set(reading, set)))
        {
            Ok(true) => Fate::Taken,
            Ok(false) => Fate::Ignored,
            Err(fault) => Fate::Malformed(fault),
        };
        host.report(Event::Heard(Delivery { set, sent, at: self.now, fate }));
    }

    /// Moves time on, and reads the clock. Each verdict on the way expires at its own moment,
    /// however late the node woke.
    fn advance_to(&mut self, time: GlobalTime, host: &mut impl Host) -> LocalTime {
        while let Some(expiry) = self.next_expiry().filter(|&expiry| expiry <= time) {
            self.now = self.now.max(expiry);
            self.agent.handle_timeout(self.member.clock.read(self.now));
            self.report_findings(host);
        }
        self.now = self.now.max(time);
        self.member.clock.read(self.now)
    }

    fn report_findings(&mut self, host: &mut impl Host) {
        let (at, clock) = (self.now, self.member.clock);
        for finding in self.agent.poll_findings() {
            let until = match finding.verdict {
                Verdict::Safe { until, .. } => clock.when(until),
                Verdict::Uncertain(_) => at,
            };
            let (reading, clock_kept) =
                (clock.read(at), clock.keeps_bound(at) && clock.keeps_bound(until));
            host.report(Event::Claimed(Claim { at, reading, until, clock_kept, finding }));
        }
    }
}
