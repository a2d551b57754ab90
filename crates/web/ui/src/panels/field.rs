//! A labelled input. What it cannot accept stays in it, with the reason underneath.

use std::ops::RangeInclusive;
use std::rc::Rc;

use reachbox_scenario::Scenario;

use yew::prelude::*;

use super::parts::value_of;
use crate::document::Action;
use crate::store::Store;
use crate::view::View;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Input {
    Line,
    Lines,
    /// With its unit, and the range and step of its slider if it has one.
    Number(&'static str, Option<(RangeInclusive<f64>, f64)>),
}

#[derive(PartialEq, Properties)]
pub(super) struct FieldProps {
    /// The key in a scenario file.
    pub(super) name: &'static str,
    pub(super) label: &'static str,
    pub(super) input: Input,
    pub(super) value: AttrValue,
    /// Gets the text, and whether it goes on from the last as a slider moves.
    pub(super) commit: Callback<(String, bool), Result<(), String>>,
}

#[component]
pub(super) fn Field(FieldProps { name, label, input, value, commit }: &FieldProps) -> Html {
    let (draft, error) = (use_state(|| None::<AttrValue>), use_state(|| None::<String>));
    use_effect_with(value.clone(), {
        let (draft, error) = (draft.clone(), error.clone());
        move |_| {
            draft.set(None);
            error.set(None);
        }
    });
    let oninput = {
        let draft = draft.clone();
        move |event: InputEvent| draft.set(Some(value_of(&event).into()))
    };
    let submit = {
        let (draft, error, commit) = (draft.clone(), error.clone(), commit.clone());
        Callback::from(move |entry| {
            let outcome = commit.emit(entry);
            if outcome.is_ok() {
                draft.set(None);
            }
            error.set(outcome.err());
        })
    };
    let onchange = submit.reform(|event: Event| (value_of(&event), false));
    let sliding = use_mut_ref(|| false);
    let onslide = submit.reform({
        let sliding = sliding.clone();
        move |event: InputEvent| (value_of(&event), sliding.replace(true))
    });

    let (shown, invalid) =
        (draft.as_ref().unwrap_or(value).clone(), error.is_some().then_some("true"));
    let control = match input {
        Input::Line => html! {
            <input name={*name} value={shown} aria-invalid={invalid} {oninput} onchange={&onchange} />
        },
        Input::Lines => html! {
            <textarea name={*name} rows="5" spellcheck="false" value={shown} aria-invalid={invalid}
                {oninput} onchange={&onchange} />
        },
        Input::Number(unit, _) => html! {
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
            if let Input::Number(_, Some((range, step))) = input {
                <input type="range" aria-label={*label} min={range.start().to_string()}
                    max={range.end().to_string()} step={step.to_string()} value={value}
                    oninput={onslide} onchange={move |_| *sliding.borrow_mut() = false} />
            }
            if let Some(error) = &*error {
                <p class="error" role="alert">{ error }</p>
            }
        </div>
    }
}

/// One number of a scenario, as the page shows it.
pub(super) struct Number<T> {
    pub(super) name: &'static str,
    pub(super) label: &'static str,
    pub(super) unit: &'static str,
    pub(super) slider: Option<(RangeInclusive<f64>, f64)>,
    /// Where it is kept in a `T`. NaN stands for a number that is not set.
    pub(super) place: fn(&mut T) -> &mut f64,
    /// Brings other numbers into line with a new value.
    pub(super) then: fn(&mut T),
}

impl<T> Number<T> {
    pub(super) const fn new(
        name: &'static str,
        label: &'static str,
        unit: &'static str,
        place: fn(&mut T) -> &mut f64,
    ) -> Self {
        Self { name, label, unit, slider: None, place, then: |_| () }
    }

    pub(super) const fn then(self, then: fn(&mut T)) -> Self {
        Self { then, ..self }
    }

    pub(super) const fn sliding(self, range: RangeInclusive<f64>, step: f64) -> Self {
        Self { slider: Some((range, step)), ..self }
    }
}

/// A field for each of `numbers`. They show `shown`, and edit the `T` that `find` finds. A share is
/// shown in percent.
pub(super) fn numbers<T: 'static>(
    store: &Store,
    numbers: &'static [Number<T>],
    mut shown: T,
    find: impl Fn(&mut Scenario) -> Option<&mut T> + 'static,
) -> Html {
    let find = Rc::new(find);
    let field = |number: &'static Number<T>| {
        let (find, scale) = (find.clone(), if number.unit == "%" { 100.0 } else { 1.0 });
        // Rounding hides the noise that scaling adds, and adding zero turns -0 into 0.
        let value = (*(number.place)(&mut shown) * scale * 1e9).round() / 1e9 + 0.0;
        let commit = store.on(move |store, (text, goes_on): (String, bool)| {
            let typed: f64 = text.parse().or(Err("This needs a number."))?;
            store.edit_as(if goes_on { Action::Amend } else { Action::Edit }, |scenario| {
                if let Some(owner) = find(scenario) {
                    *(number.place)(owner) = typed / scale;
                    (number.then)(owner);
                }
            })
        });
        let Number { name, label, unit, .. } = *number;
        let input = Input::Number(unit, number.slider.clone());
        let value = if value.is_nan() { String::new() } else { value.to_string() };
        html! { <Field key={label} {name} {label} {input} {value} {commit} /> }
    };
    numbers.iter().map(field).collect()
}

/// A field for a number of the view, which is no part of the scenario.
pub(super) fn loose_number(
    store: &Store,
    name: &'static str,
    label: &'static str,
    value: f64,
    set: impl Fn(&mut View, f64) + 'static,
) -> Html {
    let commit = store.on(move |store, (text, _): (String, bool)| {
        let typed = text.parse().or(Err("This needs a number."))?;
        store.change_view(|view| set(view, typed));
        Ok(())
    });
    html! { <Field {name} {label} input={Input::Number("", None)} value={value.to_string()} {commit} /> }
}
