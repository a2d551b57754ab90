//! Makes steps, each as long and of as high an order as its tolerance calls for.

use std::rc::Rc;

use reachbox_reach::Interval;

use super::basis::Basis;
use super::drift::{Carriage, HEADROOM, Slopes};
use super::expansion::Expansion;
use super::series::{ORDERS, Series, Sizes};
use super::set::Set;
use super::step::{Step, Track};
use super::term::Error;
use crate::Automaton;
use crate::matrix::Matrix;
use crate::rounding::{add_scaled, dot_error, greater, is_range, padded, sums, within};
use crate::work::{Meter, Stop, product};

/// The Jacobian is needed only roughly, so its series go no further than this.
const SLOPE_ORDER: usize = 5;
const MAX_SLOPE_VARIABLES: usize = 12;
/// A step need not be more exact than this share of the errors that its length does not affect.
const MINOR: f64 = 0.25;
/// A set is given up once its errors outweigh it, and curvature has swollen them by e to this power.
const HOPELESS: f64 = 5.0;
const MAX_GENERATORS: usize = 4000;
/// The rounds in which a bound on the errors has to agree with the slopes that it allows.
const ROUNDS: usize = 5;

/// How hard to try. It affects how tight a tube is, but never its soundness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Effort {
    /// The degree of the polynomials in the initial ranges.
    pub(crate) degree: usize,
    /// Each level about halves the steps where inputs matter, and doubles the generators kept.
    pub(crate) level: u32,
    /// A step's own error, as a share of how far a state has ranged.
    pub(crate) tolerance: f64,
}

impl Effort {
    /// Two to the power of the level.
    pub(crate) fn fineness(self) -> f64 {
        f64::from(1 << self.level)
    }

    fn order(self) -> usize {
        ((2.0 - libm::log10(self.tolerance) * 0.8) as usize).clamp(6, ORDERS - 1)
    }
}

/// Where errors came from, as a guide to what to refine. Sizes are shares of the axes' scales.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    /// Those that a smaller tolerance would shrink.
    pub(crate) timing: f64,
    /// Those that a higher level would.
    pub(crate) coarse: f64,
    /// Those that a higher degree would.
    pub(crate) curved: f64,
    /// Those that only a smaller set would.
    pub(crate) kinked: f64,
    /// Those that came of other errors, as the slopes vary over the set.
    pub(crate) swollen: f64,
    /// The greatest that the errors were.
    pub(crate) peak: f64,
    /// The latest errors, as a share of the set's own width.
    pub(crate) last: f64,
    /// How much each monomial has weighed.
    pub(crate) monomials: Vec<f64>,
}

pub(crate) struct Stepper<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) effort: Effort,
    basis: Rc<Basis>,
    slope_basis: Rc<Basis>,
    /// For each mode that has been met, its rates and their Jacobian.
    expansions: Vec<Option<[Expansion<'a>; 2]>>,
    /// Where each axis has been.
    travel: Vec<Interval>,
    /// The length that the next step should try.
    pub(crate) wanted_s: f64,
    /// A little under a length that failed outright. It rises again with each step.
    ceiling_s: f64,
    swelling: f64,
    pub(crate) tally: Tally,
}

/// The series of a step, before its errors are known.
struct Approximation {
    /// The axes, then the signals.
    variables: Vec<Series>,
    sizes: Vec<Sizes>,
    order: usize,
    defects: Vec<Error>,
    scales: Vec<f64>,
}

/// Why a step was not made.
enum Refusal {
    /// It should be shorter by this factor.
    TooLong(f64),
    Failed(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Failed(stop)
    }
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(automaton: &'a Automaton, basis: &Rc<Basis>, effort: Effort) -> Self {
        let slope_variables =
            if basis.variables <= MAX_SLOPE_VARIABLES { basis.variables } else { 0 };
        Self {
            automaton,
            effort,
            basis: basis.clone(),
            slope_basis: Basis::new(slope_variables, 1).into(),
            expansions: automaton.modes.iter().map(|_| None).collect(),
            travel: automaton.initial.iter().map(|range| range.hull()).collect(),
            wanted_s: automaton.model.horizon_s / 64.0,
            ceiling_s: f64::INFINITY,
            swelling: 0.0,
            tally: Tally { monomials: vec![0.0; basis.len()], ..Tally::default() },
        }
    }

    /// How far each axis has ranged.
    pub(crate) fn scales(&self) -> Vec<f64> {
        scales(&self.travel)
    }

