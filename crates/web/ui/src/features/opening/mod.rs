//! Where scenarios come from: the address, autosaves, the menu, and files.

mod arrival;
mod files;
pub(crate) mod menu;
mod source;
mod state;

pub(crate) use self::arrival::Arrival;
pub(crate) use self::state::Opener;
