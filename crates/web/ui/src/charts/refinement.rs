//! One pass of face lifting, over the finest.

use reachbox_live::Refinement;

use super::axes::{Axes, Range};
use crate::moment::Moment;
use crate::pen::Pen;
use crate::view::View;

pub(crate) fn draw(pen: &Pen, view: &View, _: Moment<'_>) -> Option<()> {
    let lab = view.lab.as_ref()?;
    let (state, horizon_s) = (lab.state(), lab.study.forecast.horizon_s());
    let (coarsest, finest) = (state.refinements.first()?, state.refinements.last()?);
    let shown = state.refinements.get(view.refinement).unwrap_or(finest);
    let axes =
        Axes::fitting(pen, [0.0, horizon_s], boxes(coarsest, view).flat_map(|(_, bounds)| bounds))?;
    let (colour, rect) = (&pen.theme.agents[0], |(span, bounds)| axes.rect(span, bounds));
    pen.within(axes.area, || {
        pen.rects(boxes(shown, view).map(rect)).fill(colour, 0.3).stroke(colour, 0.7, 1.0);
        let edge =
            |side: usize| boxes(finest, view).map(move |(span, bounds)| (span[1], bounds[side]));
        pen.lines([0, 1].map(|side| edge(side).map(|(t, value)| axes.point(t, value)))).stroke(
            &pen.theme.ink,
            1.0,
            1.5,
        );
    });
    Some(())
}

fn boxes(refinement: &Refinement, view: &View) -> impl Iterator<Item = (Range, Range)> {
    refinement.boxes.iter().filter_map(|(start_s, end_s, bounds)| {
        bounds
            .get(view.plot_state)
            .or(bounds.last())
            .map(|bounds| ([*start_s, *end_s], [bounds.lo(), bounds.hi()]))
    })
}
