//! Lessons: their steps, and the card that leads through them.

pub(crate) mod card;
mod state;
mod stop;

pub(crate) use self::state::Lessons;
