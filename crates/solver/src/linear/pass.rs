//! One sweep from time zero to the horizon, in steps that grow as the motion dies out.

use reachbox_reach::Interval;

use super::bundle::{Bundle, Square, column_norms, mean_sizes};
use super::extremes::Extremes;
use super::ladder::{Rung, ladder};
use super::system::LinearSystem;
use crate::coverage::Coverage;
use crate::matrix::Matrix;
use crate::rounding::{ONE, ZERO, is_range, padded, sums, within};
use crate::schedule::{Phase, Schedule};
use crate::work::{Meter, Stop, product};
use crate::{Automaton, Truth};

/// Every whole number of shortest steps must be a double.
const MAX_SHORTEST_STEPS: f64 = 1e15;
const MAX_PUSHES: usize = 64;

/// A question for the linear method.
pub(crate) struct Pass<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) system: &'a LinearSystem,
    pub(crate) initial: &'a [Interval],
    pub(crate) schedule: &'a Schedule,
    /// About the share of a state's travel by which its bounds may be too wide.
    pub(crate) tolerance: f64,
    /// Whether to end at the first moment when all states are unsafe.
    pub(crate) ends_inside: bool,
}

/// A pass under way.
struct Sweep<'a> {
    pass: &'a Pass<'a>,
    rungs: Vec<Rung>,
    level: usize,
    square: Square,
    now_s: f64,
    /// The centre, then a row for each initial range.
    set: Bundle,
    /// For each signal that is uncertain, what a unit of time at its greatest radius would lead to.
    /// Each change of a radius then starts a row of its own, which counts with the sign of that change.
    pushes: Bundle,
    signs: Vec<f64>,
    /// The radius that the rows add up to, for each of those signals.
    radii: Vec<(usize, f64)>,
    /// Bounds the integral of the pushes' sizes until now.
    pushed: Vec<f64>,
    /// How far the set and the pushes may bend away from their chords.
    allowance: [Vec<f64>; 2],
}

