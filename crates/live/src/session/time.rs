//! How a session's time runs: playing, pausing, speed, and going back.

use std::ops::RangeInclusive;
use std::rc::Rc;

use reachbox_agent::Span;
use reachbox_sim::{GlobalTime, Plan, Referee, Vehicle};

use super::{Action, Session};
use crate::governor::Governor;
use crate::hosting::ToHost;
use crate::{Command, History, Timebase, WorkerSlot};

/// The speeds on offer, in simulated seconds for each real one.
pub const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// How much further a run goes when it is played past its end.
const OVERTIME: Span = Span::from_secs(3600.0);

impl Session {
    /// Whether time runs, or will once the workers have joined.
    pub fn is_playing(&self, now_ms: f64) -> bool {
        self.timebase.at(now_ms) < self.stop()
    }

    /// The latest moment worth showing.
    pub fn present(&self, now_ms: f64) -> GlobalTime {
        let shown = self.timebase.at(now_ms - self.tuning().lag_ms);
        if shown < self.timebase.stop {
            return shown;
        }
        // A worker hears of a pause a little late, and dates what it does next from there.
        let flying = self.slots.values().filter(|slot| slot.has_worker());
        flying.map(|slot| slot.reported_until).fold(shown, Ord::max)
    }

    /// Runs to the scenario's end or, from there, on past it.
    pub fn play(&mut self, now_ms: f64) {
        let now = self.timebase.at(now_ms);
        self.run_to(now_ms, if now < self.plan.end { self.plan.end } else { now + OVERTIME });
    }

    /// Runs until a moment, and halts there. One that has passed halts it now.
    pub fn play_until(&mut self, now_ms: f64, stop: GlobalTime) {
        self.run_to(now_ms, stop.max(self.timebase.at(now_ms)));
    }

    /// Halts time.
    pub fn pause(&mut self, now_ms: f64) {
        self.run_to(now_ms, self.timebase.at(now_ms));
    }

    /// Runs for the shortest control period in the fleet, then halts.
    pub fn step(&mut self, now_ms: f64) {
        let now = self.timebase.at(now_ms);
        let period = self.plan.shortest_period();
        // Quick presses add up, each going on from where the last will stop.
        let from = Some(self.stop()).filter(|&stop| stop - now <= period * 10).unwrap_or(now);
        self.run_to(now_ms, from.max(now) + period);
    }

    /// How many simulated seconds the user wants in a real one. The [`Timebase`] may be slower.
    pub fn speed(&self) -> f64 {
        self.governor.wanted()
    }

    /// Sets that. A room runs in real time only.
    pub fn set_speed(&mut self, now_ms: f64, speed: f64) {
        if self.has_room() {
            return;
        }
        self.lateness.forget_periods();
        self.governor.set_wanted(speed);
        self.follow_governor(now_ms);
    }

    /// Takes how long the page has just been kept from running.
    pub fn handle_wait(&mut self, now_ms: f64, wait_ms: f64) {
        if !self.is_starting() && self.is_playing(now_ms) {
            self.govern(now_ms, |governor, workers| governor.note_wait(now_ms, wait_ms, workers));
        }
    }

    /// The share of recent periods that were late, if the machine is not keeping up.
    pub fn lateness(&self) -> Option<f64> {
        self.lateness.share()
    }

    /// Whether the run is slower than the user wants, as the machine could not keep up.
    pub fn has_slowed(&self) -> bool {
        self.governor.is_holding_back() && !self.has_room()
    }

    /// The next speed down, if there is one.
    pub fn slower_speed(&self) -> Option<f64> {
        SPEEDS.into_iter().rfind(|&speed| speed < self.timebase.speed && !self.has_room())
    }

    /// The moments that [`Self::rewind`] can go back to.
    pub fn past(&self) -> RangeInclusive<GlobalTime> {
        let since = self.history.since();
        // Each vehicle is taken up from the end of its period before.
        let periods =
            self.history.plan_at(since).members.iter().map(|member| member.mission.period);
        let margin = periods.max().filter(|_| since > GlobalTime::ZERO).unwrap_or_default();
        let judged = self.referee.judged_until();
        (since + margin).min(judged)..=judged
    }

    /// Makes a past moment the present, paused, under the plan that was then in force. New workers
    /// on a new `channel` fly the period in progress again, and are given what their agents knew.
    pub fn rewind(&mut self, at: GlobalTime, channel: String) {
        let at = at.clamp(*self.past().start(), *self.past().end());
        self.bookmarks.truncate(self.bookmarks.partition_point(|mark| mark.at <= at).max(1));
        let bookmark = &self.bookmarks[self.bookmarks.len() - 1];
        let members = &self.history.plan_at(at).members;
        let vehicles: Vec<_> =
            members.iter().map(|member| self.history.vehicle_before(member, at)).collect();
        let undone = self.history.rewind(at, bookmark.at);
        self.plan = self.history.plan_at(at).clone();
        self.referee.rewind(bookmark, &self.plan, at, &undone);
        self.log.rewind(at, bookmark.at);
        self.shortlists = Default::default();
        self.overdue = None;

        // What is due exactly where time halts is not done, and a tick at `at` must be.
        let resume = at + Span::MICROSECOND;
        self.governor.ease_in(self.plan.members.len());
        self.timebase = Timebase::halted(resume, self.bearable_speed());
        self.channel = channel;
        self.awaiting_start = Some(resume);
        self.actions = self.slots.keys().copied().map(Action::Dismiss).collect();
        self.slots.clear();
        for (member, vehicle) in self.plan.members.iter().zip(vehicles) {
            self.slots.insert(member.id, WorkerSlot::with(vehicle));
            self.actions.push(Action::Spawn(member.id));
        }
        self.begin_epoch();
    }

