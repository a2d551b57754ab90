//! Choosing one agent from a list.

use reachbox_sim::Member;
use yew::prelude::*;

use crate::kit::choice;

/// `choose` gets the agent's name.
pub(crate) fn pick_agent<'a>(
    name: &'static str,
    label: &'static str,
    members: impl IntoIterator<Item = &'a Member>,
    current: &Member,
    choose: Callback<String>,
) -> Html {
    let names: Vec<_> = members.into_iter().map(|member| member.name.clone()).collect();
    let chosen = names.iter().position(|name| *name == current.name).unwrap_or(0);
    choice::names(
        name,
        label,
        names.clone(),
        chosen,
        choose.reform(move |index: usize| names[index].clone()),
    )
}
