//! The Sweep tab: flying the scenario many times over, and plotting what comes of each value.

mod chart;
pub(crate) mod form;
mod state;
mod sweeper;

pub(crate) use self::state::Sweeps;
