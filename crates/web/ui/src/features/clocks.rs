//! The Clocks tab: a dial for each agent, with what it reads, what it promises, and the true time.

use std::f64::consts::TAU;
use std::rc::Rc;

use kurbo::{Point, Rect, Vec2};
use reachbox_sim::Member;
use yew::prelude::*;

use crate::features::focus::Focus;
use crate::features::playback::{Moment, Playback};
use crate::kit::parts::key;
use crate::kit::pen::Pen;

/// The seconds in one turn of a dial. The least is taken in which every hand and δ fit in half a turn.
const TURNS_S: [f64; 3] = [12.0, 120.0, 1_200.0];
/// The least width of a dial with its words, in pixels, and the width at which they go beside it.
const NARROW: f64 = 170.0;
const WIDE: f64 = 380.0;

pub(crate) fn view(playback: &Rc<Playback>, focus: &Rc<Focus>) -> Html {
    let focus = focus.clone();
    let label = "Each drone’s clock, beside the true time".to_owned();
    let chart = playback.chart("clocks", label, move |pen, moment| {
        draw(pen, moment, moment.agent_in(&focus));
        Some(())
    });
    html! {
        <figure class="figure">
            <figcaption>
                <ul class="legend">
                    { key("key-useful", "what its clock reads") }
                    { key("key-set", "± δ: where it promises that the true time is") }
                    { key("key-truth", "the true time") }
                </ul>
            </figcaption>
            { chart }
        </figure>
    }
}

/// If not all fit, the agent in focus and those nearest to it.
fn draw(pen: &Pen, moment: Moment<'_>, in_focus: &Member) {
    let mut members: Vec<_> = moment.plan.members.iter().collect();
    let room = ((pen.size.width / NARROW) as usize).max(1);
    if members.len() > room {
        members =
            [in_focus].into_iter().chain(moment.peers_by_distance(in_focus)).take(room).collect();
    }
    let reach_s = |member: &&Member| {
        member.clock_at(moment.at).error(moment.at).abs().max(member.clock.bound).secs()
    };
    let reach_s = members.iter().map(reach_s).fold(0.0, f64::max);
    let turn_s = TURNS_S.into_iter().find(|turn_s| 2.0 * reach_s < *turn_s).unwrap_or(12_000.0);
    let width = pen.size.width / members.len() as f64;
    for (index, member) in members.iter().enumerate() {
        let cell = Rect::from_origin_size((width * index as f64, 0.0), (width, pen.size.height));
        dial(pen, moment, member, cell, turn_s);
    }
}

fn dial(pen: &Pen, moment: Moment<'_>, member: &Member, cell: Rect, turn_s: f64) {
    let clock = member.clock_at(moment.at);
    let reading_s = clock.read(moment.at).secs();
    let error = clock.error(moment.at);
    let is_honest = clock.keeps_bound(moment.at);
    let colour = &pen.theme.agents[moment.colour(&member.name)];

    let line_height = pen.theme.type_size + 5.0;
    let is_wide = cell.width() >= WIDE;
    let words_height = if is_wide { 0.0 } else { 4.0 * line_height };
    let radius = ((cell.height() - words_height) / 2.0 - 5.0).clamp(10.0, cell.width() / 5.0);
    let centre = match is_wide {
        true => Point::new(cell.center().x - radius - 30.0, cell.center().y),
        false => Point::new(cell.center().x, radius + 5.0),
    };
    let tip = |time_s: f64, share: f64| {
        centre + share * radius * Vec2::from_angle(TAU * (time_s / turn_s - 0.25))
    };

    pen.circle(centre, radius).stroke(&pen.theme.muted, 1.0, 1.5);
    let ticks =
        (0..6).map(|sixth| [0.88, 1.0].map(|share| tip(turn_s * f64::from(sixth) / 6.0, share)));
    pen.lines(ticks).stroke(&pen.theme.muted, 1.0, 1.5);
    if is_wide {
        for time_s in (0..6).map(|sixth| turn_s * f64::from(sixth) / 6.0) {
            pen.text(&time_s.to_string(), tip(time_s, 0.74), "center", &pen.theme.muted);
        }
    }
    let arc =
        (-12..=12).map(|part| tip(reading_s + clock.bound.secs() * f64::from(part) / 12.0, 0.97));
    pen.polygon(arc.chain([centre])).fill(colour, 0.3);
    pen.line([centre, tip(reading_s, 0.8)]).stroke(colour, 1.0, 6.0);
    let truth = if is_honest { &pen.theme.ink } else { &pen.theme.violated };
    pen.line([centre, tip(moment.at.secs(), 1.04)]).stroke(truth, 1.0, 2.0);

    let way = if error.micros() < 0 { "behind" } else { "ahead" };
    let bound_ms = clock.bound.ms();
    let lines = [
        (format!("{} reads {reading_s:.2} s", member.name), &pen.theme.ink),
        (format!("It is truly {:.2} s", moment.at.secs()), &pen.theme.ink),
        (format!("{:.0} ms {way}", error.abs().ms()), &pen.theme.muted),
        match is_honest {
            true => (format!("Within δ = {bound_ms} ms"), &pen.theme.safe),
            false => (format!("It lies: δ = {bound_ms} ms"), &pen.theme.violated),
        },
    ];
    let (first, align) = match is_wide {
        true => (Point::new(cell.center().x - 16.0, centre.y - 1.5 * line_height), "left"),
        false => (Point::new(centre.x, cell.y1 - 3.5 * line_height), "center"),
    };
    for (index, (words, colour)) in lines.iter().enumerate() {
        pen.text(words, first + Vec2::new(0.0, line_height * index as f64), align, colour);
    }
}
