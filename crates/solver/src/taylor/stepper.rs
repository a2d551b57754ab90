//! Makes steps, each as long and of as high an order as its tolerance calls for.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::approximation::Approximation;
use super::basis::Basis;
use super::drift::Drift;
use super::effort::Effort;
use super::expansion::Expansion;
use super::set::Set;
use super::slopes::{Carriage, Slopes};
use super::step::{Step, Track};
use super::tally::Tally;
use super::term::Error;
use crate::Automaton;
use crate::matrix::Matrix;
use crate::rounding::{dot_error, greater, is_range, sums};
use crate::work::{Meter, Stop, product};

/// With more variables than this, the Jacobian's series has none.
const MAX_SLOPE_VARIABLES: usize = 12;
/// A step need not be more exact than this share of the errors that its length does not affect.
const MINOR: f64 = 0.25;
/// A step is this much shorter than it seems that it could be, so that few are refused.
const CAUTION: f64 = 0.85;
/// As shares of the horizon: the first step to try, the longest, and the shortest.
const FIRST: f64 = 1.0 / 64.0;
const LONGEST: f64 = 1.0 / 16.0;
const SHORTEST: f64 = 1e-14;

pub(crate) struct Stepper<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) effort: Effort,
    slope_basis: Rc<Basis>,
    /// For each mode that has been met, its rates and their Jacobian.
    expansions: Vec<Option<[Expansion<'a>; 2]>>,
    /// The length that the next step should try.
    wanted_s: f64,
    /// A little under a length that failed outright. It rises again with each step.
    ceiling_s: f64,
    pub(crate) tally: Tally,
}

/// A step to be made.
pub(crate) struct Stride {
    /// Holds the time of every member at its start.
    pub(crate) start_s: Interval,
    /// It may be off by one rounding.
    pub(crate) length_s: f64,
    /// Holds the signals throughout.
    pub(crate) signals: Vec<Interval>,
}

/// Why a step was not made.
enum Refusal {
    /// It could be only this share of its length.
    TooLong(f64),
    Failed(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Failed(stop)
    }
}

/// Passes on by how much a step could grow, unless it has to shrink.
fn checked(room: f64) -> Result<f64, Refusal> {
    if room >= 1.0 { Ok(room) } else { Err(Refusal::TooLong(room)) }
}

impl<'a> Stepper<'a> {
    /// For sets that have `basis`.
    pub(crate) fn new(automaton: &'a Automaton, basis: &Basis, effort: Effort) -> Self {
        let slope_variables =
            if basis.variables <= MAX_SLOPE_VARIABLES { basis.variables } else { 0 };
        Self {
            automaton,
            effort,
            slope_basis: Basis::new(slope_variables, 1).into(),
            expansions: automaton.modes.iter().map(|_| None).collect(),
            wanted_s: FIRST * automaton.model.horizon_s,
            ceiling_s: f64::INFINITY,
            tally: Tally::new(automaton.initial_bounds(), basis.len()),
        }
    }

    /// Prepares for another set, which is not expected to last longer than `expected_s`.
    pub(crate) fn restart(&mut self, expected_s: f64) {
        self.wanted_s = expected_s.min(FIRST * self.automaton.model.horizon_s);
        self.ceiling_s = f64::INFINITY;
        self.tally.swelling = 0.0;
    }

    /// Gives a step, and the set at its end. `plan` makes a stride of about the length that it is given.
    pub(crate) fn step(
        &mut self,
        mode: usize,
        set: &Set,
        plan: impl Fn(f64) -> Stride,
        meter: &mut Meter,
    ) -> Result<(Step<'a>, Set), Stop> {
        let horizon_s = self.automaton.model.horizon_s;
        let mut cause = Stop::Unbounded;
        while self.wanted_s > SHORTEST * horizon_s && !self.tally.is_hopeless() {
            let stride = plan(self.wanted_s.min(self.ceiling_s).min(LONGEST * horizon_s));
            let length_s = stride.length_s;
            if !stride.signals.iter().all(|signal| signal.is_finite()) {
                return Err(Stop::Undefined);
            }
            match self.attempt(mode, set, stride, meter) {
                Ok(made) => return Ok(made),
                Err(Refusal::Failed(Stop::BudgetSpent)) => return Err(Stop::BudgetSpent),
                Err(Refusal::TooLong(room)) => {
                    self.wanted_s = length_s * (CAUTION * room).max(0.05)
                }
                Err(Refusal::Failed(stop)) => {
                    cause = stop;
                    self.ceiling_s = 0.75 * length_s;
                    self.wanted_s = 0.5 * length_s;
                }
            }
        }
        Err(cause)
    }

