//! Taylor models (Berz and Makino 1998): a set is a polynomial in its initial ranges, plus errors.
//!
//! A step finds a polynomial in those ranges and in time that nearly solves the equations, and
//! bounds its *defect*: by how much its derivative misses the rates. The errors then follow a linear
//! system that the defect pushes. They are kept as a zonotope, which that system does not wrap.

mod approximation;
mod basis;
mod drift;
mod effort;
mod expansion;
mod range;
mod reduction;
mod series;
mod set;
mod slopes;
mod step;
mod stepper;
mod tally;
mod term;

pub(crate) use basis::Basis;
pub(crate) use effort::Effort;
pub(crate) use range::shift;
pub(crate) use set::Set;
pub(crate) use step::{Span, Step};
pub(crate) use stepper::{Stepper, Stride};
pub(crate) use tally::Tally;
