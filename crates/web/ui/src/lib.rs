//! The page. It edits a scenario and shows a live run; it verifies nothing.
//!
//! Each layer uses only those after it:
//!
//! - `page` builds the rooms, and lays their views out.
//! - `rooms` has one for each feature, with its state, its actions and its views.
//! - `kit` has widgets and drawing tools, which know of no feature.
//! - `platform` has what the browser offers: workers, storage and clocks.

mod api;
mod kit;
mod page;
mod platform;
mod rooms;

pub use api::{load, start, summary};
pub use platform::later::load_later;
