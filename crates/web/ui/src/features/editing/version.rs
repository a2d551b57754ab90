//! One state of a scenario that the page can run, with its file.
//!
//! A long file takes seconds to read, or to write an edit into. So a worker does both, and after an
//! edit such a file is behind its scenario for a while.

use std::cell::RefCell;
use std::rc::Rc;

use reachbox_live::{Job, MAX_AGENTS, Reading, Tuning, read};
use reachbox_scenario::{BUILT_IN, BuiltIn, Compiled, Scenario, check_size};
use reachbox_sim::Plan;

use crate::platform::later::later;
use crate::platform::site::Site;
use crate::platform::storage::Autosave;
use crate::platform::worker::{self, Workers};

/// The longest file that the page reads or writes by itself.
const SHORT_BYTES: usize = 50_000;

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub(crate) scenario: Rc<Scenario>,
    pub(crate) compiled: Rc<Compiled>,
    /// Which built-in scenario it is, until it is edited.
    pub(crate) built_in: Option<BuiltIn>,
    file: Rc<RefCell<File>>,
    /// The scenario that its file describes, if that is known. It differs once a lesson has [staged](Self::staged) it.
    written: Option<Rc<Scenario>>,
    /// Where it is autosaved, once it is. Shared by all versions edited from one opened scenario.
    pub(crate) autosave: Rc<RefCell<Option<Autosave>>>,
}

#[derive(Clone, Debug)]
struct File {
    /// Comments and all.
    text: Rc<str>,
    /// The scenario from which an edit is carried into it.
    reads_as: Rc<Scenario>,
}

/// Reads a scenario file of any length.
pub(crate) async fn read_aside(text: &str, workers: &Workers) -> Reading {
    check_size(text.len()).map_err(|error| error.to_string())?;
    if text.len() > SHORT_BYTES
        && let Some(reading) = worker::ask(workers, &Job::Read(text.to_owned())).await
    {
        return reading;
    }
    read(text, &Compiled::default())
}

impl Version {
    /// Reads a file at once, which is quick if `earlier` has most of its models and sets.
    pub(crate) fn read(text: &str, earlier: &Compiled) -> Result<Self, String> {
        Self::of(text, read(text, earlier)?)
    }

    /// The default scenario, which needs no fetching.
    pub(crate) fn first() -> Self {
        let text = include_str!("../../../../../../www/scenarios/search.toml");
        let version = Self::read(text, &Compiled::default()).expect("built-in scenarios are valid");
        Self { built_in: Some(BUILT_IN[0]), ..version }
    }

    pub(crate) async fn fetch(built_in: BuiltIn, site: &Site) -> Result<Self, String> {
        let text = site.text(&built_in.path()).await;
        let version = (text.and_then(|text| Self::read(&text, &Compiled::default())))
            .map_err(|cause| format!("“{}” was not opened: {cause}.", built_in.title))?;
        Ok(Self { built_in: Some(built_in), ..version })
    }

    /// A file, with what it was read as.
    pub(crate) fn of(
        text: &str,
        (scenario, compiled): (Scenario, Compiled),
    ) -> Result<Self, String> {
        check_fleet(&scenario)?;
        let scenario = Rc::new(scenario);
        let file = RefCell::new(File { text: text.into(), reads_as: scenario.clone() }).into();
        Ok(Self {
            written: Some(scenario.clone()),
            scenario,
            compiled: compiled.into(),
            built_in: None,
            file,
            autosave: Rc::default(),
        })
    }

    /// A scenario that has had no file so far.
    pub(crate) fn new(scenario: Scenario, earlier: &Compiled) -> Result<Self, String> {
        let compiled = scenario.compile(earlier).map_err(|error| error.to_string())?;
        Self::of(&scenario.to_string(), (scenario, compiled))
    }

    /// What an edit makes of this version.
    pub(crate) fn edited(&self, scenario: Scenario) -> Result<Self, String> {
        if scenario == *self.scenario {
            return Ok(self.clone());
        }
        let compiled = scenario.compile(&self.compiled).map_err(|error| error.to_string())?;
        check_fleet(&scenario)?;
        let file = RefCell::new(self.file.borrow().clone()).into();
        let scenario = Rc::new(scenario);
        let is_as_written =
            self.written.as_ref().is_some_and(|written| Rc::ptr_eq(written, &self.scenario));
        let written = is_as_written.then(|| scenario.clone());
        let edited = Self {
            scenario,
            compiled: compiled.into(),
            built_in: None,
            file,
            written,
            ..self.clone()
        };
        if self.last_text().len() <= SHORT_BYTES {
            edited.text();
        }
        Ok(edited)
    }

