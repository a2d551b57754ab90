//! A reach problem, from its text.

use reachbox_scenario::Error;
use reachbox_scenario::reading::parse_toml;
use reachbox_solver::{Automaton, Model};

use crate::assemble::assemble;
use crate::{Slider, lines, toml_file};

/// A reach problem, checked and compiled.
#[derive(Clone, Debug)]
pub struct ReachProblem {
    /// What solves it.
    pub automaton: Automaton,
    /// The states' names as they are written, in the order of every box.
    pub states: Vec<String>,
    /// What is valid, but unlikely to be meant, in sentences.
    pub warnings: Vec<String>,
    /// The numbers in the text that give parameters their values.
    pub sliders: Vec<Slider>,
}

impl ReachProblem {
    /// Reads a problem in TOML or in lines, whichever the text is.
    pub fn parse(text: &str) -> Result<Self, Error> {
        if toml_file::is_toml(text) {
            let draft = toml_file::read(&parse_toml(text)?, text);
            let problem = draft.and_then(|draft| assemble(&draft, text));
            return problem.map_err(|slip| Error::new(slip.cause).placed(text, slip.offset));
        }
        let problem = lines::read(text).and_then(|draft| assemble(&draft, text));
        problem.map_err(|slip| Error::new(lines::as_written(&slip.cause)).placed(text, slip.offset))
    }

    /// What the text says.
    pub fn model(&self) -> &Model {
        self.automaton.model()
    }
}
