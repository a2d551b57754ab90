//! The bar under the map: time, and the referee's score.

use std::rc::Rc;

use reachbox_live::{Entry, SPEEDS, Tone};
use reachbox_scenario::Cue;
use reachbox_sim::GlobalTime;
use yew::prelude::*;

use crate::features::playback::{Moment, Playback};
use crate::features::why::Why;
use crate::kit::choice::Choice;
use crate::kit::handler::Handler;
use crate::kit::parts::{badge, count, icon, icon_button, icons, tone_class, value_of};
use crate::platform::browser::now_ms;

/// How many marks the time bar has room for.
const MARKS: usize = 60;

pub(crate) fn view(playback: &Rc<Playback>, why: &Rc<Why>, moment: Moment<'_>) -> Html {
    let session = moment.session;
    let (label, path) = match session.is_playing(now_ms()) {
        true => ("Pause", icons::PAUSE),
        false if moment.at == moment.plan.end => ("Go on", icons::PLAY),
        false => ("Play", icons::PLAY),
    };
    let speeds: Vec<_> = SPEEDS.map(|speed| AttrValue::from(format!("{speed}×"))).into();
    let chosen = SPEEDS.iter().position(|&speed| speed == session.speed()).unwrap_or(0);
    let choose = playback.on(|playback, index: usize| playback.set_speed(SPEEDS[index]));
    let (_, findings) = session.score();
    let unjudged = findings.warning();
    let score = |id: &'static str, number, noun, cue| {
        let tone = match number {
            0 if unjudged.is_some() => Tone::Uncertain,
            0 => Tone::Safe,
            _ => Tone::Violated,
        };
        let onclick = why.on(move |why, _| why.go_to_first(cue));
        let title = (number > 0).then_some("Go to the first");
        html! { <button {id} class="score" disabled={number == 0} {title} {onclick}>{ badge(tone) }{ count(number, noun) }</button> }
    };
    html! {
        <div class="transport">
            <button id="play" class="primary" onclick={playback.on(|playback, _| playback.play_or_pause())}>
                { icon(path) }{ label }
            </button>
            { icon_button("Step one control period", icons::STEP, playback.on(|playback, _| playback.step())) }
            { icon_button("Reset", icons::RESET, playback.on(|playback, _| playback.reset())) }
            // A room runs in real time.
            if !session.has_room() {
                <label class="inline">
                    <span class="unseen">{ "Speed" }</span>
                    <Choice name="speed" options={speeds} {chosen} {choose} />
                </label>
            }
            <span id="time">{ format!("{:.1} s", moment.at.secs()) }</span>
            <span class="progress">
                { scrubber(playback, why, moment) }
                if session.timebase().speed < session.speed() {
                    <span id="pace" title="The run goes no faster than this machine can bear.">
                        { format!("now {:.2}×", session.timebase().speed) }
                    </span>
                }
            </span>
            <span class="referee" title="A referee who sees the true motion checks every safe verdict.">
                { score("false-claims", findings.false_claims, "false claim", Cue::FalseClaim) }
                { score("violations", findings.violations, "violation", Cue::Violation) }
                if let Some(title) = unjudged.clone() {
                    <span id="unjudged" class="score" {title}>
                        { badge(Tone::Uncertain) }{ format!("{:.1} s not judged", (findings.unjudged_s * 10.0).ceil() / 10.0) }
                    </span>
                }
            </span>
        </div>
    }
}

/// Spans the whole run. Dragging it back shows the past, as far as that is kept.
fn scrubber(playback: &Rc<Playback>, why: &Rc<Why>, moment: Moment<'_>) -> Html {
    let past = moment.session.past();
    let period = moment.plan.shortest_period();
    // A long run would leave no room to aim in, so only as much future is shown as past is kept.
    let ahead = (*past.end() - *past.start()).max(period * 900);
    let least = *past.start();
    let most = moment.plan.end.min(least + ahead).max(*past.end());
    // Counted in periods, and stopping in the middle of each, when its messages have mostly come.
    let notch = |time: GlobalTime| (time.since_zero().micros() / period.micros()).to_string();
    let oninput = playback.on(move |playback, event: InputEvent| {
        let notch = value_of(&event).parse().unwrap_or(0);
        playback.look_at(GlobalTime::ZERO + period * notch + period / 2);
    });
    html! {
        <span class="track">
            <input id="scrubber" type="range" aria-label="Rewind" aria-valuetext={format!("{:.1} s", moment.at.secs())}
                min={notch(least)} max={notch(most)} value={notch(moment.at)} {oninput} />
            <span id="marks" aria-hidden="true">{ marks(why, moment, least, most) }</span>
        </span>
    }
}

/// A mark for each event that can be sought. Of those that would overlap, the first of the worst.
fn marks(why: &Rc<Why>, moment: Moment<'_>, least: GlobalTime, most: GlobalTime) -> Html {
    let share = |entry: &Entry| (entry.at - least).secs() / (most - least).secs();
    let mut places = [None::<&Entry>; MARKS + 1];
    for entry in
        moment.session.log().entries().filter(|entry| entry.cue.is_some() && entry.at >= least)
    {
        if let Some(place) = places.get_mut((share(entry) * MARKS as f64) as usize)
            && place.is_none_or(|marked| marked.tone < entry.tone)
        {
            *place = Some(entry);
        }
    }
    let mark = |entry: &Entry| {
        let number = entry.number;
        let style = format!("left: {:.2}%", 100.0 * share(entry));
        let onclick = why.on(move |why, _| why.go_to_entry(number));
        html! { <i class={tone_class(entry.tone)} {style} title={entry.text()} {onclick} /> }
    };
    places.into_iter().flatten().map(mark).collect()
}
