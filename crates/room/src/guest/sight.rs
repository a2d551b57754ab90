//! What a guest can show: the world as its own agent knows it.

use glam::DVec3;
use reachbox_agent::{AgentId, Property, ReachSet, RuleId, Span, Subject, Verdict};
use reachbox_sim::words::{Names, Words};
use reachbox_sim::{Brief, Duty, GlobalTime};

use super::Guest;
use super::cockpit::Cockpit;
use super::lease::Time;
use crate::Device;

/// A vehicle that has lost the host is shown braking for at most this many periods.
const MAX_BRAKING_TICKS: usize = 300;
/// A new run takes an exchange of clocks. For this long, that is no sign of trouble.
const NEW_RUN_MS: f64 = 1_000.0;

/// How far a guest has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It has yet to hear the host, or to be answered.
    Joining,
    /// The room has no place for it, even to wait.
    Full,
    /// It is in the room, and has no vehicle.
    Waiting,
    /// It flies, and knows the time.
    Flying,
    /// The same, but the host has halted time.
    Paused,
    /// It has been in the room, and now has no lease on the time. Its vehicle brakes.
    Lost,
    /// It is out of the room for good.
    Ended(Ending),
}

/// Why a guest is out of a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Ending {
    /// It gave its seat up.
    #[error("you have left the room")]
    Left,
    /// The host said so.
    #[error("the host has closed the room")]
    Closed,
    /// The room's secret has changed, and it was not given the new one.
    #[error("this link no longer opens the room: ask the host for the new one")]
    Uninvited,
    /// It passed a limit.
    #[error("the host has dropped this guest, as it sent more than a room allows")]
    Dropped,
    /// A later stream has its key.
    #[error("another tab has taken this seat")]
    Replaced,
    /// It does not run the host's code.
    #[error("the host runs another release of Reachbox: both must run the same")]
    Release,
}

/// An agent's verdict on one subject.
#[derive(Clone, Debug, PartialEq)]
pub struct Outlook {
    /// What it is about.
    pub subject: Subject,
    /// What a proof promises, such as "stay clear of b".
    pub promise: String,
    /// For how much longer it is proved, or why it is not.
    pub proof: Result<Span, String>,
    /// The proof assumes that inputs are held.
    pub if_held: bool,
}

/// A guest's vehicle and verdicts, at one look at the clock.
#[derive(Clone, Debug)]
pub struct Sight<'a> {
    /// Its agent, its route and its rules.
    pub brief: &'a Brief,
    /// The epoch, and global time as the guest takes it to be, unless it has no lease.
    pub time: Option<(u32, GlobalTime)>,
    /// For how much longer, at least, the lease and each proof below hold, on the device's clock.
    pub holds_ms: f64,
    /// What its agent adds to the scenario's δ for this device's clock.
    pub added_bound: Span,
    /// Where its vehicle is.
    pub position: DVec3,
    /// Which way that faces, if it has a heading.
    pub heading: Option<f64>,
    /// The index of the waypoint that it flies to.
    pub target: usize,
    /// The corners of a way round that its guard has planned.
    pub detour: Vec<DVec3>,
    /// What its guard does, such as "waits for b".
    pub intervention: Option<String>,
    /// The newest set that it holds of itself and of each peer.
    pub sets: Vec<&'a ReachSet>,
    /// One for each subject, the most worrying first.
    pub outlooks: Vec<Outlook>,
}

impl Guest {
    /// How far it has got, as of its last wake.
    pub fn condition(&self) -> Condition {
        let is_run_new = self.woke_ms < self.lease.epoch_since_ms + NEW_RUN_MS;
        match (self.ending, &self.cockpit, self.time) {
            (Some(ending), ..) => Condition::Ended(ending),
            (_, Some(_), Some(time)) if time.now() >= time.stop() => Condition::Paused,
            (_, Some(_), Some(_)) => Condition::Flying,
            (_, None, Some(_)) => Condition::Waiting,
            _ if self.has_had_time && is_run_new => Condition::Waiting,
            _ if self.has_had_time => Condition::Lost,
            _ if self.seats.is_full => Condition::Full,
            _ => Condition::Joining,
        }
    }

    /// Whether any beat has reached it.
    pub fn has_heard_the_host(&self) -> bool {
        self.last_beat.is_some()
    }

    /// How far its clock can be from the host's. `None` before its first exchange, and after a sleep.
    pub fn clock_bound_ms(&self, device: &impl Device) -> Option<f64> {
        let host = self.lease.clock.at(self.woke_ms, device.resolution_ms())?;
        let of_flight = self.cockpit.as_ref().zip(self.time);
        let of_flight = of_flight.map(|(cockpit, time)| time.bound_ms(cockpit.now(&time)));
        Some(of_flight.unwrap_or(host.half_width_ms()))
    }

