//! An answer, as a picture in a file.

use std::fs;
use std::path::Path;

use reachbox_problem::ReachProblem;
use reachbox_problem::plot::{Axis, Plot, SAMPLES, View};
use reachbox_reach::WorkBudget;
use reachbox_scenario::reading::hint;

use super::{Answer, Args};
use crate::io::Failure;

/// The nominal time for simulating the trajectories that are drawn.
const SAMPLING_MS: f64 = 500.0;

/// What to draw and where, checked before any time is spent on solving.
pub(super) struct Figure<'a> {
    path: &'a Path,
    views: Vec<View>,
}

impl<'a> Figure<'a> {
    pub(super) fn new(
        path: &'a Path,
        args: &Args,
        problem: &ReachProblem,
    ) -> Result<Self, Failure> {
        // This also keeps a slip of the arguments from overwriting the problem.
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg"))
            || path == args.file
        {
            return Err(Failure::file(
                path,
                "`--plot` writes SVG, so give it a name that ends in `.svg`",
            ));
        }
        let views = args.axes.iter().map(|axes| view(axes, problem)).collect::<Result<Vec<_>, _>>();
        let views =
            views.map_err(|cause| Failure::file(&args.file, format!("`--axes` {cause}")))?;
        Ok(Self { path, views: if views.is_empty() { View::defaults(problem) } else { views } })
    }

    pub(super) fn write(&self, Answer { problem, solution, .. }: &Answer) -> Result<(), Failure> {
        let samples = &problem.automaton.samples(SAMPLES, &mut WorkBudget::from_ms(SAMPLING_MS));
        let svg = Plot { problem, solution, samples }.figure(&self.views);
        fs::write(self.path, svg).map_err(|error| Failure::file(self.path, error))
    }
}

/// `x,v`, or just `x` for that against time.
fn view(axes: &str, problem: &ReachProblem) -> Result<View, String> {
    let axis = |name: &str| match problem.states.iter().position(|state| state == name) {
        Some(state) => Ok(Axis::State(state)),
        None if matches!(name, "t" | "time") => Ok(Axis::Time),
        None => {
            let known = Vec::from_iter(problem.states.iter().map(String::as_str).chain(["t"]));
            Err(format!("names `{name}`, which is not a state{}", hint(name, &known)))
        }
    };
    let (across, up) = axes.split_once(',').unwrap_or(("time", axes));
    let view = View { across: axis(across.trim())?, up: axis(up.trim())? };
    if view.across == view.up {
        return Err("needs two different names, such as `t,x`".to_owned());
    }
    Ok(view)
}
