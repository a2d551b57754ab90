//! The scenario being edited, and its undo history. It is always one that the page can run.

use std::collections::VecDeque;
use std::rc::Rc;

use super::version::Version;

const MAX_UNDO: usize = 200;
/// The most that those versions' files may come to. A scenario takes a few times its file's size.
const MAX_UNDO_BYTES: usize = 100 << 20;

#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) current: Version,
    undo: VecDeque<Version>,
    redo: Vec<Version>,
    /// At most one for each scenario.
    typed: Vec<Typed>,
}

/// Text that has been typed for one scenario, and not applied.
#[derive(Clone, Debug)]
pub(crate) struct Typed {
    pub(crate) text: Rc<str>,
    /// That scenario, as it last stood.
    pub(crate) target: Version,
    /// Whether it has been edited in some other way since the typing began.
    pub(crate) is_behind: bool,
}

#[derive(Debug)]
pub(crate) enum Action {
    /// Another scenario altogether.
    Open(Version),
    Edit(Version),
    /// More of the last edit, as a slider moves on.
    Amend(Version),
    Undo,
    Redo,
}

/// What an action did to the current scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    None,
    Edited,
    Replaced,
}

impl Document {
    pub(crate) fn new(current: Version) -> Self {
        Self { current, undo: VecDeque::new(), redo: Vec::new(), typed: Vec::new() }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// What has been typed for the open scenario.
    pub(crate) fn typed(&self) -> Option<&Typed> {
        self.typed.iter().find(|typed| typed.target.is_kin_of(&self.current))
    }

    /// What has been typed for the scenario that was last typed for, of the others.
    pub(crate) fn typed_elsewhere(&self) -> Option<&Typed> {
        self.typed.iter().rfind(|typed| !typed.target.is_kin_of(&self.current))
    }

    /// Replaces or discards what has been typed for the open scenario.
    pub(crate) fn set_typed(&mut self, text: Option<Rc<str>>) {
        let is_behind = self.typed().is_some_and(|typed| typed.is_behind);
        self.typed.retain(|typed| !typed.target.is_kin_of(&self.current));
        self.typed.extend(text.map(|text| Typed { text, target: self.current.clone(), is_behind }));
    }

    pub(crate) fn reduce(&mut self, action: Action) -> Effect {
        let old = self.current.clone();
        let edited = |new: Version| new.in_place_of(&old);
        self.current = match action {
            Action::Edit(new) | Action::Amend(new) if new.is_same_as(&old) => return Effect::None,
            Action::Open(new) => self.remembering(new),
            Action::Edit(new) => self.remembering(edited(new)),
            Action::Amend(new) => edited(new),
            Action::Undo => {
                let Some(new) = self.undo.pop_back() else { return Effect::None };
                self.redo.push(old.clone());
                new
            }
            Action::Redo => {
                let Some(new) = self.redo.pop() else { return Effect::None };
                self.undo.push_back(old.clone());
                new
            }
        };
        for typed in self.typed.iter_mut().filter(|typed| typed.target.is_kin_of(&self.current)) {
            typed.is_behind |= !typed.target.is_same_as(&self.current);
            typed.target = self.current.clone();
        }
        if Rc::ptr_eq(&old.autosave, &self.current.autosave) {
            Effect::Edited
        } else {
            Effect::Replaced
        }
    }

    fn remembering(&mut self, new: Version) -> Version {
        self.undo.push_back(self.current.clone());
        let bytes =
            |undo: &VecDeque<Version>| undo.iter().map(|old| old.last_text().len()).sum::<usize>();
        while self.undo.len() > MAX_UNDO || bytes(&self.undo) > MAX_UNDO_BYTES {
            self.undo.pop_front();
        }
        self.redo.clear();
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seeded(seed: u64) -> Version {
        let text = format!("seed = {seed}\nagents = [{{ name = 'a', start = [0, 0] }}]");
        Version::read(&text, &Default::default()).unwrap()
    }

    #[test]
    fn undo_steps_over_whole_gestures_and_opened_scenarios() {
        use {
            Action::*,
            Effect::{Edited, Replaced},
        };
        let mut document = Document::new(seeded(1));
        let script = [
            (Edit(seeded(1)), Effect::None, 1),
            (Edit(seeded(2)), Edited, 2),
            (Amend(seeded(3)), Edited, 3),
            (Open(seeded(4)), Replaced, 4),
            (Undo, Replaced, 3),
            (Undo, Edited, 1),
            (Undo, Effect::None, 1),
            (Redo, Edited, 3),
            (Edit(seeded(5)), Edited, 5),
            (Redo, Effect::None, 5),
        ];
        for (index, (action, effect, seed)) in script.into_iter().enumerate() {
            assert_eq!(
                (document.reduce(action), document.current.scenario.seed),
                (effect, seed),
                "{index}"
            );
        }
    }

    #[test]
    fn typed_text_stays_with_its_scenario() {
        let typed =
            |document: &Document| document.typed().map(|t| (t.text.to_string(), t.is_behind));
        let mut document = Document::new(seeded(1));
        document.set_typed(Some("for 1".into()));
        document.reduce(Action::Open(seeded(2)));
        assert_eq!(typed(&document), None);
        assert_eq!(document.typed_elsewhere().unwrap().target.scenario.seed, 1);

        document.set_typed(Some("for 2".into()));
        document.reduce(Action::Open(seeded(1)));
        assert_eq!(typed(&document), Some(("for 1".into(), false)));
        document.reduce(Action::Undo);
        document.reduce(Action::Edit(seeded(3)));
        assert_eq!(typed(&document), Some(("for 2".into(), true)));
    }
}
