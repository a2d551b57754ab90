//! Drives a room's host or guest in a Web Worker, whose timers a hidden tab does not slow.

mod device;
mod driver;
mod hosting;

pub use hosting::serve_host;
