//! Sharing, and help.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{HtmlDialogElement, HtmlInputElement};
use yew::prelude::*;

use super::parts::{icon_button, icons};
use crate::browser::{find, window};
use crate::export::{self, Format};
use crate::shortcuts::SHORTCUTS;
use crate::store::Store;
use crate::view::Dialog;

pub(crate) fn view(store: &Store) -> Option<Html> {
    let (title, contents) = match store.view().dialog? {
        Dialog::Share => ("Share and export", html! { <Share store={store.clone()} /> }),
        Dialog::Help => ("Help", help()),
    };
    Some(
        html! { <Modal {title} onclose={store.on_view(|view| view.dialog = None)}>{ contents }</Modal> },
    )
}

#[derive(PartialEq, Properties)]
struct ModalProps {
    title: &'static str,
    onclose: Callback<Event>,
    children: Html,
}

#[component]
fn Modal(ModalProps { title, onclose, children }: &ModalProps) -> Html {
    let dialog = || find::<HtmlDialogElement>("dialog");
    use_effect_with((), move |()| drop(dialog().map(|dialog| dialog.show_modal())));
    // Closing it, rather than removing it, gives the focus back to where it was.
    let close = Callback::from(move |_| dialog().into_iter().for_each(|dialog| dialog.close()));
    html! {
        <dialog aria-label={*title} {onclose}>
            <div class="heading"><h2>{ *title }</h2>{ icon_button("Close", icons::CLOSE, close) }</div>
            { children.clone() }
        </dialog>
    }
}

#[derive(PartialEq, Properties)]
struct ShareProps {
    store: Store,
}

#[component]
fn Share(ShareProps { store }: &ShareProps) -> Html {
    let status = use_state(|| "");
    let copyable = |id: &'static str, label: &'static str, text: String| {
        let (status, copied) = (status.clone(), text.clone());
        let onclick = move |_| {
            let (status, text) = (status.clone(), copied.clone());
            find::<HtmlInputElement>(&format!("#{id}")).inspect(|field| field.select());
            spawn_local(async move {
                status.set(if copy(&text).await {
                    "Copied."
                } else {
                    "It is selected: press Ctrl+C to copy it."
                });
            });
        };
        html! {
            <div class="copyable">
                <label>{ label }<input {id} readonly=true value={text} /></label>
                <button id={format!("copy-{id}")} {onclick}>{ "Copy" }</button>
            </div>
        }
    };
    let save = |id: &'static str, label: &str, format| {
        html! { <button {id} onclick={store.on(move |store, _| export::save(store, format))}>{ label }</button> }
    };
    let links = match export::links(store) {
        Ok([link, embed]) => html! {
            <>
                { copyable("link", "A link that carries the whole scenario", link) }
                { copyable("embed", "For slides and course pages", format!(r#"<iframe src="{embed}" width="960" height="540" title="Reachbox"></iframe>"#)) }
                <p id="copied" class="note" role="status">{ *status }</p>
            </>
        },
        Err(cause) => {
            html! { <p class="error" role="alert">{ format!("There is no link: {cause}.") }</p> }
        }
    };
    let since_s = store.session().history().since().secs();
    html! {
        <>
            { links }
            <div class="buttons">
                { save("export-png", "Map as PNG", Format::Picture) }
                { save("export-jsonl", "Trace as JSON Lines", Format::JsonLines) }
                { save("export-csv", "Trace as CSV", Format::Csv) }
            </div>
            <p class="note">
                { format!("A trace covers the past that is kept, now from {since_s:.0} s on. For a whole run, use ") }
                <code>{ "reachbox run --trace" }</code>{ "." }
            </p>
            if store.document().current.autosave.borrow().is_some() {
                <div class="buttons">
                    <button id="forget" class="danger" onclick={store.on(|store, _| store.forget_autosave())}>
                        { "Delete this scenario’s autosave" }
                    </button>
                </div>
            }
        </>
    }
}

/// There is no clipboard on a page served without TLS, and the user may refuse it.
async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

fn help() -> Html {
    const ON_THE_MAP: [(&str, &str); 4] = [
        ("Arrows", "On the map: pan. On a point: move it"),
        ("+ −", "On the map: zoom"),
        ("Enter", "On the map: use the tool at its centre"),
        ("Delete", "On the map: delete what is selected"),
    ];
    let anywhere = SHORTCUTS.iter().map(|shortcut| (shortcut.keys[0], shortcut.does));
    html! {
        <>
            <p>
                { "Each drone works out everywhere it could be in the next moments, and sends that to the others. " }
                { "From those sets alone, on a clock that may be wrong, it proves for how long it is safe. " }
                { "A referee who sees the truth checks every proof." }
            </p>
            <p>{ "To fly your own mission, open or drop its waypoints: CSV, GPX, QGroundControl or StarL files." }</p>
            <dl id="shortcuts">
                for (keys, does) in anywhere.chain(ON_THE_MAP) {
                    <dt><kbd>{ keys }</kbd></dt><dd>{ does }</dd>
                }
            </dl>
        </>
    }
}
