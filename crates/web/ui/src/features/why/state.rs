//! Asking why.

use std::rc::Rc;

use reachbox_live::Entry;
use reachbox_scenario::Cue;
use wasm_bindgen_futures::spawn_local;

use crate::features::focus::{Focus, Question};
use crate::features::playback::Playback;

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

    /// Goes back to the entry of the log with this number.
    pub(crate) fn go_to_entry(self: &Rc<Self>, number: u64) {
        let entry =
            self.playback.session().log().entries().find(|entry| entry.number == number).cloned();
        entry.into_iter().for_each(|entry| self.go_to(&entry));
    }

    /// Goes back to the first event of a kind.
    pub(crate) fn go_to_first(self: &Rc<Self>, cue: Cue) {
        let entry = self.playback.session().log().first(cue).cloned();
        entry.into_iter().for_each(|entry| self.go_to(&entry));
    }

    /// Shows an entry's moment, and explains its verdict if it has one. A moment that is older than
    /// the past that is kept is flown to again.
    fn go_to(self: &Rc<Self>, entry: &Entry) {
        let at = entry.at;
        if at < *self.playback.session().past().start() {
            let playback = self.playback.clone();
            return spawn_local(async move { _ = playback.skip_to(at).await });
        }
        self.playback.look_at(at);
        self.focus.ask(entry.grounds.clone().map(Question::Logged));
    }
}
