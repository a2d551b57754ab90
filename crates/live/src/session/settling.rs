//! The page's own share of a run: starting workers, flying the vehicles that have none, and judging.
//!
//! A scenario can make the last two as dear as it likes, so they are done a slice at a time. What is
//! left over is done at the next call, and if that goes on, the run slows down.

use reachbox_agent::Span;
use reachbox_sim::{GlobalTime, Member, Vehicle};

use super::{Action, Session};
use crate::worker_slot::Pilot;
use crate::{Command, Status, WorkerSlot};

/// How long one call may go on flying, and then judging.
const SLICE_MS: f64 = 40.0;

impl Session {
    /// Starts time and workers that are ready, carries orphaned vehicles on, and judges what is known.
    pub(super) fn settle(&mut self, now_ms: f64) {
        self.seat_guests(now_ms);
        if self.is_starting() && self.slots.values().any(|slot| slot.status == Status::Starting) {
            return;
        }
        let first_stop = self.awaiting_start.take();
        if let Some(stop) = first_stop {
            self.run_to(now_ms, stop);
        }
        let now = self.timebase.at(now_ms);
        let plan = self.plan.clone();
        let those = |session: &Self, is_wanted: fn(&WorkerSlot) -> bool| -> Vec<&Member> {
            let slots = session.slots.iter().filter(|(_, slot)| is_wanted(slot));
            slots.filter_map(|(&agent, _)| plan.member(agent)).collect()
        };
        for member in those(self, |slot| slot.status == Status::Joined) {
            self.launch(member, now, first_stop.is_none());
        }
        let is_carried = self.carry(&those(self, WorkerSlot::is_orphaned), now);
        self.stop_waiting_for_guests(now);
        let is_judged = self.judge(now);
        self.overdue = (!is_carried || !is_judged).then(|| self.referee.judged_until());
    }

    /// Hands a vehicle to the worker that has joined for it.
    fn launch(&mut self, member: &Member, now: GlobalTime, is_rejoining: bool) {
        let afresh = is_rejoining || !self.tuning().resends_backlog;
        let backlog = if afresh { Vec::new() } else { self.history.backlog(member.id) };
        let slot = &mut self.slots[&member.id];
        slot.status = Status::Flying;
        slot.pilot = Pilot::Worker;
        slot.reported_until = now;
        let vehicle = slot.vehicle.get_or_insert_with(|| Vehicle::new(member, now));
        let vehicle = Box::new(vehicle.clone());
        let brief = self.plan.brief(member).into();
        let fly = Command::Fly { brief, vehicle, backlog, timebase: self.timebase };
        self.actions.push(Action::Tell(member.id, fly));
    }

    /// Flies the vehicles with no worker, a period each in turn. Says whether they all got to `now`.
    fn carry(&mut self, orphans: &[&Member], now: GlobalTime) -> bool {
        let has_time = self.slice();
        loop {
            let due =
                |member: &&Member| self.slots[&member.id].known_until().filter(|&end| end < now);
            let due = orphans.iter().filter_map(|member| Some((due(member)?, *member)));
            let Some((_, member)) = due.min_by_key(|&(end, _)| end) else { return true };
            if !has_time() {
                return false;
            }
            for event in self.slots[&member.id].carry(member, self.plan.seed) {
                self.note(member.id, event);
            }
        }
    }

    /// Says whether it judged all that was due.
    fn judge(&mut self, now: GlobalTime) -> bool {
        let from = self.referee.judged_until();
        let known = self.slots.values().filter_map(WorkerSlot::known_until).fold(now, Ord::min);
        let stride = if known < self.timebase.stop { self.tuning().stride } else { Span::ZERO };
        if known <= from + stride {
            return true;
        }
        let incidents = self.referee.judge_while(known, self.slice());
        self.log.note_faults(&self.plan, from..self.referee.judged_until());
        for incident in incidents {
            self.history.note_incident(&incident);
            self.log.note_incident(&self.plan, &incident);
        }
        self.bookmarks.push_back(self.referee.bookmark(self.bookmarks.back()));
        self.referee.judged_until() == known
    }

    /// Says whether there is time left of a slice that starts now.
    fn slice(&self) -> impl Fn() -> bool + use<> {
        let stopwatch = self.stopwatch;
        let deadline_ms = stopwatch() + SLICE_MS;
        move || stopwatch() < deadline_ms
    }
}
