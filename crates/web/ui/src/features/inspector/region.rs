//! One unsafe set or keep-in region: its constraints, and each drone's verdict on it.

use std::rc::Rc;

use indexmap::IndexSet;
use reachbox_agent::Side;
use yew::prelude::*;

use super::state::Inspector;
use crate::features::editing::Edits;
use crate::features::focus::Selection;
use crate::features::playback::Moment;
use crate::features::why::verdict;
use crate::kit::field::{Entry, Field, Input};
use crate::kit::handler::Handler;

pub(crate) fn view(inspector: &Rc<Inspector>, moment: Moment<'_>, name: &str) -> Option<Html> {
    let editor = &inspector.editor;
    let scenario = editor.scenario();
    let (region, side) = scenario.region(name)?;
    let (title, label) = match side {
        Side::Inside => ("Unsafe set", "Unsafe where all of these hold, one to a line"),
        Side::Outside => ("Keep-in region", "All of these must hold, one to a line"),
    };

    let old = name.to_owned();
    let rename = inspector.on(move |inspector, Entry { text, .. }| {
        inspector.editor.edit(|scenario| scenario.rename_region(&old, &text))?;
        inspector.focus.select(Selection::Region(text));
        Ok(())
    });
    let own = name.to_owned();
    let constrain = editor.on(move |editor, Entry { text, .. }| {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        editor.edit(|scenario| {
            if let Some(region) = scenario.region_mut(&own) {
                region.when = lines.map(String::from).collect();
            }
        })
    });
    let verdicts = moment.plan.members.iter().filter_map(|member| {
        let property = moment.plan.properties.iter().find(|property| property.name == name)?;
        let subject = moment.plan.subjects(member.id).find(|&own| own == property.subject())?;
        Some(verdict::row(&inspector.why, moment, member, moment.outlook(member.id, subject)))
    });
    let models = moment.plan.members.iter().map(|member| &member.mission.model);
    let states: IndexSet<_> = models.flat_map(|model| model.state_names()).collect();
    // An entry that a file spreads over several lines must not come back as several entries.
    let lines = Vec::from_iter(region.when.iter().map(|entry| entry.replace(['\r', '\n'], " ")));
    let whole = Selection::Region(name.to_owned());
    Some(html! {
        <div key={format!("region {name}")}>
            <h2 class="title">{ title }</h2>
            <Field name="name" label="Name" input={Input::Line} value={name.to_owned()} commit={rename} />
            <Field name="when" {label} input={Input::Lines} value={lines.join("\n")} commit={constrain} />
            for warning in moment.session.plan().warnings.iter().filter(|warning| warning.set.as_deref() == Some(name)) {
                <p class="warning">{ &warning.text }</p>
            }
            <div class="buttons">
                // Leaving the field is what applies it, and pressing this leaves the field.
                <button id="apply" class="primary">{ "Apply" }</button>
                <button id="remove" class="danger" onclick={editor.on(move |editor, _| editor.remove(&whole))}>{ "Delete" }</button>
            </div>
            <p class="note">
                { "For every vehicle that has them, use " }<code>{ Vec::from_iter(states).join(" ") }</code>{ ", as in " }<code>{ "x + y >= 20" }</code>
                { ", " }<code>{ "hypot(x - 50, y) <= 30" }</code>{ " or " }<code>{ "x < 0 or y < 0" }</code>
                { ". For a global property, name vehicles, as in " }<code>{ "a.x - b.x <= 10" }</code>{ "." }
            </p>
            <h3>{ "Verdicts" }</h3>
            <ul id="verdicts" class="rows">{ for verdicts }</ul>
        </div>
    })
}