impl Pass<'_> {
    pub(crate) fn run(&self, meter: &mut Meter) -> (Coverage, Extremes) {
        let mut coverage = Coverage::default();
        let mut extremes =
            Extremes::new(self.automaton, self.system, self.ranges(), self.uncertain_signals());
        let outcome =
            self.start(meter).and_then(|mut sweep| sweep.run(&mut coverage, &mut extremes, meter));
        if let Err(stop) = outcome {
            coverage.record_stop(coverage.slices.last().map_or(0.0, |slice| slice.end_s), stop);
        }
        (coverage, extremes)
    }

    /// The axes that get a row of their own.
    fn ranges(&self) -> Vec<usize> {
        (0..self.initial.len()).filter(|&axis| is_range(self.initial[axis])).collect()
    }

    /// The signals that get a push.
    fn uncertain_signals(&self) -> Vec<usize> {
        let phases = &self.schedule.phases;
        let is_uncertain =
            |&signal: &usize| phases.iter().any(|phase| is_range(phase.signals[signal]));
        (0..phases[0].signals.len()).filter(is_uncertain).collect()
    }

    fn start(&self, meter: &mut Meter) -> Result<Sweep<'_>, Stop> {
        let Self { automaton, system, .. } = self;
        let size = system.size();
        let horizon_s = automaton.model.horizon_s;
        if !self.schedule.phases.iter().flat_map(|phase| &phase.signals).all(|x| x.is_finite()) {
            return Err(Stop::Undefined);
        }
        let fastest = system.matrix.centre.abs().growth();
        let wanted_s =
            (libm::sqrt(self.tolerance) / 2.0 / fastest).min(self.longest_step_s() / 4.0);
        let shortest_s = libm::scalbn(1.0, libm::ilogb(wanted_s));
        if !(shortest_s.is_normal() && horizon_s / shortest_s < MAX_SHORTEST_STEPS) {
            return Err(Stop::Unbounded);
        }
        let rungs = ladder(&system.matrix, shortest_s, horizon_s, meter)?;
        let uncertain = self.uncertain_signals();
        let mut sweep = Sweep {
            pass: self,
            rungs,
            level: 0,
            square: Square::of(&system.matrix),
            now_s: 0.0,
            set: self.set(),
            pushes: self.pushes(),
            signs: vec![1.0; uncertain.len()],
            radii: uncertain.iter().map(|&signal| (signal, self.widest(signal))).collect(),
            pushed: vec![0.0; size],
            allowance: Default::default(),
        };
        sweep.allowance = sweep.survey();
        Ok(sweep)
    }

    fn longest_step_s(&self) -> f64 {
        self.automaton.model.horizon_s * libm::sqrt(self.tolerance).max(1e-3) / 32.0
    }

    fn set(&self) -> Bundle {
        let (centres, radii): (Vec<_>, Vec<_>) =
            self.initial.iter().map(|x| x.centre_and_radius()).unzip();
        let mut rows = vec![self.system.coordinates(&centres, ONE)];
        for (axis, &radius) in radii.iter().enumerate() {
            let mut offset = vec![0.0; radii.len()];
            offset[axis] = radius;
            let row = self.system.coordinates(&offset, ZERO);
            if is_range(self.initial[axis]) {
                rows.push(row);
            } else if radius > 0.0 {
                rows[0]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, part)| *sum = *sum + within(part.size()));
            }
        }
        Bundle::new(self.system.size(), &rows)
    }

    /// What a unit of time at `radius` from a signal's middle would add.
    fn push(&self, signal: usize, radius: Interval) -> Vec<Interval> {
        let matrix = &self.system.matrix;
        let column = self.automaton.axes() + signal;
        let entry = |row: usize| {
            Interval::point(matrix.centre[row][column]) + within(matrix.radius[row][column])
        };
        (0..self.system.size()).map(|row| entry(row) * radius).collect()
    }

    /// The greatest radius that a signal ever has.
    fn widest(&self, signal: usize) -> f64 {
        self.schedule
            .phases
            .iter()
            .map(|phase| phase.signals[signal].centre_and_radius().1)
            .fold(0.0, f64::max)
    }

    fn pushes(&self) -> Bundle {
        let push = |signal| self.push(signal, Interval::point(self.widest(signal)));
        Bundle::new(
            self.system.size(),
            &Vec::from_iter(self.uncertain_signals().into_iter().map(push)),
        )
    }

    /// What the centre follows in a phase. A push covers the rest of an uncertain signal.
    fn nominal_signals(&self, phase: &Phase) -> impl Iterator<Item = Interval> {
        let uncertain = self.uncertain_signals();
        let nominal = move |(signal, range): (usize, &Interval)| match uncertain.contains(&signal) {
            true => Interval::point(range.centre_and_radius().0),
            false => *range,
        };
        phase.signals.iter().enumerate().map(nominal)
    }
}

