//! The paper's Algorithm 3: do several agents' reach sets, together, miss an unsafe set?

use reachbox_reach::Interval;

use super::{Now, Window};
use crate::reach_set::hull_of;
use crate::{LocalTime, ReachSet, Rule, Verdict};

/// `sets` are those of the property's cast, in its order.
pub(crate) fn check(now: Now, rule: &Rule, sets: &[&ReachSet]) -> Verdict {
    let hulls: Vec<_> = sets.iter().map(|set| set.hull()).collect();
    if rule.holds_on(&hulls) {
        return now.conclude(sets, None);
    }
    // The joint box grows only when some slice may begin, so those moments and now are enough.
    let mut moments: Vec<_> = sets
        .iter()
        .flat_map(|set| set.slices.iter().map(|slice| Window::of(set, slice.from, slice.to)))
        .map(|window| window.earliest.max(now.earliest()))
        .collect();
    moments.sort_unstable();
    moments.dedup();
    let conflict = moments
        .into_iter()
        .find(|&moment| joint_box(sets, moment).is_some_and(|joint| !rule.holds_on(&joint)));
    now.conclude(sets, conflict)
}

/// Every agent's states at a global time. `None` before some set began, which is in the past, or
/// after one has ended, which no verdict reaches.
fn joint_box(sets: &[&ReachSet], moment: LocalTime) -> Option<Vec<Vec<Interval>>> {
    let box_of = |set: &&ReachSet| {
        hull_of(set.slices.iter().filter(|s| Window::of(set, s.from, s.to).contains(moment)))
    };
    sets.iter().map(box_of).collect()
}
