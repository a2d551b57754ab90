//! Small pieces that many panels use.

use reachbox_live::Tone;
use yew::prelude::*;

/// Line drawings on a 20 by 20 grid.
pub(crate) mod icons {
    pub(crate) const PLAY: &str = "M6 4l10 6-10 6z";
    pub(crate) const PAUSE: &str = "M7 4v12M13 4v12";
    pub(crate) const STEP: &str = "M4 5l8 5-8 5zM15 5v10";
    pub(crate) const RESET: &str = "M4.5 7A6 6 0 1 1 4 11M4 3v4h4";
    pub(crate) const PLUS: &str = "M10 4v12M4 10h12";
    pub(crate) const MINUS: &str = "M4 10h12";
    pub(crate) const FIT: &str = "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4";
    pub(crate) const UNDO: &str = "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9";
    pub(crate) const REDO: &str = "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3";
    pub(crate) const CLOSE: &str = "M5 5l10 10M15 5L5 15";
}

pub(crate) fn icon(path: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={path} /></svg> }
}

pub(crate) fn icon_button(label: &str, path: &'static str, onclick: Callback<MouseEvent>) -> Html {
    let label = AttrValue::from(label.to_owned());
    html! { <button class="square" aria-label={&label} title={&label} {onclick}>{ icon(path) }</button> }
}

pub(crate) fn tone_class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "plain",
        Tone::Safe => "safe",
        Tone::Uncertain => "uncertain",
        Tone::Violated => "violated",
    }
}

/// The same signs as on the map.
pub(crate) fn badge(tone: Tone) -> Html {
    let (shape, sign) = match tone {
        Tone::Plain => ("M10 7a3 3 0 1 0 .01 0z", ""),
        Tone::Safe => ("M10 2a8 8 0 1 0 .01 0z", "M6.3 10.3L9 13l4.8-5.8"),
        Tone::Uncertain => {
            ("M10 0l10 10-10 10L0 10z", "M7.8 8a2.2 2.2 0 1 1 3.3 1.9Q10 10.5 10 11.5M10 14.3v.1")
        }
        Tone::Violated => ("M10 1l10 17H0z", "M10 7.5v4.5M10 15v.1"),
    };
    html! {
        <svg class={classes!("badge", tone_class(tone))} viewBox="0 0 20 20" aria-hidden="true">
            <path d={shape} /><path class="sign" d={sign} />
        </svg>
    }
}

/// A section that is folded away until wanted.
pub(crate) fn fold(title: &str, contents: Html) -> Html {
    html! { <details key={title}><summary>{ title }</summary>{ contents }</details> }
}

/// `1 violation`, `2 violations`.
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) fn checkbox(
    name: &'static str,
    label: &str,
    checked: bool,
    onchange: Callback<Event>,
) -> Html {
    html! { <label class="inline"><input type="checkbox" {name} {checked} {onchange} />{ label }</label> }
}

/// One entry of a chart's legend. `class` draws its sample.
pub(crate) fn key(class: &'static str, label: &str) -> Html {
    html! { <li><i {class} />{ label }</li> }
}

/// The value of the input, text area or list that an event came from.
pub(crate) fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<web_sys::HtmlInputElement>().value()
}

pub(crate) fn button(
    id: &'static str,
    class: &'static str,
    label: &str,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! { <button {id} {class} {onclick}>{ label }</button> }
}

pub(crate) fn paragraph(class: &'static str, contents: impl Into<Html>) -> Html {
    html! { <p {class}>{ contents.into() }</p> }
}

/// A bar that is filled to a share of its length.
pub(crate) fn meter(share: f64) -> Html {
    html! { <i class="meter" style={format!("--share: {:.0}%", 100.0 * share)} /> }
}
