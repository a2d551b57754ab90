//! Sentences in which agents' names stand as coloured chips, so that "a" does not read as an article.

use reachbox_sim::words::{NAME_TAG, tag};
use yew::prelude::*;

use super::moment::Moment;

impl Moment<'_> {
    /// A sentence whose names are tagged.
    pub(crate) fn sentence(&self, tagged: &str) -> Html {
        let part = |(index, part): (usize, &str)| match index % 2 {
            0 => Html::from(part),
            _ => html! { <span class="chip" style={self.tint(part)}>{ part }</span> },
        };
        tagged.split(NAME_TAG).enumerate().map(part).collect()
    }

    /// A user's text, in which `{a}` is the agent of that name. Other braces stay as they are.
    pub(crate) fn prose(&self, text: &str) -> Html {
        let mut pieces = text.split('{');
        let mut tagged = pieces.next().unwrap_or_default().replace(NAME_TAG, "");
        for piece in pieces.map(|piece| piece.replace(NAME_TAG, "")) {
            tagged += &match piece.split_once('}') {
                Some((name, rest)) if self.member(name).is_some() => tag(name) + rest,
                _ => format!("{{{piece}"),
            };
        }
        self.sentence(&tagged)
    }

    /// The same, in which `**` sets off a word that is being explained.
    pub(crate) fn teaching(&self, text: &str) -> Html {
        // A number stays on one line with its unit.
        let text = ('0'..='9').fold(text.to_owned(), |text, digit| {
            text.replace(&format!("{digit} "), &format!("{digit}\u{a0}"))
        });
        let part = |(index, part): (usize, &str)| match index % 2 {
            0 => self.prose(part),
            _ => html! { <strong>{ self.prose(part) }</strong> },
        };
        text.split("**").enumerate().map(part).collect()
    }
}
