//! A model's rates as one matrix.

use reachbox_reach::Interval;

use crate::Automaton;
use crate::formula::{Affine, Function};
use crate::interval_matrix::IntervalMatrix;
use crate::rounding::{ONE, ZERO};

/// Beyond this many coordinates, forcing terms and constraints get none of their own.
const MAX_SIZE: usize = 400;

/// y' = Ay, where y is the axes, the signals, the number one, then further *coordinates*: one for
/// each wave or exponential in time that the rates read, and one for each slanted unsafe atom.
pub(crate) struct LinearSystem {
    pub(super) matrix: IntervalMatrix,
    /// Where the number one is. The signals come just before it.
    pub(super) one: usize,
    /// What each further coordinate starts as, in terms of the axes.
    starts: Vec<Affine>,
    /// Atoms, each with the coordinate that is its excess.
    pub(super) excesses: Vec<(usize, usize)>,
}

impl LinearSystem {
    /// `None` unless the model is continuous and its rates are linear.
    pub(crate) fn of(automaton: &Automaton) -> Option<Self> {
        let mode = automaton.modes.first().filter(|_| automaton.is_continuous())?;
        let one = automaton.axes() + automaton.signals.results.len();
        let mut further = Further { first: one + 1, rates: Vec::new(), starts: Vec::new() };
        let mut rates =
            mode.rates.affine(|function, of| further.forcing(function, of, automaton.time()))?;
        rates.resize(one + 1, Affine::default());

        let mut excesses: Vec<(usize, usize)> = Vec::new();
        for atom in mode.unsafe_set.atoms() {
            let slanted =
                automaton.atoms[atom].affine.as_ref().filter(|excess| excess.terms.len() > 1);
            if let Some(excess) = slanted.filter(|_| further.next() < MAX_SIZE) {
                let parts = excess.terms.iter().map(|(&axis, &factor)| rates[axis].times(factor));
                excesses.push((atom, further.next()));
                further.rates.push(parts.fold(Affine::default(), |sum, part| sum.plus(&part)));
                further.starts.push(excess.clone());
            }
        }
        let size = further.next();
        let mut entries = vec![ZERO; size * size];
        for (row, rate) in entries.chunks_mut(size).zip(rates.iter().chain(&further.rates)) {
            row[one] = rate.constant;
            for (&column, &factor) in &rate.terms {
                row[column] = factor;
            }
        }
        let matrix = IntervalMatrix::of(size, &entries);
        let is_finite = entries.iter().all(|entry| entry.is_finite());
        is_finite.then_some(Self { matrix, one, starts: further.starts, excesses })
    }

    /// Whether it would take explicit steps too long to cover `horizon_s`.
    pub(crate) fn is_stiff(&self, horizon_s: f64) -> bool {
        self.matrix.centre.abs().growth() * horizon_s > 5000.0
    }

    pub(super) fn size(&self) -> usize {
        self.matrix.centre.height
    }

    /// All coordinates of a point, or with `one` at zero, of a difference of points. Signals are zero.
    pub(super) fn coordinates(&self, axes: &[f64], one: Interval) -> Vec<Interval> {
        let mut coordinates = Vec::from_iter(axes.iter().copied().map(Interval::point));
        coordinates.resize(self.one, ZERO);
        coordinates.push(one);
        coordinates.extend(self.starts.iter().map(|start| {
            let terms =
                start.terms.iter().map(|(&axis, &factor)| factor * Interval::point(axes[axis]));
            terms.fold(start.constant * one, |sum, term| sum + term)
        }));
        coordinates
    }
}

/// The further coordinates found so far.
struct Further {
    first: usize,
    rates: Vec<Affine>,
    starts: Vec<Affine>,
}

impl Further {
    fn next(&self) -> usize {
        self.first + self.rates.len()
    }

    /// A coordinate that equals `function(of)`, if that is a wave or an exponential in time.
    fn forcing(&mut self, function: Function, of: &Affine, time: usize) -> Option<Affine> {
        let index = self.next();
        let &pace = of.terms.get(&time).filter(|_| of.terms.len() == 1 && index < MAX_SIZE)?;
        let phase = of.constant;
        // Each new coordinate's start, and the coordinate and sign of its rate.
        let (coordinates, result) = match function {
            Function::Exp => (vec![(phase.exp(), index, ONE)], index),
            Function::Sin | Function::Cos => {
                let pair = vec![(phase.sin(), index + 1, ONE), (phase.cos(), index, -ONE)];
                (pair, index + usize::from(function == Function::Cos))
            }
            _ => return None,
        };
        for (constant, source, sign) in coordinates {
            self.starts.push(Affine { constant, ..Affine::default() });
            self.rates.push(Affine::variable(source).times(sign).times(pace));
        }
        Some(Affine::variable(result))
    }
}
