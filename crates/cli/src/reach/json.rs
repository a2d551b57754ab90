//! An answer, for programs to read.

use reachbox_reach::Interval;
use reachbox_solver::{TimedBox, Truth, Witness};
use serde::{Serialize, Serializer};

use super::Answer;

/// Neighbouring boxes are merged down to this many for output, unless that would lose the proof.
const PRINTED_BOXES: usize = 256;

#[derive(Serialize)]
pub(super) struct Json<'a> {
    reached_s: f64,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<WitnessJson<'a>>,
    elapsed_ms: f64,
    boxes: Vec<BoxJson<'a>>,
    r#final: Named<'a, Interval>,
}

#[derive(Serialize)]
struct BoxJson<'a> {
    t: [f64; 2],
    bounds: Named<'a, Interval>,
}

#[derive(Serialize)]
struct WitnessJson<'a> {
    t: f64,
    initial: Named<'a, f64>,
    state: Named<'a, f64>,
    parameters: Named<'a, f64>,
    inputs: Named<'a, Vec<StageJson>>,
    jumps: Vec<JumpJson<'a>>,
    #[serde(skip_serializing_if = "str::is_empty")]
    mode: &'a str,
}

#[derive(Serialize)]
struct StageJson {
    from_s: f64,
    value: f64,
}

#[derive(Serialize)]
struct JumpJson<'a> {
    t: f64,
    index: usize,
    #[serde(skip_serializing_if = "str::is_empty")]
    from: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    to: &'a str,
}

/// A map from names to values, in the file's order.
struct Named<'a, T>(Vec<(&'a String, T)>);

impl<'a, T> Named<'a, T> {
    fn new(
        names: impl IntoIterator<Item = &'a String>,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        Self(names.into_iter().zip(values).collect())
    }
}

impl<T: Serialize> Serialize for Named<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

pub(super) fn of(answer: &Answer) -> Json<'_> {
    let Answer { problem, solution, elapsed_ms } = answer;
    let groups = solution.tube.chunks(solution.tube.len().div_ceil(PRINTED_BOXES).max(1));
    let boxes = groups.flat_map(|group| merged(answer, group)).map(|timed| BoxJson {
        t: [timed.start_s, timed.end_s],
        bounds: Named::new(&problem.states, timed.bounds),
    });
    Json {
        reached_s: solution.reached_s,
        verdict: if solution.doubt.is_none() { "safe" } else { "uncertain" },
        reason: solution.doubt.as_deref(),
        warnings: answer.warnings().collect(),
        witness: solution.witness.as_ref().map(|witness| of_witness(answer, witness)),
        elapsed_ms: *elapsed_ms,
        boxes: boxes.collect(),
        r#final: Named::new(&problem.states, solution.final_bounds.iter().copied()),
    }
}

/// One box for a run of boxes; or those themselves, where merging them would lose a proof of safety.
fn merged(answer: &Answer, run: &[TimedBox]) -> Vec<TimedBox> {
    let mut hull = run[0].clone();
    for timed in run {
        hull.end_s = timed.end_s;
        for (range, &bounds) in hull.bounds.iter_mut().zip(&timed.bounds) {
            *range = range.hull(bounds);
        }
    }
    let automaton = &answer.problem.automaton;
    let misses = |timed: &TimedBox, mode| {
        let time_s = Interval::new(timed.start_s, timed.end_s);
        automaton.is_unsafe(mode, time_s, &timed.bounds) == Truth::No
    };
    let loses_proof = |mode| !misses(&hull, mode) && run.iter().any(|timed| misses(timed, mode));
    let is_safe = answer.solution.doubt.is_none();
    if is_safe && (0..automaton.model().modes.len()).any(loses_proof) {
        run.to_vec()
    } else {
        vec![hull]
    }
}

fn of_witness<'a>(answer: &'a Answer, witness: &Witness) -> WitnessJson<'a> {
    let states = &answer.problem.states;
    let model = answer.problem.model();
    let parameters = model.parameters.iter().map(|parameter| &parameter.name);
    let stages = |values: &Vec<(f64, f64)>| {
        values.iter().map(|&(from_s, value)| StageJson { from_s, value }).collect()
    };
    let jump = |&(t, index): &(f64, usize)| JumpJson {
        t,
        index,
        from: &model.modes[model.jumps[index].from].name,
        to: &model.modes[model.jumps[index].to].name,
    };
    WitnessJson {
        t: witness.entry.at_s,
        initial: Named::new(states, witness.initial.iter().copied()),
        state: Named::new(states, witness.entry.state.iter().copied()),
        parameters: Named::new(parameters, witness.parameters.iter().copied()),
        inputs: Named::new(
            model.inputs.iter().map(|input| &input.name),
            witness.inputs.iter().map(stages),
        ),
        jumps: witness.jumps.iter().map(jump).collect(),
        mode: &model.modes[witness.entry.mode].name,
    }
}
