//! The guests, as a table and as programs get them.

use std::rc::Rc;

use reachbox_live::hosting::GuestEntry;
use serde::Serialize;
use yew::prelude::*;

use super::state::Classroom;
use crate::features::playback::Moment;
use crate::kit::handler::Handler;

/// One guest in `summary().seats`, which is a public format: add to it, but change nothing.
#[derive(Serialize)]
pub(crate) struct SeatSummary<'a> {
    agents: Vec<&'a str>,
    clock_bound_ms: Option<f64>,
    name: &'a str,
    round_trip_ms: Option<f64>,
    loss: f64,
    away: bool,
}

impl<'a> SeatSummary<'a> {
    /// A guest counts from its first exchange of clocks.
    pub(crate) fn of(guests: &'a [GuestEntry]) -> Vec<Self> {
        let summary = |guest: &'a GuestEntry| Self {
            agents: guest.seat.iter().map(|(agent, _)| agent.as_str()).collect(),
            clock_bound_ms: guest.clock_bound_ms,
            name: &guest.name,
            round_trip_ms: guest.round_trip_ms,
            loss: guest.loss,
            away: guest.away_s.is_some(),
        };
        guests.iter().filter(|guest| guest.round_trip_ms.is_some()).map(summary).collect()
    }
}

pub(super) fn table(classroom: &Rc<Classroom>, moment: Moment<'_>) -> Html {
    let guests = moment.session.guests();
    if guests.is_empty() {
        return html! { <p id="no-guests">{ "Nobody has come yet. Until then, this tab flies every drone." }</p> };
    }
    html! {
        <table id="guests">
            <thead>
                <tr>
                    <th>{ "Guest" }</th>
                    <th>{ "Flies" }</th>
                    <th title="The most that its clock can differ from this tab’s, as measured now">{ "Clock" }</th>
                    <th title="What its drone declares: the scenario’s δ, plus the measured bound with room to grow">{ "δ in use" }</th>
                    <th title="The time that a message takes to this tab and back">{ "Delay" }</th>
                    <th title="The share of its recent messages that did not come. Faults that you inject are not counted">{ "Loss" }</th>
                    <th><span class="unseen">{ "Remove" }</span></th>
                </tr>
            </thead>
            <tbody>{ for guests.iter().map(|guest| row(classroom, moment, guest)) }</tbody>
        </table>
    }
}

fn row(classroom: &Rc<Classroom>, moment: Moment<'_>, guest: &GuestEntry) -> Html {
    // A bound is never understated.
    let ms = |sign, ms: Option<f64>| {
        ms.map_or("–".to_owned(), |ms| format!("{sign}{:.1} ms", (ms * 10.0).ceil() / 10.0))
    };
    let member = guest.seat.as_ref().and_then(|(agent, _)| moment.member(agent));
    let newest = member.and_then(|member| moment.sets(member.id, member.id).next());
    let remark = match guest.away_s {
        Some(away_s) => Some(format!("away for {away_s:.0} s")),
        None if guest.is_overloaded => Some("its route or rules are too large to send".to_owned()),
        None => guest.seat.is_none().then(|| "waits for a seat".to_owned()),
    };
    let number = guest.number;
    html! {
        <tr key={number}>
            <td><bdi>{ &guest.name }</bdi></td>
            <td>{ member.map(|member| moment.name_tag(&member.name)) }{ " " }<span class="note">{ remark }</span></td>
            <td class="bound">{ ms("± ", guest.clock_bound_ms) }</td>
            <td>{ ms("", newest.map(|(_, set)| set.clock_bound.ms())) }</td>
            if guest.away_s.is_some() && member.is_some() {
                <td colspan="2">
                    <button class="link take-back" title="Nobody can prove that they stay clear of a drone that is not heard"
                        onclick={classroom.on(move |classroom, _| classroom.take_back(number))}>{ "Take back" }</button>
                </td>
            } else {
                <td>{ ms("", guest.round_trip_ms) }</td>
                <td>{ format!("{:.0}%", 100.0 * guest.loss) }</td>
            }
            <td>
                <button class="link danger" aria-label={format!("Remove {}", guest.name)}
                    onclick={classroom.on(move |classroom, _| classroom.remove(number))}>{ "Remove" }</button>
            </td>
        </tr>
    }
}
