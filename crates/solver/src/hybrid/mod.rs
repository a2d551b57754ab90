//! Follows Taylor models through modes and jumps, and divides the initial set where that helps.

mod branches;
mod cells;
mod examination;
mod flow;
mod jump;
mod sheet;
mod window;

pub(crate) use cells::{Aim, Cells};
pub(crate) use flow::Flow;
pub(crate) use window::Window;
