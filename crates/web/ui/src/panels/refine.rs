//! Face lifting, pass by pass, on one drone's reach problem.

use reachbox_live::Study;
use yew::prelude::*;

use super::figures;
use super::parts::{key, value_of};
use crate::charts::{chart, refinement};
use crate::moment::Moment;
use crate::store::Store;

/// Enough for passes too fine to tell apart.
const BUDGET_MS: f64 = 1.1;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let view = store.view();
    let Some(lab) = &view.lab else {
        // Drawing must not change the store, so the first problem is taken just after.
        let store = store.clone();
        wasm_bindgen_futures::spawn_local(async move {
            if store.view().lab.is_none() {
                study_now(&store);
            }
        });
        return html! { <p>{ "Waiting for a first control tick…" }</p> };
    };
    let state = lab.state();
    let last = state.refinements.len().saturating_sub(1);
    let shown = state.refinements.get(view.refinement.min(last));
    let outcome = shown.map(|shown| {
        let index = view.plot_state.min(shown.last.len() - 1);
let (name, bounds) = (&lab.study.states[index], shown.last[index]);
        let (budget_us, step_ms) = (shown.budget_ms * 1e3, shown.step_s * 1e3);
        format!("A budget of {budget_us:.0} µs pays for pass {}, with steps of {step_ms:.1} ms. At the end, {name} is known to within {:.2}.",
            shown.passes,
            bounds.width())
    });
    let oninput = store.on(|store, event: InputEvent| {
        store.change_view(|view| view.refinement = value_of(&event).parse().unwrap_or(0));
    });
    html! {
        <div class="figures">
            <figure class="figure wide">
                <figcaption>
                    { figures::state(store, &lab.study.states) }
                    <ul class="legend">{ key("key-set", "this pass") }{ key("key-truth", "the finest pass") }</ul>
                </figcaption>
                { chart(store, "passes", format!("The tube of {}, pass by pass", lab.title), refinement::draw) }
            </figure>
            <div class="beside">
                <label>
                    { format!("Budget for {}", lab.title) }
                    <input id="budget" type="range" min="0" max={last.to_string()} value={view.refinement.to_string()} {oninput} />
                </label>
                <p id="pass" role="status">{ state.failure.clone().or(outcome) }</p>
                <button id="retake" onclick={store.on(|store, _| _ = study_now(store))}>
                    { format!("Use the current state of {}", moment.focus(&view).name) }
                </button>
            </div>
        </div>
    }
}

/// Studies the problem that the drone in focus posed at its last tick.
fn study_now(store: &Store) -> Option<()> {
    let session = store.session();
    let moment = Moment::exact(&session, &store.view());
    let member = moment.focus(&store.view());
    let period = moment.history().of(member.id)?.period_at(moment.at)?;
    let study = Study::after(&period.tick, &moment.plan.brief(member).config, BUDGET_MS);
    let lab =
        store.study(format!("{} at {:.1} s", member.name, period.vehicle.leg.start.secs()), study);
    store.change_view(|view| view.lab = Some(lab));
    Some(())
}
