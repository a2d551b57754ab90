//! Drives a room's host or guest in a Web Worker, whose timers a hidden tab does not slow.

mod device;
mod driver;
mod hosting;
mod seat;

pub use hosting::serve_host;
pub use seat::{room_of, serve_guest};