    /// Has a new session take its vehicles over as they are given, and halt at `moment`. What came
    /// before is not judged.
    pub fn skip_to(&mut self, vehicles: Vec<Vehicle>, moment: GlobalTime) {
        let start = vehicles.iter().map(|vehicle| vehicle.leg.end).max().unwrap_or_default();
        self.timebase = Timebase::halted(start, self.timebase.speed);
        self.awaiting_start = Some(moment.max(start) + Span::MICROSECOND);
        self.referee = Referee::new(&self.plan, start);
        self.bookmarks = [self.referee.bookmark(None)].into();
        self.history = History::new(self.plan.clone(), start);
        self.log.note_skip(start);
        for (slot, vehicle) in self.slots.values_mut().zip(vehicles) {
            *slot = WorkerSlot::with(vehicle);
        }
    }

    /// Takes the page's time and the calendar's, before anything else is done at that time.
    ///
    /// If the page has slept, its workers are racing through the time that it missed. So the run goes
    /// back to where it had been judged, and pauses there.
    pub fn handle_clocks(&mut self, now_ms: f64, date_ms: f64) {
        let Some(asleep_from_ms) = self.sleep.note(now_ms, date_ms) else { return };
        if !self.is_starting() && self.is_playing(asleep_from_ms) {
            self.undo_sleep(now_ms);
        }
    }

    pub(super) fn undo_sleep(&mut self, now_ms: f64) {
        let at = self.referee.judged_until();
        let plan = self.plan.clone();
        self.rewind(at, self.channel.clone() + "+");
        if !Rc::ptr_eq(&plan, &self.plan) {
            self.handle_plan(now_ms, Plan::clone(&plan));
        }
        self.log.note_sleep(at);
        self.has_slept = true;
    }

    /// Whether the run is paused because the page slept.
    pub fn has_slept(&self) -> bool {
        self.has_slept
    }

    pub(super) fn slow_down_if_behind(&mut self, now_ms: f64, reported: GlobalTime) {
        let age_ms = (self.timebase.at(now_ms) - reported).ms() / self.timebase.speed;
        let is_hopeless = self.govern(now_ms, |governor, _| governor.note_report(now_ms, age_ms));
        if is_hopeless && !self.has_room() {
            self.pause(now_ms);
        }
    }

    /// Hands the governor and the number of workers to `tell`, and logs it if the run then slows down.
    fn govern<T>(&mut self, now_ms: f64, tell: impl FnOnce(&mut Governor, usize) -> T) -> T {
        let had_slowed = self.has_slowed();
        let speed = self.timebase.speed;
        let answer = tell(&mut self.governor, self.slots.len());
        if self.has_slowed() && !had_slowed {
            self.log.note_slowed(self.referee.judged_until(), speed);
        }
        self.follow_governor(now_ms);
        answer
    }

    pub(super) fn follow_governor(&mut self, now_ms: f64) {
        let speed = self.bearable_speed();
        if speed != self.timebase.speed {
            self.retime(self.timebase.continued(now_ms, speed, self.timebase.stop));
        }
    }

    fn bearable_speed(&self) -> f64 {
        if self.has_room() { 1.0 } else { self.governor.speed() }
    }

    /// Where time is to halt. A room's may go a little further, as its guests must agree.
    pub(super) fn stop(&self) -> GlobalTime {
        let of_room = self.room.as_ref().map(|room| room.stop);
        self.awaiting_start.or(of_room).unwrap_or(self.timebase.stop)
    }

    pub(super) fn run_to(&mut self, now_ms: f64, stop: GlobalTime) {
        self.has_slept &= stop <= self.timebase.stop;
        match (&mut self.awaiting_start, &mut self.room) {
            (Some(first_stop), _) => *first_stop = stop,
            (None, Some(room)) => {
                room.stop = stop;
                self.actions.push(Action::Host(ToHost::RunTo(stop)));
            }
            (None, None) => self.retime(self.timebase.continued(now_ms, self.timebase.speed, stop)),
        }
    }

    pub(super) fn retime(&mut self, timebase: Timebase) {
        self.timebase = timebase;
        let flying = self.slots.iter().filter(|(_, slot)| slot.has_worker());
        self.actions
            .extend(flying.map(|(&agent, _)| Action::Tell(agent, Command::Retime(timebase))));
    }
}
