//! The one place where the scenario changes. The run and the autosave listen to it.

use std::cell::Ref;
use std::rc::Rc;

use reachbox_scenario::Scenario;

use super::document::{Action, Document, Effect};
use super::edits::Edits;
use super::version::Version;
use crate::features::focus::{Focus, Selection};
use crate::features::modes::{Mode, Modes};
use crate::features::notices::Notices;
use crate::kit::signal::Signal;
use crate::kit::watched::Watched;
use crate::platform::later::later;

pub(crate) struct Editor {
    focus: Rc<Focus>,
    modes: Rc<Modes>,
    notices: Rc<Notices>,
    document: Watched<Document>,
    /// Whether edits may go beyond what the scenario's challenge allows a student.
    pub(crate) is_unlocked: Watched<bool>,
    edited: Signal,
    opened: Signal,
}

impl Editor {
    pub(crate) fn new(
        version: Version,
        focus: &Rc<Focus>,
        modes: &Rc<Modes>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        Rc::new(Self {
            focus: focus.clone(),
            modes: modes.clone(),
            notices: notices.clone(),
            document: Watched::new(Document::new(version)),
            is_unlocked: Watched::default(),
            edited: Signal::default(),
            opened: Signal::default(),
        })
    }

    /// Has a feature act after each edit to the open scenario.
    pub(crate) fn when_edited<Feature: 'static>(
        &self,
        feature: &Rc<Feature>,
        act: impl Fn(&Rc<Feature>) + 'static,
    ) {
        self.edited.listen(feature, act);
    }

    /// Has a feature act each time that another scenario takes its place.
    pub(crate) fn when_opened<Feature: 'static>(
        &self,
        feature: &Rc<Feature>,
        act: impl Fn(&Rc<Feature>) + 'static,
    ) {
        self.opened.listen(feature, act);
    }

    pub(crate) fn document(&self) -> Ref<'_, Document> {
        self.document.borrow()
    }

    pub(crate) fn version(&self) -> Version {
        self.document().current.clone()
    }

    pub(crate) fn scenario(&self) -> Rc<Scenario> {
        self.document().current.scenario.clone()
    }

    pub(crate) fn open(&self, version: Version) {
        self.apply(Action::Open(version));
    }

    /// Takes a whole new version of the open scenario as one edit, or says why not.
    pub(crate) fn revise(&self, version: Version) -> Result<(), String> {
        self.check_challenge(&version.scenario)?;
        self.apply(Action::Edit(version));
        Ok(())
    }

    pub(crate) fn undo(&self) {
        self.apply(Action::Undo);
    }

    pub(crate) fn redo(&self) {
        self.apply(Action::Redo);
    }

    /// Changes the scenario in flight, or says why not and changes nothing.
    pub(crate) fn edit<T>(&self, change: impl FnOnce(&mut Scenario) -> T) -> Result<T, String> {
        self.edit_as(Action::Edit, change)
    }

    /// An edit that has no field to show its error in. `None` if it was refused.
    pub(crate) fn edit_or_tell<T>(&self, change: impl FnOnce(&mut Scenario) -> T) -> Option<T> {
        let outcome = self.edit(change);
        if let Err(cause) = &outcome {
            self.notices.tell(format!("That was not changed: {cause}"));
        }
        outcome.ok()
    }

    /// The same, for an edit that gives what to select next.
    pub(crate) fn edit_and_select(&self, change: impl FnOnce(&mut Scenario) -> Selection) {
        if let Some(selection) = self.edit_or_tell(change) {
            self.focus.select(selection);
        }
    }

    pub(crate) fn remove(&self, selection: &Selection) {
        if matches!(selection, Selection::Agent(_)) && self.scenario().agents.len() == 1 {
            return self.notices.tell("A scenario needs at least one drone.");
        }
        let compiled = self.version().compiled;
        let Some(sets) = self.edit_or_tell(|scenario| scenario.remove(selection, &compiled)) else {
            return;
        };
        self.focus.select(match selection {
            Selection::Waypoint(agent, _) => Selection::Agent(agent.clone()),
            _ => Selection::Nothing,
        });
        if !sets.is_empty() {
            let names = sets.join("”, “");
            self.notices.tell(format!("Also removed, for naming that drone: “{names}”."));
        }
    }

    /// Replaces or discards what has been typed in the Text tab for the open scenario.
    pub(crate) fn set_typed(&self, text: Option<Rc<str>>) {
        self.document.change(|document| document.set_typed(text));
    }

    pub(super) fn edit_as<T>(
        &self,
        action: fn(Version) -> Action,
        change: impl FnOnce(&mut Scenario) -> T,
    ) -> Result<T, String> {
        let mut scenario = Scenario::clone(&self.scenario());
        let outcome = change(&mut scenario);
        let version = if self.modes.current() == Mode::Lesson {
            self.version().staged(scenario)?
        } else {
            self.check_challenge(&scenario)?;
            self.version().edited(scenario)?
        };
        self.apply(action(version));
        Ok(outcome)
    }

    fn check_challenge(&self, edited: &Scenario) -> Result<(), String> {
        let scenario = self.scenario();
        let is_locked = scenario.challenge.is_some() && !self.is_unlocked.get();
        is_locked.then(|| later(|| edited.breach_of(&scenario))).flatten().map_or(Ok(()), Err)
    }

    fn apply(&self, action: Action) {
        let effect = self.document.change(|document| document.reduce(action));
        match effect {
            Effect::None => {}
            Effect::Edited => {
                // A notice is of the scenario as it was. What still holds is told again.
                self.notices.dismiss();
                self.edited.raise();
            }
            Effect::Replaced => {
                self.is_unlocked.set(false);
                self.focus.clear();
                self.notices.dismiss();
                self.opened.raise();
            }
        }
    }
}
