//! Builds the features, and lays their views out.

mod dock;
mod features;
mod header;
mod help;
mod layout;
mod shortcuts;
mod sidebar;

pub(crate) use self::features::Features;
pub(crate) use self::layout::show;
