//! Differential equations, compiled for evaluation over boxes.

mod calculus;
mod compiled;
mod compiler;
mod evaluator;
mod expander;
mod formulas;
mod graph;
mod series;
mod smooth;
mod tape;

pub use compiled::{RateError, System};
pub(crate) use evaluator::Evaluator;
pub(crate) use expander::Expander;
pub use formulas::Formulas;
pub(crate) use series::Series;
