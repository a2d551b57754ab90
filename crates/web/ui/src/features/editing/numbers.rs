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
    /// Its key, with dots between tables. The last part names its field.
    pub(super) key: &'static str,
    pub(super) label: &'static str,
    unit: &'static str,
    meaning: &'static str,
    pub(super) slider: Option<Slider>,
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
        key: &'static str,
        label: &'static str,
        unit: &'static str,
        place: fn(&mut T) -> &mut f64,
    ) -> Self {
        Self::at(key, label, unit, Place::Always(place))
    }

    pub(crate) const fn optional(
        key: &'static str,
        label: &'static str,
        unit: &'static str,
        place: fn(&mut T) -> &mut Option<f64>,
    ) -> Self {
        Self::at(key, label, unit, Place::Optional(place))
    }

    const fn at(
        key: &'static str,
        label: &'static str,
        unit: &'static str,
        place: Place<T>,
    ) -> Self {
        Self { key, label, unit, meaning: "", slider: None, place, then: |_| () }
    }

    pub(super) const fn then(self, then: fn(&mut T)) -> Self {
        Self { then, ..self }
    }

    pub(super) const fn meaning(self, meaning: &'static str) -> Self {
        Self { meaning, ..self }
    }

    pub(super) const fn sliding(self, range: RangeInclusive<f64>, step: f64) -> Self {
        Self { slider: Some(Slider { range, step }), ..self }
    }

    /// What a value in the file is multiplied by, to be shown. A share is shown in percent.
    pub(super) fn scale(&self) -> f64 {
        if self.unit == "%" { 100.0 } else { 1.0 }
    }
}

/// A field for each of `numbers`. They show `shown`, and edit each `T` that `find` finds.
pub(crate) fn numbers<T: 'static>(
    editor: &Rc<Editor>,
    numbers: Vec<Number<T>>,
    mut shown: T,
    find: impl Fn(&mut Scenario) -> Vec<&mut T> + 'static,
) -> Html {
    let find = Rc::new(find);
    let field = |number: Number<T>| {
        let scale = number.scale();
        let Number { key, label, unit, meaning, slider, place, then } = number;
        let name = key.rsplit('.').next().unwrap_or(key);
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
                for owner in find(scenario) {
                    match place {
                        Place::Always(place) => *place(owner) = typed.unwrap_or_default(),
                        Place::Optional(place) => *place(owner) = typed,
                    }
                    then(owner);
                }
            })
        });
        let input = Input::Number { unit, slider };
        html! { <Field key={label} {name} {label} {input} {value} {meaning} {commit} /> }
    };
    numbers.into_iter().map(field).collect()
}
