//! The Equations tab: type a reach problem in, and see its tube. It has nothing to do with the scenario.

mod drawing;

use std::rc::Rc;

use reachbox_agent::Method;
use reachbox_live::{Study, Tone};
use reachbox_scenario::problem::ReachProblem;
use yew::prelude::*;

use crate::kit::chart::chart;
use crate::kit::choice;
use crate::kit::handler::{Handler, Same};
use crate::kit::parts::{badge, checkbox, key};
use crate::kit::text_area::text_area;
use crate::kit::watched::Watched;
use crate::platform::browser::is_embedded;
use crate::platform::lab::Lab;
use crate::platform::storage;
use crate::platform::worker::Workers;
use crate::rooms::notices::Notices;

const EXAMPLE: &str = include_str!("../../../../../../www/equations.toml");
/// The greatest budget, and the least that the progress bar shows. It doubles from run to run.
const BUDGET_MS: f64 = 4_200.0;
const LEAST_SHOWN_MS: f64 = 1.0;

pub(crate) struct Equations {
    notices: Rc<Notices>,
    workers: Workers,
    /// What has been typed, once anything has.
    typed: Watched<Option<Rc<str>>>,
    face_lifting_only: Watched<bool>,
    lab: Watched<Option<Lab>>,
    /// The state on each axis. With none across, that is time.
    up: Watched<usize>,
    across: Watched<Option<usize>>,
}

impl Equations {
    pub(crate) fn new(workers: &Workers, notices: &Rc<Notices>) -> Rc<Self> {
        Rc::new(Self {
            notices: notices.clone(),
            workers: workers.clone(),
            typed: Watched::default(),
            face_lifting_only: Watched::default(),
            lab: Watched::default(),
            up: Watched::default(),
            across: Watched::default(),
        })
    }

    fn text(&self) -> Rc<str> {
        let saved = || storage::equations().filter(|_| !is_embedded()).map(Rc::from);
        self.typed.get().or_else(saved).unwrap_or_else(|| EXAMPLE.into())
    }

    fn type_in(&self, text: String) {
        if !is_embedded() {
            let saved = storage::save_equations(&text);
            if saved.is_none() {
                self.notices
                    .tell("These equations cannot be autosaved: storage is blocked or full.");
            }
        }
        self.typed.set(Some(text.into()));
    }

    fn solve(&self) {
        let problem = match ReachProblem::parse(&self.text()) {
            Ok(problem) => problem,
            Err(error) => return self.notices.tell(format!("The problem was not solved: {error}")),
        };
        let method = if self.face_lifting_only.get() { Method::FaceLifting } else { Method::Best };
        let study = Study::of(&problem, method, BUDGET_MS);
        self.lab.set(Some(Lab::start(&self.workers, String::new(), study)));
        // The state that the unsafe set speaks of first is the one to watch.
        let first_face = problem.unsafe_set.as_ref().and_then(|set| set.half_spaces().first());
        let first_term = first_face.and_then(|face| face.terms.first());
        self.up.set(first_term.map_or(0, |&(state, _)| state));
    }

    fn solve_or_cancel(&self) {
        if let Some(lab) = self.lab.borrow().as_ref().filter(|lab| lab.state().is_running()) {
            return lab.cancel();
        }
        self.solve();
    }

    /// The state that goes across, if it is not time.
    fn across_in(&self, lab: &Lab) -> Option<usize> {
        self.across.get().filter(|&index| index != self.up.get() && index < lab.study.states.len())
    }

