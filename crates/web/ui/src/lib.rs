//! The page. It edits a scenario and shows a live run; it verifies nothing.
//!
//! All state is in one `Store`. Panels are functions of it, drawn again on each change and several
//! times a second; the map is a canvas, drawn on each animation frame.

mod api;
mod app;
mod browser;
mod charts;
mod document;
mod edits;
mod export;
mod fleet;
mod lab;
mod map;
mod moment;
mod order;
mod pace;
mod panels;
mod pen;
mod shortcuts;
mod storage;
mod store;
mod sweeper;
mod version;
mod view;
mod worker;

pub use api::{load, start, summary};
