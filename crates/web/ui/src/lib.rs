//! The page. It edits a scenario and shows a live run; it verifies nothing.
//!
//! Each layer uses only those after it:
//!
//! - `page` builds the features, and lays their views out.
//! - `features` has a module for each, with its state, its actions and its views.
//! - `kit` has widgets and drawing tools, which know of no feature.
//! - `platform` has what the browser offers: workers, storage and clocks.

mod api;
mod features;
mod kit;
mod page;
mod platform;

pub use api::{host, load, start, summary};
pub use platform::later::load_later;
