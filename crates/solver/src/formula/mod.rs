//! Formulas as a graph of few operations, from which derivatives and programs are cut.

mod affine;
mod function;
mod graph;
mod lowering;
mod program;

pub(crate) use affine::Affine;
pub(crate) use function::Function;
pub(crate) use graph::{Graph, Operation, Slot};
pub(crate) use lowering::Scope;
pub(crate) use program::{Program, step};