    /// Carries a set forward. `plan` is given a length, and gives one that is no longer, with bounds
    /// on the signals for that time. A length may be off by a rounding.
    pub(crate) fn step(
        &mut self,
        mode: usize,
        set: &Set,
        plan: impl Fn(f64) -> (f64, Vec<Interval>),
        meter: &mut Meter,
    ) -> Result<(Step<'a>, Set), Stop> {
        let horizon_s = self.automaton.model.horizon_s;
        let mut cause = Stop::Unbounded;
        while self.wanted_s > 1e-14 * horizon_s && self.swelling < HOPELESS {
            let (length_s, signals) = plan(self.wanted_s.min(self.ceiling_s).min(horizon_s / 16.0));
            if !signals.iter().all(|signal| signal.is_finite()) {
                return Err(Stop::Undefined);
            }
            match self.attempt(mode, set, length_s, signals, meter) {
                Ok(made) => return Ok(made),
                Err(Refusal::Failed(Stop::BudgetSpent)) => return Err(Stop::BudgetSpent),
                Err(Refusal::TooLong(factor)) => self.wanted_s = length_s * factor.clamp(0.05, 0.8),
                Err(Refusal::Failed(stop)) => {
                    cause = stop;
                    self.ceiling_s = 0.75 * length_s;
                    self.wanted_s = 0.5 * length_s;
                }
            }
        }
        Err(cause)
    }

    /// How many generators are worth keeping after `step`. Those of inputs are many and large.
    pub(crate) fn most_generators(&self, step: &Step) -> usize {
        let Effort { level, .. } = self.effort;
        let has_pushes = step.signals.iter().copied().any(is_range);
        let per_axis = if has_pushes { 40 << level } else { 12 + 6 * level as usize };
        (per_axis * step.whole.len()).min(MAX_GENERATORS)
    }

    /// Forgets what it has learnt of step lengths, as another set is next.
    pub(crate) fn restart(&mut self) {
        self.wanted_s = self.automaton.model.horizon_s / 64.0;
        self.ceiling_s = f64::INFINITY;
        self.swelling = 0.0;
    }

    fn attempt(
        &mut self,
        mode: usize,
        set: &Set,
        length_s: f64,
        signals: Vec<Interval>,
        meter: &mut Meter,
    ) -> Result<(Step<'a>, Set), Refusal> {
        let compiled = &self.automaton.modes[mode];
        let axes = self.automaton.axes();
        let (middles, signal_radii): (Vec<_>, Vec<_>) =
            signals.iter().map(|x| x.centre_and_radius()).unzip();
        let approximation = self.approximate(mode, set, length_s, &middles, meter)?;
        let Approximation { order, defects, scales, .. } = &approximation;
        let radii = set.generators.row_norms();
        let tolerance = self.effort.tolerance;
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
            libm::pow(worst, -1.0 / (*order.max(&4) + 1) as f64)
        };
        let first_room = room(&|axis| defects[axis].time, &radii);
        if first_room < 1.0 {
            return Err(Refusal::TooLong(0.85 * first_room));
        }

        let (slope_variables, dropped) = self.coarsened(&approximation);
        let slope_order = SLOPE_ORDER.min(*order);
        let [_, jacobian] = self.expansions[mode].as_mut().expect("the rates were just expanded");
        jacobian.expand(&slope_variables, slope_order);
        meter.pay(
            jacobian.work(slope_order)
                + product([axes, axes + 8, set.generators.width + 40 * axes]) / 2,
        )?;
        let slopes =
            Slopes::new(jacobian, &compiled.entries, [axes, slope_order], length_s, &signal_radii);
        let has_pushes = signals.iter().copied().any(is_range);
        let carriage = slopes.carriage(&radii, signal_radii.iter().any(|&radius| radius > 0.0));
        let moved = carriage.matrix.times(&set.generators);
        let moved_radii = moved.row_norms();
        let coarse_room = coarse_room(
            self.effort,
            &slopes,
            &carriage,
            has_pushes,
            scales,
            self.automaton.model.horizon_s / length_s,
        );
        if coarse_room < 1.0 {
            return Err(Refusal::TooLong(0.85 * coarse_room));
        }

