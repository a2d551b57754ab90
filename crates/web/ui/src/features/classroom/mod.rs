//! Hosting a room, in which guests fly the agents on their own machines.

mod door;
mod guests;
mod seating;
mod state;
mod view;

pub(crate) use self::guests::SeatSummary;
pub(crate) use self::state::Classroom;
pub(crate) use self::view::{notice, view};
