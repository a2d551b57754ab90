//! The Height tab: the fleet from the side, and at a tilt.

mod drawing;
mod lens;

use std::rc::Rc;

use yew::prelude::*;

use crate::features::playback::{Moment, Playback};
use crate::kit::handler::Handler;
use crate::kit::parts::value_of;
use crate::kit::watched::Watched;

/// How far the tilted view looks down, and how far it is turned from the side view.
const TILT_DEG: f64 = 25.0;
const SKEW_DEG: f64 = 30.0;

pub(crate) struct Height {
    playback: Rc<Playback>,
    /// Which way the side view looks, clockwise from north.
    bearing_deg: Watched<f64>,
}

impl Height {
    pub(crate) fn new(playback: &Rc<Playback>) -> Rc<Self> {
        Rc::new(Self { playback: playback.clone(), bearing_deg: Watched::default() })
    }

    pub(crate) fn view(self: &Rc<Self>, moment: Moment<'_>) -> Html {
        if !moment.plan.has_height() {
            return html! { <p>{ "Everyone is at one height. To let a drone climb, select it and give its start a height." }</p> };
        }
        let chart = |id, label: &str, skew_deg: f64, tilt_deg| {
            let height = self.clone();
            self.playback.chart(id, label.to_owned(), move |pen, moment| {
                drawing::draw(pen, moment, height.bearing_deg.get() + skew_deg, tilt_deg)
            })
        };
        let bearing_deg = self.bearing_deg.get();
        let compass = [
            "north",
            "north-east",
            "east",
            "south-east",
            "south",
            "south-west",
            "west",
            "north-west",
        ];
        let facing = compass[(bearing_deg / 45.0).round() as usize % compass.len()];
        let oninput = self.on(|height, event: InputEvent| {
            height.bearing_deg.set(value_of(&event).parse().unwrap_or(0.0))
        });
        html! {
            <div class="figures">
                <figure class="figure">
                    <figcaption>{ format!("From the side, looking {facing}") }</figcaption>
                    { chart("side-view", "Routes, drones and reach sets from the side", 0.0, 0.0) }
                </figure>
                <figure class="figure">
                    <figcaption>
                        <label class="inline">
                            { "Turn" }
                            <input id="turn" type="range" min="0" max="360" step="5" value={bearing_deg.to_string()} {oninput} />
                        </label>
                    </figcaption>
                    { chart("tilted-view", "The same from above, at a tilt", SKEW_DEG, TILT_DEG) }
                </figure>
            </div>
        }
    }
}
