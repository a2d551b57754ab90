//! What is wrong with a file, and where.

use std::fmt;

use crate::File;
use crate::names::plain;

/// Why files cannot be imported. It displays the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

/// An [`Error`] that does not yet know its file.
#[derive(Debug)]
pub(crate) struct Fault {
    place: Place,
    cause: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// The file as a whole.
    File,
    /// Counted from 1.
    Line(usize),
    /// In JSON, such as `mission.items[2]`.
    Key(String),
}

impl Place {
    pub(crate) fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault { place: self.clone(), cause: cause.into() }
    }
}

impl Fault {
    pub(crate) fn of(self, file: &File) -> Error {
        let file = &file.name;
        let cause = plain(&self.cause, 400);
        Error(match self.place {
            Place::File => format!("{file}: {cause}"),
            Place::Line(line) => format!("{file}: line {line}: {cause}"),
            Place::Key(key) => format!("{file}: at `{key}`: {cause}"),
        })
    }
}

impl Error {
    pub(crate) fn no_files() -> Self {
        Self("there is no file to import".to_owned())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
