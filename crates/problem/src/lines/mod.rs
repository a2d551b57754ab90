//! Reads a problem that is written line by line, as on a blackboard.

mod condition;
mod cutting;
mod equation;
mod formula;
mod jump;
mod layout;
mod spelling;
mod statements;
mod states;
mod value;

use std::collections::BTreeSet;

use crate::draft::{Draft, ModeDraft, Notation, Value};
use crate::snippet::{Slip, Snippet};
use condition::union;
pub(crate) use spelling::{as_written, is_derivative};
use statements::Statements;

/// The horizon of a problem that gives none, so that there is a tube from its first two lines.
const DEFAULT_HORIZON: &str = "10";

pub(crate) fn read(text: &str) -> Result<Draft, Slip> {
    let statements = Statements::read(&layout::lines(text)?)?;
    let states = states::states(&statements)?;
    if states.is_empty() {
        let cause = "a problem needs at least one equation, such as `x' = -x`".to_owned();
        return Err(Slip { offset: 0, cause });
    }
    let mut draft = Draft::new(Notation::Lines, Snippet::standing_for(DEFAULT_HORIZON, 0));
    match statements.horizon {
        Some(horizon) => draft.horizon = horizon,
        None => draft.warnings.push(format!(
            "No horizon is given, so it is {DEFAULT_HORIZON} s. For another, add a line such as `until 5`."
        )),
    }
    for (name, laws) in statements.modes {
        let rates = states::rates(&laws.equations)?;
        let unsafe_set = union(laws.unsafe_sets)?;
        draft.modes.push(ModeDraft { name, rates, invariant: laws.invariant, unsafe_set });
    }
    draft.states = states;
    draft.parameters = statements.parameters;
    draft.inputs = statements.inputs;
    draft.initial_mode = statements.initial_mode;
    draft.jumps = statements.jumps;
    draft.invariant = statements.general.invariant;
    draft.unsafe_set = union(statements.general.unsafe_sets)?;
    join_first_values(&mut draft);
    finish_formulas(&mut draft)?;
    states::name_derivatives(&mut draft)?;
    Ok(draft)
}

/// A plain `u(t) = 0` looks like a constant, but starts a schedule if another line goes on with one.
fn join_first_values(draft: &mut Draft) {
    for input in &mut draft.inputs {
        let first = draft.parameters.iter().position(|parameter| {
            parameter.name.text() == input.name.text()
                && matches!(parameter.value, Value::Single(_))
        });
        if let Some(first) = first.map(|index| draft.parameters.remove(index)) {
            input.schedule.push((Snippet::standing_for("0", first.name.origin(0)), first.value));
        }
    }
}

fn finish_formulas(draft: &mut Draft) -> Result<(), Slip> {
    let states = draft.states.iter().map(|state| &state.name);
    let parameters = draft.parameters.iter().map(|parameter| &parameter.name);
    let inputs = draft.inputs.iter().map(|input| &input.name);
    let names = BTreeSet::from_iter(states.chain(parameters).chain(inputs).map(Snippet::to_string));
    for text in draft.formulas_mut() {
        *text = formula::plain(text, &names)?;
    }
    Ok(())
}

fn mode_name(text: &Snippet) -> Result<Snippet, Slip> {
    let is_part_of_name = |letter: char| letter.is_alphanumeric() || "_- ".contains(letter);
    if text.is_empty() || !text.chars().all(is_part_of_name) {
        return Err(text.slip("expected the name of a mode, such as `on`"));
    }
    Ok(text.clone())
}
