//! The Refine tab: face lifting, pass by pass, on one drone's reach problem.

mod drawing;

use std::rc::Rc;

use reachbox_live::{Refinement, Study};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::playback::{Moment, Playback};
use crate::kit::choice;
use crate::kit::handler::Handler;
use crate::kit::parts::{key, value_of};
use crate::kit::watched::Watched;
use crate::platform::lab::Lab;
use crate::platform::worker::Workers;

/// Enough for passes too fine to tell apart.
const BUDGET_MS: f64 = 1.1;

pub(crate) struct Refine {
    focus: Rc<Focus>,
    playback: Rc<Playback>,
    workers: Workers,
    lab: Watched<Option<Lab>>,
    /// Which of the lab's refinements is on show, and which state.
    refinement: Watched<usize>,
    state: Watched<usize>,
}

impl Refine {
    pub(crate) fn new(
        workers: &Workers,
        editor: &Editor,
        focus: &Rc<Focus>,
        playback: &Rc<Playback>,
    ) -> Rc<Self> {
        let refine = Rc::new(Self {
            focus: focus.clone(),
            playback: playback.clone(),
            workers: workers.clone(),
            lab: Watched::default(),
            refinement: Watched::default(),
            state: Watched::default(),
        });
        editor.when_opened(&refine, |refine| {
            refine.lab.set(None);
            refine.refinement.set(0);
            refine.state.set(0);
        });
        // The problem that was studied may have had another horizon or model.
        editor.when_edited(&refine, |refine| refine.lab.set(None));
        refine
    }

    /// Studies the problem that the drone in focus posed at its last tick.
    fn study_now(&self) {
        self.playback.with_moment(|moment| {
            let member = moment.agent_in(&self.focus);
            let past = moment.history().of(member.id);
            let Some(period) = past.and_then(|past| past.period_at(moment.at)) else { return };
            let study = Study::after(&period.tick, &moment.plan.brief(member).config, BUDGET_MS);
            let title = format!("{} at {:.1} s", member.name, period.vehicle.leg.start.secs());
            self.lab.set(Some(Lab::start(&self.workers, title, study)));
        });
    }

    fn state_in(&self, lab: &Lab) -> usize {
        self.state.get().min(lab.study.states.len() - 1)
    }

    pub(crate) fn view(self: &Rc<Self>, moment: Moment<'_>) -> Html {
        let refine = self.clone();
        let lab = self.lab.borrow();
        let Some(lab) = &*lab else {
            // A view must not change state, so the first problem is taken just after.
            spawn_local(async move {
                if refine.lab.borrow().is_none() {
                    refine.study_now();
                }
            });
            return html! { <p>{ "Waiting for a first control tick…" }</p> };
        };
        let progress = lab.state();
        let last = progress.refinements.len().saturating_sub(1);
        let shown = progress.refinements.get(self.refinement.get().min(last));
        let outcome = shown.map(|shown| describe(lab, shown, self.state_in(lab)));
        let label = format!("The tube of {}, pass by pass", lab.title);
        let chart = self.playback.chart("passes", label, move |pen, _| {
            let lab = refine.lab.borrow();
            let lab = lab.as_ref()?;
            drawing::draw(pen, lab, refine.refinement.get(), refine.state_in(lab))
        });
        let choose = self.on(|refine, index| refine.state.set(index));
        let oninput = self.on(|refine, event: InputEvent| {
            refine.refinement.set(value_of(&event).parse().unwrap_or(0))
        });
        html! {
            <div class="figures">
                <figure class="figure wide">
                    <figcaption>
                        { choice::names("state", "State", &lab.study.states, self.state_in(lab), choose) }
                        <ul class="legend">{ key("key-set", "this pass") }{ key("key-truth", "the finest pass") }</ul>
                    </figcaption>
                    { chart }
                </figure>
                <div class="beside">
                    <label>
                        { format!("Budget for {}", lab.title) }
                        <input id="budget" type="range" min="0" max={last.to_string()} value={self.refinement.get().to_string()} {oninput} />
                    </label>
                    <p class="note">{ "The budget is its time to compute. Each pass redoes the set, in steps half as long." }</p>
                    <p id="pass" role="status">{ progress.failure.clone().or(outcome) }</p>
                    <button id="retake" onclick={self.on(|refine, _| refine.study_now())}>
                        { format!("Use the current state of {}", moment.agent_in(&self.focus).name) }
                    </button>
                </div>
            </div>
        }
    }
}

fn describe(lab: &Lab, refinement: &Refinement, state: usize) -> String {
    format!(
        "A budget of {:.0} µs pays for pass {}, with steps of {:.1} ms. At the end, {} is known to within {:.2}.",
        refinement.budget_ms * 1e3,
        refinement.passes,
        refinement.step_s * 1e3,
        lab.study.states[state],
        refinement.last[state].width()
    )
}
