//! A text with a button that copies it.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::platform::browser::{find, window};

#[derive(PartialEq, Properties)]
pub(crate) struct CopyableProps {
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    pub(crate) text: String,
}

#[component]
pub(crate) fn Copyable(&CopyableProps { id, label, ref text }: &CopyableProps) -> Html {
    // What was copied, and what came of it.
    let copied = use_state(|| None::<(String, &str)>);
    let status = copied.as_ref().filter(|(copied, _)| copied == text).map(|&(_, status)| status);
    let wanted = text.clone();
    let onclick = move |_| {
        let copied = copied.clone();
        let text = wanted.clone();
        if let Some(field) = find::<HtmlInputElement>(&format!("#{id}")) {
            field.select();
        }
        spawn_local(async move {
            let is_copied = copy(&text).await;
            let status =
                if is_copied { "Copied." } else { "It is selected: press Ctrl+C to copy it." };
            copied.set(Some((text, status)));
        });
    };
    html! {
        <div class="copyable">
            <label>
                { label }{ " " }<span id={format!("copied-{id}")} class="note" role="status">{ status }</span>
                <input {id} readonly=true value={text.clone()} />
            </label>
            <button id={format!("copy-{id}")} {onclick}>{ "Copy" }</button>
        </div>
    }
}

/// There is no clipboard on a page served without TLS, and the user may refuse it.
async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
