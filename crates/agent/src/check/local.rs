//! The paper's Algorithm 1: does the agent's own reach set miss an unsafe set?
//!
//! The set itself comes from face lifting, in the `reach` crate.

use reachbox_reach::{Step, Tube};

use super::{Now, Window};
use crate::{Exchange, ReachSet, Rule, Span, Verdict};

/// Checks each step of `tube`, which is finer than the slices of `set` that were cut from it.
pub(crate) fn check(
    now: Now,
    rule: &Rule,
    set: &ReachSet,
    tube: &Tube,
    exchange: Exchange,
) -> Verdict {
    if rule.holds_on(&[set.hull()]) {
        return now.conclude(&[set], None);
    }
    let window = |step: &Step<'_>| match exchange {
        // Rounding to a microsecond is undone by a microsecond's margin.
        Exchange::Tube => Window::of(
            set,
            Span::from_secs(step.start_s) - Span::MICROSECOND,
            Span::from_secs(step.end_s) + Span::MICROSECOND,
        ),
        // The paper proves the whole horizon or nothing.
        Exchange::Hull => Window::of(set, Span::ZERO, set.horizon()),
    };
    let conflict = tube
        .steps()
        .find(|step| !now.is_after(window(step)) && !rule.holds_on(&[step.bounds]))
        .map(|step| window(&step).earliest);
    now.conclude(&[set], conflict)
}
