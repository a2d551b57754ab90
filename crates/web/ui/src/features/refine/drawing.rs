//! One pass of face lifting, over the finest.

use reachbox_live::Refinement;

use crate::kit::axes::{Axes, Range};
use crate::kit::pen::Pen;
use crate::platform::lab::Lab;

pub(super) fn draw(pen: &Pen, lab: &Lab, refinement: usize, state: usize) -> Option<()> {
    let refinements = &lab.state().refinements;
    let coarsest = refinements.first()?;
    let finest = refinements.last()?;
    let shown = refinements.get(refinement).unwrap_or(finest);
    let values = boxes(coarsest, state).flat_map(|(_, bounds)| bounds);
    let axes = Axes::fitting(pen, [0.0, lab.study.forecast.horizon_s()], values)?;
    let colour = &pen.theme.agents[0];
    pen.within(axes.area, || {
        let rects = boxes(shown, state).map(|(span, bounds)| axes.rect(span, bounds));
        pen.rects(rects).fill(colour, 0.3).stroke(colour, 0.7, 1.0);
        let lower = boxes(finest, state).map(|([_, end_s], [least, _])| axes.point(end_s, least));
        let upper = boxes(finest, state).map(|([_, end_s], [_, most])| axes.point(end_s, most));
        pen.line(lower).stroke(&pen.theme.ink, 1.0, 1.5);
        pen.line(upper).stroke(&pen.theme.ink, 1.0, 1.5);
    });
    Some(())
}

/// The span of time and one state's bounds, for each box.
fn boxes(refinement: &Refinement, state: usize) -> impl Iterator<Item = (Range, Range)> {
    refinement.boxes.iter().filter_map(move |(start_s, end_s, bounds)| {
        let bounds = bounds.get(state)?;
        Some(([*start_s, *end_s], [bounds.lo(), bounds.hi()]))
    })
}
