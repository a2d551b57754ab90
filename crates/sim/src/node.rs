//! One vehicle, its agent, its clock and its inbox, wired together for either driver.

use std::collections::BTreeMap;

use reachbox_agent::{Agent, AgentId, LocalTime, Span, Tier, Verdict};
use reachbox_reach::Budget;

use crate::link::Inbox;
use crate::timing::Stage;
use crate::{Brief, Claim, Delivery, Duty, Envelope, Event, Fate, GlobalTime, Vehicle};

/// What a [`Node`] needs of its driver.
pub trait Host {
    /// The time. It moves during a call in a live run, and stands still in a virtual one.
    fn now(&self) -> GlobalTime;
    /// A budget for one reach set, or one leg.
    fn budget(&self, ms: f64) -> impl Budget + use<Self>;
    /// Whether a wake may go on. What is left is done at the next.
    fn has_time(&self) -> bool {
        true
    }
    /// How long working out one period's motion may take, before the vehicle counts as stalled.
    fn leg_limit_ms(&self) -> f64 {
        f64::INFINITY
    }
    /// Does some work, and may note how long it took.
    fn timed<T>(&mut self, _stage: Stage, work: impl FnOnce() -> T) -> T {
        work()
    }
    /// Sends a message to every other node that listens to this one on `audience` or a faster tier.
    fn broadcast(&mut self, envelope: Envelope, audience: Tier);
    /// Listens to a peer on another tier. At first, every node listens to all on [`Tier::Fleet`].
    fn listen(&mut self, peer: AgentId, tier: Tier);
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
    brief: Brief,
    vehicle: Vehicle,
    /// `None` while it is down.
    agent: Option<Agent>,
    /// Its verifier is also down for all ticks before this time.
    suspended_until: GlobalTime,
    inbox: Inbox,
    /// The peers that it listens to on a faster tier than the fleet's.
    subscriptions: BTreeMap<AgentId, Tier>,
    /// Never goes back, whatever the host says. Nothing is later reported as before it.
    now: GlobalTime,
}

impl Node {
    /// A node whose agent knows nothing yet, and whose next tick is the vehicle's.
    pub fn new(brief: Brief, vehicle: Vehicle) -> Self {
        Self {
            agent: Some(Agent::with_steady_timer(brief.config.clone())),
            suspended_until: GlobalTime::ZERO,
            brief,
            inbox: Inbox::default(),
            subscriptions: BTreeMap::new(),
            now: vehicle.leg.end,
            vehicle,
        }
    }

