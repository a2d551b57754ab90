//! A solution from the worker, in words and pictures.

use reachbox_problem::digits::{outward, rounded};
use reachbox_problem::plot::{Axis, Plot, View};
use reachbox_problem::{ReachProblem, wording};
use reachbox_solver::{Sample, Solution};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = "
export type Summary = {
  kind: 'safe' | 'unsafe' | 'uncertain', verdict: string, witness: string[], warnings: string[],
  states: string[], axes: number[], reached: string, bounds: [string, string][],
};
";

#[derive(Serialize)]
struct Summary<'a> {
    kind: &'static str,
    verdict: String,
    witness: Vec<String>,
    warnings: Vec<&'a String>,
    states: &'a [String],
    /// The states that are best to plot: one against time, then two against each other.
    axes: Vec<usize>,
    reached: String,
    /// Each state's range at the end, and over the whole tube.
    bounds: Vec<(String, String)>,
}

/// A problem, and what is known of it so far.
#[wasm_bindgen]
pub struct Answer {
    problem: ReachProblem,
    solution: Solution,
    samples: Vec<Vec<Sample>>,
}

#[wasm_bindgen]
impl Answer {
    /// `bytes` are what [`solve`](crate::solve) told of this text.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, bytes: &[u8]) -> Result<Self, JsError> {
        let (solution, samples) =
            postcard::from_bytes(bytes).or(Err(JsError::new("an answer made no sense")))?;
        Ok(Self { problem: ReachProblem::parse(text)?, solution, samples })
    }

    /// All that is said in words.
    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> JsValue {
        let Self { problem, solution, .. } = self;
        let axes = View::defaults(problem).into_iter().flat_map(|view| [view.across, view.up]);
        let state = |axis| if let Axis::State(state) = axis { Some(state) } else { None };
        let bounds = solution.final_bounds.iter().zip(wording::overall_bounds(solution));
        crate::to_js(&Summary {
            kind: match (&solution.witness, &solution.doubt) {
                (Some(_), _) => "unsafe",
                (None, Some(_)) => "uncertain",
                (None, None) => "safe",
            },
            verdict: wording::verdict(problem, solution),
            witness: solution
                .witness
                .iter()
                .flat_map(|found| wording::witness(problem, found))
                .collect(),
            warnings: problem.warnings.iter().chain(&solution.warnings).collect(),
            states: &problem.states,
            axes: axes.filter_map(state).collect(),
            reached: rounded(solution.reached_s),
            bounds: bounds.map(|(&at_end, overall)| (outward(at_end), outward(overall))).collect(),
        })
    }

    /// One plot, as SVG. Each axis is a state's index, or −1 for time.
    pub fn panel(&self, across: i32, up: i32, width: u32, height: u32) -> String {
        self.plot().panel(self.view(across, up), width, height)
    }

    /// A file of SVG, with a plot for each pair of `axes`.
    pub fn figure(&self, axes: &[i32]) -> String {
        let views = axes.as_chunks().0.iter().map(|&[across, up]| self.view(across, up));
        self.plot().figure(&Vec::from_iter(views))
    }
}

impl Answer {
    fn plot(&self) -> Plot<'_> {
        Plot { problem: &self.problem, solution: &self.solution, samples: &self.samples }
    }

    fn view(&self, across: i32, up: i32) -> View {
        let axis = |index: i32| {
            let state =
                usize::try_from(index).ok().filter(|&state| state < self.problem.states.len());
            state.map_or(Axis::Time, Axis::State)
        };
        View { across: axis(across), up: axis(up) }
    }
}
