//! One set in one mode, carried forward step by step.

use std::cell::Cell;

use reachbox_reach::Interval;

use crate::Automaton;
use crate::schedule::Schedule;
use crate::taylor::{Set, Step, Stepper};
use crate::work::{Meter, Stop};

/// A step stretches by up to this factor rather than leave a sliver of its phase.
const STRETCH: f64 = 1.01;
/// A set whose members differ in time crosses a change of inputs in at least this share of the horizon.
const BRIEF: f64 = 1e-10;

pub(crate) struct Flow {
    pub(crate) mode: usize,
    pub(crate) set: Set,
    /// The time of all its members, until a jump has spread them. After that, time is just an axis.
    pub(crate) exact_s: Option<f64>,
}

impl Flow {
    pub(crate) fn time_s(&self, automaton: &Automaton) -> Interval {
        self.exact_s.map_or_else(|| self.set.range(automaton.time()), Interval::point)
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
        let now_s = self.time_s(automaton);
        let change_s = schedule.change_after(now_s.lo());
        let end_s = Cell::new(0.0);
        let plan = |wanted_s: f64| {
            if let Some(now_s) = self.exact_s {
                let limit_s = change_s.min(horizon_s);
                end_s.set(if limit_s - now_s <= STRETCH * wanted_s {
                    limit_s
                } else {
                    now_s + wanted_s
                });
                return (end_s.get() - now_s, schedule.at(now_s).signals.clone());
            }
            // The latest members come up to the change, and then the earliest cross it.
            let brief_s = BRIEF * horizon_s;
            let before_s = change_s - now_s.hi() - brief_s;
            let allowed_s =
                if before_s > brief_s { before_s } else { change_s - now_s.lo() + brief_s };
            let length_s =
                wanted_s.min(allowed_s).min(STRETCH * (horizon_s - now_s.lo()).abs() + brief_s);
            (length_s, schedule.signals_during(now_s.lo(), (now_s.hi() + length_s).next_up()))
        };
        let (step, end) = stepper.step(self.mode, &self.set, plan, meter)?;
        self.set = end;
        self.exact_s = self.exact_s.map(|_| end_s.get());
        Ok(step)
    }
}
