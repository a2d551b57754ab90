//! All the choices that pick out one trajectory.

use fastrand::Rng;
use reachbox_reach::Interval;

use crate::schedule::{Schedule, value_at};
use crate::{Automaton, Sample, Witness};

/// A random input changes only at multiples of the horizon over this.
const PIECES: usize = 32;

/// Each number is a share, from 0 at the lower end of a range to 1 at its upper end.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// One for each axis.
    pub(crate) initial: Vec<f64>,
    /// For each input, its shares, each with the time from which it holds. With none, it is a half.
    pub(crate) inputs: Vec<Vec<(f64, f64)>>,
    /// For each jump, how long it is put off once it is allowed. At 1, it is taken only if it must be.
    pub(crate) delays: Vec<f64>,
}

/// The ends of a range push hardest.
fn share(random: &mut Rng) -> f64 {
    if random.u8(..4) == 0 { random.f64() } else { f64::from(random.bool()) }
}

impl Trial {
    pub(crate) fn centre(automaton: &Automaton) -> Self {
        Self {
            initial: vec![0.5; automaton.axes()],
            inputs: vec![Vec::new(); automaton.model.inputs.len()],
            delays: vec![0.0; automaton.model.jumps.len()],
        }
    }

    /// Whether there is anything to choose.
    pub(super) fn has_choices(automaton: &Automaton) -> bool {
        let inputs =
            automaton.model.inputs.iter().flat_map(|input| &input.schedule).map(|(_, range)| range);
        let mut exits = automaton.modes.iter().flat_map(|mode| &mode.exits);
        automaton.initial.iter().chain(inputs).any(|range| !range.is_single())
            || exits.any(|exit| exit.edge.is_none())
    }

    pub(super) fn random(automaton: &Automaton, random: &mut Rng) -> Self {
        let mut trial = Self::centre(automaton);
        trial.initial.iter_mut().chain(&mut trial.delays).for_each(|own| *own = share(random));
        for input in 0..trial.inputs.len() {
            let mut start = 0;
            let longest = [PIECES * PIECES, PIECES / 4][random.usize(..2)];
            while start < PIECES {
                let end = start + random.usize(1..=longest);
                trial.hold(automaton, input, start..end, share(random));
                start = end;
            }
        }
        trial
    }

    /// With one choice changed: to an end, or by a little, or for a stretch of time.
    pub(super) fn varied(&self, automaton: &Automaton, random: &mut Rng) -> Self {
        let mut trial = self.clone();
        let ranges = Vec::from_iter(
            (0..automaton.axes()).filter(|&axis| !automaton.initial[axis].is_single()),
        );
        let plain = ranges.len() + trial.delays.len();
        let choice = random.usize(..(plain + 4 * trial.inputs.len()).max(1));
        let own = match ranges.get(choice) {
            Some(&axis) => &mut trial.initial[axis],
            None if choice < plain => &mut trial.delays[choice - ranges.len()],
            None if trial.inputs.is_empty() => return trial,
            None => {
                let start = random.usize(..PIECES);
                let length = 1 << random.usize(..4);
                trial.hold(automaton, (choice - plain) / 4, start..start + length, share(random));
                return trial;
            }
        };
        let nudge = (2.0 * random.f64() - 1.0) / f64::from(1 << random.u8(..12));
        *own = if random.u8(..3) == 0 { share(random) } else { (*own + nudge).clamp(0.0, 1.0) };
        trial
    }

    fn hold(
        &mut self,
        automaton: &Automaton,
        input: usize,
        pieces: std::ops::Range<usize>,
        share: f64,
    ) {
        let start_s = |piece: usize| automaton.model.horizon_s * piece as f64 / PIECES as f64;
        let own = |piece| {
            if pieces.contains(&piece) { share } else { self.share_at(input, start_s(piece)) }
        };
        self.inputs[input] = (0..PIECES).map(|piece| (start_s(piece), own(piece))).collect();
    }

    fn share_at(&self, input: usize, at_s: f64) -> f64 {
        if self.inputs[input].is_empty() { 0.5 } else { value_at(&self.inputs[input], at_s) }
    }

    /// Holds where it starts, which is truly in the initial set.
    pub(crate) fn start(&self, automaton: &Automaton) -> Vec<Interval> {
        automaton
            .initial
            .iter()
            .zip(&self.initial)
            .map(|(range, &share)| range.member(share))
            .collect()
    }

    pub(crate) fn schedule(&self, automaton: &Automaton) -> Schedule {
        let changes_s = self.inputs.iter().flatten().map(|&(from_s, _)| from_s);
        Schedule::new(automaton, changes_s, |input, at_s| {
            value_at(&automaton.model.inputs[input].schedule, at_s)
                .member(self.share_at(input, at_s))
        })
    }

    /// The witness that it is, once it has been proved to come to `entry`.
    pub(super) fn witness(
        &self,
        automaton: &Automaton,
        jumps: Vec<(f64, usize)>,
        entry: Sample,
        mut path: Vec<Sample>,
    ) -> Witness {
        let model = &automaton.model;
        let mut start = self.start(automaton).into_iter().map(Interval::mid);
        let initial = start.by_ref().take(model.states.len()).collect();
        let ranges = model.parameters.iter().map(|parameter| parameter.range);
        let parameters =
            ranges.filter_map(
                |range| if range.is_single() { Some(range.lo.mid()) } else { start.next() },
            );
        let phases = self.schedule(automaton).phases;
        let input = |input: usize| {
            let used = phases.iter().filter(|phase| phase.start_s <= entry.at_s);
            let mut values =
                Vec::from_iter(used.map(|phase| (phase.start_s, phase.inputs[input].mid())));
            values.dedup_by_key(|(_, value)| *value);
            values
        };
        let inputs = (0..model.inputs.len()).map(input).collect();
        path.retain(|sample| sample.at_s <= entry.at_s);
        path.push(entry.clone());
        Witness { initial, parameters: parameters.collect(), inputs, jumps, entry, path }
    }
}
