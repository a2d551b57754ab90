//! The live run: its workers, its time, and the moment of it that is on show.

mod fleet;
mod moment;
mod palette;
mod picker;
mod prose;
mod state;
pub(crate) mod warnings;

pub(crate) use self::fleet::tell_host;
pub(crate) use self::moment::{CROWD, Moment, Outlook};
pub(crate) use self::palette::Palette;
pub(crate) use self::picker::pick_agent;
pub(crate) use self::state::Playback;
