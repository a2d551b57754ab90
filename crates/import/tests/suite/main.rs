//! Importing waypoint files, through the crate's public interface.

mod archives;
mod details;
mod dji;
mod faults;
mod fences;
mod flights;
mod flying;
mod formats;
mod frame;
mod limits;
mod maps;
mod mavlink;
mod movingai;
mod packing;
mod saving;
mod support;
mod trajectories;
