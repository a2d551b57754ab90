//! The Sweep tab: what to vary, and running it.

use reachbox_live::Session;
use reachbox_scenario::Scenario;
use reachbox_sim::sweep::{Axis, Measure, Setting, Sweep};
use yew::prelude::*;

use super::choice::Choice;
use super::field::loose_number;
use super::sweep_chart::SweepChart;
use crate::export::{self, Format};
use crate::store::Store;
use crate::sweeper::Sweeper;

pub(super) fn view(store: &Store) -> Html {
    let view = store.view();
    let (form, sweeper) = (&view.sweep, view.sweep.sweeper.as_ref());
    let running = sweeper.is_some_and(|sweeper| sweeper.state().is_running());
    let cancel = store.on_view(|view| view.sweep.sweeper.iter().for_each(Sweeper::cancel));
    let measures: Vec<_> = Measure::ALL.map(|measure| AttrValue::from(measure.label())).into();
    let choose = store.on(|store, index: usize| {
        store.change_view(|view| view.sweep.measure = Measure::ALL[index])
    });
    html! {
        <div class="figures sweep">
            <div class="beside">
                { axis(store, 0) }
                { axis(store, 1) }
                <div class="range">
                    { loose_number(store, "seeds", "Seeds", form.seeds as f64, |view, seeds| view.sweep.seeds = seeds as usize) }
                    <button id="sweep" class="primary" onclick={if running { cancel } else { store.on(|store, _| start(store)) }}>
                        { if running { "Cancel" } else { "Sweep" } }
                    </button>
                </div>
            </div>
            <figure class="figure">
                <figcaption>
                    <label class="inline">{ "Show" }<Choice name="measure" options={measures} chosen={form.measure as usize} {choose} /></label>
                    { sweeper.map(status) }
                    if sweeper.is_some() {
                        <button id="export-sweep" onclick={store.on(|store, _| export::save(store, Format::Sweep))}>{ "CSV" }</button>
                    }
                </figcaption>
                if let Some(sweeper) = sweeper {
                    <SweepChart store={store.clone()} sweeper={sweeper.clone()} done={sweeper.state().done} measure={form.measure} />
                } else {
                    <p class="note">{ "What if? Sweep flies this scenario many times over, far faster than real time, and plots what comes of each value." }</p>
                }
            </figure>
        </div>
    }
}

/// The second may be left out.
fn axis(store: &Store, slot: usize) -> Html {
    let current = store.view().sweep.axes.get(slot).copied();
    let settings = Setting::ALL.iter().map(|setting| setting.label().into());
    let options: Vec<AttrValue> =
        (slot == 1).then(|| "nothing else".into()).into_iter().chain(settings).collect();
    let choose = store.on(move |store, index: usize| {
        let chosen = index.checked_sub(slot).map(|index| Axis::usual(Setting::ALL[index]));
        store.change_view(|view| {
            let axes = &mut view.sweep.axes;
            axes.splice(slot..axes.len().min(slot + 1), chosen);
        });
    });
    let [name, from, to, steps] =
        [["vary", "from", "to", "steps"], ["vary2", "from2", "to2", "steps2"]][slot];
    html! {
        <>
            <label class="inline">
                { ["Vary", "and"][slot] }
                <Choice {name} {options} chosen={current.map_or(0, |axis| axis.setting as usize + slot)} {choose} />
            </label>
            if let Some(axis) = current {
                <div class="range">
                    { loose_number(store, from, "From", axis.range[0], move |view, value| view.sweep.axes[slot].range[0] = value) }
                    { loose_number(store, to, "To", axis.range[1], move |view, value| view.sweep.axes[slot].range[1] = value) }
                    { loose_number(store, steps, "Values", axis.steps as f64, move |view, steps| view.sweep.axes[slot].steps = steps as usize) }
                </div>
            }
        </>
    }
}

fn start(store: &Store) {
    let (axes, seeds) = (store.view().sweep.axes.clone(), store.view().sweep.seeds);
    match Sweep::new(Scenario::clone(&store.scenario()), axes, seeds) {
        Ok(sweep) => {
            // The live run would compete for the cores.
            store.drive(Session::pause);
            let sweeper = store.sweep(sweep);
            store.change_view(|view| (view.sweep.sweeper, view.notice) = (Some(sweeper), None));
        }
        Err(cause) => store.tell(format!("The sweep was not run: {cause}.")),
    }
}

fn status(sweeper: &Sweeper) -> Html {
    let state = sweeper.state();
    let (done, runs) = (state.done, state.sweep.runs());
    let words = match &state.failure {
        _ if state.is_running() => {
            return html! { <progress aria-label="Runs done" max={runs.to_string()} value={done.to_string()} /> };
        }
        Some(reason) => format!("A worker failed: {reason}."),
        None if done < runs => format!("Cancelled after {done} of {runs} runs."),
        None => format!("Click a point to open it. {runs} runs of “{}”.", state.sweep.name()),
    };
    html! { <span id="swept" class="note" role="status">{ words }</span> }
}
