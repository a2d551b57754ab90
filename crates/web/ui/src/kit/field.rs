//! A labelled input. What it cannot accept stays in it, with the reason underneath.

use std::ops::RangeInclusive;

use yew::prelude::*;

use super::parts::{paragraph, value_of};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Input {
    Line,
    Lines,
    Prose,
    Number { unit: &'static str, slider: Option<Slider> },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slider {
    pub(crate) range: RangeInclusive<f64>,
    pub(crate) step: f64,
}

/// What the user has entered.
pub(crate) struct Entry {
    pub(crate) text: String,
    /// It goes on from the last entry, as a slider moves.
    pub(crate) goes_on: bool,
}

impl Entry {
    pub(crate) fn number(&self) -> Result<f64, String> {
        self.text.parse().map_err(|_| "This needs a number.".to_owned())
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct FieldProps {
    /// The key in a scenario file.
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) input: Input,
    pub(crate) value: AttrValue,
    /// What the label means, for a newcomer.
    #[prop_or_default]
    pub(crate) meaning: &'static str,
    pub(crate) commit: Callback<Entry, Result<(), String>>,
}

#[component]
pub(crate) fn Field(
    FieldProps { name, label, input, value, meaning, commit }: &FieldProps,
) -> Html {
    let draft = use_state(|| None::<AttrValue>);
    let error = use_state(|| None::<String>);
    use_effect_with(value.clone(), {
        let draft = draft.clone();
        let error = error.clone();
        move |_| {
            draft.set(None);
            error.set(None);
        }
    });
    let oninput = {
        let draft = draft.clone();
        let error = error.clone();
        move |event: InputEvent| {
            draft.set(Some(value_of(&event).into()));
            error.set(None);
        }
    };
    let submit = {
        let draft = draft.clone();
        let error = error.clone();
        let commit = commit.clone();
        Callback::from(move |entry| {
            let outcome = commit.emit(entry);
            if outcome.is_ok() {
                draft.set(None);
            }
            error.set(outcome.err());
        })
    };
    let onchange = submit.reform(|event: Event| Entry { text: value_of(&event), goes_on: false });
    let sliding = use_mut_ref(|| false);
    let onslide = submit.reform({
        let sliding = sliding.clone();
        move |event: InputEvent| {
            let goes_on = sliding.replace(true);
            Entry { text: value_of(&event), goes_on }
        }
    });

    let shown = draft.as_ref().unwrap_or(value).clone();
    let invalid = error.is_some().then_some("true");
    let control = match input {
        Input::Line => html! {
            <input name={*name} value={shown} aria-invalid={invalid} {oninput} onchange={&onchange} />
        },
        Input::Lines => html! {
            <textarea name={*name} rows="5" spellcheck="false" value={shown} aria-invalid={invalid}
                {oninput} onchange={&onchange} />
        },
        Input::Prose => {
            html! { <textarea class="prose" name={*name} rows="3" value={shown} {oninput} onchange={&onchange} /> }
        }
        Input::Number { unit, .. } => html! {
            <span class="amount">
                <input type="number" step="any" name={*name} value={shown} aria-invalid={invalid}
                    {oninput} onchange={&onchange} />
                <span class="unit">{ *unit }</span>
            </span>
        },
    };
    html! {
        <div class="field">
            <label><span>{ *label }</span>{ control }</label>
            if let Input::Number { slider: Some(Slider { range, step }), .. } = input {
                <input type="range" aria-label={*label} min={range.start().to_string()}
                    max={range.end().to_string()} step={step.to_string()} value={value}
                    oninput={onslide} onchange={move |_| *sliding.borrow_mut() = false} />
            }
            { (!meaning.is_empty()).then(|| paragraph("note", *meaning)) }
            if let Some(error) = &*error {
                <p class="error" role="alert">{ error }</p>
            }
        </div>
    }
}

/// A field for a number that any value suits.
pub(crate) fn plain_number(
    name: &'static str,
    label: &'static str,
    value: f64,
    set: Callback<f64>,
) -> Html {
    let commit = Callback::from(move |entry: Entry| entry.number().map(|number| set.emit(number)));
    let input = Input::Number { unit: "", slider: None };
    html! { <Field {name} {label} {input} value={value.to_string()} {commit} /> }
}
