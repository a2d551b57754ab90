//! The scenario that is open, and how it changes.

pub(crate) mod controls;
mod document;
mod editor;
mod edits;
mod numbers;
mod version;

pub(crate) use self::editor::Editor;
pub(crate) use self::edits::Edits;
pub(crate) use self::numbers::{Number, numbers};
pub(crate) use self::version::{Version, read_aside};
