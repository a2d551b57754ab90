//! Numbers with a decimal point or a decimal comma.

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

/// Refuses a file's lengths if a mark in them may separate thousands, as in `1,250`.
pub(super) fn check_marks<'a>(
    lengths: impl Iterator<Item = (&'a str, &'a Place)> + Clone,
    separator: char,
) -> Result<(), Fault> {
    let with = |mark: char| lengths.clone().filter(move |(text, _)| text.contains(mark));
    let doubt = |mark| with(mark).find(|(text, _)| may_group(text, mark));
    let is_decimal = |mark| with(mark).any(|(text, _)| !may_group(text, mark));
    let doubtful = if with(',').next().is_none() {
        None
    } else if with('.').next().is_some() {
        doubt('.').filter(|_| is_decimal(',')).or(doubt(',')).or(doubt('.'))
    } else {
        // Semicolons are what spreadsheets write where the comma is decimal.
        doubt(',').filter(|_| separator != ';' && !is_decimal(','))
    };
    doubtful.map_or(Ok(()), |(text, place)| {
        let [whole, decimal] = ["", "."].map(|mark| text.replace([',', '.'], mark));
        Err(place.fault(format!(
            "`{text}` may be {whole} or {decimal}; use decimal points and no thousands separators"
        )))
    })
}

fn may_group(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '−', '+']).split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3
    })
}
