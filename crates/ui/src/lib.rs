//! The page. It edits a scenario and shows a live run; it verifies nothing.
//!
//! All state is in one `Store`. Panels are functions of it, drawn again on each change and several
//! times a second; the map is a canvas, drawn on each animation frame.

mod api;
mod app;
mod browser;
mod document;
mod edits;
mod fleet;
mod map;
mod moment;
mod panels;
mod pen;
mod store;
mod view;

pub use api::{load, start, summary};
