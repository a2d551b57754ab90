//! What is valid in a model, but so surely not what its author meant that a verdict on it misleads.

use reachbox_solver::{Mode, Model};

use crate::draft::Notation;
use crate::emptiness::{Cover, Reading, Space};
use crate::scope::Scope;
use crate::wording::jump_name;

pub(crate) fn of(model: &Model, scope: &Scope, notation: Notation) -> Vec<String> {
    let space = Space::new(model, scope);
    let invariant = |mode: &Mode| space.cover(&mode.invariant, Reading::Closed);
    let invariants = Vec::from_iter(model.modes.iter().map(invariant));
    let mut warnings = Vec::new();
    warnings.extend(of_unsafe_set(&space, "The unsafe set", &model.unsafe_set, &invariants));
    for (mode, invariant) in model.modes.iter().zip(invariants.chunks(1)) {
        let subject = format!("The unsafe set of the mode “{}”", mode.name);
        warnings.extend(of_unsafe_set(&space, &subject, &mode.unsafe_set, invariant));
    }
    for (index, jump) in model.jumps.iter().enumerate() {
        let guard = space.cover(&jump.guard, Reading::Closed);
        let why = if guard.is_empty() {
            "its `when` never holds"
        } else if guard.and(&invariants[jump.from]).is_empty() {
            "its `when` holds only where `while` does not"
        } else {
            continue;
        };
        warnings.push(format!("The {} can never be taken, as {why}.", jump_name(model, index)));
    }
    for mode in unreached_modes(model) {
        warnings
            .push(format!("The mode “{}” is never entered, as no jumps lead to it.", mode.name));
    }
    let has_no_invariants = model.modes.iter().all(|mode| mode.invariant.is_empty());
    if notation == Notation::Lines && has_no_invariants && !model.jumps.is_empty() {
        warnings.push(
            "A jump may be taken when its condition holds, but need not be. To force it, say where \
             the system can stay, as in `while x >= 0`."
                .to_owned(),
        );
    }
    warnings
}

/// `invariants` are those of the modes in which the set counts.
fn of_unsafe_set(
    space: &Space,
    subject: &str,
    conditions: &[String],
    invariants: &[Cover],
) -> Option<String> {
    if conditions.is_empty() {
        return None;
    }
    let set = space.cover(conditions, Reading::AsWritten);
    let fact = if set.is_empty() {
        "is empty, as no state meets all its constraints at once, so “safe” says nothing. If you \
         mean either of them, join them with `or`"
    } else if space.cover(conditions, Reading::Negated).is_empty() {
        "is everything, as its constraints always hold, so nothing can be safe"
    } else if invariants.iter().all(|invariant| set.clone().and(invariant).is_empty()) {
        "lies where `while` does not hold, so the system cannot be in it, and “safe” says nothing"
    } else {
        return None;
    };
    Some(format!("{subject} {fact}."))
}

fn unreached_modes(model: &Model) -> impl Iterator<Item = &Mode> {
    let mut is_reached = vec![false; model.modes.len()];
    is_reached[model.initial_mode] = true;
    while let Some(jump) =
        model.jumps.iter().find(|jump| is_reached[jump.from] && !is_reached[jump.to])
    {
        is_reached[jump.to] = true;
    }
    model.modes.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached).map(|(mode, _)| mode)
}
