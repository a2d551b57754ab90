//! The bar at the top: which scenario is open.

use std::sync::LazyLock;

use reachbox_scenario::{BUILT_IN, Scenario};
use yew::prelude::*;

use super::choice::Choice;
use crate::store::Store;

static PARSED: LazyLock<Vec<Scenario>> = LazyLock::new(|| {
    BUILT_IN.iter().filter_map(|entry| Scenario::parse(entry.text).ok()).collect()
});

pub(crate) fn view(store: &Store) -> Html {
    let scenario = store.scenario();
    let mut options: Vec<_> =
        PARSED.iter().map(|built_in| AttrValue::from(&*built_in.name)).collect();
    let chosen = PARSED.iter().position(|built_in| *built_in == *scenario).unwrap_or_else(|| {
        options.push(format!("{} (yours)", scenario.name).into());
        PARSED.len()
    });
    let choose = store.on(|store, index: usize| {
        BUILT_IN.get(index).into_iter().for_each(|&built_in| store.open_built_in(built_in));
    });
    html! {
        <header>
            <h1>{ "Reachbox" }</h1>
            <label class="inline">{ "Scenario" }<Choice name="scenario" {options} {chosen} {choose} /></label>
        </header>
    }
}
