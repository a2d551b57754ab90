//! Which step is on show, and leading the run to what it speaks of.
//!
//! A step never relies on what the student did before it. Entering it makes the changes of the
//! earlier steps, and runs the scenario to its stop. So no step is a dead end.

use std::cell::Cell;
use std::rc::Rc;

use reachbox_scenario::{Change, Scenario, Step};

use super::stop::Stop;
use crate::features::editing::controls::EVERYONE;
use crate::features::editing::{Editor, Version};
use crate::features::focus::{Focus, Question, Selection};
use crate::features::map::Map;
use crate::features::modes::{Mode, Modes};
use crate::features::playback::Playback;
use crate::features::tabs::Tabs;
use crate::kit::handler::Handler;
use crate::kit::watched::Watched;
use crate::platform::browser::{now_ms, query, set_query};
use crate::platform::progress;

/// How long a slider must rest before the run starts again with its value.
const SETTLING_MS: f64 = 350.0;

pub(crate) struct Lessons {
    pub(super) editor: Rc<Editor>,
    pub(super) modes: Rc<Modes>,
    focus: Rc<Focus>,
    playback: Rc<Playback>,
    map: Rc<Map>,
    tabs: Rc<Tabs>,
    /// From zero.
    pub(super) step: Watched<usize>,
    /// Which of the step's predictions the student chose.
    pub(super) prediction: Watched<Option<usize>>,
    pub(super) stage: Watched<Stage>,
    /// Whether the student has touched the step's control.
    has_changed: Cell<bool>,
    /// Whether the scenario has been edited since its run began.
    is_changed_in_flight: Cell<bool>,
    /// When the run is to start again, after an edit.
    restart_ms: Cell<Option<f64>>,
}

/// How far the run has got in a step.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Stage {
    /// The step has no stop, and its run goes round and round.
    #[default]
    Free,
    Heading(Stop),
    Stopped,
    /// The run ended without its event.
    Missed(Stop),
}

impl Lessons {
    pub(crate) fn new(
        editor: &Rc<Editor>,
        focus: &Rc<Focus>,
        playback: &Rc<Playback>,
        map: &Rc<Map>,
        tabs: &Rc<Tabs>,
        modes: &Rc<Modes>,
    ) -> Rc<Self> {
        let lessons = Rc::new(Self {
            editor: editor.clone(),
            modes: modes.clone(),
            focus: focus.clone(),
            playback: playback.clone(),
            map: map.clone(),
            tabs: tabs.clone(),
            step: Watched::default(),
            prediction: Watched::default(),
            stage: Watched::default(),
            has_changed: Cell::default(),
            is_changed_in_flight: Cell::default(),
            restart_ms: Cell::default(),
        });
        editor.when_opened(&lessons, |lessons| lessons.begin(None));
        editor.when_edited(&lessons, |lessons| lessons.follow_edit());
        lessons.keep_doing(|lessons| lessons.follow_run());
        lessons
    }

