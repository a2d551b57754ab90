//! Importing waypoint files, through the crate's public interface.

mod archives;
mod dji;
mod faults;
mod fences;
mod flying;
mod formats;
mod frame;
mod limits;
mod maps;
mod movingai;
mod packing;
mod saving;
mod support;
mod trajectories;
