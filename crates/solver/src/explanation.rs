//! Says in words why a model is not proved safe, and what else a reader should know.

use crate::coverage::Leak;
use crate::tube::Tube;
use crate::witness::{Ending, Search};
use crate::work::Stop;
use crate::{Automaton, Witness};

/// A time in six digits at most.
fn seconds(time_s: f64) -> String {
    let rounded: f64 = format!("{time_s:.5e}").parse().unwrap_or(time_s);
    match rounded {
        0.0 => "0 s".to_owned(),
        1e-4..1e9 => format!("{rounded} s"),
        _ => format!("{rounded:e} s"),
    }
}

/// A clause, unless the tube proves safety.
pub(crate) fn doubt(
    tube: &Tube,
    witness: Option<&Witness>,
    search: &Search,
    is_out_of_budget: bool,
) -> Option<String> {
    if let Some(Witness { entry, .. }) = witness {
        return Some(format!(
            "a trajectory is proved to enter the unsafe set, and is in it at {}",
            seconds(entry.at_s)
        ));
    }
    let contact = tube.contact_s.map(|contact_s| {
        let evidence = match (search.has_touched(), search.trials - search.abandoned) {
            (true, _) => ": a simulated trajectory reaches it, but could not be proved to enter it"
                .to_owned(),
            (false, 0) => String::new(),
            (false, 1) => ", though the one simulated trajectory misses it".to_owned(),
            (false, count) => format!(", though {count} simulated trajectories miss it"),
        };
        format!("the unsafe set cannot be ruled out from {}{evidence}", seconds(contact_s))
    });
    let stop = tube.stop.map(|stop| cause(stop, tube.reached_s(), search));
    let doubt = [contact, stop]
        .into_iter()
        .flatten()
        .reduce(|first, second| format!("{first}; and {second}"))?;
    let may_help = is_out_of_budget
        && matches!(tube.stop, None | Some(Stop::Unbounded | Stop::Undefined))
        && search.breakdown.is_none();
    Some(if may_help { format!("{doubt}; a larger budget may settle it") } else { doubt })
}

/// Bounds fail both where the system does and where they are merely loose. Simulation tells which.
fn cause(stop: Stop, reached_s: f64, search: &Search) -> String {
    let time = seconds(reached_s);
    let is_simulated = search.trials > search.abandoned;
    match (stop, search.breakdown) {
        (Stop::EndlessJumps, _) => {
            format!(
                "jumps seem to follow each other without end after {time}, as many come within a millionth of the horizon"
            )
        }
        (Stop::TooManyBranches, _) => {
            format!("the jumps lead to too many different sets after {time}")
        }
        (Stop::Vanished, _) => format!("no trajectory is left within `while` after {time}"),
        (_, Some((at_s, Ending::Escaped))) => {
            format!(
                "the tube ends after {time}, and a simulated trajectory grows beyond all bounds by {}",
                seconds(at_s)
            )
        }
        (_, Some((at_s, _))) => {
            format!(
                "the tube ends after {time}, and a rate becomes undefined on a simulated trajectory at {}",
                seconds(at_s)
            )
        }
        (Stop::BudgetSpent, None) => format!("the budget ran out after {time}"),
        (Stop::Unbounded, None) if is_simulated => {
            format!(
                "the bounds grow too wide to follow after {time}, though simulated trajectories stay finite"
            )
        }
        (Stop::Unbounded, None) => format!("the bounds grow too wide to follow after {time}"),
        (Stop::Undefined, None) => {
            format!("the bounds reach where a formula has no value or no slope after {time}")
        }
    }
}

pub(crate) fn warning(automaton: &Automaton, (leak, at_s): (Leak, f64)) -> String {
    let model = &automaton.model;
    let place = |mode: usize| match model.modes[mode].name.as_str() {
        "" => String::new(),
        name => format!(" of the mode “{name}”"),
    };
    let event = match leak {
        Leak::Start => {
            format!("A trajectory may start outside the `while`{}", place(model.initial_mode))
        }
        Leak::Landing { jump } => format!(
            "From {}, jump {} may land outside the `while`{}",
            seconds(at_s),
            jump + 1,
            place(model.jumps[jump].to)
        ),
        Leak::Edge { mode, atom } => format!(
            "From {}, a trajectory may reach the edge of `{}`{} with no jump to take",
            seconds(at_s),
            automaton.atoms[atom].text,
            place(mode).replacen("of", "in", 1)
        ),
    };
    format!(
        "{event}. Such a trajectory vanishes, and the verdict says nothing of what it would have done."
    )
}
