//! Draws a solution as SVG, for the command and the page alike.
//!
//! The picture has colours for white paper. Each part also has a class, whose `color` a page may set.

mod framing;
mod legend;
mod panel;
mod scale;
mod svg;
mod unsafe_set;

use reachbox_reach::Interval;
use reachbox_solver::{Sample, Solution, TimedBox};

use crate::{ReachProblem, wording};
use svg::{Ink, Svg};

/// How many simulated trajectories make a good picture.
pub const SAMPLES: usize = 12;
/// The size of each panel of a figure, in pixels.
const FIGURE_WIDTH: u32 = 880;
const PANEL_HEIGHT: u32 = 440;
/// A panel is never drawn smaller or larger than this.
const LEAST_SIZE: u32 = 200;
const MOST_SIZE: u32 = 4000;

/// What one direction of a plot shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// From zero to the horizon.
    Time,
    /// The state with this index.
    State(usize),
}

/// The two directions of a plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    /// From left to right.
    pub across: Axis,
    /// From bottom to top.
    pub up: Axis,
}

/// All that is drawn.
#[derive(Clone, Copy)]
pub struct Plot<'a> {
    /// The question.
    pub problem: &'a ReachProblem,
    /// Its answer.
    pub solution: &'a Solution,
    /// Simulated trajectories.
    pub samples: &'a [Vec<Sample>],
}

impl View {
    /// A time plot and, if there are several states, a phase plot. They show what is unsafe.
    pub fn defaults(problem: &ReachProblem) -> Vec<Self> {
        let watched = problem.automaton.watched_states();
        let mut states = watched.into_iter().chain(0..problem.states.len());
        let first = states.next().unwrap_or(0);
        let phase = states.find(|&state| state != first).map(|second| Self {
            across: Axis::State(first.min(second)),
            up: Axis::State(first.max(second)),
        });
        [Self { across: Axis::Time, up: Axis::State(first) }].into_iter().chain(phase).collect()
    }

    fn axes(self) -> [Axis; 2] {
        [self.across, self.up]
    }
}

impl Axis {
    fn name(self, problem: &ReachProblem) -> &str {
        match self {
            Self::Time => "time (s)",
            Self::State(state) => &problem.states[state],
        }
    }

    fn of_sample(self, sample: &Sample) -> f64 {
        match self {
            Self::Time => sample.at_s,
            Self::State(state) => sample.state[state],
        }
    }

    fn of_box(self, timed: &TimedBox) -> Interval {
        match self {
            Self::Time => Interval::new(timed.start_s, timed.end_s),
            Self::State(state) => timed.bounds[state],
        }
    }
}

impl Plot<'_> {
    /// One plot with its legend, about so many pixels in size, to go in a page.
    pub fn panel(&self, view: View, width: u32, height: u32) -> String {
        let [width, height] = [width, height].map(|size| size.clamp(LEAST_SIZE, MOST_SIZE));
        let mut svg = Svg::new(width, height, &self.description(view));
        panel::draw(&mut svg, self, view, 0, [width, height]);
        svg.finish()
    }

    /// A picture that stands by itself: the verdict and its warnings, over a plot for each view.
    pub fn figure(&self, views: &[View]) -> String {
        const MARGIN: u32 = 12;
        const LINE_HEIGHT: u32 = 20;
        let verdict = wording::verdict(self.problem, self.solution);
        let warnings = self.problem.warnings.iter().chain(&self.solution.warnings);
        let sentences =
            [verdict.clone()].into_iter().chain(warnings.map(|text| format!("Warning: {text}")));
        let room = f64::from(FIGURE_WIDTH - 2 * MARGIN);
        let caption = Vec::from_iter(sentences.flat_map(|sentence| svg::wrapped(&sentence, room)));
        let mut top = MARGIN + LINE_HEIGHT * caption.len() as u32;
        let mut svg = Svg::new(FIGURE_WIDTH, top + PANEL_HEIGHT * views.len() as u32, &verdict);
        svg.background();
        for (row, line) in (1..).zip(&caption) {
            svg.text([MARGIN, LINE_HEIGHT * row].map(f64::from), "start", Ink::TEXT, line);
        }
        for &view in views {
            panel::draw(&mut svg, self, view, top, [FIGURE_WIDTH, PANEL_HEIGHT]);
            top += PANEL_HEIGHT;
        }
        svg.finish()
    }

    fn description(&self, view: View) -> String {
        let [across, up] = view.axes().map(|axis| axis.name(self.problem));
        format!("The tube of {up} against {across}")
    }
}
