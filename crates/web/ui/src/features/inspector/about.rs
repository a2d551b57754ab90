//! A scenario's title and description, and what its verdicts take on trust.

use std::rc::Rc;

use yew::prelude::*;

use crate::features::editing::Editor;
use crate::kit::field::{Entry, Field, Input};
use crate::kit::handler::Handler;

pub(super) fn title(editor: &Rc<Editor>) -> Html {
    let scenario = editor.scenario();
    let rename =
        editor.on(|editor, Entry { text, .. }| editor.edit(|scenario| scenario.name = text));
    let describe =
        editor.on(|editor, Entry { text, .. }| editor.edit(|scenario| scenario.description = text));
    html! {
        <>
            <Field name="title" label="Title" input={Input::Line} value={scenario.name.clone()} commit={rename} />
            <Field name="about" label="Description" input={Input::Prose} value={scenario.description.clone()} commit={describe} />
        </>
    }
}

pub(super) fn premises() -> Html {
    html! {
        <>
            <p>{ "When a drone says “safe”, it is so, provided that:" }</p>
            <ul class="premises">
                <li>{ "its model of how drones move is right;" }</li>
                <li>{ "sensor errors are within their bounds;" }</li>
                <li>{ "each clock is within its declared δ of true time;" }</li>
                <li>{ "each drone keeps its limits, and its inputs are as assumed." }</li>
            </ul>
            <p>{ "“Uncertain” means only that there is no proof. Each line above is a premise: something that a proof takes on trust. Break one on purpose, and “safe” can be wrong. That is a false claim, and the referee, who sees where the drones truly are, catches it." }</p>
        </>
    }
}
