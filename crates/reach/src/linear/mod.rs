//! Sets bounded by linear inequalities, and proofs that a box misses them.

mod certificate;
mod constraint;
mod half_space;
mod polytope;
mod simplex;
mod witness;

pub use constraint::Constraint;
pub use half_space::HalfSpace;
pub use polytope::Polytope;
