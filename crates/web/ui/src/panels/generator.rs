//! Making a fleet of any size.

use reachbox_live::MAX_AGENTS;
use reachbox_sim::Layout;
use yew::prelude::*;

use super::choice::Choice;
use super::field::loose_number;
use crate::document::Action;
use crate::store::Store;
use crate::version::Version;

const USUAL: (usize, usize) = (200, 0);

pub(super) fn view(store: &Store) -> Html {
    let (agents, layout) = store.view().fleet.unwrap_or(USUAL);
    let options: Vec<_> = Layout::ALL.map(|layout| AttrValue::from(layout.name())).into();
    let choose = store
        .on(|store, index| store.change_view(|view| view.fleet.get_or_insert(USUAL).1 = index));
    html! {
        <>
            { loose_number(store, "agents", "Drones", agents as f64, |view, agents| view.fleet.get_or_insert(USUAL).0 = agents as usize) }
            <div class="field"><label>{ "Layout" }<Choice name="layout" {options} chosen={layout} {choose} /></label></div>
            <div class="buttons"><button id="generate" onclick={store.on(|store, _| generate(store))}>{ "Generate and fly" }</button></div>
        </>
    }
}

fn generate(store: &Store) {
    let (agents, layout) = store.view().fleet.unwrap_or(USUAL);
    let version = match agents {
        1..=MAX_AGENTS => {
            Version::new(Layout::ALL[layout].scenario(agents, 1), &Default::default())
        }
        _ => Err(format!("the page flies from 1 to {MAX_AGENTS} drones")),
    };
    match version {
        Ok(version) => store.dispatch(Action::Open(version)),
        Err(cause) => store.tell(format!("No fleet was made: {cause}.")),
    }
}
