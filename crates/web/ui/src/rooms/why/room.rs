//! Asking why.

use std::rc::Rc;

use reachbox_live::Entry;

use crate::rooms::focus::{Focus, Question};
use crate::rooms::playback::Playback;

/// The question itself is kept by [`Focus`], as the charts follow it too.
pub(crate) struct Why {
    pub(super) focus: Rc<Focus>,
    pub(super) playback: Rc<Playback>,
}

impl Why {
    pub(crate) fn new(focus: &Rc<Focus>, playback: &Rc<Playback>) -> Rc<Self> {
        Rc::new(Self { focus: focus.clone(), playback: playback.clone() })
    }

    /// The numbers of a proof are new in every period, so time stops for them to be read.
    pub(super) fn ask(&self, question: Question) {
        self.playback.pause();
        self.focus.ask(Some(question));
    }

    /// Goes back to an entry of the log, and explains its verdict if it has one.
    pub(crate) fn go_back_to(&self, entry: &Entry) {
        self.playback.look_at(entry.at);
        self.focus.ask(entry.grounds.clone().map(Question::Logged));
    }
}
