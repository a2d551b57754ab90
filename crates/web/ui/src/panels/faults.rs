//! Triggering a fault. It joins the scenario, so it can be undone, shared and run again.

use reachbox_scenario::{FaultKind, FaultSpec};
use yew::prelude::*;

use super::choice::Choice;
use super::parts::{icon_button, icons};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

const KINDS: [(FaultKind, &str); 9] = [
    (FaultKind::Silence, "Silence the radio"),
    (FaultKind::Cut, "Cut one link"),
    (FaultKind::Partition, "Cut off from the rest"),
    (FaultKind::Loss, "Burst of loss"),
    (FaultKind::Repeat, "Repeat messages"),
    (FaultKind::Reorder, "Reorder messages"),
    (FaultKind::Crash, "Crash the verifier"),
    (FaultKind::ClockStep, "Step the clock"),
    (FaultKind::Sensor, "Bias the sensor"),
];
const LASTS_S: f64 = 5.0;
const MAX_ROWS: usize = 30;

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let (choice, plan) = (store.view().fault_choice, moment.session.plan());
    let (kind, names) = (
        KINDS[choice[0]].0,
        plan.members.iter().map(|member| member.name.clone()).collect::<Vec<_>>(),
    );
    let others: Vec<_> = names
        .iter()
        .enumerate()
        .filter(|&(index, _)| index != choice[1])
        .map(|(_, name)| name.clone())
        .collect();
    let list = |slot: usize, name: &'static str, label: &str, options: Vec<AttrValue>| {
        let choose =
            store.on(move |store, index| store.change_view(|view| view.fault_choice[slot] = index));
        html! { <div class="field"><label>{ label }<Choice {name} {options} chosen={choice[slot]} {choose} /></label></div> }
    };
    let other = others.get(choice[2]).filter(|_| kind == FaultKind::Cut);
    let agents: Vec<_> = names.get(choice[1]).into_iter().chain(other).cloned().collect();
    let trigger = store.on(move |store, _| {
        // A moment ahead, so that every worker has heard of it when it starts.
        let now_s = Moment::exact(&store.session(), &store.view()).at.secs();
        let fault =
            FaultSpec::new(kind, (now_s * 10.0 + 2.0).ceil() / 10.0, Some(LASTS_S), agents.clone());
        store.edit_and_select(|scenario| {
            scenario.faults.push(fault);
            Selection::Nothing
        });
    });
    let row = |(index, fault)| {
        let remove = store.on(move |store, _| {
            store.edit_and_select(|scenario| {
                scenario.faults.drain(index..scenario.faults.len().min(index + 1));
                Selection::Nothing
            });
        });
        let words = format!(
            "{:.1} s, {}",
            plan.faults[index].during.start.secs(),
            reachbox_sim::words::Words(plan).fault(fault)
        );
        html! { <li class="heading">{ &words }{ icon_button(&format!("Remove the fault at {words}"), icons::CLOSE, remove) }</li> }
    };
    let unlisted = plan.faults.len().saturating_sub(MAX_ROWS);
    let options = |names: &[String]| names.iter().cloned().map(AttrValue::from).collect();
    html! {
        <>
            { list(0, "fault", "What", KINDS.iter().map(|&(_, label)| label.into()).collect()) }
            { list(1, "victim", "Of", options(&names)) }
            { (kind == FaultKind::Cut).then(|| list(2, "other", "To", options(&others))) }
            <div class="buttons"><button id="trigger" onclick={trigger}>{ format!("Trigger it for {LASTS_S} s") }</button></div>
            if unlisted > 0 {
                <p class="note">{ format!("The file has {unlisted} more before these.") }</p>
            }
            <ul id="faults" class="note">{ for plan.faults.iter().enumerate().skip(unlisted).map(row) }</ul>
        </>
    }
}