        // The slopes hold only while the errors keep within a guess, so they must be shown to.
        let steady = Vec::from_iter(
            (0..axes).map(|axis| padded(defects[axis].total() + carriage.defect[axis])),
        );
        let aside =
            |axis: usize| carriage.sag[axis] + carriage.rounding[axis] + carriage.pushed[axis];
        let known = Vec::from_iter(
            (0..axes).map(|axis| padded(greater(radii[axis], moved_radii[axis]) + aside(axis))),
        );
        let mut guess =
            Vec::from_iter((0..axes).map(|axis| 1.05 * known[axis] + 2.0 * steady[axis]));
        let mut found = None;
        for _ in 0..ROUNDS {
            let offsets = [&sums(&guess, &dropped)[..], &signal_radii].concat();
            let errors =
                Vec::from_iter(jacobian.errors(&offsets)?.iter().map(|error| error.total()));
            let offsets = [&guess[..], &signal_radii].concat();
            let mut stray = Slopes::stray(jacobian, &compiled.entries, &errors, &offsets, axes);
            stray.iter_mut().for_each(|stray| *stray = padded(*stray * length_s));
            let rest = slopes.rest(&sums(&steady, &stray), &carriage.left_out)?;
            let implied = sums(&known, &rest);
            if implied.iter().zip(&guess).all(|(implied, guess)| implied < guess) {
                found = Some((stray, rest));
                break;
            }
            for axis in 0..axes {
                guess[axis] =
                    greater(guess[axis], 1.02 * known[axis] + HEADROOM * HEADROOM * rest[axis]);
            }
        }
        let (stray, rest) = found.ok_or(Stop::Unbounded)?;
        let fine_room = room(
            &|axis| defects[axis].time + carriage.defect[axis],
            &sums(&stray, &carriage.left_out),
        );
        if fine_room < 1.0 {
            return Err(Refusal::TooLong(0.85 * fine_room));
        }
        self.ceiling_s *= 1.05;
        let is_cut_short = length_s < 0.5 * self.wanted_s;
        let next_s = length_s
            * (0.85 * fine_room.min(coarse_room)).min(if is_cut_short { 1e9 } else { 3.0 });
        self.wanted_s = if is_cut_short { next_s.min(self.wanted_s) } else { next_s };
        self.take_stock(&approximation, &carriage, &stray, &moved_radii);

