//! Reading input, writing output, and what to say when either fails.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use reachbox_scenario::{MAX_ARCHIVE_BYTES, decode_text};

/// Why a command did not finish.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// A file named on the command line cannot be used.
    #[error("{file}: {cause}")]
    File { file: String, cause: String },
    /// A run that had to be safe was not.
    #[error("the run failed. Violations: {violations}. False claims: {false_claims}")]
    Unsafe { violations: u64, false_claims: u64 },
    /// A run that had to be safe is not known to be.
    #[error("the run was not shown to be safe. {0}")]
    Unjudged(String),
    /// Waypoint files cannot be made into a scenario.
    #[error(transparent)]
    Import(#[from] reachbox_import::Error),
    /// Parts do not make one whole sweep.
    #[error(transparent)]
    Parts(#[from] reachbox_shards::Error),
    /// The sandbox cannot be served.
    #[error(transparent)]
    Serve(io::Error),
    /// A room's link cannot be read.
    #[error(transparent)]
    Link(#[from] reachbox_room::BadLink),
    /// A room cannot be joined, or has put this guest out.
    #[error("{0}")]
    Room(String),
    /// Standard output cannot be written.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Failure {
    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::File { file: path.display().to_string(), cause: cause.to_string() }
    }

    /// Tells the user, and gives the exit code.
    pub(crate) fn report(self) -> ExitCode {
        let code = match &self {
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Output(_) | Self::Unsafe { .. } | Self::Unjudged(_) | Self::Room(_) => 1,
            Self::File { .. }
            | Self::Import(_)
            | Self::Parts(_)
            | Self::Serve(_)
            | Self::Link(_) => 2,
        };
        complain(self);
        ExitCode::from(code)
    }
}

/// Reads a text file and parses it, blaming the file for any fault.
pub(crate) fn read<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, reachbox_scenario::Error>,
) -> Result<T, Failure> {
    let text = decode_text(&read_bytes(path)?);
    text.and_then(|text| parse(&text)).map_err(|error| Failure::file(path, error))
}

/// Reads a file, or just enough of it to show that it is too large.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_ARCHIVE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::file(path, error))?;
    Ok(bytes)
}

/// Writes a line to standard output. Unlike `println!`, it does not panic on a closed pipe.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    Ok(writeln!(io::stdout().lock(), "{text}")?)
}

/// Writes a line to standard error, unless that is closed.
pub(crate) fn complain(text: impl Display) {
    writeln!(io::stderr(), "reachbox: {text}").ok();
}

/// Writes a value to standard output as one line of JSON.
pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(value).map_err(io::Error::from)?)
}