    fn attempt(
        &mut self,
        mode: usize,
        set: &Set,
        stride: Stride,
        meter: &mut Meter,
    ) -> Result<(Step<'a>, Set), Refusal> {
        let Self { automaton, effort, .. } = *self;
        let compiled = &automaton.modes[mode];
        let axes = automaton.axes();
        let [rates, jacobian] = self.expansions[mode].get_or_insert_with(|| {
            [
                Expansion::new(&compiled.rates, &set.basis, effort.tolerance),
                Expansion::new(&compiled.jacobian, &self.slope_basis, 1e-3),
            ]
        });
        // Where steps are very many, each may add less.
        let steps = automaton.model.horizon_s / stride.length_s;
        let tolerance = effort.tolerance * (300.0 / steps).clamp(1e-3, 1.0);
        let negligible =
            Vec::from_iter(self.tally.scales().iter().map(|scale| 0.01 * tolerance * scale));
        let middles =
            Vec::from_iter(stride.signals.iter().map(|signal| signal.centre_and_radius().0));
        let approximation =
            Approximation::new(rates, set, &middles, stride.length_s, effort.order(), &negligible);
        meter.pay(rates.work() + 4000)?;
        let approximation = approximation?;

        let Approximation { order, defects, sizes, .. } = &approximation;
        let scales = self.tally.scales_with(sizes.iter().map(|sizes| sizes.range));
        let radii = set.generators.row_norms();
        // By how much the step could grow if its length caused `errors`, with `others` beside them.
        let room = |errors: &dyn Fn(usize) -> f64, others: &[f64]| {
            let allowed = |axis: usize| {
                let Error { space, kink, noise, .. } = defects[axis];
                tolerance * scales[axis]
                    + MINOR * (space + kink + others[axis])
                    + noise
                    + 1e-5 * radii[axis]
            };
            let worst = (0..axes).map(|axis| errors(axis) / allowed(axis)).fold(0.0, greater);
            checked(libm::pow(worst, -1.0 / (*order.max(&4) + 1) as f64))
        };
        room(&|axis| defects[axis].time, &radii)?;

        let slopes = Slopes::new(jacobian, &compiled.entries, &approximation, &stride);
        meter.pay(
            slopes.work() + product([axes, axes + 12, set.generators.width + 30 * axes]) / 2,
        )?;
        let carriage = slopes.carriage(&set.generators, radii.clone());
        let coarse_room =
            checked(coarse_room(effort, &slopes, &carriage, &stride, &scales, steps))?;
        let drift = Drift::new(&slopes, carriage, defects, &scales)?;
        let others = sums(&drift.stray, &drift.carriage.left_out);
        let fine_room = room(&|axis| defects[axis].time + drift.carriage.defect[axis], &others)?;

        // A step that was cut short says little of how long the next could be.
        let longest_s = if stride.length_s < 0.5 * self.wanted_s {
            self.wanted_s
        } else {
            3.0 * stride.length_s
        };
        self.wanted_s = longest_s.min(stride.length_s * CAUTION * fine_room.min(coarse_room));
        self.ceiling_s *= 1.05;
        self.tally.add(automaton.model.states.len(), &approximation, &drift, effort.fineness());
        Ok(assemble(automaton, mode, set, stride, approximation, drift)?)
    }
}

/// By how much a step could grow before it is too coarse for large errors, and for inputs most of all.
fn coarse_room(
    effort: Effort,
    slopes: &Slopes,
    carriage: &Carriage,
    stride: &Stride,
    scales: &[f64],
    steps: f64,
) -> f64 {
    let sags = carriage.sag.iter().zip(scales).map(|(sag, scale)| sag / scale);
    let of_sag = libm::sqrt(0.02 / effort.fineness() / sags.fold(0.0, greater));
    if !stride.signals.iter().copied().any(is_range) {
        return of_sag;
    }
    let of_turning = 0.4 / slopes.size.growth();
    of_sag.min(of_turning.min(steps / 50.0) / effort.fineness())
}

fn assemble<'a>(
    automaton: &'a Automaton,
    mode: usize,
    start: &Set,
    stride: Stride,
    Approximation { variables, sizes, order, .. }: Approximation,
    Drift { carriage, rest, .. }: Drift,
) -> Result<(Step<'a>, Set), Stop> {
    let axes = sizes.len();
    let mut polynomials = Matrix::zeros(axes, start.basis.len());
    let mut fresh = Vec::new();
    let mut tracks = Vec::new();
    for (axis, (series, sizes)) in variables.into_iter().zip(sizes).enumerate() {
        polynomials[axis].copy_from_slice(&series.at(1.0, order));
        // The small terms are summed first, so only the last sum is rounded at the state's size.
        let rounding = dot_error(order) * sizes.by_order[1..].iter().sum::<f64>()
            + dot_error(0) / 2.0 * sizes.total;
        fresh.push(rest[axis] + carriage.rounding[axis] + rounding);
        let errors = carriage.radii.each_ref().map(|radii| radii[axis]);
        tracks.push(Track::new(series, sizes, errors, carriage.slack(axis) + rest[axis]));
    }
    let mut end =
        Set { basis: start.basis.clone(), polynomials, generators: carriage.moved.clone() };
    end.grow(&Matrix::zeros(axes, 0), &fresh);
    let added = Matrix::zeros(axes, carriage.moved.width - start.generators.width);
    let generators = [Matrix::joined(&[&start.generators, &added]), carriage.moved];
    let step = Step::new(automaton, mode, stride, order, start.basis.clone(), generators, tracks);
    let is_bounded = step.whole.iter().all(|range| range.size() < 1e150);
    is_bounded.then_some((step, end)).ok_or(Stop::Unbounded)
}
