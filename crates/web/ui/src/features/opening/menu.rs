//! The list of scenarios, and the Open button.

use std::rc::Rc;

use reachbox_scenario::{BUILT_IN, Shelf};
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::state::Opener;
use crate::kit::choice::Choice;
use crate::kit::handler::Handler;
use crate::platform::browser::find;

/// Built-in scenarios, lessons, challenges, autosaves, and last the open scenario if it is none of those.
pub(crate) fn scenarios(opener: &Rc<Opener>) -> Html {
    let open = opener.editor.version();
    let autosaves = opener.autosaver.listed().clone();
    let mut options = built_in_titles();
    options.extend(autosaves.iter().map(|listed| listed.label.clone().into()));

    let key = open.autosave.borrow().as_ref().map(|autosave| autosave.key.clone());
    let as_autosave = autosaves.iter().position(|listed| Some(&listed.key) == key.as_ref());
    let as_built_in = || BUILT_IN.iter().position(|&built_in| Some(built_in) == open.built_in);
    let listed = as_autosave.map(|index| BUILT_IN.len() + index).or_else(as_built_in);
    let chosen = listed.unwrap_or(options.len());
    if listed.is_none() {
        options.push(open.scenario.name.clone().into());
    }

    let choose = opener.on(move |opener, index: usize| {
        if let Some(&built_in) = BUILT_IN.get(index) {
            opener.open_built_in(built_in);
        } else if let Some(listed) = autosaves.get(index - BUILT_IN.len()) {
            opener.open_autosave(listed.key.to_string());
        }
    });
    html! { <Choice name="scenario" {options} {chosen} {choose} /> }
}

fn built_in_titles() -> Vec<AttrValue> {
    let mut titles = Vec::new();
    let mut lessons = 0;
    for built_in in BUILT_IN {
        let title = built_in.title;
        lessons += usize::from(built_in.shelf == Shelf::Lessons);
        titles.push(match built_in.shelf {
            Shelf::Scenarios => title.into(),
            Shelf::Lessons => format!("Lesson {lessons}: {title}").into(),
            Shelf::Challenges => format!("Challenge: {title}").into(),
        });
    }
    titles
}

pub(crate) fn open_button(opener: &Rc<Opener>) -> Html {
    let onchange = opener.on(|opener, event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(files) = input.files() {
            opener.open_files(&files);
        }
        // Or choosing the same file again would not count as a change.
        input.set_value("");
    });
    let onclick = |_| {
        if let Some(input) = find::<HtmlElement>("#file") {
            input.click();
        }
    };
    html! {
        <>
            <input id="file" type="file" multiple=true hidden=true {onchange} />
            <button id="open" title="A scenario, or missions in CSV, GPX, KML, GeoJSON, QGroundControl, DJI, Skybrush, MovingAI or StarL files" {onclick}>{ "Open" }</button>
        </>
    }
}
