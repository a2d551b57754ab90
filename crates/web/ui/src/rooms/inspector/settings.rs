//! The settings that the whole fleet shares.

use std::rc::Rc;

use reachbox_agent::{Assume, Exchange, Method};
use reachbox_scenario::{Scenario, TrafficSpec};
use yew::prelude::*;

use crate::kit::choice::select;
use crate::kit::handler::Handler;
use crate::rooms::editing::{Editor, Number, numbers};

const SAFE_DISTANCE: Number<Scenario> =
    Number::new("safe_distance", "Safe distance", "m", |s| &mut s.safe_distance);
const VERTICAL: Number<Scenario> =
    Number::optional("vertical_separation", "…or apart in height by", "m", |s| {
        &mut s.vertical_separation
    });

const NETWORK: [Number<Scenario>; 3] = [
    Number::<Scenario>::new("delay_ms", "Least delay", "ms", |s| &mut s.network.delay_ms[0])
        .sliding(0.0..=3000.0, 50.0)
        .then(|s| s.network.delay_ms[1] = s.network.delay_ms[1].max(s.network.delay_ms[0])),
    Number::<Scenario>::new("most_delay_ms", "Greatest delay", "ms", |s| {
        &mut s.network.delay_ms[1]
    })
    .then(|s| s.network.delay_ms[0] = s.network.delay_ms[0].min(s.network.delay_ms[1])),
    Number::<Scenario>::new("loss", "Messages lost", "%", |s| &mut s.network.loss)
        .sliding(0.0..=100.0, 5.0),
];

const VERIFIER: [Number<Scenario>; 2] = [
    Number::<Scenario>::new("horizon_s", "Look ahead", "s", |s| &mut s.verifier.horizon_s)
        .sliding(0.2..=6.0, 0.2),
    Number::new("budget_ms", "Time to compute", "ms", |s| &mut s.verifier.budget_ms),
];

const RUN: [Number<Scenario>; 1] =
    [Number::new("duration_s", "Duration", "s", |s| &mut s.duration_s)];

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

pub(super) fn safe_distance(editor: &Rc<Editor>) -> Html {
    let scenario = editor.scenario();
    let has_height = scenario.agents.iter().any(|agent| agent.start.height.is_some());
    let vertical = (has_height || scenario.vertical_separation.is_some()).then_some(VERTICAL);
    fields(editor, [SAFE_DISTANCE].into_iter().chain(vertical))
}

pub(super) fn network(editor: &Rc<Editor>) -> Html {
    let traffic = setter(editor, |scenario, traffic| scenario.network.traffic = traffic);
    html! {
        <>
            { fields(editor, NETWORK) }
            <div class="field"><label>{ "Peers are heard" }{ select("traffic", &TRAFFIC, editor.scenario().network.traffic, traffic) }</label></div>
        </>
    }
}

pub(super) fn verifier(editor: &Rc<Editor>) -> Html {
    let verifier = editor.scenario().verifier;
    let assume = setter(editor, |scenario, assume| scenario.verifier.assume = assume);
    let exchange = setter(editor, |scenario, exchange| scenario.verifier.exchange = exchange);
    let method = setter(editor, |scenario, method| scenario.verifier.method = method);
    html! {
        <>
            { fields(editor, VERIFIER) }
            <div class="field"><label>{ "Future inputs" }{ select("assume", &ASSUME, verifier.assume, assume) }</label></div>
            <div class="field"><label>{ "Sets are sent as" }{ select("exchange", &EXCHANGE, verifier.exchange, exchange) }</label></div>
            <div class="field"><label>{ "Method" }{ select("method", &METHOD, verifier.method, method) }</label></div>
        </>
    }
}

pub(super) fn run(editor: &Rc<Editor>) -> Html {
    fields(editor, RUN)
}

fn fields(editor: &Rc<Editor>, list: impl IntoIterator<Item = Number<Scenario>>) -> Html {
    // The rest of a scenario may take long to copy.
    let scenario = editor.scenario();
    let mut shown = Scenario::default();
    shown.safe_distance = scenario.safe_distance;
    shown.vertical_separation = scenario.vertical_separation;
    shown.network = scenario.network;
    shown.verifier = scenario.verifier;
    shown.duration_s = scenario.duration_s;
    numbers(editor, list, shown, |scenario| Some(scenario))
}

fn setter<T: 'static>(editor: &Rc<Editor>, set: fn(&mut Scenario, T)) -> Callback<T> {
    editor.on(move |editor, value| {
        editor.edit_or_tell(|scenario| set(scenario, value));
    })
}

pub(super) fn premises() -> Html {
    html! {
        <>
            <p>{ "When a drone says “safe”, it is so, provided that:" }</p>
            <ul class="premises">
                <li>{ "its model of how drones move is right;" }</li>
                <li>{ "sensor errors are within their bounds;" }</li>
                <li>{ "each clock is within its declared δ of true time;" }</li>
                <li>{ "each drone keeps its limits, and its inputs are as assumed." }</li>
            </ul>
            <p>{ "“Uncertain” means only that there is no proof. Break a premise on purpose, and the referee will catch the false claims." }</p>
        </>
    }
}
