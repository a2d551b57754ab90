//! One plot: its axes, and the layers within them.

use reachbox_reach::Interval;
use reachbox_solver::{Sample, TimedBox};

use super::legend::{Entry, Legend};
use super::scale::{Scale, ticks};
use super::svg::{Ink, Paint, Path, Point, Svg, text_width};
use super::unsafe_set::{Cell, Cells, UnsafeSet};
use super::{Axis, Plot, View, framing};

const TUBE: Paint = Paint::Fill { opacity: 0.35 };
const TRAJECTORY: Paint = Paint::Stroke { width: 0.8, opacity: 0.8 };
const WITNESS: Paint = Paint::Stroke { width: 2.2, opacity: 1.0 };
const HAIRLINE: Paint = Paint::Stroke { width: 1.0, opacity: 1.0 };
const PERHAPS_UNSAFE: Paint = Paint::Fill { opacity: 0.1 };
const NO_TUBE: Paint = Paint::Fill { opacity: 0.12 };
/// The room above the axes for a name, and below them for numbers and a name, in pixels.
const ABOVE: f64 = 26.0;
const BELOW: f64 = 40.0;
const BESIDE: f64 = 12.0;

/// Draws a plot of some size, starting `top` pixels down.
pub(super) fn draw(svg: &mut Svg, plot: &Plot, view: View, top: u32, size: [u32; 2]) {
    let top = f64::from(top);
    let [width, height] = size.map(f64::from);
    let unsafe_set = UnsafeSet::new(plot, view);
    let ranges = framing::ranges(plot, view, &unsafe_set);
    let up_ticks = ticks(ranges[1], height / 55.0);
    let labels = up_ticks.iter().map(|(_, label)| text_width(label)).fold(24.0, f64::max);
    let left = (BESIDE + labels + 4.0).min(width / 2.0).round();

    // The legend's height is needed first, so a coarser picture says what is in it.
    let coarse = unsafe_set.cells(ranges.map(|values| Scale { values, pixels: [0.0, 64.0] }));
    let is_more_than_an_edge =
        coarse.unsure.len() > if unsafe_set.hides_states() { 0 } else { 6 * 64 };
    let has_grey_area = is_more_than_an_edge || !coarse.in_some_modes.is_empty();
    let is_in_view = !coarse.always.is_empty() || !(has_grey_area || coarse.unsure.is_empty());
    let entries = entries(plot, view, ranges, is_in_view, has_grey_area);
    let legend = Legend::new(entries, width - 2.0 * BESIDE);
    let bottom = top + height - legend.height() - BELOW - 4.0;
    let across = Scale { values: ranges[0], pixels: [left, width - BESIDE - 4.0] };
    let up = Scale { values: ranges[1], pixels: [bottom, top + ABOVE] };

    let panel = Panel { plot, view, across, up };
    panel.axes(svg, &up_ticks);
    svg.clipped(panel.top_left(), panel.bottom_right(), |svg| {
        draw_unsafe_set(svg, &unsafe_set.cells([across, up]), has_grey_area);
        panel.tube(svg);
        panel.trajectories(svg);
        panel.start(svg);
        panel.witness(svg);
    });
    legend.draw(svg, [BESIDE, bottom + BELOW]);
}

fn entries(
    plot: &Plot,
    view: View,
    ranges: [Interval; 2],
    is_in_view: bool,
    has_grey_area: bool,
) -> Vec<Entry> {
    let Plot { problem, solution, samples } = plot;
    let mut entries = Vec::new();
    let mut add =
        |label: &str, ink, paint| entries.push(Entry { label: label.to_owned(), ink, paint });
    let leaves_view = |(axis, range): (Axis, Interval)| {
        solution.tube.iter().any(|timed| axis.of_box(timed).hull(range) != range)
    };
    let is_cut_off = view.axes().into_iter().zip(ranges).any(leaves_view);
    let modes = &problem.model().modes;
    if modes.len() == 1 {
        add(if is_cut_off { "tube, partly out of view" } else { "tube" }, Ink::of_mode(0), TUBE);
    }
    if is_in_view {
        add("unsafe", Ink::UNSAFE, Paint::Stripes);
    }
    if has_grey_area {
        add("unsafe in some cases", Ink::UNSAFE, PERHAPS_UNSAFE);
    }
    if solution.witness.is_some() {
        add("witness", Ink::WITNESS, WITNESS);
    }
    if view.across == Axis::Time && solution.reached_s < problem.model().horizon_s {
        add("no tube", Ink::MUTED, NO_TUBE);
    }
    if !samples.is_empty() {
        add("simulations", if modes.len() == 1 { Ink::of_mode(0) } else { Ink::MUTED }, TRAJECTORY);
    }
    if modes.len() > 1 {
        for (index, mode) in modes.iter().enumerate() {
            add(&mode.name, Ink::of_mode(index), TUBE);
        }
    }
    entries
}

/// With no grey area, the cells that are unsure are just the set's edge.
fn draw_unsafe_set(svg: &mut Svg, cells: &Cells, has_grey_area: bool) {
    let path_of = |lists: &[&[Cell]]| {
        let mut path = Path::default();
        for &[[left, right], [top, bottom]] in lists.iter().copied().flatten() {
            path.rectangle([left, top], [right, bottom]);
        }
        path
    };
    svg.path(&path_of(&[&cells.always]), Ink::UNSAFE, Paint::Stripes);
    let is_edge = |cell: &Cell| cell.iter().all(|[lo, hi]| hi - lo <= 2.0);
    let is_thin = !has_grey_area && cells.unsure.iter().all(is_edge);
    let paint = if is_thin { Paint::Fill { opacity: 0.9 } } else { PERHAPS_UNSAFE };
    svg.path(&path_of(&[&cells.unsure, &cells.in_some_modes]), Ink::UNSAFE, paint);
}

