//! The paper's Algorithm 2: do two agents keep the safe distance?

use super::{Now, Window};

use crate::{Doubt, Gap, LocalTime, ReachSet, Separation, Span, Verdict};

/// The verdict, and how close the sets come while it lasts.
pub(crate) fn check(
    now: Now,
    separation: Separation,
    own: &ReachSet,
    peer: &ReachSet,
) -> (Verdict, Option<Gap>) {
    let gaps = simultaneous_gaps(now, separation, own, peer);
    let too_close = gaps.iter().filter(|(_, gap)| gap.distance <= separation.distance);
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
/// Those that their heights keep apart are left out.
fn simultaneous_gaps(
    now: Now,
    separation: Separation,
    own: &ReachSet,
    peer: &ReachSet,
) -> Vec<(LocalTime, Gap)> {
    let mut gaps = Vec::with_capacity(3 * own.slices.len());
    for (i, mine) in own.slices.iter().enumerate() {
        let my_window = Window::of(own, mine.from, mine.to);
        for (j, theirs) in peer.slices.iter().enumerate() {
            if let Some(shared) = my_window.shared_with(Window::of(peer, theirs.from, theirs.to))
                && !now.is_after(shared)
            {
                let [here, there] = [own.extent(&mine.bounds), peer.extent(&theirs.bounds)];
                if !separation.is_kept_by_height(&here, &there) {
                    let distance = separation.least_distance(&here, &there);
                    gaps.push((shared.earliest, Gap { distance, slices: [i, j] }));
                }
            }
        }
    }
    gaps
}
