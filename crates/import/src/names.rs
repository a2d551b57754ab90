//! Makes text from a file fit to be a name, or part of a message.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

/// Leaves room, within a scenario's limit, for a number that tells two names apart.
const MAX_NAME_CHARS: usize = 70;

/// One line of at most `most` characters, none of them a control character.
pub(crate) fn plain(text: &str, most: usize) -> String {
    let is_blank = |letter: char| letter.is_whitespace() || letter.is_control();
    let words = text.split(is_blank).filter(|word| !word.is_empty());
    let mut letters = words.flat_map(|word| [" ", word]).flat_map(str::chars).skip(1);
    let mut line: String = letters.by_ref().take(most).collect();
    if letters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}

/// Text from a file, as a message shows it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", plain(text, 40))
}

/// What two spellings of one name share, whatever their case and their form in Unicode.
pub(crate) fn folded(name: &str) -> String {
    name.to_lowercase().nfd().collect()
}

/// The first of the candidates that is not blank, as a name.
pub(crate) fn name<const N: usize>(candidates: [&str; N]) -> String {
    let mut names = candidates.into_iter().map(|text| plain(text, MAX_NAME_CHARS));
    names.find(|name| !name.is_empty()).unwrap_or_else(|| "unnamed".to_owned())
}

/// The names given out so far, each with the number of times that it was asked for.
#[derive(Default)]
pub(crate) struct Names(BTreeMap<String, usize>);

impl Names {
    /// `wanted`, with a number after it if it is taken.
    pub(crate) fn unique(&mut self, wanted: &str) -> String {
        loop {
            let count = self.0.entry(wanted.to_owned()).or_default();
            *count += 1;
            if *count == 1 {
                return wanted.to_owned();
            }
            let numbered = format!("{wanted} {count}");
            if !self.0.contains_key(&numbered) {
                self.0.insert(numbered.clone(), 1);
                return numbered;
            }
        }
    }
}
