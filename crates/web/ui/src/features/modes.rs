//! How much of the page is on show. The stylesheet hides the rest.

use crate::kit::watched::Watched;
use crate::platform::browser::set_query;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Everything.
    #[default]
    Sandbox,
    /// Only what a lesson's step speaks of. What its control changes stays out of the file.
    Lesson,
    /// The map and the chosen sliders, in large type.
    Presenter,
}

#[derive(Default)]
pub(crate) struct Modes {
    current: Watched<Mode>,
}

impl Modes {
    pub(crate) fn current(&self) -> Mode {
        self.current.get()
    }

    pub(crate) fn enter(&self, mode: Mode) {
        self.current.set(mode);
        set_query("present", (mode == Mode::Presenter).then_some(""));
    }
}
