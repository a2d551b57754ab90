//! A node in real time: the host that it runs on, and what it has yet to send.

use reachbox_agent::{AgentId, Span, Tier};
use reachbox_live::{PageClock, Report, Retuning, Revision, Throttle, Timebase, Tuning};
use reachbox_reach::{Budget, TimeBudget};
use reachbox_sim::timing::{Stage, Timings};
use reachbox_sim::{Envelope, Event, GlobalTime, Host, Node};

use wasm_bindgen::JsCast;

use crate::own_ms;

/// After a stall this long, the page may be about to give the worker up and fly the vehicle itself.
/// A set sent then could be of a path that the vehicle never takes.
const STALL_MS: f64 = 1_000.0;
/// A node that is behind catches up for this long at a time, and answers the page in between.
const SLICE_MS: f64 = 25.0;

/// What a node asks of the transport.
#[derive(Debug)]
pub(crate) enum Request {
    Send(Envelope, Tier),
    Listen(AgentId, Tier),
}

#[derive(Debug)]
pub(crate) struct LiveNode {
    node: Node,
    pub(crate) timebase: Timebase,
    output: Output,
    leg_limit_ms: f64,
}

#[derive(Debug, Default)]
struct Output {
    events: Vec<Event>,
    requests: Vec<Request>,
    retuning: Retuning,
    timings: Timings,
}

impl LiveNode {
    pub(crate) fn new(node: Node, timebase: Timebase) -> Self {
        Self { node, timebase, output: Output::default(), leg_limit_ms: f64::INFINITY }
    }

    pub(crate) fn handle_revision(&mut self, clock: &PageClock, revision: Revision) {
        let brief = revision.applied_to(self.node.brief());
        let (node, mut host) = self.parts(clock);
        node.handle_brief(brief, &mut host);
    }

    pub(crate) fn note_transfer(&mut self, ms: f64) {
        self.output.timings.record(Stage::Transfer, ms.max(0.0));
    }

    pub(crate) fn handle_envelope(&mut self, clock: &PageClock, envelope: &Envelope) {
        let (node, mut host) = self.parts(clock);
        node.handle_envelope(envelope, &mut host);
    }

    /// Whether it lets messages wait.
    pub(crate) fn naps(&self) -> bool {
        self.nap().is_some()
    }

    fn nap(&self) -> Option<Span> {
        Tuning::of(self.node.brief().config.traffic).nap
    }

    /// Does what is due, or a slice of it, unless it must rest.
    pub(crate) fn wake(&mut self, clock: &PageClock, throttle: &mut Throttle) -> Vec<Request> {
        let start_ms = own_ms();
        if throttle.rest_ms(start_ms) > 0.0 {
            return Vec::new();
        }
        self.leg_limit_ms = throttle.step_limit_ms(self.node.brief().agents);
        let stop = self.timebase.stop;
        let due_ms = self.next_wake_ms();
        let (node, mut host) = self.parts(clock);
        node.handle_wake(stop, &mut host);
        throttle.note_work(start_ms, own_ms());
        if due_ms.is_some_and(|due_ms| due_ms + STALL_MS < clock.page_ms()) {
            self.output.requests.clear();
        }
        let changes = self.output.retuning.take_due(start_ms, self.node.brief().agents);
        self.output
            .requests
            .extend(changes.into_iter().map(|(id, tier)| Request::Listen(id, tier)));
        std::mem::take(&mut self.output.requests)
    }

    /// The page time at which more is due. `None` once all is done up to where time halts.
    pub(crate) fn next_wake_ms(&self) -> Option<f64> {
        let due = self.node.next_wake();
        let stop = self.timebase.stop;
        let alarm = match self.nap() {
            Some(nap) => due.max((self.node.reported_until() + nap).min(self.node.next_tick())),
            None => due,
        };
        (due.min(self.node.reported_until()) < stop).then(|| self.timebase.when(alarm))
    }

    /// Whether it has events that should not wait for its next wake.
    pub(crate) fn has_news(&self) -> bool {
        !self.output.events.is_empty() && !self.naps()
    }

    pub(crate) fn take_report(&mut self, load: f64) -> Report {
        let events = std::mem::take(&mut self.output.events);
        let memory: js_sys::WebAssembly::Memory = wasm_bindgen::memory().unchecked_into();
        let memory_bytes = memory.buffer().unchecked_into::<js_sys::ArrayBuffer>().byte_length();
        Report::Progress {
            events,
            until: self.node.reported_until(),
            timings: self.output.timings,
            memory_bytes,
            load,
        }
    }

    fn parts<'a>(&'a mut self, clock: &'a PageClock) -> (&'a mut Node, LiveHost<'a>) {
        let host = LiveHost {
            clock,
            timebase: self.timebase,
            output: &mut self.output,
            slice_end_ms: own_ms() + SLICE_MS,
            leg_limit_ms: self.leg_limit_ms,
        };
        (&mut self.node, host)
    }
}

struct LiveHost<'a> {
    clock: &'a PageClock,
    timebase: Timebase,
    output: &'a mut Output,
    slice_end_ms: f64,
    leg_limit_ms: f64,
}

impl<'a> Host for LiveHost<'a> {
    fn now(&self) -> GlobalTime {
        self.timebase.at(self.clock.page_ms())
    }

    fn budget(&self, ms: f64) -> impl Budget + use<'a> {
        TimeBudget::new(ms, own_ms)
    }

    fn has_time(&self) -> bool {
        own_ms() < self.slice_end_ms
    }

    fn leg_limit_ms(&self) -> f64 {
        self.leg_limit_ms
    }

    fn timed<T>(&mut self, stage: Stage, work: impl FnOnce() -> T) -> T {
        let start_ms = own_ms();
        let result = work();
        self.output.timings.record(stage, own_ms() - start_ms);
        result
    }

    fn broadcast(&mut self, envelope: Envelope, audience: Tier) {
        self.output.requests.push(Request::Send(envelope, audience));
    }

    fn listen(&mut self, peer: AgentId, tier: Tier) {
        self.output.retuning.want(peer, tier);
    }

    fn report(&mut self, event: Event) {
        self.output.events.push(event);
    }
}
