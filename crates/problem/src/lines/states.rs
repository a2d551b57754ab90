//! Makes states of the variables that have equations. One of order n has n states.

use std::collections::BTreeSet;

use super::equation::Equation;
use super::spelling::{primed, unprimed};
use super::statements::Statements;
use crate::assemble::{MAX_ENTRIES, check_count};
use crate::draft::{Assignment, Draft, ParameterDraft, StateDraft, Value};
use crate::snippet::{Slip, Snippet};
use crate::words::variables;

/// The state whose rate an equation gives.
fn state_of(equation: &Equation) -> Snippet {
    let name = primed(&equation.variable, equation.order - 1);
    Snippet::standing_for(&name, equation.variable.origin(0))
}

/// The rates that one mode's equations give, or the general ones.
pub(super) fn rates(equations: &[Equation]) -> Result<Vec<Assignment>, Slip> {
    let mut rates: Vec<Assignment> = Vec::new();
    for equation in equations {
        let state = state_of(equation);
        if rates.iter().any(|rate| rate.state.text() == state.text()) {
            return Err(state.slip(format!("`{}` already has an equation", equation.variable)));
        }
        rates.push(Assignment { state, formula: equation.formula.clone() });
    }
    Ok(rates)
}

/// The first equation of each variable, in the order of the text.
fn first_equations(statements: &Statements) -> Result<Vec<&Equation>, Slip> {
    let laws = statements.modes.iter().map(|(_, laws)| laws).chain([&statements.general]);
    let mut all = Vec::from_iter(laws.flat_map(|laws| &laws.equations));
    all.sort_by_key(|equation| equation.variable.origin(0));
    let mut firsts: Vec<&Equation> = Vec::new();
    for equation in all {
        let variable = &equation.variable;
        match firsts.iter().find(|first| first.variable.text() == variable.text()) {
            Some(first) if first.order != equation.order => {
                let [earlier, later] = [first, equation].map(|each| primed(variable, each.order));
                let cause = format!(
                    "there is already an equation for `{earlier}`, so none may give `{later}`"
                );
                return Err(variable.slip(cause));
            }
            Some(_) => {}
            None => firsts.push(equation),
        }
        check_count("states", MAX_ENTRIES, firsts.iter().map(|first| first.variable.origin(0)))?;
    }
    Ok(firsts)
}

pub(super) fn states(statements: &Statements) -> Result<Vec<StateDraft>, Slip> {
    let firsts = first_equations(statements)?;
    let general = rates(&statements.general.equations)?;
    let mut states = Vec::new();
    for Equation { variable, order, .. } in firsts {
        for lower in 0..*order {
            let named = |order| Snippet::standing_for(&primed(variable, order), variable.origin(0));
            let name = named(lower);
            let given = general.iter().find(|rate| rate.state.text() == name.text());
            let rate = if lower + 1 < *order {
                Some(named(lower + 1))
            } else {
                given.map(|rate| rate.formula.clone())
            };
            states.push(StateDraft { initial: start_of(&name, statements)?, name, rate });
        }
    }
    let is_state = |name: &Snippet| states.iter().any(|state| state.name.text() == name.text());
    if let Some((name, _)) = statements.starts.iter().find(|(name, _)| !is_state(name)) {
        return Err(name
            .slip(format!("`{name}` has a start but no rate; add a line such as `{name}' = 0`")));
    }
    Ok(states)
}

fn start_of(name: &Snippet, statements: &Statements) -> Result<Value, Slip> {
    let mut starts = statements.starts.iter().filter(|(given, _)| given.text() == name.text());
    let Some((_, start)) = starts.next() else {
        let mut constants = statements.parameters.iter().map(|parameter| &parameter.name);
        return Err(match constants.find(|constant| constant.text() == name.text()) {
            Some(constant) => constant.slip(format!("`{name}` has a rate, so write its start as `{name}(0)`")),
            None => name.slip(format!(
                "`{name}` needs a start; add a line such as `{name}(0) = 0` or `{name}(0) in [0.9, 1.1]`"
            )),
        });
    };
    match starts.next() {
        Some((again, _)) => Err(again.slip(format!("`{name}` already has a start"))),
        None => Ok(start.clone()),
    }
}

/// Lets a formula name a derivative that is no state, where that has one equation in all modes.
pub(super) fn name_derivatives(draft: &mut Draft) -> Result<(), Slip> {
    let mut named: BTreeSet<_> = draft.states.iter().map(|state| state.name.to_string()).collect();
    let mut derivatives = Vec::new();
    for formula in draft.formulas() {
        for name in variables(formula).map(|word| formula.part(word)) {
            let (stem, order) = unprimed(&name);
            if order == 0 || named.contains(name.text()) {
                continue;
            }
            let lower = primed(stem, order - 1);
            let Some(state) = draft.states.iter().find(|state| *state.name == lower) else {
                return Err(name.slip(format!("no equation gives `{name}`")));
            };
            let varies =
                draft.modes.iter().flat_map(|mode| &mode.rates).any(|rate| *rate.state == lower);
            let Some(rate) = state.rate.clone().filter(|_| !varies) else {
                return Err(name.slip(format!(
                    "`{name}` differs from mode to mode, so write its formula here"
                )));
            };
            named.insert(name.to_string());
            derivatives.push(ParameterDraft { name, value: Value::Single(rate) });
        }
    }
    draft.parameters.extend(derivatives);
    Ok(())
}
