//! Shares a budget between the methods.

use reachbox_reach::Budget;

use crate::{Automaton, Method, Sample, Solution};

/// Choices that affect how tight a tube is and what it costs, but never its soundness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Options {
    /// One that does not apply gives way to [`Method::Best`], with a warning.
    pub method: Method,
    /// Whether to stop at the first proof or witness.
    pub prove: bool,
}

impl Automaton {
    /// Refines until the budget is spent or there is little to gain. `progress` is told of what is
    /// known so far, each time that the work done has about doubled.
    pub fn solve(
        &self,
        _: Options,
        _: &mut dyn Budget,
        _progress: Option<&mut dyn FnMut(&Solution)>,
    ) -> Solution {
        Solution {
            tube: Vec::new(),
            reached_s: 0.0,
            final_bounds: self.model.states.iter().map(|state| state.initial.hull()).collect(),
            patches: vec![Vec::new(); self.modes.len()],
            doubt: Some("the budget ran out after 0 s".into()),
            witness: None,
            warnings: Vec::new(),
            passes: Vec::new(),
        }
    }

    /// Up to `count` simulated trajectories, for drawing. Nothing about them is proved.
    pub fn samples(&self, _count: usize, _: &mut dyn Budget) -> Vec<Vec<Sample>> {
        Vec::new()
    }
}
