//! Triggering a fault. It joins the scenario, so it can be undone, shared and run again.

use std::rc::Rc;

use reachbox_scenario::{FaultKind, FaultSpec};
use reachbox_sim::words::Words;
use reachbox_sim::{Fault, Plan};
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::playback::Playback;
use crate::kit::choice::{Choice, select};
use crate::kit::handler::Handler;
use crate::kit::parts::{icon_button, icons};
use crate::kit::watched::Watched;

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

pub(super) struct FaultForm {
    editor: Rc<Editor>,
    playback: Rc<Playback>,
    kind: Watched<FaultKind>,
    /// Whom it would strike, as a place in the fleet; and for a cut, as a place among the others.
    victim: Watched<usize>,
    other: Watched<usize>,
}

impl FaultForm {
    pub(super) fn new(editor: &Rc<Editor>, playback: &Rc<Playback>) -> Rc<Self> {
        let form = Rc::new(Self {
            editor: editor.clone(),
            playback: playback.clone(),
            kind: Watched::new(FaultKind::Silence),
            victim: Watched::default(),
            other: Watched::default(),
        });
        editor.when_opened(&form, |form| form.clear());
        form
    }

    fn clear(&self) {
        self.kind.set(FaultKind::Silence);
        self.victim.set(0);
        self.other.set(0);
    }

    fn trigger(&self, agents: Vec<String>) {
        // A moment ahead, so that every worker has heard of it when it starts.
        let now_s = self.playback.with_moment(|moment| moment.at.secs());
        let at_s = (now_s * 10.0 + 2.0).ceil() / 10.0;
        let fault = FaultSpec::new(self.kind.get(), at_s, Some(LASTS_S), agents);
        self.editor.edit_or_tell(|scenario| scenario.faults.push(fault));
    }

    fn remove(&self, index: usize) {
        if index < self.editor.scenario().faults.len() {
            self.editor.edit_or_tell(|scenario| scenario.faults.remove(index));
        }
    }

    pub(super) fn view(self: &Rc<Self>) -> Html {
        let plan = self.playback.plan();
        let names: Vec<_> =
            plan.members.iter().map(|member| AttrValue::from(member.name.clone())).collect();
        let victim = names.get(self.victim.get());
        let others: Vec<_> = names.iter().filter(|&name| Some(name) != victim).cloned().collect();
        let is_cut = self.kind.get() == FaultKind::Cut;
        let other = others.get(self.other.get()).filter(|_| is_cut);
        let struck: Vec<_> = victim.into_iter().chain(other).map(AttrValue::to_string).collect();
        let unlisted = plan.faults.len().saturating_sub(MAX_ROWS);
        let listed = plan.faults.iter().enumerate().skip(unlisted);
        html! {
            <>
                <div class="field">
                    <label>{ "What" }{ select("fault", &KINDS, self.kind.get(), self.on(|form, kind| form.kind.set(kind))) }</label>
                </div>
                <div class="field">
                    <label>{ "Of" }<Choice name="victim" options={names.clone()} chosen={self.victim.get()} choose={self.on(|form, index| form.victim.set(index))} /></label>
                </div>
                if is_cut {
                    <div class="field">
                        <label>{ "To" }<Choice name="other" options={others} chosen={self.other.get()} choose={self.on(|form, index| form.other.set(index))} /></label>
                    </div>
                }
                <div class="buttons">
                    <button id="trigger" onclick={self.on(move |form, _| form.trigger(struck.clone()))}>{ format!("Trigger it for {LASTS_S} s") }</button>
                </div>
                if unlisted > 0 {
                    <p class="note">{ format!("The file has {unlisted} more before these.") }</p>
                }
                <ul id="faults" class="note">{ for listed.map(|(index, fault)| self.row(&plan, index, fault)) }</ul>
            </>
        }
    }

    fn row(self: &Rc<Self>, plan: &Plan, index: usize, fault: &Fault) -> Html {
        let words =
            format!("{:.1} s, {}", fault.during.start.secs(), Words::plain(plan).fault(fault));
        let remove = self.on(move |form, _| form.remove(index));
        html! { <li class="heading">{ &words }{ icon_button(&format!("Remove the fault at {words}"), icons::CLOSE, remove) }</li> }
    }
}
