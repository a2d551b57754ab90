//! Makes the times in files into a schedule that a run can keep.

use reachbox_scenario::MAX_DURATION_S;

use crate::File;
use crate::draft::{Draft, Route};
use crate::track::{SPEEDS, Waypoint, thousandths};

/// A route that begins this long after all earlier ones have ended is from another occasion.
const MAX_GAP_S: f64 = 3600.0;

/// Counts the times of routes that are by the clock from when the first of them leaves.
pub(crate) fn start_clocks(drafts: &mut [(&File, Draft)]) {
    let mut spans = Vec::new();
    for (file, (_, draft)) in drafts.iter().enumerate() {
        let found = draft
            .routes
            .iter()
            .enumerate()
            .filter_map(|(index, route)| Some((span(route)?, file, index)));
        spans.extend(found.filter(|([first, _], ..)| !(0.0..MAX_DURATION_S).contains(first)));
    }
    spans.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let Some(&([mut zero, mut end], ..)) = spans.first() else { return };
    for ([first, last], file, index) in spans {
        let draft = &mut drafts[file].1;
        if first > end + MAX_GAP_S {
            draft.caveat(
                "a route that is hours later than the others is flown at the same time as they",
            );
            zero = first;
        }
        end = end.max(last);
        for time_s in draft.routes[index].spots.iter_mut().filter_map(|spot| spot.time_s.as_mut()) {
            *time_s -= zero;
        }
    }
}

/// A route's first time and its last.
fn span(route: &Route) -> Option<[f64; 2]> {
    let mut times = route.spots.iter().filter_map(|spot| spot.time_s);
    let first = times.next()?;
    Some([first, times.next_back().unwrap_or(first)])
}

/// Leaves the points with times that rise from each to the next, or else with none.
pub(crate) fn settle(points: &mut [Waypoint], draft: &mut Draft) {
    let given = points.iter().filter(|point| point.time_s.is_some()).count();
    if given == 0 {
        return;
    }
    // A recorder may give several points the same second.
    let mut last = None;
    for point in points.iter_mut().filter(|point| point.time_s.is_some()) {
        point.time_s = point.time_s.filter(|&time_s| last.replace(time_s) != Some(time_s));
    }
    if points[0].time_s.is_none() && points[1].time_s.is_some() && points[0].hold_s == 0.0 {
        points[0].time_s = Some(0.0);
    }
    let timed = Vec::from_iter((0..points.len()).filter(|&index| points[index].time_s.is_some()));
    if let Some(fault) = fault(points, &timed, given) {
        draft.caveat(format!("a route's times are left out, as {fault}"));
        points.iter_mut().for_each(|point| point.time_s = None);
        return;
    }
    for pair in timed.windows(2) {
        fill_in(&mut points[pair[0]..=pair[1]]);
    }
    // A time sets the pace, and a speed beside it could only make the vehicle late.
    for point in points.iter_mut().filter(|point| point.time_s.is_some()) {
        point.speed = None;
    }
}

/// Why the times, which are at these indices, make no sense.
fn fault(points: &[Waypoint], timed: &[usize], given: usize) -> Option<&'static str> {
    let time_s = |index: usize| points[index].time_s.unwrap_or_default();
    if timed.len() == 1 && given > 1 {
        return Some("they are all the same");
    } else if timed.iter().any(|&index| !(0.0..=MAX_DURATION_S).contains(&time_s(index))) {
        return Some("they do not fit in a day");
    } else if timed[0] > 0 && time_s(timed[0]) == 0.0 {
        return Some("they leave no time to get there");
    }
    timed.windows(2).find_map(|pair| {
        let stretch = &points[pair[0]..=pair[1]];
        let seconds = time_s(pair[1]) - time_s(pair[0]) - holds_s(stretch);
        if time_s(pair[1]) < time_s(pair[0]) {
            Some("they run backwards")
        } else {
            let is_too_short = seconds < 5e-4 || length(stretch) > seconds * SPEEDS.end();
            is_too_short.then_some("no vehicle could keep them")
        }
    })
}

/// Gives the points between two timed ones the times of a steady pace, unless they set their own.
fn fill_in(stretch: &mut [Waypoint]) {
    let last = stretch.len() - 1;
    let [Some(mut before), Some(end)] = [stretch[0].time_s, stretch[last].time_s] else { return };
    if stretch[1..last].iter().any(|point| point.speed.is_some()) || holds_s(stretch) > 0.0 {
        return;
    }
    let pace = (end - before) / length(stretch);
    let mut exact = before;
    for index in 1..last {
        exact += pace * stretch[index - 1].distance(&stretch[index]);
        let time_s = thousandths(exact);
        if before < time_s && time_s < end {
            stretch[index].time_s = Some(time_s);
            before = time_s;
        }
    }
}

fn length(stretch: &[Waypoint]) -> f64 {
    stretch.windows(2).map(|leg| leg[0].distance(&leg[1])).sum()
}

/// The waits before the last point is reached.
fn holds_s(stretch: &[Waypoint]) -> f64 {
    stretch[..stretch.len() - 1].iter().map(|point| point.hold_s).sum()
}
