//! A sweep's result: a curve for one setting, and a heat map for two. Each point is a button.

use reachbox_sim::sweep::{Axis, Measure, Sweep};
use yew::prelude::*;

use super::state::Sweeps;
use super::sweeper::Sweeper;
use crate::kit::axes::{marks, round_range};
use crate::kit::handler::{Handler, Same};

/// With more steps than this, a heat map's cells have no room for numbers, nor an axis for them all.
const MAX_LABELS: usize = 12;

#[derive(PartialEq, Properties)]
pub(super) struct SweepChartProps {
    pub(super) sweeps: Same<Sweeps>,
    pub(super) sweeper: Sweeper,
    /// How many runs are in, so that it is drawn again only when that changes.
    pub(super) done: usize,
    pub(super) measure: Measure,
}

/// A finished point. Places are shares of the chart's width and height, from its lower left.
struct Point {
    index: usize,
    value: Option<f64>,
    /// Of its value, within the range on show.
    share: f64,
}

#[component]
pub(super) fn SweepChart(
    props @ SweepChartProps { sweeper, measure, .. }: &SweepChartProps,
) -> Html {
    let sweep = &sweeper.state().sweep;
    let finished = (0..sweep.points())
        .filter_map(|index| Some((index, measure.over(&sweep.outcomes(index)?))));
    let finished: Vec<_> = finished.collect();
    let top = top(*measure, finished.iter().filter_map(|&(_, value)| value));
    let point = |(index, value): (usize, Option<f64>)| Point {
        index,
        value,
        share: value.unwrap_or(0.0) / top,
    };
    let points: Vec<_> = finished.into_iter().map(point).collect();

    let across = &sweep.axes()[0];
    let up = sweep.axes().get(1);
    let (drawing, up_marks, up_title) = match up {
        Some(up) => (heat_map(props, sweep, up, &points), steps(up), up.setting.label()),
        None => {
            let marks = marks([0.0, top], 5.0).map(|(value, label)| (value / top, label));
            (curve(props, sweep, &points), marks.collect(), measure.label().to_owned())
        }
    };
    html! {
        <div id="sweep-chart">
            <span class="up-title">{ up_title }</span>
            <div class="plot">
                for (share, label) in up_marks {
                    <span class="up" style={format!("bottom: {}%", 100.0 * share)}>{ label }</span>
                }
                for (share, label) in steps(across) {
                    <span class="across" style={format!("left: {}%", 100.0 * share)}>{ label }</span>
                }
                { drawing }
            </div>
            <span class="across-title">
                { across.setting.label() }
                { up.map(|_| format!(" · shaded from 0 to {}", top)) }
                { points.iter().any(|point| point.value.is_none()).then(|| format!(" · × {}", measure.absence())) }
            </span>
        </div>
    }
}

/// The top of the range on show. Every measure starts at zero.
fn top(measure: Measure, values: impl Iterator<Item = f64>) -> f64 {
    if measure == Measure::ProvedSafe {
        return 100.0;
    }
    let most = values.fold(1.0, f64::max);
    round_range([0.0, most]).map_or(most, |[_, top]| top)
}

fn middle(axis: &Axis, step: f64) -> f64 {
    (step + 0.5) / axis.steps as f64
}

fn steps(axis: &Axis) -> Vec<(f64, String)> {
    let labelled = (0..axis.steps).step_by(axis.steps.div_ceil(MAX_LABELS));
    labelled.map(|step| (middle(axis, step as f64), short(axis.value(step)))).collect()
}

fn curve(props: &SweepChartProps, sweep: &Sweep, points: &[Point]) -> Html {
    let place = |point: &Point| {
        (100.0 * middle(&sweep.axes()[0], sweep.steps_across(point.index)), 100.0 * point.share)
    };
    let joined = points.windows(2).filter(|ends| ends.iter().all(|end| end.value.is_some()));
    let segment = |ends: &[Point]| {
        let (x0, y0) = place(&ends[0]);
        let (x1, y1) = place(&ends[1]);
        format!("M{x0} -{y0}L{x1} -{y1}")
    };
    let dot = |point| {
        let (left, bottom) = place(point);
        button(props, sweep, point, "dot", format!("left: {left}%; bottom: {bottom}%"), false)
    };
    html! {
        <>
            <svg viewBox="0 -100 100 100" preserveAspectRatio="none" aria-hidden="true">
                <path d={joined.map(segment).collect::<String>()} />
            </svg>
            { for points.iter().map(dot) }
        </>
    }
}

fn heat_map(props: &SweepChartProps, sweep: &Sweep, up: &Axis, points: &[Point]) -> Html {
    let row = sweep.axes()[0].steps;
    let width = 100.0 / row as f64;
    let height = 100.0 / up.steps as f64;
    let cell = |point: &Point| {
        let left = width * (point.index % row) as f64;
        let bottom = height * (point.index / row) as f64;
        let style = format!(
            "left: {left}%; bottom: {bottom}%; width: {width}%; height: {height}%; --share: {}",
            point.share
        );
        button(props, sweep, point, "cell", style, row.max(up.steps) <= MAX_LABELS)
    };
    points.iter().map(cell).collect()
}

fn button(
    props: &SweepChartProps,
    sweep: &Sweep,
    point: &Point,
    class: &'static str,
    style: String,
    numbered: bool,
) -> Html {
    let index = point.index;
    let shown = point.value.map(short);
    let label = format!(
        "{}: {}",
        sweep.describe(index),
        shown.as_deref().unwrap_or(props.measure.absence())
    );
    let onclick = props.sweeps.on(move |sweeps, _| sweeps.open(index));
    html! {
        <button class={classes!(class, shown.is_none().then_some("absent"))} {style} aria-label={label.clone()} title={label} {onclick}>
            { shown.map_or(Some("×".to_owned()), |shown| numbered.then_some(shown)) }
        </button>
    }
}

/// To three digits or so.
fn short(value: f64) -> String {
    let scale = if value.abs() >= 100.0 {
        1.0
    } else if value.abs() >= 1.0 {
        10.0
    } else {
        1000.0
    };
    ((value * scale).round() / scale).to_string()
}
