//! The settings that the whole fleet shares.

use reachbox_agent::{Assume, Exchange, Method};
use reachbox_scenario::{Scenario, TrafficSpec};
use yew::prelude::*;

use super::choice::select;
use super::field::{Number, numbers};
use super::parts::fold;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

static SAFE_DISTANCE: [Number<Scenario>; 1] =
    [Number::new("safe_distance", "Safe distance", "m", |s| &mut s.safe_distance)];

static NETWORK: [Number<Scenario>; 3] = [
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

static VERIFIER: [Number<Scenario>; 2] = [
    Number::<Scenario>::new("horizon_s", "Look ahead", "s", |s| &mut s.verifier.horizon_s)
        .sliding(0.2..=6.0, 0.2),
    Number::new("budget_ms", "Time to compute", "ms", |s| &mut s.verifier.budget_ms),
];

static RUN: [Number<Scenario>; 1] =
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

pub(super) fn safe_distance(store: &Store) -> Html {
    settings(store, &SAFE_DISTANCE)
}

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let verifier = store.scenario().verifier;
    let assume = setter(store, |scenario, assume| scenario.verifier.assume = assume);
    let exchange = setter(store, |scenario, exchange| scenario.verifier.exchange = exchange);
    let method = setter(store, |scenario, method| scenario.verifier.method = method);
    let traffic = setter(store, |scenario, traffic| scenario.network.traffic = traffic);
    let network = html! {
        <>
            { settings(store, &NETWORK) }
            <div class="field"><label>{ "Peers are heard" }{ select("traffic", &TRAFFIC, store.scenario().network.traffic, traffic) }</label></div>
        </>
    };
    let verifier = html! {
        <>
            { settings(store, &VERIFIER) }
            <div class="field"><label>{ "Future inputs" }{ select("assume", &ASSUME, verifier.assume, assume) }</label></div>
            <div class="field"><label>{ "Sets are sent as" }{ select("exchange", &EXCHANGE, verifier.exchange, exchange) }</label></div>
            <div class="field"><label>{ "Method" }{ select("method", &METHOD, verifier.method, method) }</label></div>
        </>
    };
    html! {
        <>
            { fold("Network", network) }
            { fold("Faults", super::faults::view(store, moment)) }
            { fold("Verifier", verifier) }
            { fold("Run", settings(store, &RUN)) }
            { fold("Generate a large fleet", super::generator::view(store)) }
            { fold("What “safe” rests on", premises()) }
        </>
    }
}

fn settings(store: &Store, list: &'static [Number<Scenario>]) -> Html {
    // The rest of a scenario may take long to copy.
    let scenario = store.scenario();
    let mut shown = Scenario::default();
    shown.safe_distance = scenario.safe_distance;
    shown.network = scenario.network;
    shown.verifier = scenario.verifier;
    shown.duration_s = scenario.duration_s;
    numbers(store, list, shown, |scenario| Some(scenario))
}

fn setter<T: 'static>(store: &Store, set: fn(&mut Scenario, T)) -> Callback<T> {
    store.on(move |store, value| {
        store.edit_and_select(|scenario| {
            set(scenario, value);
            Selection::Nothing
        });
    })
}

fn premises() -> Html {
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
