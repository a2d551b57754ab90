//! The paper's Algorithm 3: do several agents' reach sets, together, miss an unsafe set?

use reachbox_reach::Interval;

use super::{Now, Window};
use crate::reach_set::hull_of;
use crate::{LocalTime, Property, ReachSet, Verdict};

/// `sets` are those of the property's cast, in its order.
pub(crate) fn check(now: Now, property: &Property, sets: &[&ReachSet]) -> Verdict {
    let hulls: Vec<_> = sets.iter().flat_map(|set| set.hull()).collect();
    if property.holds_on(&hulls) {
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
        .find(|&moment| joint_box(sets, moment).is_some_and(|joint| !property.holds_on(&joint)));
    now.conclude(sets, conflict)
}

/// Every agent's states at a global time. `None` before some set began, which is in the past, or
/// after one has ended, which no verdict reaches.
fn joint_box(sets: &[&ReachSet], moment: LocalTime) -> Option<Vec<Interval>> {
    let mut joint = Vec::new();
    for set in sets {
        let slices = set.slices.iter();
        joint.extend(hull_of(slices.filter(|s| Window::of(set, s.from, s.to).contains(moment)))?);
    }
    Some(joint)
}
