//! The scenario that is open, and how it changes.

mod built_in;
mod document;
mod editor;
mod edits;
mod numbers;
mod version;

pub(crate) use self::built_in::BUILT_IN_SCENARIOS;
pub(crate) use self::editor::Editor;
pub(crate) use self::edits::Edits;
pub(crate) use self::numbers::{Number, numbers};
pub(crate) use self::version::{Version, read_aside};
