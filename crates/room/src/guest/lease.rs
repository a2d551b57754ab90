//! What a guest knows of global time: the host's clock, and for how long its time base is promised.

use reachbox_live::Timebase;
use reachbox_sim::GlobalTime;

use crate::clock::{self, HostClock, Reading};
use crate::message::Answer;
use crate::{Beat, Device};

#[derive(Debug)]
pub(super) struct Lease {
    pub(super) clock: HostClock,
    epoch: u32,
    /// When it first heard of that epoch, by the guest's clock.
    pub(super) epoch_since_ms: f64,
    timebase: Timebase,
    /// By the host's clock.
    until_ms: f64,
}

/// Global time, at one look at a device's clock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    pub(super) epoch: u32,
    timebase: Timebase,
    host: Reading,
    /// The look, and the end of the lease, by the guest's clock.
    pub(super) steady_ms: f64,
    pub(super) lapses_ms: f64,
}

impl Lease {
    pub(super) fn new() -> Self {
        let timebase = Timebase::halted(GlobalTime::ZERO, 1.0);
        Self {
            clock: HostClock::default(),
            epoch: 0,
            epoch_since_ms: 0.0,
            timebase,
            until_ms: f64::NEG_INFINITY,
        }
    }

    /// After a sleep, nothing is known until the next exchange.
    pub(super) fn void(&mut self) {
        self.clock.void();
        self.until_ms = f64::NEG_INFINITY;
    }

    /// Takes a beat that is newer than all before it. Any beat may shorten the lease, as the host
    /// counts on that. Only one that answers this guest, whose `orders` are current, lengthens it.
    pub(super) fn note_beat(
        &mut self,
        beat: &Beat,
        answer: Option<&Answer>,
        orders: u32,
        now_ms: f64,
        device: &impl Device,
    ) {
        if beat.epoch != self.epoch {
            self.epoch = beat.epoch;
            self.epoch_since_ms = now_ms;
            self.void();
        }
        self.timebase = beat.timebase;
        self.until_ms = self.until_ms.min(beat.lease_ms);
        let Some(&Answer { hello, heard_ms, orders: current, .. }) = answer else { return };
        let answer = clock::Answer { hello, heard_ms, sent_ms: beat.sent_ms };
        let is_answered = self.clock.note_answer(answer, now_ms, device.resolution_ms());
        if is_answered && orders >= current {
            self.until_ms = beat.lease_ms;
        }
    }

    /// `None` unless the lease surely still holds.
    pub(super) fn time(&self, steady_ms: f64, device: &impl Device) -> Option<Time> {
        let host = self.clock.at(steady_ms, device.resolution_ms())?;
        let left_ms = (self.until_ms - host.most_ms) / (1.0 + crate::DRIFT);
        let Self { epoch, timebase, .. } = *self;
        (left_ms > 0.0).then_some(Time {
            epoch,
            timebase,
            host,
            steady_ms,
            lapses_ms: steady_ms + left_ms,
        })
    }
}

impl Time {
    /// The best guess at global time when the guest's clock reads `steady_ms`, short of the lease's end.
    pub(super) fn at(&self, steady_ms: f64) -> GlobalTime {
        self.timebase.at(self.host.middle_ms() + steady_ms.min(self.lapses_ms) - self.steady_ms)
    }

    pub(super) fn now(&self) -> GlobalTime {
        self.at(self.steady_ms)
    }

    /// Where time halts.
    pub(super) fn stop(&self) -> GlobalTime {
        self.timebase.stop
    }

    /// The guest's time at which the guess reaches `time`, if it does.
    pub(super) fn when_ms(&self, time: GlobalTime) -> Option<f64> {
        (time < self.stop())
            .then(|| self.timebase.when(time) - self.host.middle_ms() + self.steady_ms)
    }

    /// How far global time can be from `taken`, which is the guess or later, as time never goes back.
    pub(super) fn bound_ms(&self, taken: GlobalTime) -> f64 {
        self.host.half_width_ms().max((taken - self.timebase.at(self.host.least_ms)).ms())
    }
}
