//! A solution in sentences, for the command and the page alike.

use reachbox_reach::Interval;
use reachbox_solver::{Model, Solution, Witness};

use crate::ReachProblem;
use crate::digits::rounded;

/// A longer list of an input's values, or of jumps, is cut short.
const MOST_LISTED: usize = 8;

/// The verdict, as one sentence that starts with `Safe`, `Unsafe` or `Uncertain`.
pub fn verdict(problem: &ReachProblem, solution: &Solution) -> String {
    let horizon_s = rounded(problem.model().horizon_s);
    match (&solution.witness, &solution.doubt) {
        (Some(witness), _) => {
            let at_s = rounded(witness.entry.at_s);
            format!("Unsafe: a trajectory is proved to be in the unsafe set at {at_s} s.")
        }
        (None, Some(doubt)) => format!("Uncertain: {doubt}."),
        (None, None) if problem.automaton.has_unsafe_set() => {
            format!("Safe: the unsafe set is missed for {horizon_s} s.")
        }
        (None, None) => format!("Safe: bounded for {horizon_s} s, with no unsafe set."),
    }
}

/// The story of a witness, as clauses that follow “It”.
pub fn witness(problem: &ReachProblem, witness: &Witness) -> Vec<String> {
    let model = problem.model();
    let states = |values: &[f64]| equations(problem.states.iter().zip(values));
    let mut story = vec![format!("starts at {}", states(&witness.initial))];

    let parameters = model.parameters.iter().zip(&witness.parameters);
    let unknown = parameters.filter(|(parameter, _)| !parameter.range.is_single());
    let chosen = equations(unknown.map(|(parameter, value)| (&parameter.name, value)));
    if !chosen.is_empty() {
        story.push(format!("has {chosen}"));
    }
    for (input, values) in model.inputs.iter().zip(&witness.inputs) {
        let stages = values.iter().map(|&(from_s, value)| match values.len() {
            1 => format!("{} throughout", rounded(value)),
            _ => format!("{} from {} s", rounded(value), rounded(from_s)),
        });
        story.push(format!("has {} = {}", input.name, listed(stages)));
    }
    if !witness.jumps.is_empty() {
        let jumps = witness.jumps.iter();
        let jumps = jumps
            .map(|&(at_s, jump)| format!("the {} at {} s", jump_name(model, jump), rounded(at_s)));
        story.push(format!("takes {}", listed(jumps)));
    }
    let entry = &witness.entry;
    let mode = match model.modes.len() {
        1 => String::new(),
        _ => format!(", in the mode “{}”", model.modes[entry.mode].name),
    };
    story.push(format!("is at {} after {} s{mode}", states(&entry.state), rounded(entry.at_s)));
    story
}

/// Each state's range over the whole tube.
pub fn overall_bounds(solution: &Solution) -> Vec<Interval> {
    let mut overall = solution.final_bounds.clone();
    for timed in &solution.tube {
        for (range, &bounds) in overall.iter_mut().zip(&timed.bounds) {
            *range = range.hull(bounds);
        }
    }
    overall
}

/// What to call a jump, after “the”.
pub(crate) fn jump_name(model: &Model, index: usize) -> String {
    let jump = &model.jumps[index];
    if model.modes.len() > 1 {
        format!("jump from “{}” to “{}”", model.modes[jump.from].name, model.modes[jump.to].name)
    } else if model.jumps.len() > 1 {
        format!("jump number {}", index + 1)
    } else {
        "jump".to_owned()
    }
}

fn equations<'a>(pairs: impl Iterator<Item = (&'a String, &'a f64)>) -> String {
    Vec::from_iter(pairs.map(|(name, &value)| format!("{name} = {}", rounded(value)))).join(", ")
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let left_out = items.len().saturating_sub(MOST_LISTED);
    let shown = Vec::from_iter(items.take(MOST_LISTED)).join(", then ");
    if left_out == 0 { shown } else { format!("{shown}, and {left_out} more") }
}
