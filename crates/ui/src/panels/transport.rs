//! The bar under the map: time, and the referee's score.

use reachbox_live::{Session, Tone};
use yew::prelude::*;

use super::choice::select;
use super::parts::{badge, count, icon, icon_button, icons};
use crate::browser::now_ms;
use crate::moment::Moment;
use crate::store::Store;

const SPEEDS: [(f64, &str); 7] = [
    (0.1, "0.1×"),
    (0.25, "0.25×"),
    (0.5, "0.5×"),
    (1.0, "1×"),
    (2.0, "2×"),
    (4.0, "4×"),
    (8.0, "8×"),
];

pub(crate) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let (session, end) = (moment.session, moment.plan.end);
    let (label, path, act): (_, _, fn(&mut Session, f64)) = match session.is_playing(now_ms()) {
        true => ("Pause", icons::PAUSE, Session::pause),
        false if moment.at == end => ("Go on", icons::PLAY, Session::play),
        false => ("Play", icons::PLAY, Session::play),
    };
    let set_speed =
        store.on(|store, speed| store.drive(|session, now_ms| session.set_speed(now_ms, speed)));
    let findings = session.summary().referee;
    let score = |id: &'static str, number, noun| {
        let tone = if number == 0 { Tone::Safe } else { Tone::Violated };
        html! { <span {id} class="score">{ badge(tone) }{ count(number, noun) }</span> }
    };
    html! {
        <div class="transport">
            <button id="play" class="primary" onclick={store.on(move |store, _| store.drive(act))}>
                { icon(path) }{ label }
            </button>
            { icon_button("Step one control period", icons::STEP, store.on(|store, _| store.drive(Session::step))) }
            { icon_button("Reset", icons::RESET, store.on(|store, _| store.reset())) }
            <label class="inline">
                <span class="unseen">{ "Speed" }</span>
                { select("speed", &SPEEDS, session.timebase().speed, set_speed) }
            </label>
            <span id="time">{ format!("{:.1} s", moment.at.secs()) }</span>
            <progress aria-label="Progress of the run" max={end.secs().to_string()} value={moment.at.secs().to_string()} />
            <span class="referee" title="A referee who sees the true motion checks every safe verdict.">
                { score("false-claims", findings.false_claims, "false claim") }
                { score("violations", findings.violations, "violation") }
            </span>
        </div>
    }
}
