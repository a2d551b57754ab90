//! The control for each setting, by its key. The inspector, lessons, challenges and the presenter's
//! view all draw from this one list.

use std::rc::Rc;

use reachbox_agent::{Assume, Exchange, Method, vehicle_kind};
use reachbox_scenario::{AgentSpec, Scenario, SettingName, TrafficSpec};
use yew::prelude::*;

use super::editor::Editor;
use super::numbers::{Number, numbers};
use crate::kit::choice::select;
use crate::kit::field::Slider;
use crate::kit::handler::Handler;

/// In place of an agent's name, this stands for every agent.
pub(crate) const EVERYONE: &str = "*";

type OfFleet = Number<Scenario>;
type OfAgent = Number<AgentSpec>;

const BUDGET: &str = "How long a drone may spend on one reach set. More time gives a tighter set.";

const OF_FLEET: [OfFleet; 8] = [
    OfFleet::new("safe_distance", "Safe distance", "m", |s| &mut s.safe_distance)
        .sliding(0.0..=200.0, 1.0),
    OfFleet::optional("vertical_separation", "…or apart in height by", "m", |s| {
        &mut s.vertical_separation
    })
    .sliding(1.0..=100.0, 1.0),
    OfFleet::new("network.delay_ms", "Least delay", "ms", |s| &mut s.network.delay_ms[0])
        .sliding(0.0..=3000.0, 50.0)
        .then(|s| s.network.delay_ms[1] = s.network.delay_ms[1].max(s.network.delay_ms[0])),
    OfFleet::new("network.most_delay_ms", "Greatest delay", "ms", |s| &mut s.network.delay_ms[1])
        .then(|s| s.network.delay_ms[0] = s.network.delay_ms[0].min(s.network.delay_ms[1])),
    OfFleet::new("network.loss", "Messages lost", "%", |s| &mut s.network.loss)
        .sliding(0.0..=100.0, 5.0),
    OfFleet::new("verifier.horizon_s", "Look ahead", "s", |s| &mut s.verifier.horizon_s)
        .sliding(0.2..=6.0, 0.2),
    OfFleet::new("verifier.budget_ms", "Budget", "ms", |s| &mut s.verifier.budget_ms)
        .meaning(BUDGET),
    OfFleet::new("duration_s", "Duration", "s", |s| &mut s.duration_s),
];

const OF_AGENT: [OfAgent; 12] = [
    OfAgent::new("clock.bound_ms", "Declared bound δ", "ms", |a| &mut a.clock.bound_ms)
        .sliding(0.0..=1500.0, 10.0)
        .meaning("The most by which it promises that its clock is wrong."),
    OfAgent::new("clock.offset_ms", "True offset", "ms", |a| &mut a.clock.offset_ms)
        .sliding(-2000.0..=2000.0, 10.0)
        .meaning("How far ahead its clock really is. The drone cannot tell."),
    OfAgent::new("clock.drift_ppm", "Drift", "ppm", |a| &mut a.clock.drift_ppm)
        .meaning("Parts per million: at 1000 ppm, it gains 1 ms each second."),
    OfAgent::new("max_speed", "Speed limit", "m/s", |a| &mut a.max_speed).sliding(1.0..=30.0, 0.5),
    OfAgent::new("control_period_ms", "Control period", "ms", |a| &mut a.control_period_ms),
    OfAgent::optional("horizon_s", "Look ahead", "s", |a| &mut a.horizon_s).sliding(0.2..=6.0, 0.2),
    OfAgent::optional("budget_ms", "Budget", "ms", |a| &mut a.budget_ms).meaning(BUDGET),
    OfAgent::new("sensor.relative", "Sensor error, relative", "%", |a| &mut a.sensor.relative),
    OfAgent::new("sensor.absolute", "…plus, in position", "m", |a| &mut a.sensor.absolute),
    OfAgent::new("sensor.absolute_speed", "…plus, in speed", "m/s", |a| {
        &mut a.sensor.absolute_speed
    }),
    OfAgent::new("sensor.absolute_heading", "Error in heading", "rad", |a| {
        &mut a.sensor.absolute_heading
    }),
    OfAgent::optional("start_z", "Height at the start", "m", |a| &mut a.start.height),
];

const ASSUME: [(Assume, &str); 2] =
    [(Assume::Bounded, "any within limits"), (Assume::Held, "held (the paper)")];
const EXCHANGE: [(Exchange, &str); 2] =
    [(Exchange::Tube, "a tube of boxes"), (Exchange::Hull, "one hull (the paper)")];
const METHOD: [(Method, &str); 2] =
    [(Method::Best, "the best"), (Method::FaceLifting, "face lifting (the paper)")];
const TRAFFIC: [(TrafficSpec, &str); 3] = [
    (TrafficSpec::Auto, "as suits the fleet"),
    (TrafficSpec::Plain, "always (the paper)"),
    (TrafficSpec::Tiered, "less when far apart"),
];

/// Whether a number has a slider under its field.
#[derive(Clone, Copy)]
pub(crate) enum Sliding {
    Never,
    /// If it has a usual range.
    Usual,
    /// Over this range, as a file gives values.
    Over([f64; 2]),
}

/// The controls for keys of the scenario or of an agent. A key may name a whole table.
pub(crate) fn of(
    editor: &Rc<Editor>,
    agent: Option<&str>,
    keys: &[&str],
    sliding: Sliding,
) -> Html {
    let control = |key: &&str| match agent {
        None => of_fleet(editor, key, sliding),
        Some(agent) => of_agent(editor, agent, key, sliding).unwrap_or_default(),
    };
    keys.iter().map(control).collect()
}

