//! One set in one mode, carried forward step by step.

use std::cell::Cell;

use reachbox_reach::Interval;

use crate::schedule::Schedule;
use crate::taylor::{Set, Step, Stepper, Stride};
use crate::work::{Meter, Stop};

/// A step stretches by up to this factor rather than leave a sliver of its phase.
const STRETCH: f64 = 1.01;
/// A set whose members differ in time crosses a change of inputs in at least this share of the horizon.
const BRIEF: f64 = 1e-10;

pub(crate) struct Flow {
    pub(crate) mode: usize,
    pub(crate) set: Set,
    /// Holds the time of every member. It is one number until a jump has spread them.
    pub(crate) time_s: Interval,
}

impl Flow {
    pub(crate) fn exact_s(&self) -> Option<f64> {
        (self.time_s.lo() == self.time_s.hi()).then_some(self.time_s.lo())
    }

    /// Makes a step, which ends where the inputs change or at the horizon if it comes to them.
    pub(crate) fn step<'a>(
        &mut self,
        stepper: &mut Stepper<'a>,
        schedule: &Schedule,
        meter: &mut Meter,
    ) -> Result<Step<'a>, Stop> {
        let automaton = stepper.automaton;
        let horizon_s = automaton.model.horizon_s;
        let start_s = self.time_s;
        let change_s = schedule.change_after(start_s.lo());
        let exact_s = self.exact_s().filter(|&now_s| now_s < horizon_s);
        let end_s = Cell::new(None);
        let plan = |wanted_s: f64| {
            if let Some(now_s) = exact_s {
                let limit_s = change_s.min(horizon_s);
                let until_s =
                    if limit_s - now_s <= STRETCH * wanted_s { limit_s } else { now_s + wanted_s };
                end_s.set(Some(Interval::point(until_s)));
                return Stride {
                    start_s,
                    length_s: until_s - now_s,
                    signals: schedule.at(now_s).signals.clone(),
                };
            }
            // The latest members come up to the change, and then the earliest cross it.
            let brief_s = BRIEF * horizon_s;
            let before_s = change_s - start_s.hi() - brief_s;
            let allowed_s =
                if before_s > brief_s { before_s } else { change_s - start_s.lo() + brief_s };
            let length_s =
                wanted_s.min(allowed_s).min(STRETCH * (horizon_s - start_s.lo()).abs() + brief_s);
            let signals =
                schedule.signals_during(start_s.lo(), (start_s.hi() + length_s).next_up());
            Stride { start_s, length_s, signals }
        };
        let (step, end) = stepper.step(self.mode, &self.set, plan, meter)?;
        self.set = end;
        self.time_s = end_s.get().unwrap_or_else(|| step.range(automaton.time(), [1.0; 2]));
        Ok(step)
    }
}
