//! Everything around the map. Each panel is a function from the store to HTML.

mod agent;
mod choice;
pub(crate) mod dialogs;
pub(crate) mod dock;
mod editor;
mod equations;
mod events;
mod faults;
mod field;
mod figures;
mod guard;
pub(crate) mod header;
mod lesson;
pub(crate) mod overlay;
mod overview;
mod parts;
mod refine;
mod region;
mod settings;
pub(crate) mod sidebar;
mod text;
mod timing;
pub(crate) mod transport;
mod vehicle;
mod verdict;
mod why;
