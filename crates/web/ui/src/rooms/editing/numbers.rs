//! Fields for the numbers of a scenario.

use std::ops::RangeInclusive;
use std::rc::Rc;

use reachbox_scenario::Scenario;
use yew::prelude::*;

use super::document::Action;
use super::editor::Editor;
use crate::kit::field::{Entry, Field, Input, Slider};
use crate::kit::handler::Handler;

/// One number of a scenario, as the page shows it.
pub(crate) struct Number<T> {
    name: &'static str,
    label: &'static str,
    unit: &'static str,
    slider: Option<Slider>,
    place: Place<T>,
    /// Brings other numbers into line with a new value.
    then: fn(&mut T),
}

/// Where a number is kept in a `T`.
enum Place<T> {
    Always(fn(&mut T) -> &mut f64),
    /// An empty field stands for none.
    Optional(fn(&mut T) -> &mut Option<f64>),
}

impl<T> Number<T> {
    pub(crate) const fn new(
        name: &'static str,
        label: &'static str,
        unit: &'static str,
        place: fn(&mut T) -> &mut f64,
    ) -> Self {
        Self { name, label, unit, slider: None, place: Place::Always(place), then: |_| () }
    }

    pub(crate) const fn optional(
        name: &'static str,
        label: &'static str,
        unit: &'static str,
        place: fn(&mut T) -> &mut Option<f64>,
    ) -> Self {
        Self { name, label, unit, slider: None, place: Place::Optional(place), then: |_| () }
    }

    pub(crate) const fn then(self, then: fn(&mut T)) -> Self {
        Self { then, ..self }
    }

    pub(crate) const fn sliding(self, range: RangeInclusive<f64>, step: f64) -> Self {
        Self { slider: Some(Slider { range, step }), ..self }
    }
}

/// A field for each of `numbers`. They show `shown`, and edit the `T` that `find` finds. A share is
/// shown in percent.
pub(crate) fn numbers<T: 'static>(
    editor: &Rc<Editor>,
    numbers: impl IntoIterator<Item = Number<T>>,
    mut shown: T,
    find: impl Fn(&mut Scenario) -> Option<&mut T> + 'static,
) -> Html {
    let find = Rc::new(find);
    let field = |number: Number<T>| {
        let Number { name, label, unit, slider, place, then } = number;
        let scale = if unit == "%" { 100.0 } else { 1.0 };
        let value = match place {
            Place::Always(place) => Some(*place(&mut shown)),
            Place::Optional(place) => *place(&mut shown),
        };
        // Rounding hides the noise that scaling adds, and adding zero turns -0 into 0.
        let value = value
            .map(|value| ((value * scale * 1e9).round() / 1e9 + 0.0).to_string())
            .unwrap_or_default();
        let find = find.clone();
        let commit = editor.on(move |editor, entry: Entry| {
            let is_cleared = entry.text.is_empty() && matches!(place, Place::Optional(_));
            let typed = if is_cleared { None } else { Some(entry.number()? / scale) };
            editor.edit_as(if entry.goes_on { Action::Amend } else { Action::Edit }, |scenario| {
                if let Some(owner) = find(scenario) {
                    match place {
                        Place::Always(place) => *place(owner) = typed.unwrap_or_default(),
                        Place::Optional(place) => *place(owner) = typed,
                    }
                    then(owner);
                }
            })
        });
        let input = Input::Number { unit, slider };
        html! { <Field key={label} {name} {label} {input} {value} {commit} /> }
    };
    numbers.into_iter().map(field).collect()
}
