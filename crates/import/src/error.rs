//! What is wrong with a file, and where.

use std::fmt;
use std::rc::Rc;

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
    /// An archive's entry, and the place in that.
    Entry(Rc<(Rc<str>, Place)>),
}

impl Place {
    /// This place in an archive's entry, unless it is in one already.
    pub(crate) fn within(&self, entry: impl Into<Rc<str>>) -> Self {
        match self {
            Self::Entry(_) => self.clone(),
            _ => Self::Entry(Rc::new((entry.into(), self.clone()))),
        }
    }

    /// What stands between a file's name and a cause.
    fn prefix(&self) -> String {
        match self {
            Self::File => String::new(),
            Self::Line(line) => format!("line {line}: "),
            Self::Key(key) => format!("at `{}`: ", plain(key, 400)),
            Self::Entry(entry) => format!("{}: {}", plain(&entry.0, 120), entry.1.prefix()),
        }
    }

    pub(crate) fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault { place: self.clone(), cause: cause.into() }
    }
}

impl Fault {
    pub(crate) fn of(self, file: &File) -> Error {
        Error(format!("{}: {}{}", file.name, self.place.prefix(), plain(&self.cause, 400)))
    }

    /// The same fault, in an archive's entry.
    pub(crate) fn within(self, entry: &str) -> Self {
        Self { place: self.place.within(entry), cause: self.cause }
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