struct Panel<'a> {
    plot: &'a Plot<'a>,
    view: View,
    across: Scale,
    up: Scale,
}

impl Panel<'_> {
    fn top_left(&self) -> Point {
        [self.across.pixels[0], self.up.pixels[1]]
    }

    fn bottom_right(&self) -> Point {
        [self.across.pixels[1], self.up.pixels[0]]
    }

    fn point(&self, sample: &Sample) -> Point {
        let View { across, up } = self.view;
        [self.across.pixel(across.of_sample(sample)), self.up.pixel(up.of_sample(sample))]
    }

    fn add_box(&self, path: &mut Path, timed: &TimedBox, least_size: f64) {
        let [left, right] = self.across.stretch(self.view.across.of_box(timed), least_size);
        let [top, bottom] = self.up.stretch(self.view.up.of_box(timed), least_size);
        path.rectangle([left, top], [right, bottom]);
    }

    fn axes(&self, svg: &mut Svg, up_ticks: &[(f64, String)]) {
        let [left, top] = self.top_left();
        let [right, bottom] = self.bottom_right();
        let mut grid = Path::default();
        let fine = ticks(self.across.values, (right - left) / 50.0);
        let room = fine.iter().map(|(_, label)| text_width(label) + 16.0).fold(50.0, f64::max);
        for (value, label) in ticks(self.across.values, (right - left) / room) {
            let x = self.across.pixel(value);
            grid.line([x, top], [x, bottom]);
            let furthest = right + BESIDE - text_width(&label) / 2.0;
            svg.text([x.min(furthest), bottom + 17.0], "middle", Ink::MUTED, &label);
        }
        for (value, label) in up_ticks {
            let y = self.up.pixel(*value);
            grid.line([left, y], [right, y]);
            svg.text([left - 6.0, y + 4.5], "end", Ink::MUTED, label);
        }
        svg.path(&grid, Ink::GRID, HAIRLINE);
        let mut frame = Path::default();
        frame.rectangle([left, top], [right, bottom]);
        svg.path(&frame, Ink::MUTED, Paint::Stroke { width: 1.0, opacity: 0.6 });
        let [across, up] = self.view.axes().map(|axis| axis.name(self.plot.problem));
        svg.text([left.midpoint(right), bottom + 34.0], "middle", Ink::TEXT, across);
        svg.text([left, top - 8.0], "start", Ink::TEXT, up);
    }

    fn tube(&self, svg: &mut Svg) {
        let solution = self.plot.solution;
        if self.view.across == Axis::Time
            && solution.reached_s < self.plot.problem.model().horizon_s
        {
            let mut rest = Path::default();
            rest.rectangle(
                [self.across.pixel(solution.reached_s), self.top_left()[1]],
                self.bottom_right(),
            );
            svg.path(&rest, Ink::MUTED, NO_TUBE);
        }
        for (mode, patches) in solution.patches.iter().enumerate() {
            let mut path = Path::default();
            for patch in patches {
                self.add_box(&mut path, patch, 1.5);
            }
            svg.path(&path, Ink::of_mode(mode), TUBE);
        }
    }

    fn trajectories(&self, svg: &mut Svg) {
        let modes = self.plot.problem.model().modes.iter();
        let mut paths = Vec::from_iter(modes.map(|_| Path::default()));
        for trajectory in self.plot.samples {
            for run in trajectory.chunk_by(|a, b| a.mode == b.mode) {
                self.add_line(&mut paths[run[0].mode], run.iter());
            }
        }
        for (mode, path) in paths.iter().enumerate() {
            svg.path(path, Ink::of_mode(mode), TRAJECTORY);
        }
    }

    fn add_line<'a>(&self, path: &mut Path, samples: impl Iterator<Item = &'a Sample>) {
        let is_finite = |point: &Point| point.iter().all(|pixel| pixel.is_finite());
        let mut points = samples.map(|sample| self.point(sample)).take_while(is_finite);
        let Some(mut last) = points.next() else { return };
        path.move_to(last);
        for point in points {
            if (point[0] - last[0]).abs() + (point[1] - last[1]).abs() >= 0.7 {
                path.line_to(point);
                last = point;
            }
        }
    }

    /// Outlines the initial set, where time does not show which end of the tube that is.
    fn start(&self, svg: &mut Svg) {
        if self.view.axes().contains(&Axis::Time) {
            return;
        }
        let bounds = self.plot.problem.model().states.iter().map(|state| state.initial.hull());
        let mut outline = Path::default();
        self.add_box(
            &mut outline,
            &TimedBox { start_s: 0.0, end_s: 0.0, bounds: bounds.collect() },
            4.0,
        );
        svg.path(&outline, Ink::TEXT, Paint::Stroke { width: 1.3, opacity: 1.0 });
    }

    fn witness(&self, svg: &mut Svg) {
        let Some(witness) = &self.plot.solution.witness else { return };
        let mut path = Path::default();
        self.add_line(&mut path, witness.path.iter().chain([&witness.entry]));
        svg.path(&path, Ink::WITNESS, WITNESS);
        let mut entry = Path::default();
        entry.circle(self.point(&witness.entry), 5.0);
        svg.path(&entry, Ink::UNSAFE, Paint::Fill { opacity: 1.0 });
        svg.path(&entry, Ink::WITNESS, Paint::Stroke { width: 1.5, opacity: 1.0 });
    }
}
