//! Verdicts, and why each is what it is.

mod bars;
pub(crate) mod explanation;
mod state;
mod t_safe;
pub(crate) mod verdict;

pub(crate) use self::state::Why;
