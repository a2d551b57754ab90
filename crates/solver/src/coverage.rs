//! What one pass of a method found: boxes in no particular order, and how far they can be trusted.

use reachbox_reach::Interval;

use crate::Automaton;
use crate::rounding::widen;
use crate::work::Stop;

/// Holds some of the states of one mode, for some time.
#[derive(Clone, Debug)]
pub(crate) struct Slice {
    pub(crate) mode: usize,
    pub(crate) start_s: f64,
    pub(crate) end_s: f64,
    /// A finite range for every axis.
    pub(crate) bounds: Vec<Interval>,
    /// Whether the box itself misses the unsafe set.
    pub(crate) is_clear: bool,
}

/// A way in which a trajectory may cease to exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Leak {
    /// It starts outside the invariant.
    Start,
    /// This jump takes it outside one.
    Landing { jump: usize },
    /// It reaches this edge with no jump to take.
    Edge { mode: usize, atom: usize },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    /// Each state before the stop is in one whose span of time it lies strictly within, or is the
    /// limit of such states.
    pub(crate) slices: Vec<Slice>,
    /// Holds every state at the horizon, unless there is a stop.
    pub(crate) last: Option<Vec<Interval>>,
    pub(crate) stop: Option<(f64, Stop)>,
    /// The earliest time at which a state may be unsafe.
    pub(crate) contact_s: Option<f64>,
    /// Holds every state at a moment when all are unsafe, if the pass was to end at one.
    pub(crate) inside: Option<Vec<Interval>>,
    /// Each with the earliest time.
    pub(crate) leaks: Vec<(Leak, f64)>,
}

impl Automaton {
    pub(crate) fn slice(
        &self,
        mode: usize,
        [start_s, end_s]: [f64; 2],
        bounds: Vec<Interval>,
    ) -> Slice {
        Slice { mode, start_s, end_s, is_clear: self.is_clear(mode, &bounds), bounds }
    }

    /// Boxes that start at `start_s` are not worth keeping apart if together they last less than
    /// this. It is shorter at first, where fast motion dies out.
    pub(crate) fn resolution_s(&self, start_s: f64) -> f64 {
        let horizon_s = self.model.horizon_s;
        (start_s / 100.0).clamp(horizon_s / 1e5, horizon_s / 1024.0)
    }
}

impl Coverage {
    pub(crate) fn stopped(stop: Stop) -> Self {
        Self { stop: Some((0.0, stop)), ..Self::default() }
    }

    /// Adds a slice, or merges it into the last one if little is lost by that.
    pub(crate) fn record(&mut self, automaton: &Automaton, slice: Slice) {
        if let Some(last) = self.slices.last_mut()
            && (last.mode, last.is_clear) == (slice.mode, slice.is_clear)
            && (last.start_s..=last.end_s).contains(&slice.start_s)
            && slice.start_s - last.start_s < automaton.resolution_s(last.start_s) / 2.0
            && slice.end_s - last.end_s < automaton.resolution_s(last.start_s) / 2.0
        {
            let mut hull = slice.bounds.clone();
            widen(&mut hull, &last.bounds);
            if !slice.is_clear || automaton.is_clear(slice.mode, &hull) {
                last.bounds = hull;
                last.end_s = last.end_s.max(slice.end_s);
                return;
            }
        }
        self.slices.push(slice);
    }

    pub(crate) fn record_last(&mut self, bounds: Vec<Interval>) {
        widen(self.last.get_or_insert_with(|| bounds.clone()), &bounds);
    }

    pub(crate) fn record_contact(&mut self, at_s: f64) {
        self.contact_s = Some(self.contact_s.map_or(at_s, |known_s| known_s.min(at_s)));
    }

    pub(crate) fn record_stop(&mut self, at_s: f64, stop: Stop) {
        if at_s < self.stop_s() {
            self.stop = Some((at_s.max(0.0), stop));
        }
    }

    pub(crate) fn record_leak(&mut self, leak: Leak, at_s: f64) {
        match self.leaks.iter_mut().find(|(known, _)| *known == leak) {
            Some((_, known_s)) => *known_s = known_s.min(at_s),
            None => self.leaks.push((leak, at_s)),
        }
    }

    /// Infinite if there is no stop.
    pub(crate) fn stop_s(&self) -> f64 {
        self.stop.map_or(f64::INFINITY, |(at_s, _)| at_s)
    }

    /// When it first fails to prove safety; infinite if it never does.
    pub(crate) fn trouble_s(&self) -> f64 {
        self.stop_s().min(self.contact_s.unwrap_or(f64::INFINITY))
    }
}