/// Every setting that has a usual range or a switch, of the scenario and of these agents, with its label.
pub(crate) fn choices(agents: &[&str]) -> Vec<(SettingName, &'static str)> {
    let mut choices = Vec::new();
    let mut add = |agent: Option<&str>, key: &str, label| {
        choices.push((SettingName { agent: agent.map(str::to_owned), key: key.to_owned() }, label));
    };
    for number in OF_FLEET.iter().filter(|number| number.slider.is_some()) {
        add(None, number.key, number.label);
    }
    add(None, "verifier.assume", "Future inputs");
    add(None, "verifier.exchange", "Tube or hull");
    for &agent in agents {
        for number in OF_AGENT.iter().filter(|number| number.slider.is_some()) {
            add(Some(agent), number.key, number.label);
        }
        add(Some(agent), "guard", "Guard");
    }
    choices
}

fn of_fleet(editor: &Rc<Editor>, key: &str, sliding: Sliding) -> Html {
    // The rest of a scenario may take long to copy.
    let scenario = editor.scenario();
    let mut shown = Scenario::default();
    shown.safe_distance = scenario.safe_distance;
    shown.vertical_separation = scenario.vertical_separation;
    shown.network = scenario.network;
    shown.verifier = scenario.verifier;
    shown.duration_s = scenario.duration_s;
    let mut controls =
        vec![numbers(editor, pick(OF_FLEET.into(), key, sliding), shown, |s| vec![s])];

    let mut offer = |own: &str, label: &str, list: Html| {
        if is_under(own, key) {
            controls.push(html! { <div class="field"><label>{ label }{ list }</label></div> });
        }
    };
    let Scenario { verifier, network, .. } = *scenario;
    let set = setter(editor, |scenario, traffic| scenario.network.traffic = traffic);
    offer("network.traffic", "Peers are heard", select("traffic", &TRAFFIC, network.traffic, set));
    let set = setter(editor, |scenario, assume| scenario.verifier.assume = assume);
    offer("verifier.assume", "Future inputs", select("assume", &ASSUME, verifier.assume, set));
    let set = setter(editor, |scenario, exchange| scenario.verifier.exchange = exchange);
    offer(
        "verifier.exchange",
        "Sets are sent as",
        select("exchange", &EXCHANGE, verifier.exchange, set),
    );
    let set = setter(editor, |scenario, method| scenario.verifier.method = method);
    offer("verifier.method", "Method", select("method", &METHOD, verifier.method, set));
    controls.into_iter().collect()
}

fn of_agent(editor: &Rc<Editor>, name: &str, key: &str, sliding: Sliding) -> Option<Html> {
    if key == "guard" {
        return Some(guard(editor, name));
    }
    let name = name.to_owned();
    let is_meant = move |agent: &AgentSpec| name == EVERYONE || agent.name == name;
    let shown = editor.scenario().agents.iter().find(|agent| is_meant(agent))?.clone();
    let own = shown
        .vehicle_fields()
        .map(|(key, place)| OfAgent::new(key.name, key.label, key.unit, place));
    let picked = pick(own.chain(OF_AGENT).collect(), key, sliding);
    Some(numbers(editor, picked, shown, move |scenario| {
        scenario.agents.iter_mut().filter(|agent| is_meant(agent)).collect()
    }))
}

/// For [`EVERYONE`], it switches every agent that can be guarded.
fn guard(editor: &Rc<Editor>, name: &str) -> Html {
    let name = name.to_owned();
    let is_meant = move |agent: &AgentSpec| {
        agent.name == name || (name == EVERYONE && vehicle_kind(&agent.model).is_some())
    };
    let scenario = editor.scenario();
    let guards = scenario.agents.iter().filter(|agent| is_meant(agent)).map(|agent| agent.guard);
    let checked = guards.min().unwrap_or(false);
    let onchange = editor.on(move |editor, _| {
        editor.edit_or_tell(|scenario| {
            for agent in scenario.agents.iter_mut().filter(|agent| is_meant(agent)) {
                agent.guard = !checked;
            }
        });
    });
    html! {
        <div class="field">
            <label>{ "Guard: move only if able to stop" }<input type="checkbox" name="guard" {checked} {onchange} /></label>
        </div>
    }
}

fn pick<T>(mut numbers: Vec<Number<T>>, key: &str, sliding: Sliding) -> Vec<Number<T>> {
    numbers.retain(|number| is_under(number.key, key));
    for number in &mut numbers {
        match sliding {
            Sliding::Never => number.slider = None,
            Sliding::Usual => {}
            Sliding::Over(ends) => {
                let [least, most] = ends.map(|end| end * number.scale());
                let step =
                    number.slider.as_ref().map_or((most - least) / 100.0, |usual| usual.step);
                number.slider = Some(Slider { range: least..=most, step });
            }
        }
    }
    numbers
}

/// Whether `own` is this key, or lies in the table that it names.
fn is_under(own: &str, key: &str) -> bool {
    own.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn setter<T: 'static>(editor: &Rc<Editor>, set: fn(&mut Scenario, T)) -> Callback<T> {
    editor.on(move |editor, value| {
        editor.edit_or_tell(|scenario| set(scenario, value));
    })
}