    pub(crate) fn view(self: &Rc<Self>) -> Html {
        let lab = self.lab.borrow();
        let running = lab.as_ref().filter(|lab| lab.state().is_running());
        let face_lifting_only = self.face_lifting_only.get();
        let toggle =
            self.on(move |equations, _| equations.face_lifting_only.set(!face_lifting_only));
        html! {
            <div class="figures" onkeydown={self.on_submit(|equations| equations.solve())}>
                <Source equations={Same(self.clone())} text={self.text()} />
                <figure class="figure">
                    <figcaption>
                        <button id="solve" class="primary" onclick={self.on(|equations, _| equations.solve_or_cancel())}>
                            { if running.is_some() { "Cancel" } else { "Solve" } }
                        </button>
                        { checkbox("face_lifting", "Face lifting only", face_lifting_only, toggle) }
                        { running.map(progress) }
                    </figcaption>
                    if let Some(lab) = &*lab {
                        { self.axes(lab) }
                        { self.tube() }
                        <p id="outcome" class="event" role="status">{ outcome(lab) }</p>
                    } else {
                        <p class="note">{ "Type equations, an initial box and an unsafe set. Solve bounds every trajectory." }</p>
                    }
                </figure>
            </div>
        }
    }

    fn axes(self: &Rc<Self>, lab: &Lab) -> Html {
        let states = || lab.study.states.iter().map(String::as_str);
        let up = self.on(|equations, index| equations.up.set(index));
        let across = self.on(|equations, index: usize| equations.across.set(index.checked_sub(1)));
        let chosen = self.across_in(lab).map_or(0, |index| index + 1);
        html! {
            <div class="caption">
                { choice::names("up", "Plot", states(), self.up.get(), up) }
                { choice::names("across", "against", ["time"].into_iter().chain(states()), chosen, across) }
                <ul class="legend">{ key("key-set", "tube") }{ key("key-truth", "samples") }</ul>
            </div>
        }
    }

    fn tube(self: &Rc<Self>) -> Html {
        let equations = self.clone();
        chart("tube", "The tube, over sampled trajectories".to_owned(), false, move |pen| {
            let lab = equations.lab.borrow();
            let lab = lab.as_ref()?;
            drawing::draw(pen, lab, equations.across_in(lab), equations.up.get())
        })
    }
}

/// A component, so that the text is parsed only when it changes.
#[derive(PartialEq, Properties)]
struct SourceProps {
    equations: Same<Equations>,
    text: Rc<str>,
}

#[component]
fn Source(SourceProps { equations, text }: &SourceProps) -> Html {
    let parsed = ReachProblem::parse(text);
    let remarks = parsed.as_ref().map(|problem| &problem.warnings[..]);
    let edit = equations.on(|equations, text| equations.type_in(text));
    text_area("equations", "Reach problem", text, remarks, edit)
}

fn progress(lab: &Lab) -> Html {
    let doublings = |budget_ms: f64| (budget_ms / LEAST_SHOWN_MS).log2().max(0.0).to_string();
    html! { <progress aria-label="Budget tried" max={doublings(2.0 * BUDGET_MS)} value={doublings(lab.state().trying_ms)} /> }
}

fn outcome(lab: &Lab) -> Html {
    let state = lab.state();
    let (tone, words) = match (&state.failure, state.refinements.last()) {
        (Some(reason), _) => (Tone::Uncertain, format!("Uncertain: the worker failed: {reason}.")),
        (None, None) if state.is_running() => (Tone::Plain, "Working…".to_owned()),
        (None, None) => (Tone::Uncertain, "Uncertain: cancelled before a first tube.".to_owned()),
        (None, Some(refinement)) => match (&refinement.doubt, &lab.study.unsafe_set) {
            (Some(doubt), _) => (Tone::Uncertain, format!("Uncertain: {doubt}.")),
            (None, Some(_)) if !lab.study.warnings.is_empty() => {
                (Tone::Uncertain, format!("Safe, with a warning. {}", lab.study.warnings.join(" ")))
            }
            (None, Some(_)) => (Tone::Safe, "Safe: the tube misses the unsafe set.".to_owned()),
            (None, None) => (Tone::Safe, "The tube reaches the horizon.".to_owned()),
        },
    };
    html! { <>{ badge(tone) }<span>{ words }</span></> }
}
