//! One unsafe set or keep-in region: its constraints, and each drone's verdict on it.

use reachbox_agent::Side;
use yew::prelude::*;

use super::field::{Field, Input};
use super::verdict;
use crate::edits::Edits;
use crate::moment::Moment;
use crate::store::Store;
use crate::view::Selection;

pub(super) fn view(store: &Store, moment: Moment<'_>, name: &str) -> Option<Html> {
    let scenario = store.scenario();
    let (region, side) = scenario.region(name)?;

    let (title, label) = match side {
        Side::Inside => ("Unsafe set", "Unsafe where all of these hold, one to a line"),
        Side::Outside => ("Keep-in region", "All of these must hold, one to a line"),
    };

    let old = name.to_owned();
    let rename = store.on(move |store, (new, _): (String, bool)| {
        store.edit(|scenario| {
            scenario.region_mut(&old).into_iter().for_each(|r| r.name = new.clone())
        })?;
        store.change_view(|view| view.selection = Selection::Region(new));
        Ok(())
    });
    let own = name.to_owned();
    let constrain = store.on(move |store, (text, _): (String, bool)| {
        let lines =
            || text.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from);
        store.edit(|scenario| {
            scenario.region_mut(&own).into_iter().for_each(|r| r.when = lines().collect())
        })
    });
    let verdicts = moment.plan.members.iter().filter_map(|member| {
        let property = moment.plan.properties.iter().find(|property| property.name == name)?;
        let subject = moment.plan.subjects(member.id).find(|&own| own == property.subject())?;
        Some(verdict::row(store, moment, member, moment.outlook(member.id, subject)))
    });
    let models = moment.plan.members.iter().map(|member| &member.mission.model);
    let mut states = Vec::new();
    for name in models.flat_map(|model| model.state_names()) {
        states.extend(Some(name).filter(|name| !states.contains(name)));
    }
    let whole = Selection::Region(name.to_owned());
    Some(html! {
        <div key={format!("region {name}")}>
            <h2 class="title">{ title }</h2>
            <Field name="name" label="Name" input={Input::Line} value={name.to_owned()} commit={rename} />
            <Field name="when" {label} input={Input::Lines} value={region.when.join("\n")} commit={constrain} />
            for warning in moment.session.plan().warnings.iter().filter(|warning| warning.set == name) {
                <p class="warning">{ &warning.text }</p>
            }
            <div class="buttons">
                // Leaving the field is what applies it, and pressing this leaves the field.
                <button id="apply" class="primary">{ "Apply" }</button>
                <button id="remove" class="danger" onclick={store.on(move |store, _| store.remove(&whole))}>{ "Delete" }</button>
            </div>
            <p class="note">
                { "For every vehicle that has them, use " }<code>{ states.join(" ") }</code>{ ", as in " }<code>{ "x + y >= 20" }</code>
                { ". For a global property, name vehicles, as in " }<code>{ "a.x - b.x <= 10" }</code>{ "." }
            </p>
            <h3>{ "Verdicts" }</h3>
            <ul id="verdicts" class="rows">{ for verdicts }</ul>
        </div>
    })
}
