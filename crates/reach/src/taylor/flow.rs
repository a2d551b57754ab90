//! One validated step of one set.
//!
//! A true trajectory is compared with the *nominal* one from the same start, whose rates are
//! smooth. Taylor's theorem places the nominal one, and the true one *drifts* only so far from it.

use super::rounding::padded;
use super::zonotope::Zonotope;
use crate::budget::Meter;
use crate::system::{Expander, Series};
use crate::{Interval, Shortfall, System};

/// A guess is this much larger than its last test needed, so that the next test mostly passes.
const HEADROOM: f64 = 1.125;
/// Keeps trajectories strictly inside their enclosure, so that none can peel away at its edge.
const MARGIN: Interval = Interval::new(-1e-100, 1e-100);
/// Motion spreads by one state a round, so a search may take one for each state, and these more.
const SPARE_ROUNDS: usize = 4;
/// The work of one round for one state, besides its rate.
const WORK_PER_STATE: u32 = 6;

/// The working memory of a step, and what the last one found.
pub(super) struct Flow<'a> {
    pub(super) expander: Expander<'a>,
    series: &'a Series,
    work_per_round: u32,
    work_per_step: u32,
    /// Holds every true and every nominal trajectory, throughout the step.
    pub(super) enclosure: Vec<Interval>,
    /// Holds the Jacobian of the Taylor polynomial, all over the set.
    pub(super) jacobian: Vec<Interval>,
    /// Holds the set at the start of the step.
    start: Vec<Interval>,
    rates: Vec<Interval>,
    disturbances: Vec<Interval>,
    /// The results of [`Series::errors`] over the enclosure.
    errors: Vec<Interval>,
    image: Vec<Interval>,
    /// After a share τ of the step, no trajectory is further than τ times this from its nominal one.
    drift: Vec<f64>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(system: &'a System, series: &'a Series) -> Self {
        let size = system.state_count();
        let columns = |count: usize| vec![Interval::ZERO; count * size];
        let own_work = WORK_PER_STATE * size as u32;
        Self {
            expander: Expander::new(system, series),
            series,
            work_per_round: series.work_per_round() + own_work,
            work_per_step: series.work_per_step() + own_work * (size as u32 + 2),
            enclosure: columns(1),
            jacobian: columns(size),
            start: columns(1),
            rates: columns(1),
            disturbances: columns(1),
            errors: columns(2 + size),
            image: columns(1),
            drift: vec![0.0; size],
        }
    }

    /// Holds the second derivative of every nominal trajectory, throughout the step.
    pub(super) fn accelerations(&self) -> &[Interval] {
        &self.errors[self.start.len()..][..self.start.len()]
    }

    /// Makes `to` hold every state that `from` leads to after `duration_s`.
    pub(super) fn carry(
        &mut self,
        from: &Zonotope,
        to: &mut Zonotope,
        duration_s: Interval,
        meter: &mut Meter,
    ) -> Result<(), Shortfall> {
        fill(&mut self.start, from.bounds());
        self.enclose(duration_s, meter)?;
        meter.spend(self.work_per_step + from.work())?;

        let Self { expander, series, .. } = self;
        expander.set_duration(duration_s);
        expander.states().copy_from_slice(&self.enclosure);
        expander.run(&series.disturbances, &mut self.disturbances)?;
        expander.hold_parameters();
        expander.run(&series.errors, &mut self.errors)?;
        // The mean value form: the polynomial at the centre, and its slopes over the whole set.
        expander.states().copy_from_slice(&self.start);
        expander.run(&series.jacobian, &mut self.jacobian)?;
        fill(expander.states(), from.centre());
        expander.run(&series.polynomial, &mut self.image)?;
        for (image, &remainder) in self.image.iter_mut().zip(&self.errors) {
            *image = *image + remainder;
        }
        self.bound_drift(duration_s.hi())?;
        to.map_from(from, &self.image, &self.jacobian, &self.drift);
        if to.bounds().all(Interval::is_finite) { Ok(()) } else { Err(Shortfall::Unbounded) }
    }

    /// Picard's test: if the rates over a box cannot carry the start to its edge within the step,
    /// nothing leaves it. The parameters are left fitted to that box.
    fn enclose(&mut self, duration_s: Interval, meter: &mut Meter) -> Result<(), Shortfall> {
        let elapsed_s = duration_s.hull(Interval::ZERO);
        self.expander.states().copy_from_slice(&self.start);
        for _ in 0..self.start.len() + SPARE_ROUNDS {
            meter.spend(self.work_per_round)?;
            self.expander.free_parameters()?;
            self.expander.run(&self.series.rates, &mut self.rates)?;
            let mut holds = true;
            for (state, guess) in self.expander.states().iter_mut().enumerate() {
                let travel = elapsed_s * self.rates[state] + MARGIN;
                self.enclosure[state] = self.start[state] + travel;
                if !guess.encloses(self.enclosure[state]) {
                    holds = false;
                    let spare = (HEADROOM - 1.0) * (travel.hi() - travel.lo());
                    *guess = self.enclosure[state] + Interval::new(-spare, spare);
                }
                if !guess.is_finite() {
                    return Err(Shortfall::Unbounded);
                }
            }
            if holds {
                return Ok(());
            }
        }
        Err(Shortfall::Unbounded)
    }

    /// Finds a drift that is no less than what it implies. By the comparison theorem, that is a
    /// bound; and so is whatever a bound implies.
    fn bound_drift(&mut self, duration_s: f64) -> Result<(), Shortfall> {
        self.drift.fill(0.0);
        if self.disturbances.iter().all(|&disturbance| disturbance == Interval::ZERO) {
            return Ok(());
        }
        let states = 0..self.drift.len();
        for _ in 0..states.len() + SPARE_ROUNDS {
            let mut holds = true;
            for state in states.clone() {
                let implied = self.implied_drift(state, duration_s);
                // NaN fails the test too.
                let is_bound = implied <= self.drift[state];
                if !is_bound {
                    holds = false;
                    self.drift[state] = HEADROOM * implied;
                }
            }
            if holds {
                for state in states.clone().chain(states.rev()) {
                    self.drift[state] = self.implied_drift(state, duration_s);
                }
                return Ok(());
            }
        }
        Err(Shortfall::Unbounded)
    }

    /// A drift grows by the disturbance, and by the rates' Jacobian times the drifts so far, which
    /// average half of their final bounds.
    fn implied_drift(&self, state: usize, duration_s: f64) -> f64 {
        let size = self.drift.len();
        let slopes = self.errors[2 * size + state..].iter().step_by(size);
        let fed: f64 = slopes.zip(&self.drift).map(|(slope, drift)| slope.size() * drift).sum();
        padded(duration_s * padded(self.disturbances[state].size() + fed / 2.0))
    }
}

fn fill(ranges: &mut [Interval], from: impl Iterator<Item = Interval>) {
    for (range, value) in ranges.iter_mut().zip(from) {
        *range = value;
    }
}
