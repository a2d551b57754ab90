//! The timeline and the plots, with their captions and controls.

use reachbox_sim::Member;
use yew::prelude::*;

use super::choice::Choice;
use super::parts::{checkbox, key};
use crate::charts::{self, chart, plots};
use crate::moment::Moment;
use crate::store::Store;
use crate::view::{Selection, View};

pub(super) fn timeline(store: &Store, moment: Moment<'_>) -> Html {
    let (view, observer) = (store.view(), moment.focus(&store.view()));
    let label = format!(
        "The sets that {} holds, and the messages that brought them, against true time",
        observer.name
    );
    html! {
        <figure class="figure" style={tint(store, observer)}>
            <figcaption>
                { focus(store, moment, "Heard by") }
                <ul class="legend">
                    { key("key-compute", "compute, send") }
                    { key("key-flight", "in flight") }
                    { key("key-lost", "lost") }
                    { key("key-check", "receive, check") }
                    if !view.close_up {
                        { key("key-useful", "useful") }
                        { key("key-margin", "δi + δj") }
                        { key("key-doubtful", "doubtful") }
                        { key("key-expired", "expired") }
                        { moment.plan.members.iter().any(|member| member.guard).then(|| key("key-guard", "guard acts")) }
                    }
                </ul>
                { checkbox("close_up", "Close up", view.close_up, store.on_view(|view| view.close_up ^= true)) }
            </figcaption>
            { chart(store, "timeline", label, charts::timeline::draw) }
        </figure>
    }
}

pub(super) fn plots(store: &Store, moment: Moment<'_>) -> Html {
    let (view, agent) = (store.view(), moment.focus(&store.view()));
    let distance = plots::peer(&view, moment).map(|peer| {
        let peers = moment.plan.members.iter().filter(|member| member.id != agent.id);
        let label = format!("The true distance from {} to {}, and the proved lower bound", agent.name, peer.name);
        html! {
            <figure class="figure">
                <figcaption>
                    { focus(store, moment, "From") }
                    { pick(store, "peer", "to", peers, peer, |view, name| view.plot_peer = Some(name)) }
                    <ul class="legend">{ key("key-truth", "true, m") }{ key("key-useful", "proved at least") }</ul>
                </figcaption>
                { chart(store, "distance-plot", label, plots::distance) }
            </figure>
        }
    });
    let label = format!("One true state of {}, inside its tube", agent.name);
    html! {
        <div class="figures" style={tint(store, agent)}>
            { distance }
            <figure class="figure">
                <figcaption>
                    { state(store, &agent.mission.model.state_names().collect::<Vec<_>>()) }
                    <ul class="legend">{ key("key-truth", "true") }{ key("key-set", &format!("{}’s tube", agent.name)) }</ul>
                </figcaption>
                { chart(store, "state-plot", label, plots::state) }
            </figure>
        </div>
    }
}

/// Chooses which state is plotted.
pub(super) fn state(store: &Store, states: &[impl AsRef<str>]) -> Html {
    let options: Vec<_> =
        states.iter().map(|name| AttrValue::from(name.as_ref().to_owned())).collect();
    let choose = store.on(|store, index| store.change_view(|view| view.plot_state = index));
    html! { <label class="inline">{ "State" }<Choice name="state" {options} chosen={store.view().plot_state.min(states.len() - 1)} {choose} /></label> }
}

fn focus(store: &Store, moment: Moment<'_>, label: &'static str) -> Html {
    pick(
        store,
        "focus",
        label,
        moment.plan.members.iter(),
        moment.focus(&store.view()),
        |view, name| {
            view.viewpoint = view.viewpoint.as_ref().and(Some(name.clone()));
            view.select(Selection::Agent(name));
        },
    )
}

fn pick<'a>(
    store: &Store,
    name: &'static str,
    label: &'static str,
    members: impl Iterator<Item = &'a Member>,
    current: &Member,
    set: fn(&mut View, String),
) -> Html {
    let options: Vec<_> = members.map(|member| AttrValue::from(member.name.clone())).collect();
    let (chosen, names) =
        (options.iter().position(|name| *name == current.name).unwrap_or(0), options.clone());
    let choose = store.on(move |store, index: usize| {
        store.change_view(|view| set(view, names[index].to_string()))
    });
    html! { <label class="inline">{ label }<Choice {name} {options} {chosen} {choose} /></label> }
}

/// Gives legends an agent's colour.
fn tint(store: &Store, member: &Member) -> String {
    format!("--tint: var(--agent-{})", store.view().colour(&member.name))
}
