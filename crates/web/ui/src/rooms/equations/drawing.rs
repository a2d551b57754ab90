//! A typed reach problem: its tube over sampled trajectories, beside its unsafe set.

use kurbo::{Point, Vec2};
use reachbox_live::Study;
use reachbox_reach::Interval;

use crate::kit::axes::{Axes, Range, round_range};
use crate::kit::pen::Pen;
use crate::kit::polygon::clip;
use crate::platform::lab::Lab;

/// An axis is a state, or `None` for time.
pub(super) fn draw(pen: &Pen, lab: &Lab, across: Option<usize>, up: usize) -> Option<()> {
    let study = &lab.study;
    let state = lab.state();
    let up = Some(up.min(study.states.len() - 1));
    let sampled = |axis: Option<usize>, step: usize, values: &[f64]| {
        axis.map_or(step as f64 * study.sample_step_s(), |index| values[index])
    };
    let boxes = state.refinements.last().map_or(&[][..], |refinement| &refinement.boxes);
    let bounded = |axis: Option<usize>, (start_s, end_s, bounds): &(f64, f64, Vec<Interval>)| {
        axis.map_or([*start_s, *end_s], |index| [bounds[index].lo(), bounds[index].hi()])
    };
    // A tube that blows up must not shrink the trajectories to nothing, so it may run off the chart.
    let range = |axis: Option<usize>| {
        let samples = state.samples.iter().flat_map(|path| path.iter().enumerate());
        let [least, most] = round_range(samples.map(|(step, values)| sampled(axis, step, values)))?;
        let near = |value: &f64| (2.0 * least - most..=2.0 * most - least).contains(value);
        round_range(
            boxes
                .iter()
                .flat_map(|one| bounded(axis, one))
                .filter(near)
                .chain([least, most].map(|end| end + (least.midpoint(most) - end) * 0.01)),
        )
    };
    let x = if across.is_some() { range(across)? } else { [0.0, study.forecast.horizon_s()] };
    let y = range(up)?;
    let axes = Axes::new(pen, x, if across.is_some() { "" } else { "s" }, y);

    pen.within(axes.area, || {
        if let Some(corners) = unsafe_polygon(study, [across, up], [x, y]) {
            let red = &pen.theme.violated;
            pen.polygon(corners.iter().map(|corner| axes.point(corner.x, corner.y)))
                .fill(red, 0.18)
                .stroke(red, 1.0, 2.0);
        }
        // Boxes far off the chart are cut down, as a canvas draws nothing of a huge one.
        let on_chart = |one| {
            axes.rect(bounded(across, one), bounded(up, one)).intersect(axes.area).inflate(0.3, 0.3)
        };
        pen.rects(boxes.iter().map(on_chart)).fill(&pen.theme.agents[0], 0.4);
        let paths = state.samples.iter().map(|path| {
            path.iter().enumerate().map(|(step, values)| {
                axes.point(sampled(across, step, values), sampled(up, step, values))
            })
        });
        pen.lines(paths).stroke(&pen.theme.ink, 0.5, 0.75);
    });
    Some(())
}

/// The unsafe set within the chart, if it speaks only of the states on the axes.
fn unsafe_polygon(
    study: &Study,
    [across, up]: [Option<usize>; 2],
    [[x0, x1], [y0, y1]]: [Range; 2],
) -> Option<Vec<Point>> {
    let mut polygon = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).to_vec();
    for face in study.unsafe_set.as_ref()?.half_spaces() {
        let mut normal = Vec2::ZERO;
        for &(state, factor) in &face.terms {
            match Some(state) {
                axis if axis == across => normal.x += factor.mid(),
                axis if axis == up => normal.y += factor.mid(),
                _ => return None,
            }
        }
        polygon = clip(&polygon, |point| normal.dot(point.to_vec2()) - face.bound.mid());
    }
    Some(polygon)
}
