//! The paper's Algorithm 2: do two agents keep the safe distance?

use reachbox_reach::Interval;

use super::{Now, Window};

use crate::{Doubt, Gap, LocalTime, ReachSet, Span, Verdict, X, Y};

/// The verdict, and how close the sets come while it lasts.
pub(crate) fn check(
    now: Now,
    safe_distance: f64,
    own: &ReachSet,
    peer: &ReachSet,
) -> (Verdict, Option<Gap>) {
    let gaps = simultaneous_gaps(now, own, peer);
    let too_close = gaps.iter().filter(|(_, gap)| gap.distance <= safe_distance);
    let verdict = now.conclude(&[own, peer], too_close.map(|&(from, _)| from).min());

    let end = match verdict {
        Verdict::Safe { until, .. } => until,
        Verdict::Uncertain(Doubt::Conflict) => now.reading + Span::MICROSECOND,
        Verdict::Uncertain(_) => return (verdict, None),
    };
    let closest = gaps
        .into_iter()
        .filter(|&(from, _)| now.least_reading_at(from) < end)
        .map(|(_, gap)| gap)
        .min_by(|a, b| a.distance.total_cmp(&b.distance));
    (verdict, closest)
}

/// Each pair of slices that may apply at one moment still to come, with the earliest such moment.
fn simultaneous_gaps(now: Now, own: &ReachSet, peer: &ReachSet) -> Vec<(LocalTime, Gap)> {
    let mut gaps = Vec::with_capacity(3 * own.slices.len());
    for (i, mine) in own.slices.iter().enumerate() {
        let my_window = Window::of(own, mine.from, mine.to);
        for (j, theirs) in peer.slices.iter().enumerate() {
            if let Some(shared) = my_window.shared_with(Window::of(peer, theirs.from, theirs.to))
                && !now.is_after(shared)
            {
                let distance = least_distance(&mine.bounds, &theirs.bounds);
                gaps.push((shared.earliest, Gap { distance, slices: [i, j] }));
            }
        }
    }
    gaps
}

/// A lower bound on the distance between any point of one box and any point of the other.
/// It is never NaN.
pub(crate) fn least_distance(a: &[Interval], b: &[Interval]) -> f64 {
    // Squaring a difference that spans zero gives zero, so faces count as well as corners.
    let squared = (a[X] - b[X]).sqr() + (a[Y] - b[Y]).sqr();
    // A float's square root is correctly rounded, so one step down is below the true root.
    squared.lo().max(0.0).sqrt().next_down().max(0.0)
}
