//! A model once it is compiled, and what can be said of a box of its states.

use reachbox_reach::{Interval, Polytope};

use crate::formula::Program;
use crate::model::{Model, Range};
use crate::region::{Atom, Region, Truth};
use crate::rounding::ZERO;

/// A [`Model`] that has been checked, and is ready to be solved.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) model: Model,
    /// Where each *axis* starts. The axes are the states, the unknown parameters, and time.
    pub(crate) initial: Vec<Range>,
    /// From the inputs, what rates read after the axes.
    pub(crate) signals: Program,
    pub(crate) atoms: Vec<Atom>,
    pub(crate) modes: Vec<CompiledMode>,
    /// The atom which says that the horizon has not passed.
    pub(crate) in_time: usize,
    pub(crate) watched: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct CompiledMode {
    /// One for each axis.
    pub(crate) rates: Program,
    /// The rates' partial derivatives that are not plainly zero.
    pub(crate) jacobian: Program,
    /// For each of those, the axis whose rate it is, and the axis or signal that varies.
    pub(crate) entries: Vec<(usize, usize)>,
    pub(crate) invariant: Region,
    /// The invariant's faces.
    pub(crate) faces: Vec<usize>,
    /// Where a state is unsafe in this mode, for either reason.
    pub(crate) unsafe_set: Region,
    /// The parts of that set, each with its linear faces, which a box may miss together but not apart.
    pub(crate) hazards: Vec<(Region, Polytope)>,
    pub(crate) exits: Vec<Exit>,
}

/// A jump, as seen from the mode that it leaves.
#[derive(Clone, Debug)]
pub(crate) struct Exit {
    /// Its index in the model.
    pub(crate) jump: usize,
    pub(crate) to: usize,
    pub(crate) guard: Region,
    /// The new value of every axis.
    pub(crate) reset: Program,
    /// The partial derivatives of those, axis by axis.
    pub(crate) reset_jacobian: Program,
    /// The axes that it changes.
    pub(crate) changed: Vec<usize>,
    /// A face of the invariant that the guard opposes, so that the jump is taken just on its edge.
    pub(crate) edge: Option<usize>,
}

impl Automaton {
    /// What it was compiled from.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether any state can be unsafe.
    pub fn has_unsafe_set(&self) -> bool {
        let of_modes = self.model.modes.iter().map(|mode| &mode.unsafe_set);
        of_modes.chain([&self.model.unsafe_set]).any(|entries| !entries.is_empty())
    }

    /// The indices of the states that the unsafe sets depend on, in the order that those name them.
    pub fn watched_states(&self) -> Vec<usize> {
        self.watched.clone()
    }

    /// Whether a box of states is unsafe in a mode, during `time_s` and for all parameters.
    /// A range may be infinite.
    pub fn is_unsafe(&self, mode: usize, time_s: Interval, states: &[Interval]) -> Truth {
        self.danger(mode, &self.axes_of(time_s, states))
    }

    fn danger(&self, mode: usize, bounds: &[Interval]) -> Truth {
        let of_part = |(part, faces): &(Region, Polytope)| match part
            .truth(&mut |atom| Truth::of_excess(self.atoms[atom].excess_over(bounds)))
        {
            Truth::Maybe if faces.half_spaces().len() > 1 && faces.misses(bounds) => Truth::No,
            truth => truth,
        };
        self.modes[mode].hazards.iter().map(of_part).max().unwrap_or(Truth::No)
    }

    /// Whether a box is proved to miss a mode's unsafe set.
    pub(crate) fn is_clear(&self, mode: usize, bounds: &[Interval]) -> bool {
        self.danger(mode, bounds) == Truth::No
    }

    pub(crate) fn initial_bounds(&self) -> Vec<Interval> {
        self.initial.iter().map(|range| range.hull()).collect()
    }

