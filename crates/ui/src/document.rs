//! The scenario being edited, and its undo history. It is always one that the page can run.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use reachbox_agent::Traffic;
use reachbox_live::{MAX_AGENTS, MAX_PLAIN_AGENTS};
use reachbox_scenario::Scenario;

use crate::drafts::Draft;

const MAX_UNDO: usize = 200;

#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) current: Version,
    undo: VecDeque<Version>,
    redo: Vec<Version>,
}

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub(crate) scenario: Rc<Scenario>,
    /// The file that it was read from, comments and all.
    source: Option<Rc<str>>,
    /// Where it is autosaved, once it is. Shared by all versions edited from one opened scenario.
    pub(crate) draft: Rc<RefCell<Option<Draft>>>,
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

impl Version {
    pub(crate) fn new(scenario: Scenario) -> Result<Self, String> {
        scenario.validate().map_err(|error| error.to_string())?;
        let (most, when) = match scenario.traffic() {
            Traffic::Plain => (MAX_PLAIN_AGENTS, " with plain traffic"),
            Traffic::Tiered => (MAX_AGENTS, ""),
        };
        if scenario.agents.len() > most {
            return Err(format!(
                "the page flies at most {most} agents{when}; `reachbox run` takes more"
            ));
        }
        Ok(Self { scenario: scenario.into(), source: None, draft: Rc::default() })
    }

    pub(crate) fn read(text: &str) -> Result<Self, String> {
        let scenario = Scenario::parse(text).map_err(|error| error.to_string())?;
        Ok(Self { source: Some(text.into()), ..Self::new(scenario)? })
    }

    /// The scenario file.
    pub(crate) fn text(&self) -> Rc<str> {
        self.source.clone().unwrap_or_else(|| self.scenario.to_string().into())
    }
}

impl Document {
    pub(crate) fn new(current: Version) -> Self {
        Self { current, undo: VecDeque::new(), redo: Vec::new() }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub(crate) fn reduce(&mut self, action: Action) -> Effect {
        let old = self.current.clone();
        let edited = |new: Version| Version { draft: old.draft.clone(), ..new };
        self.current = match action {
            Action::Edit(new) | Action::Amend(new)
                if new.scenario == old.scenario && new.source.is_none() =>
            {
                return Effect::None;
            }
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
        if Rc::ptr_eq(&old.draft, &self.current.draft) { Effect::Edited } else { Effect::Replaced }
    }

    fn remembering(&mut self, new: Version) -> Version {
        if self.undo.len() == MAX_UNDO {
            self.undo.pop_front();
        }
        self.undo.push_back(self.current.clone());
        self.redo.clear();
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seeded(seed: u64) -> Version {
        let text = format!("seed = {seed}\nagents = [{{ name = 'a', start = [0, 0] }}]");
        Version::new(Scenario::parse(&text).unwrap()).unwrap()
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
}