    /// Begins the lesson that a visit starts on, at the step that the address names.
    pub(crate) fn arrive(&self) {
        self.begin(query("step").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1)));
    }

    /// Opens a variant of the scenario, and leaves the user where they were in the steps and the tabs.
    pub(crate) fn open_in_place(&self, version: Version) {
        if self.modes.current() == Mode::Lesson {
            self.make(Some(Scenario::clone(&version.scenario)));
            return self.run_again();
        }
        let step = self.step.get();
        let tab = self.tabs.open();
        self.editor.open(version);
        self.let_go();
        self.step.set(step);
        self.tabs.show(tab);
    }

    /// Shows the whole page, and lets the run play on past the step's stop.
    pub(crate) fn let_go(&self) {
        self.modes.enter(Mode::Sandbox);
        self.stage.set(Stage::Free);
        self.playback.play_until(self.playback.plan().end);
    }

    /// A lesson that is not directed keeps its changes in its file. It starts at the last that is
    /// made, as the text before is no longer true.
    fn begin(&self, wanted: Option<usize>) {
        let scenario = &self.editor.scenario();
        self.is_changed_in_flight.set(false);
        self.step.set(0);
        self.stage.set(Stage::Free);
        match self.modes.current() {
            _ if scenario.is_directed() => self.modes.enter(Mode::Lesson),
            Mode::Lesson => {
                self.modes.enter(Mode::Sandbox);
                self.tabs.show(None);
                self.playback.set_speed(1.0);
            }
            Mode::Sandbox | Mode::Presenter => {}
        }
        if scenario.lesson.is_empty() {
            return set_query("step", None);
        }
        let is_made =
            |step: &Step| step.change.as_ref().is_some_and(|change| change.is_made_in(scenario));
        let made =
            (!scenario.is_directed()).then(|| scenario.lesson.iter().rposition(is_made)).flatten();
        self.tabs.show(None);
        self.go_to(wanted.filter(|&index| index < scenario.lesson.len()).or(made).unwrap_or(0));
    }

    pub(super) fn current(&self) -> Option<Step> {
        let scenario = self.editor.scenario();
        scenario.lesson.get(self.step.get()).or(scenario.lesson.last()).cloned()
    }

    /// Sets the scene of a step.
    pub(super) fn go_to(&self, index: usize) {
        self.step.set(index);
        let Some(step) = self.current() else { return };
        let scenario = self.editor.scenario();
        if scenario.is_directed() {
            self.modes.enter(Mode::Lesson);
            let staged = self.editor.version().as_written().at_step(index);
            // A flight that was steered or changed on its way is not the one that the steps speak of.
            let has_strayed = self.playback.is_steered() || self.is_changed_in_flight.get();
            if self.make(staged.ok()) || has_strayed {
                self.reset();
            }
            self.tabs.show(step.show);
            self.playback.set_speed(step.speed.unwrap_or(1.0));
            self.map.frame(step.frame.clone());
            set_query("step", (index > 0).then(|| (index + 1).to_string()).as_deref());
        } else {
            self.tabs.show(step.show.or(self.tabs.open()));
        }
        let change =
            step.change.as_ref().filter(|change| change.agent.as_deref() != Some(EVERYONE));
        let agent = step.select.as_ref().or(change.and_then(|change| change.agent.as_ref()));
        self.focus.select(agent.cloned().map_or(Selection::Nothing, Selection::Agent));
        self.focus.view_as(step.view_as.clone());
        self.map.helm.take(step.steer);

        self.prediction.set(None);
        self.has_changed.set(false);
        self.restart_ms.set(None);
        self.set_off();
        if let Some(built_in) = self.editor.version().origin() {
            progress::note(built_in, 100 * (index + 1) / scenario.lesson.len());
        }
    }

    pub(super) fn predict(&self, choice: usize) {
        self.prediction.set(Some(choice));
        self.set_off();
    }

    /// Makes the change that the step asks for.
    pub(super) fn make_change(&self, change: &Change) {
        if self.editor.scenario().is_directed() {
            self.modes.enter(Mode::Lesson);
        }
        self.make(change.applied_to(&self.editor.scenario()).ok());
        // A run that goes round and round takes the change in flight.
        if self.stage.get() != Stage::Free || !self.editor.scenario().is_directed() {
            self.run_again();
        }
    }

    pub(super) fn run_again(&self) {
        self.reset();
        self.set_off();
    }

    fn reset(&self) {
        self.restart_ms.set(None);
        self.is_changed_in_flight.set(false);
        self.playback.reset();
    }

    /// Shows the whole page, or only the step again.
    pub(super) fn toggle_controls(&self) {
        match self.modes.current() {
            Mode::Lesson => self.modes.enter(Mode::Sandbox),
            Mode::Sandbox | Mode::Presenter => self.go_to(self.step.get()),
        }
    }

    /// Whether the step's outcome waits for a prediction, or for its control to be touched.
    pub(super) fn awaits_student(&self, step: &Step) -> bool {
        let is_untouched = |change: &Change| {
            !self.has_changed.get() && !change.is_made_in(&self.editor.scenario())
        };
        (!step.ask.is_empty() && self.prediction.get().is_none())
            || step.change.as_ref().is_some_and(is_untouched)
    }

    /// Whether what the step says of its outcome is now there to be seen.
    pub(super) fn has_outcome(&self, step: &Step) -> bool {
        let is_made =
            step.change.as_ref().is_none_or(|change| change.is_made_in(&self.editor.scenario()));
        is_made
            && !self.awaits_student(step)
            && matches!(self.stage.get(), Stage::Free | Stage::Stopped)
    }

    /// Takes another version of the lesson, and says whether it differs.
    fn make(&self, changed: Option<Scenario>) -> bool {
        let changed = changed.filter(|changed| *changed != *self.editor.scenario());
        changed
            .and_then(|changed| self.editor.edit_or_tell(|scenario| *scenario = changed))
            .is_some()
    }

    /// Heads for the step's stop. While the step waits for the student, for the last one's.
    fn set_off(&self) {
        let scenario = self.editor.scenario();
        let Some(step) = self.current().filter(|_| scenario.is_directed()) else { return };
        let last = self.step.get().checked_sub(1).and_then(|index| scenario.lesson.get(index));
        let stop = match Stop::of(&step) {
            Some(_) if self.awaits_student(&step) => {
                Some(last.and_then(Stop::of).unwrap_or(Stop::EARLY))
            }
            stop => stop,
        };
        self.stage.set(stop.map_or(Stage::Free, Stage::Heading));
        let found = stop.and_then(|stop| stop.find(&self.playback.session()));
        let is_forgotten = |&(at, _): &_| at < *self.playback.session().past().start();
        if found.as_ref().is_some_and(is_forgotten) {
            self.playback.reset();
        }
        self.playback.play_until(found.map_or(self.playback.plan().end, |(at, _)| at));
        self.follow_run();
    }

    fn follow_edit(&self) {
        self.is_changed_in_flight.set(true);
        if self.modes.current() != Mode::Lesson {
            return;
        }
        self.has_changed.set(true);
        // What was run so far was run with another value.
        if let Some(stop) = self.current().as_ref().and_then(Stop::of) {
            self.stage.set(Stage::Heading(stop));
            self.restart_ms.set(Some(now_ms() + SETTLING_MS));
        }
    }

    /// Pauses the run once it has reached its stop, and points at what is then on the map.
    fn follow_run(&self) {
        let Some(step) = self.current().filter(|_| self.editor.scenario().is_directed()) else {
            return;
        };
        let is_leading = self.modes.current() == Mode::Lesson;
        let judged = *self.playback.session().past().end();
        let is_over = judged >= self.playback.plan().end;
        match (self.restart_ms.get(), self.stage.get()) {
            (Some(restart_ms), _) if restart_ms <= now_ms() => return self.run_again(),
            (None, Stage::Free)
                if is_leading && is_over && !self.playback.with_moment(|moment| moment.is_past) =>
            {
                self.playback.reset()
            }
            (None, Stage::Heading(stop)) => {
                let found = stop.find(&self.playback.session());
                match found {
                    Some((at, grounds)) if at <= judged => {
                        self.playback.look_at(at);
                        self.focus.ask(grounds.map(Question::Logged));
                        self.stage.set(Stage::Stopped);
                    }
                    Some((at, _)) if is_over => self.playback.play_until(at),
                    None if is_over => self.stage.set(Stage::Missed(stop)),
                    _ => {}
                }
            }
            _ => {}
        }
        // Once the student plays on from a stop, what was pointed at is gone.
        let has_gone_on =
            self.stage.get() == Stage::Stopped && self.playback.session().is_playing(now_ms());
        let pointers = if is_leading && self.has_outcome(&step) && !has_gone_on {
            step.point
        } else {
            Vec::new()
        };
        if *self.map.pointers.borrow() != pointers {
            self.map.pointers.set(pointers);
        }
    }
}
