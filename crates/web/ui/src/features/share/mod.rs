//! Files and links made from what is open.

pub(crate) mod dialog;
mod state;

pub(crate) use self::state::{Format, Sharing};
