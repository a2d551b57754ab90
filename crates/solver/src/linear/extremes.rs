//! The trajectories that push furthest towards the unsafe set, as a linear pass comes upon them.
//!
//! To make a coordinate greatest at time T, start at the corner that its rows point to, and at
//! each time t hold each input at the end that its push points to after T − t.

use super::system::LinearSystem;
use crate::Automaton;
use crate::formula::Operation;
use crate::matrix::Matrix;
use crate::witness::Trial;

/// No more coordinates than this are followed, nor more changes of one input.
const MAX_WATCHED: usize = 8;
const MAX_FLIPS: usize = 2000;
/// A push under this share of its greatest size is too small to follow.
const FAINT: f64 = 1e-7;

pub(crate) struct Extremes {
    /// The axis of each row of the set but its first, and the signal of each push.
    axes: Vec<usize>,
    signals: Vec<usize>,
    watches: Vec<Watch>,
    last_s: f64,
}

struct Watch {
    coordinate: usize,
    /// The furthest that it went downward and upward.
    records: [Record; 2],
    pushes: Vec<Push>,
}

#[derive(Clone)]
struct Record {
    distance: f64,
    at_s: f64,
    /// Whether each row raised the coordinate then.
    raises: Vec<bool>,
}

#[derive(Clone, Default)]
struct Push {
    last: f64,
    greatest: f64,
    /// Whether it raises the coordinate, each with the time from which it does.
    raises: Vec<(f64, bool)>,
}

impl Extremes {
    pub(super) fn new(
        automaton: &Automaton,
        system: &LinearSystem,
        axes: Vec<usize>,
        signals: Vec<usize>,
    ) -> Self {
        let coordinates =
            system.excesses.iter().map(|pair| pair.1).chain(automaton.watched_states());
        let record = Record { distance: f64::NEG_INFINITY, at_s: 0.0, raises: Vec::new() };
        let watch = |coordinate| Watch {
            coordinate,
            records: [record.clone(), record.clone()],
            pushes: vec![Push::default(); signals.len()],
        };
        Self {
            watches: coordinates.take(MAX_WATCHED).map(watch).collect(),
            axes,
            signals,
            last_s: 0.0,
        }
    }

    pub(super) fn observe(&mut self, now_s: f64, set: &Matrix, pushes: &Matrix, pushed: &[f64]) {
        for Watch { coordinate, records, pushes: histories } in &mut self.watches {
            let rows = || set.rows().skip(1).map(|row| row[*coordinate]);
            let radius = rows().map(f64::abs).sum::<f64>() + pushed[*coordinate];
            for (record, sign) in records.iter_mut().zip([-1.0, 1.0]) {
                let distance = sign * set[0][*coordinate] + radius;
                if distance > record.distance {
                    *record =
                        Record { distance, at_s: now_s, raises: rows().map(|x| x > 0.0).collect() };
                }
            }
            for (history, row) in histories.iter_mut().zip(pushes.rows()) {
                history.observe([self.last_s, now_s], row[*coordinate]);
            }
        }
        self.last_s = now_s;
    }

    /// A trial for each record that goes the way of some unsafe atom.
    pub(crate) fn trials(&self, automaton: &Automaton) -> Vec<Trial> {
        let mut trials = Vec::new();
        for Watch { coordinate, records, pushes } in &self.watches {
            let directions = records.iter().zip([false, true]);
            for (record, upward) in
                directions.filter(|&(_, upward)| is_dangerous(automaton, *coordinate, upward))
            {
                let share = |raises: bool| f64::from(raises == upward);
                let mut trial = Trial::centre(automaton);
                for (&axis, &raises) in self.axes.iter().zip(&record.raises) {
                    trial.initial[axis] = share(raises);
                }
                for (&signal, push) in self.signals.iter().zip(pushes) {
                    let program = &automaton.signals;
                    let Operation::Variable(input) = program.operations[program.results[signal]]
                    else {
                        continue;
                    };
                    let mut from_s = 0.0;
                    for &(after_s, raises) in
                        push.raises.iter().rev().filter(|flip| flip.0 < record.at_s)
                    {
                        trial.inputs[input].push((from_s, share(raises)));
                        from_s = record.at_s - after_s;
                    }
                }
                trials.push(trial);
            }
        }
        trials
    }
}

/// Whether moving a coordinate that way may bring an unsafe atom nearer to holding.
fn is_dangerous(automaton: &Automaton, coordinate: usize, upward: bool) -> bool {
    if coordinate >= automaton.axes() {
        return !upward;
    }
    automaton.modes[0].unsafe_set.atoms().into_iter().map(|atom| &automaton.atoms[atom]).any(
        |atom| match &atom.affine {
            Some(excess) => {
                excess.terms.get(&coordinate).is_some_and(|factor| (factor.mid() < 0.0) == upward)
            }
            None => atom.excess.reads(coordinate),
        },
    )
}

impl Push {
    fn observe(&mut self, [start_s, end_s]: [f64; 2], value: f64) {
        self.greatest = self.greatest.max(value.abs());
        let raises = value > 0.0;
        match self.raises.last() {
            _ if value.abs() <= FAINT * self.greatest || self.raises.len() == MAX_FLIPS => {}
            None => self.raises.push((0.0, raises)),
            Some(&(_, raised)) if raised != raises => {
                let share = self.last.abs() / (self.last.abs() + value.abs());
                self.raises.push((start_s + share * (end_s - start_s), raises));
            }
            Some(_) => {}
        }
        self.last = value;
    }
}
