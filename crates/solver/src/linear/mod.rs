//! Linear systems, by the matrix exponential and without wrapping (Girard, Le Guernic and Maler 2006).
//!
//! A state is the sum of what the centre, each initial range and each input lead to on their own.
//! So a few trajectories of y' = Ay give the exact range of every state: the sum of their sizes,
//! and for an input the integral of its size.

mod bundle;
mod extremes;
mod ladder;
mod pass;
mod system;

pub(crate) use pass::Pass;
pub(crate) use system::LinearSystem;
