//! One answer's mark, as a row of CSV.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use reachbox_sim::Goal;
use reachbox_sim::csv::text;

pub(super) const HEADER: &str = "file,passed,reason,goals_met,goals,line";
/// A reason may quote what a student typed, which can be of any length.
const MAX_REASON_CHARS: usize = 2_000;

pub(super) struct Row<'a> {
    pub(super) file: &'a Path,
    /// For a link in a file, where it is.
    pub(super) line: Option<usize>,
    /// Or else why the answer was not flown.
    pub(super) goals: Result<Vec<Goal>, String>,
}

impl Row<'_> {
    /// Why it fails. `None` if it passes.
    fn reason(&self) -> Option<String> {
        let goals = match &self.goals {
            Ok(goals) => goals,
            Err(refusal) => return Some(refusal.clone()),
        };
        let missed = goals.iter().filter(|goal| !goal.is_met);
        let sentences = missed.map(|goal| format!("Missed “{}”: {}.", goal.title, goal.outcome));
        sentences.reduce(|all, next| format!("{all} {next}"))
    }
}

impl Display for Row<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let reason = self.reason();
        let passed = reason.is_none();
        let reason = reason.map(|reason| text(&one_line(&reason))).unwrap_or_default();
        write!(f, "{},{passed},{reason},", text(&self.file.to_string_lossy()))?;
        match &self.goals {
            Ok(goals) => {
                let met = goals.iter().filter(|goal| goal.is_met).count();
                write!(f, "{met},{},", goals.len())?;
            }
            Err(_) => f.write_str(",,")?,
        }
        self.line.map_or(Ok(()), |line| write!(f, "{line}"))
    }
}

fn one_line(reason: &str) -> String {
    let letters = reason.chars().take(MAX_REASON_CHARS);
    letters.map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}
