//! Changing the scenario, and carrying each change to the run and the autosave.

use std::rc::Rc;

use reachbox_scenario::Scenario;

use super::Store;
use crate::document::{Action, Effect};
use crate::edits::Edits;
use crate::version::Version;
use crate::view::Selection;

impl Store {
    /// The one way in which the scenario changes.
    pub(crate) fn dispatch(&self, action: Action) {
        let effect = self.0.document.borrow_mut().reduce(action);
        let scenario = self.scenario();
        match effect {
            Effect::None => return,
            Effect::Edited => {
                self.go_on_from_here();
                let plan = self.version().plan(Some(self.session().plan()));
                self.drive(|session, now_ms| session.handle_plan(now_ms, plan));
                self.autosave();
            }
            Effect::Replaced => {
                self.reset();
                self.show_afresh();
                self.update_address();
            }
        }
        self.change_view(|view| view.assign_colours(&scenario));
    }

    /// Changes the scenario in flight, or says why not and changes nothing.
    pub(crate) fn edit<T>(&self, change: impl FnOnce(&mut Scenario) -> T) -> Result<T, String> {
        self.edit_as(Action::Edit, change)
    }

    pub(crate) fn edit_as<T>(
        &self,
        action: fn(Version) -> Action,
        change: impl FnOnce(&mut Scenario) -> T,
    ) -> Result<T, String> {
        let mut scenario = Scenario::clone(&self.scenario());
        let outcome = change(&mut scenario);
        let version = self.version().edited(scenario)?;
        self.dispatch(action(version));
        Ok(outcome)
    }

    /// Replaces or discards what has been typed in the Text tab for the open scenario.
    pub(crate) fn set_typed(&self, text: Option<Rc<str>>) {
        self.0.document.borrow_mut().set_typed(text);
        self.announce_change();
    }

    /// An edit that has no field to show its error in, and gives what to select next.
    pub(crate) fn edit_and_select(&self, change: impl FnOnce(&mut Scenario) -> Selection) {
        match self.edit(change) {
            Ok(selection) => self.change_view(|view| view.select(selection)),
            Err(cause) => self.tell(format!("That was not changed: {cause}")),
        }
    }

    pub(crate) fn remove(&self, selection: &Selection) {
        if matches!(selection, Selection::Agent(_)) && self.scenario().agents.len() == 1 {
            return self.tell("A scenario needs at least one drone.".to_owned());
        }
        let mut with_it = Vec::new();
        self.edit_and_select(|scenario| {
            with_it = scenario.remove(selection, &self.version().compiled);
            match selection {
                Selection::Waypoint(agent, _) => Selection::Agent(agent.clone()),
                _ => Selection::Nothing,
            }
        });
        if !with_it.is_empty() {
            self.tell(format!("Also removed, for naming that drone: “{}”.", with_it.join("”, “")));
        }
    }
}
