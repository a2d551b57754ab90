//! A dialog over the page.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::parts::{icon_button, icons};
use crate::platform::browser::find;

#[derive(PartialEq, Properties)]
pub(crate) struct ModalProps {
    pub(crate) title: &'static str,
    pub(crate) onclose: Callback<Event>,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Modal(ModalProps { title, onclose, children }: &ModalProps) -> Html {
    use_effect_with((), |()| {
        if let Some(dialog) = find::<HtmlDialogElement>("dialog") {
            dialog.show_modal().ok();
        }
    });
    // Closing it, rather than removing it, gives the focus back to where it was.
    let close = Callback::from(|_| {
        if let Some(dialog) = find::<HtmlDialogElement>("dialog") {
            dialog.close();
        }
    });
    html! {
        <dialog aria-label={*title} {onclose}>
            <div class="heading"><h2>{ *title }</h2>{ icon_button("Close", icons::CLOSE, close) }</div>
            { children.clone() }
        </dialog>
    }
}
