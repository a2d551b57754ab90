//! Tells a track that is the recording of a route from one that is another vehicle.

use kurbo::{Line, ParamCurveNearest, Point};

use crate::draft::{Draft, Route};
use crate::names::{folded, quoted};

/// How many routes are compared with the tracks, and at how many points, to bound the time taken.
const MAX_ROUTES: usize = 16;
const SAMPLES: usize = 32;
/// A recording strays from its route by at most this share of the route's reach, or this far.
const STRAY_SHARE: f64 = 0.05;
const STRAY_METRES: f64 = 10.0;

/// Keeps each route, and drops the tracks that follow one.
pub(super) fn leave_out_recordings(draft: &mut Draft, are_tracks: &[bool]) {
    let all = || draft.routes.iter().zip(are_tracks);
    let planned = Vec::from_iter(all().filter(|(_, is_track)| !**is_track).take(MAX_ROUTES));
    let followed = Vec::from_iter(all().map(|(track, &is_track)| {
        let route = planned.iter().find(|(route, _)| is_track && follows(track, route))?;
        Some(route.0.name.clone())
    }));
    for name in followed.iter().flatten() {
        let route =
            if name.is_empty() { "a route".into() } else { format!("the route {}", quoted(name)) };
        draft.caveat(format!(
            "a track that follows {route} is taken as its recording, and only the route is flown"
        ));
    }
    let mut followed = followed.into_iter();
    draft.routes.retain(|_| followed.next().flatten().is_none());
}

fn follows(track: &Route, route: &Route) -> bool {
    let origin = route.spots[0].position;
    let ends = |route: &Route| {
        [0, route.spots.len() - 1].map(|index| origin.way_to(route.spots[index].position))
    };
    let points = |route: &Route, most: usize| {
        let step = route.spots.len().div_ceil(most);
        let spots = route.spots.iter().step_by(step).chain(route.spots.last());
        Vec::from_iter(spots.map(|spot| origin.way_to(spot.position).to_point()))
    };
    let samples = points(route, SAMPLES);
    let reach = samples.iter().map(|point| point.to_vec2().length()).fold(0.0, f64::max);
    let is_namesake =
        !route.name.trim().is_empty() && folded(route.name.trim()) == folded(track.name.trim());
    let stray = (STRAY_SHARE * reach).max(STRAY_METRES) * if is_namesake { 5.0 } else { 1.0 };

    let [starts, finishes] =
        [0, 1].map(|end| (ends(track)[end] - ends(route)[end]).length() <= stray);
    // A recording may stop early, or go on to a landing.
    if !starts || is_namesake {
        return starts;
    }
    let stays_near = |samples: &[Point], path: &[Point]| {
        samples.iter().all(|&point| {
            let is_near = |leg: &[Point]| {
                Line::new(leg[0], leg[1]).nearest(point, 1e-3).distance_sq <= stray * stray
            };
            path.windows(2).any(is_near)
        })
    };
    finishes && stays_near(&samples, &points(track, SAMPLES * SAMPLES))
}
