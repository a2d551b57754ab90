//! Builds the rooms, and lays their views out.

mod dock;
mod header;
mod help;
mod layout;
mod rooms;
mod shortcuts;
mod sidebar;

pub(crate) use self::layout::show;
pub(crate) use self::rooms::Rooms;
