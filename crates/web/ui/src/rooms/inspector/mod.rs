//! Beside the map: the thing that is selected, or else the whole scenario, with its settings.

pub(crate) mod agent;
mod faults;
mod fleet;
mod generator;
mod guard;
pub(crate) mod overview;
pub(crate) mod region;
mod room;
mod route;
mod settings;
mod vehicle;

pub(crate) use self::room::Inspector;
