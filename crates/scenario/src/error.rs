//! What is wrong with a file, and where.

use std::fmt;

use reachbox_reach::likely_meant;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A fault in a file: its cause, and its place where that is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    path: Path,
    /// For a fault inside a string, its byte offset in that string.
    offset: Option<usize>,
    place: Option<Place>,
}

/// A place in a text. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// The keys that lead from the top of a TOML document to one value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path(Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Segment {
    Key(String),
    Index(usize),
}

impl Path {
    pub(crate) fn root(key: &str) -> Self {
        Self::default().key(key)
    }

    pub(crate) fn key(&self, key: &str) -> Self {
        self.then(Segment::Key(key.to_owned()))
    }

    pub(crate) fn index(&self, index: usize) -> Self {
        self.then(Segment::Index(index))
    }

    fn then(&self, segment: Segment) -> Self {
        Self(self.0.iter().cloned().chain([segment]).collect())
    }

    /// The value at this path or, where a key was left out, the table that lacks it.
    pub(crate) fn find<'a, 'i>(
        &self,
        document: &'a DeValue<'i>,
    ) -> Option<&'a Spanned<DeValue<'i>>> {
        let mut found = None;
        for segment in &self.0 {
            let parent = found.map_or(document, Spanned::get_ref);
            let child = match segment {
                Segment::Key(key) => parent.get(key.as_str()).or_else(|| {
                    let mut entries = parent.as_table()?.iter();
                    Some(entries.find(|(typed, _)| typed.get_ref().eq_ignore_ascii_case(key))?.1)
                }),
                Segment::Index(index) => parent.get(*index),
            };
            let Some(child) = child else { break };
            found = Some(child);
        }
        found
    }

    /// Blames the value at this path. [`Error::locate`] finds its line.
    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        Error { path: self.clone(), ..Error::new(cause) }
    }
}

impl Error {
    /// A fault that has no place yet.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), path: Path::default(), offset: None, place: None }
    }

    /// Narrows the blame to one byte of the string at the path.
    pub(crate) fn at_offset(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// Blames the byte at `offset` of the whole `text`.
    pub fn placed(self, text: &str, offset: usize) -> Self {
        let before = text.char_indices().take_while(|&(index, _)| index < offset);
        let place = before.fold(Place { line: 1, column: 1 }, |place, (_, letter)| match letter {
            '\n' => Place { line: place.line + 1, column: 1 },
            _ => Place { column: place.column + 1, ..place },
        });
        Self { place: Some(place), ..self }
    }

    /// Finds the path in `text`.
    pub(crate) fn locate(self, text: &str) -> Self {
        let Ok(document) = DeTable::parse(text) else { return self };
        let document = DeValue::Table(document.into_inner());
        let Some(value) = self.path.find(&document) else { return self };
        // Escapes shift offsets, so point inside a string only where it is written as it reads.
        let inside = self.offset.and_then(|offset| {
            let written = text.get(value.span().start + 1..value.span().end)?;
            written.starts_with(value.get_ref().as_str()?).then_some(offset + 1)
        });
        self.placed(text, value.span().start + inside.unwrap_or(0))
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Where the fault is, if it came from a text.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    /// For a fault inside a constraint or expression, its byte offset there.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { line, column }) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// A sentence to append that names what was likely meant, or nothing if none of `known` was.
pub(crate) fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    likely_meant(typed, known).map_or_else(String::new, |name| format!(". Did you mean `{name}`?"))
}

/// A sentence to append that names what was likely meant, or else a clause that lists a few of `known`.
pub fn hint(typed: &str, known: &[&str]) -> String {
    const MOST_LISTED: usize = 20;
    let suggestion = suggestion(typed, known.iter().copied());
    if !suggestion.is_empty() {
        return suggestion;
    }
    let listed = known[..known.len().min(MOST_LISTED)].join("`, `");
    let rest = if known.len() > MOST_LISTED { ", …" } else { "" };
    format!(", expected one of `{listed}`{rest}")
}