    /// What a lesson's step makes of this version. Its file stays as it is, and later edits are
    /// carried into that alone. So walking through a lesson never spoils it.
    pub(crate) fn staged(&self, scenario: Scenario) -> Result<Self, String> {
        let compiled = scenario.compile(&self.compiled).map_err(|error| error.to_string())?;
        check_fleet(&scenario)?;
        let scenario = Rc::new(scenario);
        let file = RefCell::new(File { text: self.text(), reads_as: scenario.clone() }).into();
        Ok(Self {
            scenario,
            compiled: compiled.into(),
            file,
            written: Some(self.as_written()),
            ..self.clone()
        })
    }

    /// Whether it was made by [`Self::staged`], and so has nothing new to save.
    pub(crate) fn is_staged(&self) -> bool {
        self.written.as_ref().is_some_and(|written| !Rc::ptr_eq(written, &self.scenario))
    }

    /// The scenario that its file describes.
    pub(crate) fn as_written(&self) -> Rc<Scenario> {
        let read = || Some(Rc::new(read(&self.text(), &self.compiled).ok()?.0));
        self.written.clone().or_else(read).unwrap_or_else(|| self.scenario.clone())
    }

    /// The built-in scenario that it is, or was edited from, going by its name.
    pub(crate) fn origin(&self) -> Option<BuiltIn> {
        BUILT_IN.iter().copied().find(|built_in| built_in.title == self.scenario.name)
    }

    /// This version, as the next one of another's scenario.
    pub(crate) fn in_place_of(self, other: &Self) -> Self {
        Self { autosave: other.autosave.clone(), ..self }
    }

    /// The plan for a new run, or after an edit in flight.
    pub(crate) fn plan(&self, old: Option<&Plan>) -> Plan {
        Plan::following(old, &self.scenario, &self.compiled).expect("a version is valid")
    }

    /// Its file, which is brought up to date now if need be.
    pub(crate) fn text(&self) -> Rc<str> {
        if self.is_file_behind() {
            let File { text, reads_as } = self.file.borrow().clone();
            self.take_text(later(|| self.scenario.rewrite(&reads_as, &text)));
        }
        self.last_text()
    }

    /// Has a worker bring its file up to date.
    pub(crate) async fn write_aside(&self, workers: &Workers) {
        if self.is_file_behind() {
            let File { text, reads_as: old } = self.file.borrow().clone();
            let job = Job::Rewrite { new: self.scenario.clone(), old, text };
            if let Some(text) = worker::ask(workers, &job).await {
                self.take_text(text);
            }
        }
    }

    /// Its file as it stands.
    pub(crate) fn last_text(&self) -> Rc<str> {
        self.file.borrow().text.clone()
    }

    pub(crate) fn is_file_behind(&self) -> bool {
        !Rc::ptr_eq(&self.file.borrow().reads_as, &self.scenario)
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.scenario == other.scenario && self.last_text() == other.last_text()
    }

    /// Whether the two are versions of one scenario, even if that was opened twice.
    pub(crate) fn is_kin_of(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.autosave, &other.autosave)
            || match (&*self.autosave.borrow(), &*other.autosave.borrow()) {
                (Some(own), Some(other)) => own.key == other.key,
                (None, None) => self.is_same_as(other),
                _ => false,
            }
    }

    fn take_text(&self, text: String) {
        self.file.replace(File { text: text.into(), reads_as: self.scenario.clone() });
    }
}

fn check_fleet(scenario: &Scenario) -> Result<(), String> {
    let most = Tuning::of(scenario.traffic()).most_agents;
    if scenario.agents.len() > most {
        let when = if most < MAX_AGENTS { " with plain traffic" } else { "" };
        return Err(format!(
            "the page flies at most {most} agents{when}; `reachbox run` takes more"
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_of_a_staged_lesson_reaches_its_file_without_the_staging() {
        let text = "seed = 1\nagents = [{ name = 'a', start = [0, 0] }]\n";
        let with = |version: &Version, change: fn(&mut Scenario)| {
            let mut scenario = Scenario::clone(&version.scenario);
            change(&mut scenario);
            scenario
        };
        let lesson = Version::read(text, &Compiled::default()).unwrap();
        let staged =
            lesson.staged(with(&lesson, |scenario| scenario.agents[0].guard = true)).unwrap();
        assert!(staged.is_staged() && &*staged.text() == text);

        let edited = staged.edited(with(&staged, |scenario| scenario.seed = 2)).unwrap();
        assert_eq!(*edited.text(), text.replace("seed = 1", "seed = 2"));
        assert!(edited.scenario.agents[0].guard && !edited.is_staged());
        assert_eq!(*edited.as_written(), with(&lesson, |scenario| scenario.seed = 2));
    }
}
