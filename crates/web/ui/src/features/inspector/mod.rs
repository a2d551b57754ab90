//! Beside the map: the thing that is selected, or else the whole scenario, with its settings.

mod about;
pub(crate) mod agent;
mod faults;
pub(crate) mod fleet;
mod generator;
pub(crate) mod overview;
pub(crate) mod region;
mod route;
mod state;
mod vehicle;

pub(crate) use self::state::Inspector;
