//! Files and links made from what is open.

pub(crate) mod dialog;
mod room;

pub(crate) use self::room::{Format, Sharing};
