//! The Share dialog.

use std::rc::Rc;

use yew::prelude::*;

use super::state::{Format, Links, Sharing};
use crate::kit::copyable::Copyable;
use crate::kit::handler::{Handler, Same};
use crate::kit::modal::Modal;
use crate::platform::browser::bare_address;

pub(crate) fn view(sharing: &Rc<Sharing>) -> Option<Html> {
    let onclose = sharing.on(|sharing, _| sharing.shows_dialog.set(false));
    sharing.shows_dialog.get().then(|| {
        html! { <Modal title="Share and export" {onclose}><Share sharing={Same(sharing.clone())} /></Modal> }
    })
}

/// The link of an embedded page to the whole one.
pub(crate) fn way_out(sharing: &Rc<Sharing>) -> Html {
    // The address is made when it is reached for, and not on every redraw.
    let aim = sharing.on(|sharing, event: Event| {
        let link = sharing.links().map_or_else(|_| bare_address(), |links| links.page);
        event.target_unchecked_into::<web_sys::Element>().set_attribute("href", &link).ok();
    });
    html! {
        <a id="full" href="./" target="_blank" onpointerenter={aim.reform(PointerEvent::into)} onfocus={aim.reform(FocusEvent::into)}>
            { "Open in Reachbox" }
        </a>
    }
}

#[derive(PartialEq, Properties)]
struct ShareProps {
    sharing: Same<Sharing>,
}

#[component]
fn Share(ShareProps { sharing }: &ShareProps) -> Html {
    let copyable = |id, label, text| html! { <Copyable {id} {label} {text} /> };
    let save = |id: &'static str, label: &str, format| {
        html! { <button {id} onclick={sharing.on(move |sharing, _| sharing.save(format))}>{ label }</button> }
    };
    let links = match sharing.links() {
        Ok(Links { page, embedded, moment }) => html! {
            <>
                { copyable("link", "A link that carries the whole scenario", page) }
                { copyable("moment-link", "The same, paused at this moment", moment) }
                { copyable("embed", "For slides and course pages", format!(r#"<iframe src="{embedded}" width="960" height="540" title="Reachbox"></iframe>"#)) }
            </>
        },
        Err(cause) => {
            html! { <p class="error" role="alert">{ format!("There is no link: {cause}.") }</p> }
        }
    };
    let since_s = sharing.playback.session().history().since().secs();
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
            if sharing.editor.version().autosave.borrow().is_some() {
                <div class="buttons">
                    <button id="forget" class="danger" onclick={sharing.autosaver.on(|autosaver, _| autosaver.delete())}>
                        { "Delete this scenario’s autosave" }
                    </button>
                </div>
            }
        </>
    }
}