        let Approximation { variables, sizes, order, .. } = approximation;
        let mut end = Set {
            basis: set.basis.clone(),
            polynomials: Matrix::zeros(axes, self.basis.len()),
            generators: moved.clone(),
        };
        let mut fresh = Vec::new();
        let mut tracks = Vec::new();
        for (axis, (series, sizes)) in variables.into_iter().zip(sizes).enumerate() {
            end.polynomials[axis].copy_from_slice(&series.at(1.0, order));
            // The small terms are summed first, so only the last sum is rounded at the state's size.
            let rounding = dot_error(order) * sizes.by_order[1..].iter().sum::<f64>()
                + 0.501 * f64::EPSILON * sizes.total;
            fresh.push(rest[axis] + carriage.rounding[axis] + rounding);
            tracks.push(Track::new(
                series,
                sizes,
                [radii[axis], moved_radii[axis]],
                aside(axis) + rest[axis],
            ));
        }
        end.grow(&carriage.pushes, &fresh);
        let step = Step::new(self.automaton, (mode, length_s, order), signals, set, moved, tracks);
        if !step.whole.iter().all(|range| range.size() < 1e150) {
            return Err(Stop::Unbounded.into());
        }
        Ok((step, end))
    }

    /// Finds the series by the Taylor recurrence, and stops at the order where they have converged.
    fn approximate(
        &mut self,
        mode: usize,
        set: &Set,
        length_s: f64,
        signals: &[f64],
        meter: &mut Meter,
    ) -> Result<Approximation, Stop> {
        let compiled = &self.automaton.modes[mode];
        let axes = self.automaton.axes();
        let tolerance = self.effort.tolerance;
        let [rates, _] = self.expansions[mode].get_or_insert_with(|| {
            [
                Expansion::new(&compiled.rates, &self.basis, tolerance),
                Expansion::new(&compiled.jacobian, &self.slope_basis, 1e-3),
            ]
        });
        let start =
            Vec::from_iter(set.polynomials.rows().map(|row| row[0]).chain(signals.iter().copied()));
        let ahead = |by: &[f64], length_s: f64| {
            let mut point = start.clone();
            add_scaled(&mut point, length_s, &compiled.rates.estimate(by));
            point
        };
        rates.expect(&start, &ahead(&ahead(&start, length_s / 2.0), length_s));

        let signals = signals.iter().map(|&signal| Series::steady(&[signal]));
        let mut variables =
            Vec::from_iter(set.polynomials.rows().map(Series::steady).chain(signals));
        let earlier_scales = scales(&self.travel);
        let mut order = 0;
        let mut converged = 0;
        loop {
            rates.set_order(order, &variables);
            let is_negligible = |axis: usize| {
                length_s * rates.result(axis).series.order_norm(order)
                    <= 0.01 * tolerance * earlier_scales[axis]
            };
            converged = if (0..axes).all(is_negligible) { converged + 1 } else { 0 };
            if order == self.effort.order() || (converged >= 2 && order >= 3) {
                break;
            }
            for (axis, series) in variables[..axes].iter_mut().enumerate() {
                let factor = length_s / (order + 1) as f64;
                for (terms, rate) in series.0.iter_mut().zip(&rates.result(axis).series.0) {
                    terms[order + 1] = factor * rate[order];
                }
            }
            order += 1;
        }
        rates.finish(order);
        meter.pay(rates.work(order) + 2000)?;

        // The series' derivative is the rates' series, but for its last order and for rounding.
        let defect = |(axis, error): (usize, Error)| {
            let sizes = &rates.result(axis).sizes;
            let own =
                Error { time: sizes.by_order[order], ..Error::noise(dot_error(4) * sizes.total) };
            (error + own) * length_s
        };
        let defects = rates.errors(&[])?.into_iter().enumerate().map(defect).collect();
        let sizes =
            Vec::from_iter(variables[..axes].iter().map(|series| series.sizes(order, &self.basis)));
        let travel = Vec::from_iter(
            self.travel.iter().zip(&sizes).map(|(travel, sizes)| travel.hull(sizes.range)),
        );
        if !travel.iter().all(|range| range.is_finite()) {
            return Err(Stop::Unbounded);
        }
        Ok(Approximation { variables, sizes, order, defects, scales: scales(&travel) })
    }

    /// The series in the Jacobian's smaller basis and order, and bounds on what they leave out.
    fn coarsened(
        &self,
        Approximation { variables, sizes, order, .. }: &Approximation,
    ) -> (Vec<Series>, Vec<f64>) {
        let kept = |series: &Series| {
            Series(series.0.iter().take(self.slope_basis.len()).copied().collect())
        };
        let dropped = |sizes: &Sizes| {
            let degrees = &sizes.by_degree[self.slope_basis.degree + 1..];
            padded(degrees.iter().chain(&sizes.by_order[SLOPE_ORDER.min(*order) + 1..]).sum())
        };
        (variables.iter().map(kept).collect(), sizes.iter().map(dropped).collect())
    }

    fn take_stock(
        &mut self,
        approximation: &Approximation,
        carriage: &Carriage,
        stray: &[f64],
        radii: &[f64],
    ) {
        let Approximation { variables, sizes, defects, scales, .. } = approximation;
        let tally = &mut self.tally;
        let mut swelling: f64 = 0.0;
        let mut outweighs = false;
        tally.last = 0.0;
        for axis in 0..self.automaton.model.states.len() {
            let scale = scales[axis];
            let Error { time, space, kink, .. } = defects[axis];
            let share = |error: f64| error / (scale + radii[axis]);
            tally.timing += share(time);
            tally.coarse += share(
                carriage.left_out[axis] + 0.1 * carriage.pushed[axis] / self.effort.fineness(),
            );
            tally.curved += share(space);
            tally.kinked += share(kink);
            tally.peak = tally.peak.max(radii[axis] / scale);
            tally.last = tally.last.max(radii[axis] / (sizes[axis].spread + 1e-5 * scale));
            swelling = swelling.max(share(stray[axis]));
            outweighs |= radii[axis] > scale;
            for (weight, terms) in tally.monomials.iter_mut().zip(&variables[axis].0) {
                *weight += terms[0].abs() / scale;
            }
        }
        tally.swollen += swelling;
        self.swelling = if outweighs { self.swelling + swelling } else { 0.0 };
        for ((travel, sizes), pushed) in self.travel.iter_mut().zip(sizes).zip(&carriage.pushed) {
            *travel = travel.hull(sizes.range + within(*pushed));
        }
    }
}

/// How far each axis has ranged; or if it has hardly moved, a small share of its size or of the others'.
fn scales(travel: &[Interval]) -> Vec<f64> {
    let widest = travel.iter().map(|range| range.width()).fold(0.0, f64::max);
    travel
        .iter()
        .map(|range| range.width() + 1e-6 * (range.size() + 1e-3 * widest) + 1e-60)
        .collect()
}

/// By how much a step could grow before it is too coarse for large errors, and for inputs most of all.
fn coarse_room(
    effort: Effort,
    slopes: &Slopes,
    carriage: &Carriage,
    has_pushes: bool,
    scales: &[f64],
    steps: f64,
) -> f64 {
    let sags = carriage.sag.iter().zip(scales).map(|(sag, scale)| sag / scale);
    let of_sag = libm::sqrt(0.02 / effort.fineness() / sags.fold(0.0, greater));
    if !has_pushes {
        return of_sag;
    }
    let of_turning = 0.4 / slopes.size.growth();
    of_sag.min(of_turning.min(steps / 50.0) / effort.fineness())
}
