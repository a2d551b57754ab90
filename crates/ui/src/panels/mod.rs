//! Everything around the map. Each panel is a function from the store to HTML.

mod agent;
mod choice;
pub(crate) mod dock;
mod events;
mod field;
pub(crate) mod header;
pub(crate) mod overlay;
mod overview;
mod parts;
mod region;
mod settings;
pub(crate) mod sidebar;
mod timing;
pub(crate) mod transport;
