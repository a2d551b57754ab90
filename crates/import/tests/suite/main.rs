//! Importing waypoint files, through the crate's public interface.

mod faults;
mod fences;
mod flying;
mod formats;
mod frame;
mod limits;
mod saving;
mod support;
