//! Tells what a submission holds: a scenario, links to scenarios, or neither.

use std::path::Path;

use reachbox_scenario::{Scenario, check_size, decode_text};

use super::folders::Submission;
use super::links::{self, Link};
use crate::io::{self, Failure};

/// What gets one row of the table.
pub(super) enum Answer {
    /// The text of a scenario file.
    File(String),
    /// A link, and its line if it is in a file.
    Link { link: Link, line: Option<usize> },
    /// Why there is no scenario, in a sentence.
    Fault(String),
}

impl Answer {
    /// Its scenario file, or why it has none.
    pub(super) fn text(&self) -> Result<String, String> {
        match self {
            Self::File(text) => Ok(text.clone()),
            Self::Link { link, .. } => {
                link.text().map_err(|error| format!("The link cannot be opened: {error}."))
            }
            Self::Fault(fault) => Err(fault.clone()),
        }
    }

    pub(super) fn line(&self) -> Option<usize> {
        match self {
            Self::Link { line, .. } => *line,
            Self::File(_) | Self::Fault(_) => None,
        }
    }
}

/// At least one.
pub(super) fn of(submission: &Submission) -> Vec<Answer> {
    let Submission { path, fault } = submission;
    if let Some(fault) = fault {
        return vec![Answer::Fault(fault.clone())];
    }
    if !path.exists()
        && let Some(link) = links::in_line(&path.to_string_lossy()).pop()
    {
        return vec![Answer::Link { link, line: None }];
    }
    in_file(path)
        .unwrap_or_else(|cause| vec![Answer::Fault(format!("The file cannot be read: {cause}."))])
}

fn in_file(path: &Path) -> Result<Vec<Answer>, String> {
    let bytes = io::read_bytes(path).map_err(|failure| match failure {
        Failure::File { cause, .. } => cause,
        other => other.to_string(),
    })?;
    check_size(bytes.len()).map_err(|error| error.to_string())?;
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(
            "it is a zip archive or an office document; unpack it, or save it as text".to_owned()
        );
    }
    let text = match decode_text(&bytes) {
        // A scenario's comments may well hold the link that it came from.
        Ok(text) if has_agents(&text) => return Ok(vec![Answer::File(text)]),
        other => other,
    };
    // A link is ASCII, so it can be found in any code page, and in a binary `.webloc`.
    let links =
        links_in(&text.clone().unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned()));
    if !links.is_empty() {
        return Ok(links);
    }
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    match text {
        Ok(text) if text.trim().is_empty() => Err("it is empty".to_owned()),
        Ok(text) if is_toml && !text.contains('\0') => Ok(vec![Answer::File(text)]),
        Err(error) if !bytes.contains(&0) => Err(error.to_string()),
        _ => Err("it holds no scenario and no link to one".to_owned()),
    }
}

/// Whether it is meant as a scenario, valid or not.
fn has_agents(text: &str) -> bool {
    let is_heading = |line: &str| line.trim_start().to_ascii_lowercase().starts_with("[[agents]]");
    text.lines().any(is_heading)
        || Scenario::parse_unvalidated(text).is_ok_and(|scenario| !scenario.agents.is_empty())
}

fn links_in(text: &str) -> Vec<Answer> {
    let mut answers = Vec::new();
    for (index, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let links = links::in_line(line).into_iter();
        answers.extend(links.map(|link| Answer::Link { link, line: Some(index + 1) }));
    }
    answers
}
