//! Numbers with a decimal point or a decimal comma.

use std::borrow::Cow;

use crate::error::{Fault, Place};
use crate::names::quoted;

/// Reads a finite number, in which a comma is the decimal mark.
pub(super) fn number(text: &str, what: &str, place: &Place) -> Result<f64, Fault> {
    // Spreadsheets group digits with no-break spaces, and typeset the minus sign.
    let plain = text.trim().replace(['\u{a0}', '\u{202f}'], "").replace('−', "-").replace(',', ".");
    plain.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        place.fault(match text.trim() {
            "" => format!("{what} is missing"),
            _ => format!("{what} must be a plain number, not {}", quoted(text)),
        })
    })
}

/// The mark that separates thousands in a number, if it shows that, as `1,200.5` and `1.200.000` do.
pub(super) fn grouping_in(text: &str) -> Option<char> {
    let mark = text.chars().find(|letter| [',', '.'].contains(letter))?;
    (text.matches([',', '.']).count() > 1 && is_grouped(text, mark)).then_some(mark)
}

/// A number without the marks that separate its thousands.
pub(super) fn ungrouped(text: &str, mark: Option<char>) -> Cow<'_, str> {
    match mark {
        Some(mark) if is_grouped(text, mark) => text.replace(mark, "").into(),
        _ => text.into(),
    }
}

fn is_grouped(text: &str, mark: char) -> bool {
    let decimal = if mark == ',' { '.' } else { ',' };
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let Some((head, tail)) = whole.trim_start_matches(['-', '−', '+']).split_once(mark) else {
        return false;
    };
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&head.len())
        && !head.starts_with('0')
        && is_digits(head)
        && is_digits(fraction)
        && tail.split(mark).all(|group| group.len() == 3 && is_digits(group))
}

/// How a file's lengths use commas and points, either of which may separate thousands, as in `1,250`.
#[derive(Default)]
pub(super) struct Marks {
    comma: Mark,
    point: Mark,
}

#[derive(Default)]
struct Mark {
    /// The first length in which it may separate thousands.
    doubt: Option<(String, Place)>,
    /// Whether it can only be the decimal mark in some length.
    is_decimal: bool,
}

impl Marks {
    pub(super) fn add(&mut self, length: &str, place: &Place) {
        for (letter, mark) in [(',', &mut self.comma), ('.', &mut self.point)] {
            if may_group(length, letter) {
                mark.doubt.get_or_insert_with(|| (length.to_owned(), place.clone()));
            } else if length.contains(letter) {
                mark.is_decimal = true;
            }
        }
    }

    /// Refuses the lengths if they leave the meaning of a mark open.
    pub(super) fn check(self, separator: char) -> Result<(), Fault> {
        let Self { comma, point } = self;
        let doubt = if !comma.is_used() {
            None
        } else if !point.is_used() {
            // Semicolons are what spreadsheets write where the comma is decimal.
            comma.doubt.filter(|_| separator != ';' && !comma.is_decimal)
        } else if comma.is_decimal {
            point.doubt.or(comma.doubt)
        } else {
            comma.doubt
        };
        let Some((text, place)) = doubt else { return Ok(()) };
        let [whole, decimal] = ["", "."].map(|mark| text.replace([',', '.'], mark));
        Err(place.fault(format!(
            "`{text}` may be {whole} or {decimal}; use decimal points and no thousands separators"
        )))
    }
}

impl Mark {
    fn is_used(&self) -> bool {
        self.is_decimal || self.doubt.is_some()
    }
}

fn may_group(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '−', '+']).split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3
    })
}
