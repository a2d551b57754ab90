//! A text area that underlines a fault where it is.

use reachbox_scenario::{Error, Place};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::parts::value_of;
use crate::platform::browser::find;

/// The text lies twice, one over the other: unseen in the back, where it sets the size and carries
/// the underline, and in the text area in front. `remarks` are the text's warnings, or its fault.
pub(crate) fn text_area(
    id: &'static str,
    label: &'static str,
    text: &str,
    remarks: Result<&[String], &Error>,
    edit: Callback<String>,
) -> Html {
    let fault = remarks.err();
    let marked = fault.and_then(Error::place).map(|place| word_at(text, place));
    let (before, word, after) = match marked.clone() {
        Some(range) => (&text[..range.start], &text[range.clone()], &text[range.end..]),
        None => (text, "", ""),
    };
    let caret = before.encode_utf16().count() as u32;
    let go_there = move |_| {
        if let Some(area) = find::<HtmlTextAreaElement>(&format!("#{id}")) {
            area.set_selection_range(caret, caret).and_then(|()| area.focus()).ok();
        }
        if let Some(mark) = find::<web_sys::Element>(".editor mark") {
            mark.scroll_into_view_with_bool(false);
        }
    };
    html! {
        <div class="editor">
            <div class="paper">
                <div class="layers">
                    <pre aria-hidden="true">{ before }{ marked.map(|_| html! { <mark>{ word }</mark> }) }{ after }{ "\n" }</pre>
                    <textarea {id} aria-label={label} aria-invalid={fault.map(|_| "true")} spellcheck="false" autocapitalize="off"
                        value={text.to_owned()} oninput={edit.reform(|event: InputEvent| value_of(&event))} />
                </div>
            </div>
            <p class="fault" role="status">
                if let Some(fault) = fault {
                    <button class="link error" onclick={go_there}>{ fault.to_string() }</button>
                }
                for warning in remarks.unwrap_or_default() {
                    <span class="warning">{ format!("Warning: {warning}") }</span>
                }
            </p>
        </div>
    }
}

/// The bytes of the word, or else the one character, at a place.
fn word_at(text: &str, Place { line, column }: Place) -> std::ops::Range<usize> {
    let line_start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let start =
        line_start + text[line_start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>();
    let rest = text[start..].lines().next().unwrap_or_default();
    let word = rest
        .find(|letter: char| !letter.is_alphanumeric() && !"_.-".contains(letter))
        .unwrap_or(rest.len());
    start..start + word.max(rest.chars().next().map_or(0, char::len_utf8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_word_at_a_place_is_found_past_wide_characters_and_at_the_very_end() {
        let text = "é = 1\nθθ + max_sped = [";
        let word = |line, column| &text[word_at(text, Place { line, column })];
        assert_eq!([word(2, 6), word(2, 4), word(1, 6), word(2, 18)], ["max_sped", "+", "", ""]);
    }
}