    /// A box of all axes, from one of the states.
    pub(crate) fn axes_of(&self, time_s: Interval, states: &[Interval]) -> Vec<Interval> {
        let parameters = self.initial[states.len()..self.time()].iter().map(|range| range.hull());
        states.iter().copied().chain(parameters).chain([time_s]).collect()
    }

    pub(crate) fn axes(&self) -> usize {
        self.initial.len()
    }

    /// The axis of time.
    pub(crate) fn time(&self) -> usize {
        self.axes() - 1
    }

    /// Whether it is one law of motion that holds everywhere.
    pub(crate) fn is_continuous(&self) -> bool {
        matches!(&self.model.modes[..], [mode] if mode.invariant.is_empty())
            && self.model.jumps.is_empty()
    }

    /// Whether a box is proved to lie in a mode's unsafe set, clear of its boundary.
    pub(crate) fn is_inside_unsafe_set(&self, mode: usize, bounds: &[Interval]) -> bool {
        let is_clear = |atom: usize| self.atoms[atom].excess_over(bounds).hi() < 0.0;
        let mut of_atom = |atom| if is_clear(atom) { Truth::Yes } else { Truth::Maybe };
        self.modes[mode].unsafe_set.truth(&mut of_atom) == Truth::Yes
    }

    /// Cuts from a box what breaks one of `atoms`. Says whether anything may be left.
    pub(crate) fn narrow(&self, atoms: &[usize], bounds: &mut [Interval]) -> bool {
        atoms.iter().map(|&atom| &self.atoms[atom]).all(|atom| match &atom.affine {
            Some(affine) => affine.narrow(bounds),
            None => atom.excess_over(bounds).lo() <= 0.0,
        })
    }

    /// Holds the rate at which an atom's excess changes, all over a box.
    pub(crate) fn drift(
        &self,
        mode: usize,
        atom: usize,
        bounds: &[Interval],
        signals: &[Interval],
    ) -> Interval {
        let rates = self.modes[mode].rates.bounds(&[bounds, signals].concat());
        let both = rates.zip(self.atoms[atom].gradient.bounds(bounds));
        both.map_or(Interval::ENTIRE, |(rates, gradient)| {
            rates.iter().zip(gradient).fold(ZERO, |sum, (&rate, slope)| sum + rate * slope)
        })
    }

    /// Whether every state of a box that takes `exit` lands within the invariant there, with some
    /// [`leeway`](Self::holds). The atoms that are `known` hold before the jump.
    pub(crate) fn lands_inside(
        &self,
        exit: &Exit,
        bounds: &[Interval],
        known: &[usize],
        leeway: f64,
    ) -> bool {
        let Some(landed) = exit.reset.bounds(bounds) else { return false };
        let still_holds = |atom: &usize| {
            known.contains(atom)
                && !exit.changed.iter().any(|&axis| self.atoms[*atom].excess.reads(axis))
        };
        let known =
            Vec::from_iter(self.modes[exit.to].invariant.atoms().into_iter().filter(still_holds));
        self.holds(&self.modes[exit.to].invariant, &landed, &known, leeway)
    }

    /// Whether a region holds all over a box, given atoms that are `known` to. An excess is let
    /// pass if it is no more than a change of the states by the share `leeway` could make.
    pub(crate) fn holds(
        &self,
        region: &Region,
        bounds: &[Interval],
        known: &[usize],
        leeway: f64,
    ) -> bool {
        let mut of_atom = |index: usize| {
            let atom = &self.atoms[index];
            let slopes = atom.gradient.bounds(bounds).unwrap_or_default();
            let size: f64 =
                slopes.iter().zip(bounds).map(|(slope, range)| slope.size() * range.size()).sum();
            let holds = known.contains(&index) || atom.excess_over(bounds).hi() <= leeway * size;
            if holds { Truth::Yes } else { Truth::Maybe }
        };
        region.truth(&mut of_atom) == Truth::Yes
    }
}
