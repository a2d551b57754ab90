//! A question as its author put it: a hybrid automaton in formulas, and a set to avoid.

use reachbox_reach::{Interval, ParseError};
use serde::{Deserialize, Serialize};

/// Formulas and conditions may name states, parameters, inputs and `t`, except that conditions and
/// resets may not name inputs. All names differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// How far ahead to look. It is finite and above zero.
    pub horizon_s: f64,
    /// At least one. Every box has a range for each, in this order.
    pub states: Vec<State>,
    /// Values that do not change.
    pub parameters: Vec<Parameter>,
    /// Values that may change at any moment.
    pub inputs: Vec<Input>,
    /// At least one.
    pub modes: Vec<Mode>,
    /// An index into `modes`.
    pub initial_mode: usize,
    /// The ways from mode to mode.
    pub jumps: Vec<Jump>,
    /// The conditions that together make a state unsafe in any mode. With none, no state is.
    pub unsafe_set: Vec<String>,
    /// Whether its ranges allow more than its author did. A trajectory of it is then no witness.
    pub is_widened: bool,
}

/// The numbers from one to another. Each end is itself enclosed, as few decimals are doubles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Range {
    /// Holds the lower end, and is finite.
    pub lo: Interval,
    /// Holds the upper end, and is finite.
    pub hi: Interval,
}

/// A continuous variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// What formulas call it.
    pub name: String,
    /// Where it may start.
    pub initial: Range,
}

/// A constant, which is unknown if its range is more than one number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    /// What formulas call it.
    pub name: String,
    /// What it may be.
    pub range: Range,
}

/// A signal that is known only to keep within ranges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    /// What formulas call it.
    pub name: String,
    /// Each range, with the time from which it holds. The times rise, and the first is zero.
    pub schedule: Vec<(f64, Range)>,
}

/// One law of motion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mode {
    /// What reports call it. It is empty for the only mode of a model that names none.
    pub name: String,
    /// A formula for the derivative of each state.
    pub rates: Vec<String>,
    /// The conditions that all hold for as long as the system is in this mode.
    pub invariant: Vec<String>,
    /// A further unsafe set, in this mode alone.
    pub unsafe_set: Vec<String>,
}

/// A change of mode or of state that takes no time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    /// The index of the mode that it leaves.
    pub from: usize,
    /// The index of the mode that it enters.
    pub to: usize,
    /// It may be taken whenever all these conditions hold.
    pub guard: Vec<String>,
    /// Indices of states, with formulas for their new values in terms of the old ones.
    pub reset: Vec<(usize, String)>,
}

/// Why a model cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The text at fault.
    pub part: Part,
    /// The cause, and its place in that text.
    pub error: ParseError,
}

/// One of the texts of a [`Model`], by its indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are named after the model's fields")]
pub enum Part {
    Rate { mode: usize, state: usize },
    Invariant { mode: usize, entry: usize },
    Unsafe { mode: Option<usize>, entry: usize },
    Guard { jump: usize, entry: usize },
    Reset { jump: usize, entry: usize },
}

impl Range {
    /// The range of just the number that `value` holds.
    pub fn single(value: Interval) -> Self {
        Self { lo: value, hi: value }
    }

    /// Whether it is just one number.
    pub fn is_single(self) -> bool {
        self.lo == self.hi
    }

    /// Holds all of it.
    pub fn hull(self) -> Interval {
        self.lo.hull(self.hi)
    }

    /// Holds some member that lies about `share` of the way from its lower end to its upper one.
    pub(crate) fn member(self, share: f64) -> Interval {
        let value = self.lo.mid() * (1.0 - share) + self.hi.mid() * share;
        if share <= 0.0 || value <= self.lo.hi() {
            self.lo
        } else if share >= 1.0 || value >= self.hi.lo() {
            self.hi
        } else {
            Interval::point(value)
        }
    }
}
