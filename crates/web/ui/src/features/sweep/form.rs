//! The sweep's controls, beside its chart.

use std::rc::Rc;

use reachbox_sim::sweep::{Axis, Demand, Measure, Setting};
use yew::prelude::*;

use super::chart::SweepChart;
use super::state::Sweeps;
use super::sweeper::Sweeper;
use crate::kit::choice;
use crate::kit::field::plain_number;
use crate::kit::handler::{Handler, Same};

/// The label of an axis, and the names of its fields.
struct AxisFields {
    label: &'static str,
    vary: &'static str,
    from: &'static str,
    to: &'static str,
    steps: &'static str,
}

const AXES: [AxisFields; 2] = [
    AxisFields { label: "Vary", vary: "vary", from: "from", to: "to", steps: "steps" },
    AxisFields { label: "and", vary: "vary2", from: "from2", to: "to2", steps: "steps2" },
];

pub(crate) fn view(sweeps: &Rc<Sweeps>) -> Html {
    let sweeper = sweeps.sweeper.get();
    let measure = sweeps.demand.get().measure;
    let set_seeds = sweeps.on(|sweeps, seeds: f64| sweeps.seeds.set(seeds as usize));
    let choose =
        sweeps.on(|sweeps, index: usize| sweeps.demand.set(Demand::usual(Measure::ALL[index])));
    let is_running = sweeps.is_running();
    let onclick =
        sweeps.on(move |sweeps, _| if is_running { sweeps.cancel() } else { sweeps.start() });
    html! {
        <div class="figures sweep">
            <div class="beside">
                { for AXES.iter().enumerate().map(|(place, fields)| axis(sweeps, place, fields)) }
                <div class="range">
                    { plain_number("seeds", "Seeds", sweeps.seeds.get() as f64, set_seeds) }
                    <button id="sweep" class="primary" {onclick}>{ if is_running { "Cancel" } else { "Sweep" } }</button>
                </div>
                if sweeps.axes.borrow().len() == 1 {
                    { search(sweeps) }
                }
            </div>
            <figure class="figure">
                <figcaption>
                    { choice::names("measure", "Show", Measure::ALL.map(Measure::label), measure as usize, choose) }
                    { sweeper.as_ref().map(status) }
                    if sweeper.is_some() {
                        <button id="export-sweep" onclick={sweeps.on(|sweeps, _| sweeps.save())}>{ "CSV" }</button>
                    }
                </figcaption>
                if let Some(sweeper) = &sweeper {
                    if let Some(edge) = sweeper.state().sweep.edge() {
                        <p id="edge" role="status">{ edge }</p>
                    }
                    <SweepChart sweeps={Same(sweeps.clone())} sweeper={sweeper.clone()} done={sweeper.state().done} {measure} />
                } else {
                    <p class="note">{ "What if? Sweep flies this scenario many times over, far faster than real time, and plots what comes of each value." }</p>
                }
            </figure>
        </div>
    }
}

fn axis(sweeps: &Rc<Sweeps>, place: usize, fields: &AxisFields) -> Html {
    let current = sweeps.axes.borrow().get(place).copied();
    // The second axis may be left out.
    let none = (place > 0).then_some(None);
    let settings: Vec<_> = none.into_iter().chain(Setting::ALL.map(Some)).collect();
    let labels: Vec<_> = settings
        .iter()
        .map(|setting| setting.map_or("nothing else".to_owned(), Setting::label))
        .collect();
    let chosen = settings.iter().position(|&setting| setting == current.map(|axis| axis.setting));
    let choose = sweeps.on(move |sweeps, index: usize| sweeps.vary(place, settings[index]));
    let setter = |set: fn(&mut Axis, f64)| {
        sweeps.on(move |sweeps, value| sweeps.axes.change(|axes| set(&mut axes[place], value)))
    };
    html! {
        <>
            { choice::names(fields.vary, fields.label, labels, chosen.unwrap_or(0), choose) }
            if let Some(Axis { range: [from, to], steps, .. }) = current {
                <div class="range">
                    { plain_number(fields.from, "From", from, setter(|Axis { range: [from, _], .. }, value| *from = value)) }
                    { plain_number(fields.to, "To", to, setter(|Axis { range: [_, to], .. }, value| *to = value)) }
                    { plain_number(fields.steps, "Values", steps as f64, setter(|axis, steps| axis.steps = steps as usize)) }
                </div>
            }
        </>
    }
}

fn search(sweeps: &Rc<Sweeps>) -> Html {
    let demand = sweeps.demand.get();
    let set = sweeps.on(|sweeps, limit| sweeps.demand.change(|demand| demand.limit = limit));
    let label = if demand.measure.is_better_high() { "Want at least" } else { "Want at most" };
    html! {
        <div class="range">
            { plain_number("limit", label, demand.limit, set) }
            <button id="find-edge" disabled={sweeps.is_running()} onclick={sweeps.on(|sweeps, _| sweeps.find_edge())}
                title="Search for the value at which the measure on show passes this limit">{ "Find edge" }</button>
        </div>
    }
}

fn status(sweeper: &Sweeper) -> Html {
    let state = sweeper.state();
    let done = state.done;
    let runs = state.sweep.runs();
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
