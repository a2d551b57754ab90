//! Lessons: their steps, and the card that leads through them.

pub(crate) mod card;
mod room;
mod stop;

pub(crate) use self::room::Lessons;
