//! Who hears which sets. [`Traffic`] answers every question about that.
//!
//! Each agent sends its sets on tiers. Everyone hears the slowest, and an agent listens to a faster
//! tier of each peer that could come close before then. Tiered traffic has four, from every set to
//! one in 25.6 s. Plain traffic is the case with one tier, which carries every set.
//!
//! Nothing here needs to be sound. A verdict rests on a message that came, and runs out by itself.

mod listening;
mod policy;
mod sending;
mod tier;

pub(crate) use self::listening::{LeadTime, choose};
pub use self::policy::Traffic;
pub(crate) use self::sending::{Schedule, Sender};
pub use self::tier::Tier;
