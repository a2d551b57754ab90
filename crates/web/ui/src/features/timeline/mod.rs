//! The Timeline tab: the sets that one agent holds, and the messages that brought them.

mod drawing;

use std::rc::Rc;

use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::playback::{Moment, Playback, pick_agent};
use crate::kit::handler::Handler;
use crate::kit::parts::{checkbox, key};
use crate::kit::watched::Watched;

pub(crate) struct Timeline {
    focus: Rc<Focus>,
    playback: Rc<Playback>,
    /// It shows one exchange of messages, not whole sets.
    is_close_up: Watched<bool>,
}

impl Timeline {
    pub(crate) fn new(editor: &Editor, focus: &Rc<Focus>, playback: &Rc<Playback>) -> Rc<Self> {
        let timeline = Rc::new(Self {
            focus: focus.clone(),
            playback: playback.clone(),
            is_close_up: Watched::default(),
        });
        editor.when_opened(&timeline, |timeline| timeline.is_close_up.set(false));
        timeline
    }

    pub(crate) fn view(self: &Rc<Self>, moment: Moment<'_>) -> Html {
        let observer = moment.agent_in(&self.focus);
        let is_close_up = self.is_close_up.get();
        let label = format!(
            "The sets that {} holds, and the messages that brought them, against true time",
            observer.name
        );
        let timeline = self.clone();
        let chart = self.playback.chart("timeline", label, move |pen, moment| {
            drawing::draw(pen, moment, moment.agent_in(&timeline.focus), timeline.is_close_up.get())
        });
        let turn = self.focus.on(|focus, name| focus.turn_to(name));
        let toggle = self.on(move |timeline, _| timeline.is_close_up.set(!is_close_up));
        html! {
            <figure class="figure" style={moment.tint(&observer.name)}>
                <figcaption>
                    { pick_agent("focus", "Heard by", &moment.plan.members, observer, turn) }
                    <ul class="legend">
                        { key("key-compute", "compute, send") }
                        { key("key-flight", "in flight") }
                        { key("key-lost", "lost") }
                        { key("key-check", "receive, check") }
                        if !is_close_up {
                            { key("key-useful", "a set that can be used") }
                            { key("key-margin", "cut off: sender’s δ + reader’s δ") }
                            { key("key-doubtful", "doubtful: may have ended") }
                            { key("key-expired", "expired: surely has") }
                            { moment.plan.members.iter().any(|member| member.guard).then(|| key("key-guard", "guard acts")) }
                        }
                    </ul>
                    { checkbox("close_up", "Close up", is_close_up, toggle) }
                </figcaption>
                { chart }
            </figure>
        }
    }
}