    /// The time that a message takes to the host and back.
    pub fn round_trip_ms(&self) -> Option<f64> {
        self.lease.clock.round_trip_ms()
    }

    /// Whether the host lets it turn its guard on and off.
    pub fn may_switch_guard(&self) -> bool {
        self.seats.may_switch_guard
    }

    /// Each agent's id and name, and the name of the guest who flies it.
    pub fn fleet(&self) -> impl Iterator<Item = (AgentId, &str, Option<&str>)> {
        self.seats.agents.iter().map(|seat| (seat.id, &*seat.name, seat.guest.as_deref()))
    }

    /// What it has to show as of its last wake, if it has a vehicle.
    pub fn sight(&self) -> Option<Sight<'_>> {
        let cockpit = self.cockpit.as_ref()?;
        let Cockpit { brief, logbook, node, .. } = cockpit;
        let now = self.time.map(|time| cockpit.now(&time));
        let shown = now.unwrap_or_else(|| node.reported_until() + Span::from_ms(self.lapsed_ms()));
        // The node flies these ticks in the same way once it has the time again.
        let mut vehicle = node.vehicle().clone();
        for _ in 0..MAX_BRAKING_TICKS {
            if now.is_none() && vehicle.leg.end < shown {
                vehicle.tick(&brief.member, brief.seed(), Duty::Brake);
            }
        }
        let state = vehicle.leg.state_at(shown);
        let model = &brief.member.mission.model;

        let config = &brief.config;
        let peers = config.fleet.peers().iter().map(|peer| peer.id).filter(|&id| id != config.id);
        let collisions = peers.map(|peer| Subject::Collision { rule: config.spacing.id, peer });
        let subjects = collisions.chain(config.rules.iter().map(|rule| rule.property.subject()));
        let mut outlooks =
            Vec::from_iter(subjects.map(|subject| self.outlook(cockpit, subject, now)));
        outlooks.sort_by_key(|outlook| outlook.proof.as_ref().ok().copied());
        let proofs = outlooks.iter().filter_map(|outlook| outlook.proof.as_ref().ok());
        Some(Sight {
            brief,
            time: now.map(|now| (cockpit.epoch, now)),
            holds_ms: self.time.map_or(0.0, |time| holds_ms(time, proofs.min().copied())),
            added_bound: cockpit.added_bound,
            position: model.position(&state),
            heading: model.heading.map(|index| state[index]),
            target: vehicle.autopilot.target(),
            detour: vehicle.autopilot.detour().to_vec(),
            intervention: vehicle.intervention.map(|said| Words::with(self).intervention(said)),
            sets: logbook.sets.values().collect(),
            outlooks,
        })
    }

    /// For how long global time may have run since the guest last knew it.
    fn lapsed_ms(&self) -> f64 {
        self.running_until_ms.map_or(0.0, |since_ms| self.woke_ms - since_ms)
    }

    fn outlook(&self, cockpit: &Cockpit, subject: Subject, now: Option<GlobalTime>) -> Outlook {
        let words = Words::with(self);
        let promise = words.promise(subject);
        let doubting = |why: &str| Outlook {
            subject,
            promise: promise.clone(),
            proof: Err(why.to_owned()),
            if_held: false,
        };
        let Some(now) = now else { return doubting("this device does not know the time") };
        let Some(claim) = cockpit.logbook.verdicts.get(&subject) else {
            return doubting("it has yet to check");
        };
        // The referee is told how late that may truly be. Here, it is by this device's clock.
        let left = claim.until - cockpit.added_bound - now;
        match claim.finding.verdict {
            Verdict::Safe { if_held, .. } if left > Span::ZERO => {
                Outlook { subject, promise, proof: Ok(left), if_held }
            }
            Verdict::Safe { .. } => doubting("its last proof has run out"),
            Verdict::Uncertain(doubt) => doubting(&words.doubt(cockpit.node.id(), subject, doubt)),
        }
    }
}

impl Names for Guest {
    fn of_agent(&self, id: AgentId) -> Option<&str> {
        self.fleet().find(|&(known, ..)| known == id).map(|(_, name, _)| name)
    }

    fn of_rule(&self, id: RuleId) -> Option<&Property> {
        let rules = &self.cockpit.as_ref()?.brief.config.rules;
        rules.iter().map(|rule| &*rule.property).find(|property| property.id == id)
    }
}

/// A proof is not used up while time stands, but time may go on as soon as the lease ends.
fn holds_ms(time: Time, shortest: Option<Span>) -> f64 {
    let end_ms = shortest.and_then(|left| time.when_ms(time.now() + left));
    end_ms.unwrap_or(f64::INFINITY).min(time.lapses_ms) - time.steady_ms
}
