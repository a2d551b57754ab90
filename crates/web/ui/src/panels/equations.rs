//! One reach problem: type it in, and see its tube.

use std::rc::Rc;

use reachbox_agent::Method;
use reachbox_live::{Study, Tone};
use reachbox_scenario::problem::ReachProblem;
use yew::prelude::*;

use super::choice::Choice;
use super::editor::editor;
use super::parts::{badge, checkbox, key};
use crate::charts::{chart, problem};
use crate::lab::Lab;
use crate::storage;
use crate::store::Store;

const EXAMPLE: &str = include_str!("../../../../../www/equations.toml");
/// The greatest budget, and the least that the progress bar shows. It doubles from run to run.
const BUDGET_MS: f64 = 4_200.0;
const LEAST_SHOWN_MS: f64 = 1.0;

pub(super) fn view(store: &Store) -> Html {
    let view = store.view();
    let (equations, lab) = (&view.equations, view.equations.lab.as_ref());
    let running = lab.is_some_and(|lab| lab.state().is_running());
    let cancel = store.on_view(|view| view.equations.lab.iter().for_each(Lab::cancel));
    let paper = store.on_view(|view| view.equations.face_lifting_only ^= true);
    let onkeydown = store.on(|store, event: KeyboardEvent| {
        if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
            solve(store);
        }
    });
    html! {
        <div class="figures" {onkeydown}>
            <Source store={store.clone()} text={text(store)} />
            <figure class="figure">
                <figcaption>
                    <button id="solve" class="primary" onclick={if running { cancel } else { store.on(|store, _| solve(store)) }}>
                        { if running { "Cancel" } else { "Solve" } }
                    </button>
                    { checkbox("face_lifting", "Face lifting only", equations.face_lifting_only, paper) }
                    { lab.filter(|_| running).map(progress) }
                </figcaption>
                if let Some(lab) = lab {
                    { axes(store, lab) }
                    { chart(store, "tube", "The tube, over sampled trajectories".to_owned(), problem::draw) }
                    <p id="outcome" class="event" role="status">{ outcome(lab) }</p>
                } else {
                    <p class="note">{ "Type equations, an initial box and an unsafe set. Solve bounds every trajectory." }</p>
                }
            </figure>
        </div>
    }
}

fn text(store: &Store) -> Rc<str> {
    let saved = || storage::equations().filter(|_| !store.is_embedded()).map(Rc::from);
    store.view().equations.text.clone().or_else(saved).unwrap_or_else(|| EXAMPLE.into())
}

/// A component, so that the text is parsed only when it changes.
#[derive(PartialEq, Properties)]
struct SourceProps {
    store: Store,
    text: Rc<str>,
}

#[component]
fn Source(SourceProps { store, text }: &SourceProps) -> Html {
    let edit = store.on(|store, text: String| {
        if !store.is_embedded() && storage::save_equations(&text).is_none() {
            store.tell(
                "These equations cannot be autosaved: storage is blocked or full.".to_owned(),
            );
        }
        store.change_view(|view| view.equations.text = Some(text.into()));
    });
    let parsed = ReachProblem::parse(text);
    let remarks = parsed.as_ref().map(|problem| &problem.warnings[..]);
    editor("equations", "Reach problem", text, remarks, edit)
}

fn solve(store: &Store) {
    let method =
        if store.view().equations.face_lifting_only { Method::FaceLifting } else { Method::Best };
    match ReachProblem::parse(&text(store)) {
        Ok(problem) => {
            let lab = store.study(String::new(), Study::of(&problem, method, BUDGET_MS));
            // The state that the unsafe set speaks of first is the one to watch.
            let watched = problem
                .unsafe_set
                .and_then(|set| Some(set.half_spaces().first()?.terms.first()?.0));
            store.change_view(|view| {
                (view.equations.lab, view.equations.up) = (Some(lab), watched.unwrap_or(0))
            });
        }
        Err(error) => store.tell(format!("The problem was not solved: {error}")),
    }
}

fn progress(lab: &Lab) -> Html {
    let doublings = |budget_ms: f64| (budget_ms / LEAST_SHOWN_MS).log2().max(0.0).to_string();
    html! { <progress aria-label="Budget tried" max={doublings(2.0 * BUDGET_MS)} value={doublings(lab.state().trying_ms)} /> }
}

fn axes(store: &Store, lab: &Lab) -> Html {
    let (view, states) = (store.view(), || lab.study.states.iter().cloned().map(AttrValue::from));
    let up = store.on(|store, index| store.change_view(|view| view.equations.up = index));
    let across = store.on(|store, index: usize| {
        store.change_view(|view| view.equations.across = index.checked_sub(1))
    });
    let with_time: Vec<_> = ["time".into()].into_iter().chain(states()).collect();
    let chosen = view
        .equations
        .across
        .filter(|&index| index != view.equations.up && index < lab.study.states.len());
    html! {
        <div class="caption">
            <label class="inline">{ "Plot" }<Choice name="up" options={states().collect::<Vec<_>>()} chosen={view.equations.up} choose={up} /></label>
            <label class="inline">{ "against" }<Choice name="across" options={with_time} chosen={chosen.map_or(0, |index| index + 1)} choose={across} /></label>
            <ul class="legend">{ key("key-set", "tube") }{ key("key-truth", "samples") }</ul>
        </div>
    }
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
