//! Pulls a way from the lattice taut.

use glam::DVec3;

use super::chart::Chart;
use super::obstacles::Window;
use super::search::{Search, Visit};

/// A shortcut is tested against peers at no more points than this.
const MAX_SAMPLES: f64 = 200.0;

/// The corners that are left, without the place where the way begins.
pub(super) fn corners(mut visits: Vec<Visit>, search: &Search, chart: &mut Chart) -> Vec<DVec3> {
    for _ in 0..2 {
        visits = shortened(&visits, search, chart);
    }
    visits.iter().skip(1).map(|visit| visit.place).collect()
}

fn shortened(visits: &[Visit], search: &Search, chart: &mut Chart) -> Vec<Visit> {
    let mut kept = Vec::from_iter(visits.first().copied());
    let mut rest = visits;
    while rest.len() > 1 {
        let mut reach = rest.len() - 1;
        while reach > 1 && !can_cut(&rest[..=reach], search, chart) {
            reach = reach * 4 / 5;
        }
        kept.push(rest[reach]);
        rest = &rest[reach..];
    }
    kept
}

/// Whether going straight from the first to the last, in the same time, is free and costs no more.
fn can_cut(visits: &[Visit], search: &Search, chart: &mut Chart) -> bool {
    let [from, .., to] = *visits else { return true };
    let obstacles = &search.quest.obstacles;
    // A lattice point may lie right at the margin, and the target within it.
    let clearance = match to.place == search.quest.target {
        true => search.quest.clearance.min(0.6),
        false => search.quest.clearance * 0.95,
    };
    if !chart.is_clear(from.place, to.place, clearance) {
        return false;
    }
    let samples = |from: Visit, to: Visit| {
        let length = from.place.distance(to.place);
        let count = (2.0 * length / obstacles.grain()).ceil().clamp(1.0, MAX_SAMPLES);
        let time_at = move |share| from.departure_s + (to.arrival_s - from.departure_s) * share;
        (1..=count as u32).map(move |sample| {
            let share = f64::from(sample) / count;
            (from.place.lerp(to.place, share), time_at(share), length / count)
        })
    };
    let toll = |from, to| -> f64 {
        samples(from, to)
            .map(|(place, time_s, length)| length * obstacles.toll(place, time_s).0)
            .sum()
    };
    let paid: f64 = visits.windows(2).map(|pair| toll(pair[0], pair[1])).sum();
    let mut window_at = |place: DVec3, time_s: f64| {
        let holds =
            |window: &Window| (window.from_s - 1e-6..=window.until_s + 1e-6).contains(&time_s);
        search.windows(place, chart).into_iter().find(holds)
    };
    let mut left = window_at(from.place, from.departure_s);
    toll(from, to) <= paid
        && samples(from, to).all(|(place, time_s, length)| {
            let reached = window_at(place, time_s);
            let hop_s = length / search.quest.pace.top;
            let both = std::mem::replace(&mut left, reached).zip(reached);
            both.is_some_and(|(left, reached)| reached.from_s <= left.until_s + hop_s)
        })
}
