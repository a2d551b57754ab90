//! Chooses the ranges that a plot shows.

use reachbox_reach::Interval;

use super::unsafe_set::UnsafeSet;
use super::{Axis, Plot, View};

/// The share of a trajectory's time that is framed, if it ends early. The rest may be a blow-up.
const CALM_SHARE: f64 = 0.9;
/// A tube may stand out from the trajectories by this many of their spreads, and be shown whole.
const TUBE_SPREADS: f64 = 3.0;
/// How far to look for the unsafe set, in lengths of an axis.
const LOOKS: [f64; 7] = [0.05, 0.15, 0.3, 0.5, 0.8, 1.2, 2.0];
/// How much more of the unsafe set to show than was needed to find it.
const GLIMPSE: f64 = 0.06;
const MARGIN: f64 = 0.05;
/// Keeps every width finite.
const LARGEST: f64 = 1e300;

pub(super) fn ranges(plot: &Plot, view: View, unsafe_set: &UnsafeSet) -> [Interval; 2] {
    let plain = view.axes().map(|axis| match axis {
        Axis::Time => {
            Interval::new(0.0, plot.problem.model().horizon_s.clamp(1.0 / LARGEST, LARGEST))
        }
        Axis::State(state) => widened(with_some_width(of_state(plot, state)), [MARGIN; 2]),
    });
    let is_free = view.axes().map(|axis| axis != Axis::Time);
    let mut ranges = plain;
    for side in (0..2).filter(|&side| is_free[side]) {
        let reach = [0, 1].map(|end| {
            let finds_it = |&look: &f64| {
                let mut strip = plain;
                strip[side] = beyond(plain[side], end, look);
                unsafe_set.shows_in(strip)
            };
            LOOKS.into_iter().find(finds_it).map_or(0.0, |look| look + GLIMPSE)
        });
        ranges[side] = widened(plain[side], reach);
    }
    if unsafe_set.shows_in(ranges) {
        return ranges;
    }
    // It may yet lie off a corner.
    let all_round = |look| {
        [0, 1].map(|side| if is_free[side] { widened(plain[side], [look; 2]) } else { plain[side] })
    };
    LOOKS.into_iter().map(all_round).find(|&wider| unsafe_set.shows_in(wider)).unwrap_or(ranges)
}

/// The tube's range, unless that would flatten the trajectories.
fn of_state(plot: &Plot, state: usize) -> Interval {
    let model = plot.problem.model();
    let solution = plot.solution;
    let calm_until = |end_s: f64| if end_s < model.horizon_s { CALM_SHARE * end_s } else { end_s };
    let start = model.states[state].initial.hull();
    let tube_until = |until_s: f64| {
        let boxes = solution.tube.iter().filter(|timed| timed.end_s <= until_s);
        boxes.map(|timed| timed.bounds[state]).fold(start, Interval::hull)
    };
    let calm_samples = plot.samples.iter().flat_map(|path| {
        let until_s = calm_until(path.last().map_or(0.0, |last| last.at_s));
        path.iter().filter(move |sample| sample.at_s <= until_s)
    });
    let witnessed =
        solution.witness.iter().flat_map(|witness| witness.path.iter().chain([&witness.entry]));
    let values = calm_samples.chain(witnessed).map(|sample| sample.state[state]);
    let travelled =
        values.filter(|value| value.is_finite()).map(Interval::point).fold(start, Interval::hull);
    let travelled = bounded(travelled);
    if plot.samples.is_empty() || travelled.width() == 0.0 {
        return bounded(tube_until(calm_until(solution.reached_s)).hull(travelled));
    }
    let tube = tube_until(solution.reached_s);
    let bearable = widened(travelled, [TUBE_SPREADS; 2]);
    let cut = widened(travelled, [0.5; 2]);
    let lo = if tube.lo() < bearable.lo() { cut.lo() } else { tube.lo() };
    let hi = if tube.hi() > bearable.hi() { cut.hi() } else { tube.hi() };
    bounded(Interval::new(lo, hi).hull(travelled))
}

fn bounded(range: Interval) -> Interval {
    Interval::new(range.lo().clamp(-LARGEST, LARGEST), range.hi().clamp(-LARGEST, LARGEST))
}

/// A range that is all rounding error is shown as a line in a wider one.
fn with_some_width(range: Interval) -> Interval {
    let radius = match range.size() {
        ..1e-90 => 1.0,
        size if range.width() < 1e-9 * size => 0.1 * size,
        _ => 0.0,
    };
    Interval::new(range.lo() - radius, range.hi() + radius)
}

/// Each end moves out by a share of the width.
fn widened(range: Interval, [below, above]: [f64; 2]) -> Interval {
    Interval::new(range.lo() - below * range.width(), range.hi() + above * range.width())
}

/// What lies within a share of the width from one end, outside it. The lower end is 0.
fn beyond(range: Interval, end: usize, share: f64) -> Interval {
    let wider = widened(range, [share; 2]);
    if end == 0 {
        Interval::new(wider.lo(), range.lo())
    } else {
        Interval::new(range.hi(), wider.hi())
    }
}
