//! Running other programs, and saying what is going on.

use std::fmt::Display;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Prints a line of progress, aligned with cargo's.
pub fn status(verb: &str, subject: impl Display) {
    eprintln!("{verb:>12} {subject}");
}

/// Runs a command to its end. A failure is an error that quotes the command.
pub trait Run {
    /// Runs it with its output on the terminal.
    fn run(&mut self) -> Result<()>;

    /// Runs it quietly, and returns its standard output less the surrounding white space.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let line = command_line(self);
        status("Running", format_args!("`{line}`"));
        let exit = self.status().with_context(|| format!("could not start `{line}`"))?;
        ensure!(exit.success(), "`{line}` failed ({exit})");
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let line = command_line(self);
        let output = self.output().with_context(|| format!("could not start `{line}`"))?;
        ensure!(
            output.status.success(),
            "`{line}` failed ({}):\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr).trim_end()
        );
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn command_line(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_quotes_the_command_and_its_complaint() {
        let error = Command::new("rustc").arg("--bogus").read().unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with("`rustc --bogus` failed"), "{message}");
        assert!(message.contains("Unrecognized option"), "{message}");
    }
}
