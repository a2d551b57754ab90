//! Sets of states, as inequalities joined by `and` and `or`.

use reachbox_reach::Interval;

use crate::formula::{Affine, Program};

/// Whether something holds all over a set, on none of it, or is not known to do either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    /// It holds nowhere.
    No,
    /// It may hold in places.
    Maybe,
    /// It holds everywhere.
    Yes,
}

impl Truth {
    /// Whether a number in `excess` is at most zero.
    pub(crate) fn of_excess(excess: Interval) -> Self {
        match () {
            () if excess.lo() > 0.0 => Self::No,
            () if excess.hi() <= 0.0 => Self::Yes,
            () => Self::Maybe,
        }
    }
}

/// An inequality, which holds where its *excess* is at most zero.
#[derive(Clone, Debug)]
pub(crate) struct Atom {
    /// As it was first written.
    pub(crate) text: String,
    pub(crate) excess: Program,
    /// The derivative of the excess by each axis.
    pub(crate) gradient: Program,
    /// The excess, if it is affine.
    pub(crate) affine: Option<Affine>,
    /// The atom with exactly the negative excess, so that both hold on their common edge.
    pub(crate) opposite: Option<usize>,
}

impl Atom {
    /// Holds the excess over a box, or is the entire line if that may be undefined.
    pub(crate) fn excess_over(&self, bounds: &[Interval]) -> Interval {
        self.excess.bounds(bounds).map_or(Interval::ENTIRE, |results| results[0])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Region {
    /// An index into the automaton's atoms.
    Atom(usize),
    All(Vec<Region>),
    Any(Vec<Region>),
}

impl Region {
    pub(crate) const EMPTY: Self = Self::Any(Vec::new());

    pub(crate) fn truth(&self, of_atom: &mut impl FnMut(usize) -> Truth) -> Truth {
        let (parts, mut truth, decisive) = match self {
            Self::Atom(atom) => return of_atom(*atom),
            Self::All(parts) => (parts, Truth::Yes, Truth::No),
            Self::Any(parts) => (parts, Truth::No, Truth::Yes),
        };
        for part in parts {
            match part.truth(of_atom) {
                Truth::Maybe => truth = Truth::Maybe,
                found if found == decisive => return decisive,
                _ => {}
            }
        }
        truth
    }

    /// How far outside a point is, from its atoms' excesses. It is negative inside.
    pub(crate) fn excess(&self, of_atom: &mut impl FnMut(usize) -> f64) -> f64 {
        match self {
            Self::Atom(atom) => of_atom(*atom),
            Self::All(parts) => {
                parts.iter().map(|part| part.excess(of_atom)).fold(f64::NEG_INFINITY, f64::max)
            }
            Self::Any(parts) => {
                parts.iter().map(|part| part.excess(of_atom)).fold(f64::INFINITY, f64::min)
            }
        }
    }

    pub(crate) fn atoms(&self) -> Vec<usize> {
        match self {
            Self::Atom(atom) => vec![*atom],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    /// Regions whose union it is.
    pub(crate) fn alternatives(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) if parts.len() == 1 => parts[0].alternatives(),
            Self::Any(parts) => parts.iter().flat_map(Self::alternatives).collect(),
            _ => vec![self],
        }
    }

    /// The atoms that plainly hold all over it.
    pub(crate) fn faces(&self) -> Vec<usize> {
        match self {
            Self::Atom(atom) => vec![*atom],
            Self::Any(parts) if parts.len() != 1 => Vec::new(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::faces).collect(),
        }
    }
}
