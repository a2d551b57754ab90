//! The Plots tab: the truth against what was proved of it.

mod drawing;

use std::rc::Rc;

use reachbox_sim::Member;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::playback::{Moment, Playback, pick_agent};
use crate::kit::choice;
use crate::kit::handler::Handler;
use crate::kit::parts::key;
use crate::kit::watched::Watched;

pub(crate) struct Plots {
    focus: Rc<Focus>,
    playback: Rc<Playback>,
    /// Whose distance is plotted, and which state.
    peer: Watched<Option<String>>,
    state: Watched<usize>,
}

impl Plots {
    pub(crate) fn new(editor: &Editor, focus: &Rc<Focus>, playback: &Rc<Playback>) -> Rc<Self> {
        let plots = Rc::new(Self {
            focus: focus.clone(),
            playback: playback.clone(),
            peer: Watched::default(),
            state: Watched::default(),
        });
        editor.when_opened(&plots, |plots| {
            plots.peer.set(None);
            plots.state.set(0);
        });
        plots
    }

    /// The peer that was chosen, or else the one that starts nearest.
    fn peer_of<'a>(&self, agent: &Member, moment: Moment<'a>) -> Option<&'a Member> {
        let chosen = self.peer.borrow();
        let peers = moment.plan.members.iter().filter(|peer| peer.id != agent.id);
        peers.min_by_key(|peer| {
            let distance = peer.mission.start.distance(agent.mission.start);
            (chosen.as_ref() != Some(&peer.name), distance as u64)
        })
    }

    fn state_of(&self, agent: &Member) -> usize {
        self.state.get().min(agent.mission.model.states.len() - 1)
    }

    pub(crate) fn view(self: &Rc<Self>, moment: Moment<'_>) -> Html {
        let agent = moment.agent_in(&self.focus);
        html! {
            <div class="figures" style={moment.tint(&agent.name)}>
                { self.distance_figure(agent, moment) }
                { self.state_figure(agent) }
            </div>
        }
    }

    fn distance_figure(self: &Rc<Self>, agent: &Member, moment: Moment<'_>) -> Option<Html> {
        let peer = self.peer_of(agent, moment)?;
        let peers = moment.plan.members.iter().filter(|member| member.id != agent.id);
        let label = format!(
            "The true distance from {} to {}, and the proved lower bound",
            agent.name, peer.name
        );
        let plots = self.clone();
        let chart = self.playback.chart("distance-plot", label, move |pen, moment| {
            let agent = moment.agent_in(&plots.focus);
            drawing::distance(pen, moment, agent, plots.peer_of(agent, moment)?)
        });
        let turn = self.focus.on(|focus, name| focus.turn_to(name));
        Some(html! {
            <figure class="figure">
                <figcaption>
                    { pick_agent("focus", "From", &moment.plan.members, agent, turn) }
                    { pick_agent("peer", "to", peers, peer, self.on(|plots, name| plots.peer.set(Some(name)))) }
                    <ul class="legend">{ key("key-truth", "true, m") }{ key("key-useful", "proved at least") }</ul>
                </figcaption>
                { chart }
            </figure>
        })
    }

    fn state_figure(self: &Rc<Self>, agent: &Member) -> Html {
        let label = format!("One true state of {}, inside its tube", agent.name);
        let plots = self.clone();
        let chart = self.playback.chart("state-plot", label, move |pen, moment| {
            let agent = moment.agent_in(&plots.focus);
            drawing::state(pen, moment, agent, plots.state_of(agent))
        });
        let choose = self.on(|plots, index| plots.state.set(index));
        html! {
            <figure class="figure">
                <figcaption>
                    { choice::names("state", "State", agent.mission.model.state_names(), self.state_of(agent), choose) }
                    <ul class="legend">{ key("key-truth", "true") }{ key("key-set", &format!("{}’s tube", agent.name)) }</ul>
                </figcaption>
                { chart }
            </figure>
        }
    }
}
