//! Drops the waypoints of dense routes that add nothing, so that the scenario fits its limits.

use reachbox_scenario::{MAX_FILE_BYTES, MAX_WAYPOINTS};

use crate::print::printed_bytes;
use crate::track::{Track, Waypoint};

/// A timed route with more points than this was sampled from a curve, and not typed.
const DENSE: usize = 100;
/// The safe distance, over this, is the finest tolerance.
const FINEST_DIVISOR: f64 = 50.0;
/// The longest stretch that is searched at once, as the search may take its length squared.
const WINDOW: usize = 512;
/// What is kept for all that is not a waypoint: for the file, and for each agent.
const SPARE_BYTES: usize = 300_000;
const AGENT_BYTES: usize = 400;
const MAX_DOUBLINGS: i32 = 32;

/// Thins the tracks. If any point is dropped, gives how far in metres a vehicle may be from where
/// its file has it.
pub(crate) fn thin(tracks: &mut [Track], safe_distance: f64) -> Option<f64> {
    let finest = safe_distance / FINEST_DIVISOR;
    let room = MAX_FILE_BYTES.saturating_sub(SPARE_BYTES + AGENT_BYTES * tracks.len());
    let is_too_large =
        tracks.iter().flat_map(|track| &track.points).map(printed_bytes).sum::<usize>() > room;
    let is_thinned = |track: &Track| {
        let most = if track.is_timed() { DENSE } else { 1 + MAX_WAYPOINTS };
        track.is_detailed && (track.points.len() > most || is_too_large)
    };
    let weights = Vec::from_iter(
        tracks.iter().map(|track| is_thinned(track).then(|| weights(&track.points))),
    );

    let fits = |tolerance: f64| {
        let mut bytes = 0;
        for (track, weights) in tracks.iter().zip(&weights) {
            let is_kept =
                |&index: &usize| weights.as_ref().is_none_or(|weights| weights[index] > tolerance);
            let kept = (0..track.points.len()).filter(is_kept);
            if kept.clone().count() > 1 + MAX_WAYPOINTS {
                return false;
            }
            bytes += kept.map(|index| printed_bytes(&track.points[index])).sum::<usize>();
        }
        bytes <= room
    };
    let mut tolerances = (0..MAX_DOUBLINGS).map(|doublings| finest * 2f64.powi(doublings));
    // If nothing else will do, holds and changes of speed go too.
    let tolerance = tolerances.find(|&tolerance| fits(tolerance)).unwrap_or(PINNED);

    let mut is_changed = false;
    for (track, weights) in tracks.iter_mut().zip(weights) {
        let Some(weights) = weights else { continue };
        is_changed |= weights.iter().any(|&weight| weight <= tolerance);
        let mut weights = weights.into_iter();
        track.points.retain(|_| weights.next().is_some_and(|weight| weight > tolerance));
    }
    is_changed.then_some(tolerance)
}

/// The weight of a point that has a hold, or at which the pace is set anew.
pub(crate) const PINNED: f64 = f64::MAX;

/// For each point, the least tolerance at which it is dropped, by Douglas and Peucker's method.
fn weights(points: &[Waypoint]) -> Vec<f64> {
    let last = points.len() - 1;
    let mut weights = vec![0.0; points.len()];
    let mut stretches = Vec::new();
    let mut from = 0;
    for index in 1..=last {
        let point = &points[index];
        let is_end = index == last || index % WINDOW == 0;
        let is_timed = point.time_s.is_some();
        if is_end
            || point.hold_s > 0.0
            || point.speed != points[index + 1].speed
            || [index - 1, index + 1]
                .iter()
                .any(|&other| points[other].time_s.is_some() != is_timed)
        {
            weights[index] = if is_end { f64::INFINITY } else { PINNED };
            stretches.push((from, index, PINNED));
            from = index;
        }
    }
    weights[0] = f64::INFINITY;
    while let Some((from, to, most)) = stretches.pop() {
        let misses =
            (from + 1..to).map(|index| (miss(&points[from], &points[to], &points[index]), index));
        if let Some((miss, index)) = misses.max_by(|a, b| a.0.total_cmp(&b.0)) {
            weights[index] = miss.min(most);
            if miss > 0.0 {
                stretches.extend([(from, index, weights[index]), (index, to, weights[index])]);
            }
        }
    }
    weights
}

/// How far a point is from a straight leg: from where the vehicle is then, if they have times.
fn miss(from: &Waypoint, to: &Waypoint, point: &Waypoint) -> f64 {
    let (across, up) = from.way_to(to);
    let (aside, above) = from.way_to(point);
    let share = match [from.time_s, to.time_s, point.time_s] {
        [Some(start), Some(end), Some(now)] => {
            (now - start - from.hold_s) / (end - start - from.hold_s)
        }
        _ => (aside.dot(across) + above * up) / (across.length_squared() + up * up),
    };
    let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
    ((aside - share * across).length_squared() + (above - share * up).powi(2)).sqrt()
}