impl Sweep<'_> {
    /// The allowances, from how far a step of each length would move things. It is only a guide.
    fn survey(&self) -> [Vec<f64>; 2] {
        let Pass { automaton, schedule, tolerance, .. } = self.pass;
        let horizon_s = automaton.model.horizon_s;
        let mut start = self.set.rows.clone();
        let mut drive = Matrix::zeros(1, start.width);
        for phase in &schedule.phases {
            for (greatest, signal) in drive[0][automaton.axes()..].iter_mut().zip(&phase.signals) {
                *greatest = greatest.max(signal.size());
            }
        }
        start.entries.extend(drive.entries);
        start.height += 1;
        let mut travel = vec![1e-60_f64; start.width];
        let mut pushed = travel.clone();
        // What cancels exactly still leaves rounding, so a little of it counts too.
        let moved = |rows: &Matrix, change: &Matrix, own: f64| {
            let exact = rows.times(change).zip(rows, |change, row| change + own * row);
            let sizes = exact
                .zip(&rows.abs().times(&change.abs()), |exact, parts| exact.abs() + 1e-5 * parts);
            column_norms(&sizes, 0..rows.height)
        };
        for rung in self.rungs.iter().filter(|rung| rung.length_s <= horizon_s) {
            let of_set = moved(&start, &rung.transposed, 0.0);
            let of_pushes = moved(&self.pushes.rows, &rung.transposed, 1.0);
            for index in 0..travel.len() {
                travel[index] = travel[index].max(of_set[index]);
                pushed[index] += rung.length_s * of_pushes[index];
            }
        }
        let of_set =
            travel.iter().zip(&pushed).map(|(travel, pushed)| tolerance * (travel + pushed));
        [of_set.collect(), pushed.iter().map(|pushed| tolerance * pushed / horizon_s).collect()]
    }

    fn run(
        &mut self,
        coverage: &mut Coverage,
        extremes: &mut Extremes,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Pass { automaton, schedule, .. } = self.pass;
        for phase in &schedule.phases {
            self.set.set_signals(automaton.axes(), self.pass.nominal_signals(phase));
            self.follow_radii(phase);
            let end_s = schedule.change_after(phase.start_s).min(automaton.model.horizon_s);
            while self.now_s < end_s {
                let start_s = self.now_s;
                let bounds = self.step(end_s, meter)?;
                self.record(start_s, bounds, coverage)?;
                if coverage.contact_s.is_some() && self.pass.ends_inside {
                    coverage.inside = Some(self.bounds_now())
                        .filter(|bounds| automaton.is_inside_unsafe_set(0, bounds));
                    if coverage.inside.is_some() {
                        return Ok(());
                    }
                }
                extremes.observe(self.now_s, &self.set.rows, &self.pushes.rows, &self.pushed);
            }
        }
        coverage.record_last(self.bounds_now());
        Ok(())
    }

    /// Starts a push for each radius that changes. Once there are many, each is taken at its greatest.
    fn follow_radii(&mut self, phase: &Phase) {
        for (signal, radius) in &mut self.radii {
            let mut wanted = phase.signals[*signal].centre_and_radius().1;
            if self.signs.len() >= MAX_PUSHES {
                wanted = self.pass.widest(*signal);
            }
            if wanted > *radius || wanted < 0.99 * *radius {
                let change = Interval::point(wanted) - Interval::point(*radius);
                self.pushes.extend(&Bundle::new(
                    self.pushed.len(),
                    &[self.pass.push(*signal, change.abs())],
                ));
                self.signs.push(change.mid().signum());
                *radius = wanted;
            }
        }
    }

    fn bounds_now(&self) -> Vec<Interval> {
        let radii = sums(&self.pushed, &self.set.error);
        let ranges =
            self.set.ranges().into_iter().zip(radii).map(|(range, radius)| range + within(radius));
        ranges.take(self.pass.automaton.time()).chain([Interval::point(self.now_s)]).collect()
    }

    /// Takes the longest step that bends little enough. Gives bounds on all coordinates during it.
    fn step(&mut self, limit_s: f64, meter: &mut Meter) -> Result<Vec<Interval>, Stop> {
        let size = self.pushed.len();
        meter.pay(product([
            self.set.rows.height + self.pushes.rows.height + 8,
            size,
            size + 40,
        ]))?;
        let bends = [&self.set, &self.pushes].map(|bundle| bundle.bend(&self.square));
        // A curve is off its chord by at most h²/8 times its second derivative.
        let sags = |rung: &Rung| {
            let factor = rung.length_s * rung.length_s / 8.0;
            bends.each_ref().map(|bend| {
                Vec::from_iter(rung.peak.bound(bend).iter().map(|x| padded(factor * x)))
            })
        };

        // Steps start and end on whole multiples of the shortest, except where a phase does not.
        let shortest_s = self.rungs[0].length_s;
        let mut end_s = limit_s.min((libm::floor(self.now_s / shortest_s) + 1.0) * shortest_s);
        let odd;
        let (rung, [set_sag, push_sag]) =
            if self.now_s % shortest_s != 0.0 || end_s % shortest_s != 0.0 {
                meter.pay(Rung::work(size))?;
                let length_s = Interval::point(end_s) - Interval::point(self.now_s);
                odd = Rung::short(&self.pass.system.matrix, length_s).ok_or(Stop::Unbounded)?;
                (&odd, sags(&odd))
            } else {
                self.level = (self.level + 1).min(self.rungs.len() - 1);
                loop {
                    let rung = &self.rungs[self.level];
                    end_s = self.now_s + rung.length_s;
                    if self.level == 0
                        || (end_s <= limit_s && rung.length_s <= self.pass.longest_step_s())
                    {
                        let sags = sags(rung);
                        if self.level == 0 || self.allows(&sags) {
                            break (rung, sags);
                        }
                    }
                    self.level -= 1;
                }
            };

        let peak =
            &self.rungs.iter().find(|rung| rung.length_s >= end_s).ok_or(Stop::Unbounded)?.peak;
        let set = self.set.after(rung, peak);
        let mut radii = sums(&set_sag, &rung.peak.bound(&self.set.error));
        radii = sums(&radii, &rung.error.bound(&self.set.size));
        // The most that the pushes come to during the step, which leaves out those that take away.
        let mut pushed = self.pushed.clone();
        if self.pushes.rows.height > 0 {
            let pushes = self.pushes.after(rung, peak);
            let errors =
                sums(&rung.peak.bound(&self.pushes.error), &rung.error.bound(&self.pushes.size));
            let length_s = Interval::point(end_s) - Interval::point(self.now_s);
            let areas = mean_sizes(&self.pushes.rows, &pushes.rows, |row| self.signs[row]);
            let rising =
                mean_sizes(&self.pushes.rows, &pushes.rows, |row| self.signs[row].max(0.0));
            for index in 0..size {
                // The sag is a parabola, whose mean is two thirds of its height.
                let doubt = padded(push_sag[index] * (2.0 / 3.0) + errors[index]);
                let after = |mean| {
                    (Interval::point(self.pushed[index])
                        + length_s * (Interval::point(mean) + within(doubt)))
                    .hi()
                };
                [pushed[index], self.pushed[index]] = [rising[index], areas[index]].map(after);
            }
            self.pushes = pushes;
        }
        let ends =
            self.set.ranges().into_iter().zip(set.ranges()).map(|(start, end)| start.hull(end));
        let bounds = ends.zip(sums(&radii, &pushed)).map(|(range, radius)| range + within(radius));
        let bounds = bounds.collect();
        self.set = set;
        self.now_s = end_s;
        Ok(bounds)
    }

    fn allows(&self, [set_sag, push_sag]: &[Vec<f64>; 2]) -> bool {
        let [of_set, of_pushes] = &self.allowance;
        let watched = (0..self.pass.automaton.time())
            .chain(self.pass.system.excesses.iter().map(|pair| pair.1));
        watched.into_iter().all(|index| {
            set_sag[index] <= of_set[index]
                && push_sag[index]
                    <= of_pushes[index] + self.pass.tolerance * self.pushes.size[index]
        })
    }

    fn record(
        &self,
        start_s: f64,
        coordinates: Vec<Interval>,
        coverage: &mut Coverage,
    ) -> Result<(), Stop> {
        let Pass { automaton, system, .. } = self.pass;
        if !coordinates.iter().all(|range| range.is_finite()) {
            return Err(Stop::Unbounded);
        }
        let slice =
            automaton.slice(0, [start_s, self.now_s], coordinates[..automaton.axes()].to_vec());
        let mut of_atom = |atom: usize| {
            let own = system.excesses.iter().find(|(known, _)| *known == atom);
            let boxed = || automaton.atoms[atom].excess_over(&slice.bounds);
            Truth::of_excess(own.map_or_else(boxed, |&(_, coordinate)| coordinates[coordinate]))
        };
        if !slice.is_clear && automaton.modes[0].unsafe_set.truth(&mut of_atom) != Truth::No {
            coverage.record_contact(start_s);
        }
        coverage.record(automaton, slice);
        Ok(())
    }
}
