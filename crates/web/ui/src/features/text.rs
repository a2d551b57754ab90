//! The scenario as its file.

use std::rc::Rc;

use reachbox_scenario::Scenario;
use yew::prelude::*;

use crate::features::editing::{Editor, Version};
use crate::features::notices::Notices;
use crate::kit::handler::{Handler, Same};
use crate::kit::text_area::text_area;

/// A browser takes too long to lay out a text area with more than this in it.
const MAX_BYTES: usize = 200_000;

/// What has been typed is kept by the [`Editor`], with the scenario that it is for.
pub(crate) struct TextTab {
    editor: Rc<Editor>,
    notices: Rc<Notices>,
}

impl TextTab {
    pub(crate) fn new(editor: &Rc<Editor>, notices: &Rc<Notices>) -> Rc<Self> {
        Rc::new(Self { editor: editor.clone(), notices: notices.clone() })
    }

    fn apply(&self) {
        let Some(typed) = self.editor.document().typed().map(|typed| typed.text.clone()) else {
            return;
        };
        let version = Version::read(&typed, &self.editor.version().compiled);
        match version.and_then(|version| self.editor.revise(version)) {
            Ok(()) => self.editor.set_typed(None),
            Err(cause) => self.notices.tell(format!("The text was not applied: {cause}")),
        }
    }

    /// A notice of why the last text was not applied no longer holds.
    fn retype(&self, text: Option<Rc<str>>) {
        self.editor.set_typed(text);
        self.notices.dismiss();
    }
}

pub(crate) fn view(tab: &Rc<TextTab>) -> Html {
    let document = tab.editor.document();
    let typed = document.typed();
    if typed.is_none() && document.current.last_text().len() > MAX_BYTES {
        return html! {
            <p id="too-long" class="note">
                { "This file is too long to edit here. Save it, edit it in a text editor, and open it again." }
            </p>
        };
    }
    let text = typed.map_or_else(|| document.current.text(), |typed| typed.text.clone());
    let elsewhere = document.typed_elsewhere().map(|typed| {
        let target = typed.target.clone();
        let note = format!("What you typed for “{}” is kept, and not yet applied. ", target.scenario.name);
        let onclick = tab.editor.on(move |editor, _| editor.open(target.clone()));
        html! { <p class="note">{ note }<button id="typed-elsewhere" class="link" {onclick}>{ "Go back to it" }</button></p> }
    });
    let behind = typed.is_some_and(|typed| typed.is_behind).then(|| {
        html! { <p id="behind" class="warning">{ "The scenario has changed since you began to type. Apply takes those changes back." }</p> }
    });
    html! { <Text tab={Same(tab.clone())} {text} is_typed={typed.is_some()} notes={html! { <>{ behind }{ elsewhere }</> }} /> }
}

#[derive(PartialEq, Properties)]
struct TextProps {
    tab: Same<TextTab>,
    text: Rc<str>,
    is_typed: bool,
    notes: Html,
}

#[component]
fn Text(TextProps { tab, text, is_typed, notes }: &TextProps) -> Html {
    // A text area has no carriage returns, so the layer behind it must have none.
    let text = use_memo(text.clone(), |text| text.replace("\r\n", "\n"));
    let remarks = use_memo(text.clone(), |text| {
        let (scenario, compiled) =
            Scenario::parse_and_compile(text, &tab.editor.version().compiled)?;
        let warnings = compiled.warnings(&scenario).into_iter();
        Ok(warnings.map(|warning| warning.text).collect::<Vec<_>>())
    });
    let edit = tab.on(|tab, text: String| tab.retype(Some(text.into())));
    html! {
        <div class="figures" onkeydown={tab.on_submit(|tab| tab.apply())}>
            { text_area("text", "Scenario file", &text, remarks.as_deref(), edit) }
            <div class="beside narrow">
                <button id="apply-text" class="primary" disabled={!is_typed || remarks.is_err()}
                    onclick={tab.on(|tab, _| tab.apply())}>{ "Apply" }</button>
                <button id="discard-text" disabled={!is_typed} onclick={tab.on(|tab, _| tab.retype(None))}>{ "Discard" }</button>
                <p class="note">{ "Ctrl+Enter applies it in flight. Until then, the last good scenario runs on." }</p>
                { notes.clone() }
            </div>
        </div>
    }
}
