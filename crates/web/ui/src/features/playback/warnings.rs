//! What is amiss with the run, over the map.

use std::rc::Rc;

use reachbox_live::Status;
use yew::prelude::*;

use super::moment::Moment;
use super::state::Playback;
use crate::kit::handler::Handler;
use crate::kit::parts::{icon_button, icons};

pub(crate) fn view(playback: &Rc<Playback>, moment: Moment<'_>) -> Html {
    html! { <>{ warning(playback, moment) }{ sleep(playback, moment) }{ overload(playback, moment) }</> }
}

/// The first of the warnings that the user has not closed: about the sets, or about failed workers.
fn warning(playback: &Rc<Playback>, moment: Moment<'_>) -> Option<Html> {
    let failure = moment.plan.members.iter().find_map(|member| match moment.status(member.id) {
        Status::Failed(reason) => Some(format!("A drone’s worker failed: {reason}.")),
        _ => None,
    });
    let of_sets = moment.plan.warnings.iter().map(|warning| warning.text.clone());
    let open =
        of_sets.chain(failure).filter(|text| !playback.closed_warnings.borrow().contains(text));
    let open: Vec<_> = open.collect();
    let words = match open.len() {
        0 => return None,
        1 => open[0].clone(),
        count => format!("{}\nThis is the first of {count} warnings.", open[0]),
    };
    let close = playback.on(move |playback, _| {
        playback.closed_warnings.change(|closed| closed.push(open[0].clone()))
    });
    Some(html! {
        <p id="warning" class="notice" role="status">
            <span>{ words }</span>{ icon_button("Close this warning", icons::CLOSE, close) }
        </p>
    })
}

fn sleep(playback: &Rc<Playback>, moment: Moment<'_>) -> Option<Html> {
    moment.session.has_slept().then(|| {
        html! {
            <p id="slept" class="notice" role="status">
                { "The computer or this tab slept, so the run is paused where it was." }
                <button id="resume" onclick={playback.on(|playback, _| playback.play_or_pause())}>{ "Go on" }</button>
            </p>
        }
    })
}

/// Says so when the machine cannot keep up.
fn overload(playback: &Rc<Playback>, moment: Moment<'_>) -> Option<Html> {
    let effect = match moment.session.lateness() {
        Some(_) => "drones are missing their checks",
        None => moment.session.has_slowed().then_some("the run has slowed down")?,
    };
    let offer = moment.session.slower_speed().map(|speed| {
        let onclick = playback.on(move |playback, _| playback.set_speed(speed));
        html! { <button id="slow-down" {onclick}>{ format!("Slow down to {speed}×") }</button> }
    });
    Some(html! {
        <p id="strain" class="notice" role="status">{ format!("This machine cannot keep up, so {effect}.") }{ offer }</p>
    })
}
