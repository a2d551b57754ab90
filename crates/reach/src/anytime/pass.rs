//! One pass from time zero to the horizon, which can be paused between steps.

use crate::budget::Meter;
use crate::stepper::Stepper;
use crate::{Problem, Shortfall, Tube};

/// A pass gives up when its step has to be cut below this share. The next pass goes finer.
const SHORTEST_STEP: f64 = 1.0 / 64.0;
/// A step stretches by up to this factor rather than leave a sliver of its phase.
const STRETCH: f64 = 1.001;

pub(super) struct PassInProgress<'a> {
    problem: Problem<'a>,
    stepper: Box<dyn Stepper + 'a>,
    pub(super) tube: Tube,
    pub(super) step_s: f64,
    pub(super) steps_taken: u64,
    /// The share of `step_s` that the next step will try.
    share: f64,
    /// When the inputs that the stepper has run out.
    phase_end_s: f64,
}

impl<'a> PassInProgress<'a> {
    /// A pass in `steps` steps, or more where they have to be cut, that expects to make `boxes`.
    pub(super) fn new(
        problem: &Problem<'a>,
        stepper: Box<dyn Stepper + 'a>,
        steps: usize,
        boxes: usize,
    ) -> Self {
        Self {
            problem: *problem,
            stepper,
            tube: Tube::starting_at(problem.initial, boxes + problem.phases.len()),
            step_s: problem.horizon_s() / steps as f64,
            steps_taken: 0,
            share: 1.0,
            phase_end_s: 0.0,
        }
    }

    /// Steps until the meter reads `pause_at`. Says whether the horizon has been reached.
    pub(super) fn resume(&mut self, meter: &mut Meter, pause_at: u64) -> Result<bool, Shortfall> {
        loop {
            let now_s = self.tube.reached_s();
            if now_s == self.phase_end_s {
                let phases = self.problem.phases;
                let Some(phase) = phases.get(phases.partition_point(|p| p.until_s <= now_s)) else {
                    return Ok(true);
                };
                meter.spend(self.problem.system.work_per_phase())?;
                self.stepper.set_inputs(phase.inputs)?;
                self.phase_end_s = phase.until_s;
            }
            if meter.spent() >= pause_at {
                return Ok(false);
            }
            self.try_step(now_s, meter)?;
        }
    }

    fn try_step(&mut self, start_s: f64, meter: &mut Meter) -> Result<(), Shortfall> {
        let length_s = self.share * self.step_s;
        let is_last = self.phase_end_s - start_s <= STRETCH * length_s;
        let end_s = if is_last { self.phase_end_s } else { start_s + length_s };
        if end_s <= start_s {
            return Err(Shortfall::InvalidProblem);
        }
        match self.stepper.step(end_s, meter, &mut self.tube) {
            Ok(()) => {
                self.steps_taken += 1;
                self.share = if self.share < 1.0 { 2.0 * self.share } else { 1.0 };
            }
            Err(Shortfall::Unbounded | Shortfall::Undefined) if self.share > SHORTEST_STEP => {
                self.share /= 2.0;
            }
            Err(shortfall) => return Err(shortfall),
        }
        Ok(())
    }
}
