//! A challenge's card: its goals as they now stand, and the settings that a student may change.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use reachbox_live::{Job, Tone};
use reachbox_scenario::Scenario;
use reachbox_sim::Goal;
use reachbox_sim::words::tag;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::playback::{Moment, Playback};
use crate::features::setting;
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, button, checkbox, fold, paragraph};
use crate::kit::watched::Watched;
use crate::platform::browser::now_ms;
use crate::platform::later::later;
use crate::platform::progress;
use crate::platform::worker::{self, Worker, Workers};

/// How long edits must rest before the scenario is marked.
const SETTLING_MS: f64 = 300.0;
/// The most agents whose fixed places the card lists.
const MOST_LISTED: usize = 8;

pub(crate) struct Marking {
    workers: Workers,
    editor: Rc<Editor>,
    playback: Rc<Playback>,
    /// The challenge as it was opened.
    original: RefCell<Rc<Scenario>>,
    /// What has been changed since that a student may not change.
    breach: Watched<Option<String>>,
    /// As they were last marked, or why they could not be.
    goals: Watched<Result<Vec<Goal>, String>>,
    /// Whether that was for the scenario as it stands.
    is_current: Watched<bool>,
    due_ms: Cell<Option<f64>>,
    /// The laboratory that was last asked. Dropping it cancels its job.
    worker: RefCell<Option<Worker>>,
}

impl Marking {
    pub(crate) fn new(workers: &Workers, editor: &Rc<Editor>, playback: &Rc<Playback>) -> Rc<Self> {
        let marking = Rc::new(Self {
            workers: workers.clone(),
            editor: editor.clone(),
            playback: playback.clone(),
            original: editor.scenario().into(),
            breach: Watched::default(),
            goals: Watched::new(Ok(Vec::new())),
            is_current: Watched::default(),
            due_ms: Cell::default(),
            worker: RefCell::default(),
        });
        marking.outdate();
        editor.when_edited(&marking, |marking| marking.outdate());
        editor.when_opened(&marking, |marking| {
            marking.original.replace(marking.editor.scenario());
            marking.goals.set(Ok(Vec::new()));
            marking.outdate();
        });
        marking.keep_doing(Self::mark_if_due);
        marking
    }

    fn outdate(&self) {
        self.worker.take();
        self.is_current.set(false);
        self.due_ms.set(self.editor.scenario().challenge.as_ref().map(|_| now_ms() + SETTLING_MS));
    }

    fn mark_if_due(self: &Rc<Self>) {
        if self.due_ms.get().is_none_or(|due_ms| now_ms() < due_ms) {
            return;
        }
        self.due_ms.set(None);
        let scenario = self.editor.scenario();
        let original = self.original.borrow().clone();
        let is_edited = !Rc::ptr_eq(&scenario, &original);
        let is_checked = is_edited && original.challenge.is_some();
        self.breach.set(is_checked.then(|| later(|| scenario.breach_of(&original))).flatten());
        // The referee's counts are those of the flight so far. A user who paused it is left in peace.
        let is_paused = !self.playback.session().is_playing(now_ms())
            && self.playback.with_moment(|moment| moment.at < moment.plan.end);
        if is_edited && !is_paused {
            self.playback.reset();
        }
        let marking = self.clone();
        let started =
            Worker::new(self.workers.laboratory(), move |heard| marking.take(worker::read(heard)));
        let job = Job::Mark(scenario);
        match started.and_then(|worker| worker.tell(&job).map(|()| worker)) {
            Ok(worker) => *self.worker.borrow_mut() = Some(worker),
            Err(cause) => self.take(Err(cause)),
        }
    }

    fn take(&self, goals: Result<Vec<Goal>, String>) {
        self.goals.set(goals);
        self.is_current.set(true);
        if let Some(built_in) = self.editor.version().origin().filter(|_| self.is_solved()) {
            progress::note(built_in, 100);
        }
    }

    fn is_solved(&self) -> bool {
        self.is_current.get()
            && self.breach.borrow().is_none()
            && self.goals.borrow().as_ref().is_ok_and(|goals| goals.iter().all(|goal| goal.is_met))
    }

    pub(crate) fn card(self: &Rc<Self>, moment: Moment<'_>) -> Option<Html> {
        let editor = &self.editor;
        let scenario = editor.scenario();
        let challenge = scenario.challenge.as_ref()?;
        let is_current = self.is_current.get();
        let status = match &*self.goals.borrow() {
            _ if !is_current => "Flying the whole run ahead…".to_owned(),
            Err(cause) => format!("It could not be marked: {cause}."),
            Ok(_) if self.is_solved() => {
                "All goals are met. Hand it in with Save or Share.".to_owned()
            }
            Ok(_) => "Goals, checked over the whole run after each edit:".to_owned(),
        };
        let goal = |Goal { title, outcome, is_met }: &Goal| {
            let tone = match is_met {
                _ if !is_current => Tone::Plain,
                true => Tone::Safe,
                false => Tone::Violated,
            };
            html! { <li>{ badge(tone) }<span>{ title }{ paragraph("note", outcome.clone()) }</span></li> }
        };
        let settings = challenge
            .may_change
            .iter()
            .map(|allowed| setting::view(editor, moment, &allowed.setting(), allowed.range));
        let breach = self.breach.get().map(|breach| {
            paragraph(
                "warning",
                format!("As an answer, this would fail. {breach} Undo takes that back."),
            )
        });
        let routed =
            scenario.agents.iter().filter(|agent| challenge.allows(Some(&agent.name), "waypoints"));
        let stops = routed.take(MOST_LISTED).map(|agent| {
            let places = challenge.via_of(&agent.name).chain(challenge.turning_point_of(agent));
            let places: Vec<_> =
                places.chain([agent.destination()]).map(|place| place.to_string()).collect();
            paragraph(
                "note",
                moment.sentence(&format!(
                    "{} must still go to {}.",
                    tag(&agent.name),
                    places.join(", then ")
                )),
            )
        });
        let is_unlocked = editor.is_unlocked.get();
        let unlock = editor.on(move |editor, _| editor.is_unlocked.set(!is_unlocked));
        Some(html! {
            <section id="challenge" aria-label="Challenge">
                <h2>{ format!("Challenge: {}", scenario.name) }</h2>
                { paragraph("", moment.prose(&scenario.description)) }
                <p id="marked" class={classes!(self.is_solved().then_some("answer safe"))} role="status">{ status }</p>
                { breach }
                <ul id="goals">{ for self.goals.borrow().iter().flatten().map(goal) }</ul>
                <h3>{ "You may change" }</h3>
                { settings.chain(stops).collect::<Html>() }
                { button("again", "", "Watch it from the start", self.playback.on(|playback, _| playback.reset())) }
                { (!challenge.hint.is_empty()).then(|| fold("A hint", paragraph("", moment.prose(&challenge.hint)))) }
                { fold("For its author", checkbox("unlock", "Edit the challenge itself", is_unlocked, unlock)) }
            </section>
        })
    }
}
