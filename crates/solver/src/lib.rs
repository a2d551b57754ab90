//! Answers a reach problem that has seconds to spare: with modes, stiff or large, and with a
//! trajectory to show for it if it is unsafe.
//!
//! Compile a [`Model`] to an [`Automaton`], and [solve](Automaton::solve) it. The crate does no I/O,
//! and computes the same bits natively and in WebAssembly.

mod automaton;
mod boxes;
mod compile;
mod coverage;
mod explanation;
mod formula;
mod hybrid;
mod interval_matrix;
mod linear;
mod matrix;
mod model;
mod region;
mod rounding;
mod schedule;
mod solution;
mod solve;
mod taylor;
mod tube;
mod witness;
mod work;

pub use automaton::Automaton;
pub use model::{Fault, Input, Jump, Mode, Model, Parameter, Part, Range, State};
pub use region::Truth;
pub use solution::{Method, Sample, Solution, TimedBox, Witness};
pub use solve::Options;