    /// Whose node it is.
    pub fn id(&self) -> AgentId {
        self.brief.member.id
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

    /// When its next control tick is due.
    pub fn next_tick(&self) -> GlobalTime {
        self.vehicle.leg.end
    }

    /// When the next message on its way to it arrives.
    pub(crate) fn next_arrival(&self) -> Option<GlobalTime> {
        self.inbox.next_arrival()
    }

    /// What it was last told.
    pub fn brief(&self) -> &Brief {
        &self.brief
    }

    /// Follows an edited plan.
    pub fn handle_brief(&mut self, brief: Brief, host: &mut impl Host) {
        // Up to now, the old clock ran under the old bound.
        self.advance_to(host.now(), host);
        let [old, new] = [&self.brief, &brief].map(|brief| &brief.member.mission.waypoints);
        self.vehicle.autopilot.reroute(old, new);
        self.brief = brief;
        let reading = self.reading();
        let config = &self.brief.config;
        if let Some(agent) = &mut self.agent {
            agent.handle_config(reading, config.clone());
        }
        host.report(Event::Replanned);
        self.report_findings(host);
    }

    /// Has the vehicle brake, unverified, at each tick that it has yet to fly before `until`. Its
    /// verifier then starts afresh.
    pub fn suspend(&mut self, until: GlobalTime) {
        self.agent = None;
        self.suspended_until = until;
    }

    /// Takes a peer's broadcast onto the link.
    pub fn handle_envelope(&mut self, envelope: &Envelope, host: &mut impl Host) {
        let at = host.now().max(self.now);
        // What is overdue comes before anything that is due now, as it would have in time.
        let will_arrive = self.inbox.post(envelope, self.now - Span::MICROSECOND, &self.brief);
        if !will_arrive {
            let Envelope { set, sent, .. } = *envelope;
            host.report(Event::Heard(Delivery { set, sent, at, fate: Fate::Lost }));
        }
    }

    /// Does what is due by now, short of `stop`.
    pub fn handle_wake(&mut self, stop: GlobalTime, host: &mut impl Host) {
        let woke = host.now();
        loop {
            let (due, alarm) = self.next_alarm();
            if due > woke || due >= stop {
                self.advance_to(woke, host);
                return;
            }
            match alarm {
                Alarm::Tick => self.tick(host),
                Alarm::Arrival => self.receive(host),
                Alarm::Expiry => {
                    self.advance_to(due, host);
                }
            }
            self.report_findings(host);
            if !host.has_time() {
                return;
            }
        }
    }

    fn next_alarm(&self) -> (GlobalTime, Alarm) {
        let arrival = self.inbox.next_arrival().map(|at| (at, Alarm::Arrival));
        let expiry = self.next_expiry().map(|at| (at, Alarm::Expiry));
        arrival.into_iter().chain(expiry).fold((self.vehicle.leg.end, Alarm::Tick), Ord::min)
    }

    fn next_expiry(&self) -> Option<GlobalTime> {
        Some(self.brief.member.when(self.agent.as_ref()?.poll_timeout()?, self.now))
    }

    fn tick(&mut self, host: &mut impl Host) {
        let at = self.vehicle.leg.end;
        let deadline = self.vehicle.leg.end + self.brief.member.mission.period;
        self.crash_or_restart(at);
        // Control never waits for verification: a period that is already over goes unverified.
        let in_time = host.now() < deadline;
        let duty = match &mut self.agent {
            Some(_) if !self.brief.member.guard => Duty::Route,
            Some(agent) if in_time => Duty::Guarded(agent),
            _ => Duty::Brake,
        };
        let mut budget = host.budget(host.leg_limit_ms());
        let tick = host.timed(Stage::Control, || {
            self.vehicle.tick_within(&mut budget, &self.brief.member, self.brief.seed, duty)
        });
        host.report(self.vehicle.report(&self.brief.member, tick));
        // Nor may a set be sent of motion that the simulation cannot give.
        let Some(agent) =
            self.agent.as_mut().filter(|_| in_time && !self.vehicle.leg.has_stalled())
        else {
            return host.report(Event::Verified { at, set: None, late: true });
        };

        let mut budget = host.budget(self.brief.member.budget_ms);
        let set = host.timed(Stage::Reach, || agent.compute_set(&tick, &mut budget).cloned());
        if let Some(set) = &set {
            let bytes = host.timed(Stage::Encode, || set.encode()).into();
            host.broadcast(
                Envelope { set: set.id, sent: host.now().max(at), bytes },
                agent.audience(),
            );
        }
        let reading = self.advance_to(host.now().max(at), host);
        if let Some(agent) = &mut self.agent {
            agent.handle_period(reading);
        }
        host.report(Event::Verified { at: self.now, set, late: host.now() > deadline });
        self.retune(reading, host);
    }

    fn retune(&mut self, reading: LocalTime, host: &mut impl Host) {
        let mut old = std::mem::take(&mut self.subscriptions);
        for (peer, tier) in self.agent.iter().flat_map(|agent| agent.subscriptions(reading)) {
            self.subscriptions.insert(peer, tier);
            let before = old.remove(&peer);
            if before != Some(tier) {
                host.listen(peer, tier);
            }
        }
        for peer in old.into_keys() {
            host.listen(peer, Tier::Fleet);
        }
    }

    fn receive(&mut self, host: &mut impl Host) {
        let Some(Envelope { set, sent, bytes }) = self.inbox.take_next() else { return };
        let reading = self.advance_to(host.now(), host);
        // With the bytes gone, an agent may be the only one to hold the set, and can then trim it.
        let fate = match (&mut self.agent, host.timed(Stage::Decode, move || bytes.decode())) {
            (None, _) => Fate::Lost,
            (_, Err(fault)) => Fate::Malformed(fault),
            (Some(agent), Ok(set)) => {
                Fate::Read(host.timed(Stage::Check, || agent.handle_shared_set(reading, set)))
            }
        };
        host.report(Event::Heard(Delivery { set, sent, at: self.now, fate }));
    }

    /// Moves time on, and reads the clock. Each verdict on the way expires at its own moment,
    /// however late the node woke.
    fn advance_to(&mut self, time: GlobalTime, host: &mut impl Host) -> LocalTime {
        while let Some(expiry) = self.next_expiry().filter(|&expiry| expiry <= time) {
            self.now = expiry;
            self.crash_or_restart(expiry);
            let reading = self.reading();
            if let Some(agent) = &mut self.agent {
                agent.handle_timeout(reading);
            }
            self.report_findings(host);
        }
        self.now = self.now.max(time);
        self.crash_or_restart(self.now);
        self.reading()
    }

    fn reading(&self) -> LocalTime {
        self.brief.member.clock_at(self.now).read(self.now)
    }

    fn crash_or_restart(&mut self, at: GlobalTime) {
        if at < self.suspended_until || self.brief.member.is_down(at) {
            self.agent = None;
        } else {
            self.agent.get_or_insert_with(|| Agent::with_steady_timer(self.brief.config.clone()));
        }
    }

    fn report_findings(&mut self, host: &mut impl Host) {
        let at = self.now;
        let reading = self.reading();
        let Brief { member, config, .. } = &self.brief;
        for finding in self.agent.iter_mut().flat_map(Agent::poll_findings) {
            // In a room, δ also covers the device's own clock, by which `until` may come that much late.
            let of_device = config.clock_bound - member.clock.bound;
            let until = match finding.verdict {
                Verdict::Safe { until, .. } => member.when(until, at) + of_device,
                Verdict::Uncertain(_) => at,
            };
            let clock_kept = [at, at.max(until - Span::MICROSECOND)]
                .iter()
                .all(|&time| member.clock_at(time).keeps_bound(time));
            host.report(Event::Claimed(Claim {
                at,
                reading,
                clock_bound: config.clock_bound,
                safe_distance: config.spacing.distance as f32,
                until,
                clock_kept,
                finding,
            }));
        }
    }
}
