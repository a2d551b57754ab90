//! Looks for a trajectory that enters the unsafe set by simulation, and then proves that it does.

mod proof;
mod runge_kutta;
mod search;
mod simulation;
mod trial;

pub(crate) use proof::prove_linear;
pub(crate) use search::Search;
pub(crate) use simulation::Ending;
pub(crate) use trial::Trial;
