//! Searching one setting for the value at which a demand stops, or starts, being met.
//!
//! A search is a sweep that adds points once it has flown those that it has. So it too gives the same
//! numbers whoever flies its runs.

use super::{Measure, Setting, Sweep};

/// How many points it may add beyond its range, in search of an edge.
const MAX_BEYOND: usize = 8;
/// It goes out by the first of these that gives a valid scenario.
const STRIDES: [f64; 3] = [2.0, 1.4, 1.1];
/// A curve may turn back by this share of its height, and still count as monotone.
const NOISE: f64 = 0.01;

/// That a measure be at least as good as a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    /// The measure.
    pub measure: Measure,
    /// The least that it may be, if more is better, and otherwise the most.
    pub limit: f64,
}

/// A point that has been flown.
#[derive(Clone, Copy)]
struct Tried {
    at: f64,
    measured: Option<f64>,
    is_met: bool,
}

impl Demand {
    /// What is usually asked of a measure.
    pub fn usual(measure: Measure) -> Self {
        let limit = match measure {
            Measure::ProvedSafe => 95.0,
            Measure::WarningTime => 1.0,
            Measure::MissionTime => 60.0,
            Measure::NeedlessWarnings | Measure::FalseClaims | Measure::Violations => 0.0,
        };
        Self { measure, limit }
    }

    fn side(self) -> &'static str {
        if self.measure.is_better_high() { "at least" } else { "at most" }
    }

    /// With no violation, no warning came too late. Any other measure that is missing meets nothing.
    fn is_met(self, measured: Option<f64>) -> bool {
        match measured {
            Some(value) if self.measure.is_better_high() => value >= self.limit,
            Some(value) => value <= self.limit,
            None => self.measure == Measure::WarningTime,
        }
    }
}

impl Sweep {
    /// Makes a sweep that has yet to be flown into a search, which starts from its points.
    pub fn seeking(mut self, demand: Demand) -> Result<Self, String> {
        let [axis] = &mut self.axes[..] else {
            return Err("a search for an edge varies one setting".into());
        };
        self.across.sort_by(f64::total_cmp);
        if axis.steps < 2 || !self.across.is_sorted_by(|low, high| low < high) {
            return Err("a search for an edge starts from two or more different values".into());
        }
        if !demand.limit.is_finite() {
            return Err("the limit must be a number".into());
        }
        axis.range.sort_by(f64::total_cmp);
        self.demand = Some(demand);
        Ok(self)
    }

    /// Adds the points that a search needs next, once every run is in. Says whether there are any.
    pub fn go_on(&mut self) -> bool {
        let Some(tried) = self.tried() else { return false };
        let wanted = match edges(&tried).next() {
            Some([low, high]) => Vec::from_iter(self.between(low.at, high.at)),
            None if tried.len() < self.axes[0].steps + MAX_BEYOND => self.beyond(),
            None => Vec::new(),
        };
        for &value in &wanted {
            let point = self.across.partition_point(|&other| other < value);
            self.across.insert(point, value);
            let first_run = point * self.seeds;
            self.outcomes.splice(first_run..first_run, vec![None; self.seeds]);
        }
        self.axes[0].range = [self.across[0], self.across[self.across.len() - 1]];
        !wanted.is_empty()
    }

    /// What a search has found, in sentences. `None` for a plain sweep, or while a run is missing.
    pub fn edge(&self) -> Option<String> {
        let demand = self.demand?;
        let tried = self.tried()?;
        let setting = self.axes[0].setting;
        let wish = format!(
            "{} is {} {}",
            demand.measure.noun(),
            demand.side(),
            demand.measure.amount(demand.limit)
        );
        let [from, to] = self.axes[0].range.map(|value| setting.amount(value));
        let name = setting.noun();
        let found = match edges(&tried).next() {
            Some([low, high]) => {
                let (extreme, met, unmet) =
                    if low.is_met { ("largest", low, high) } else { ("smallest", high, low) };
                let [met, unmet] = [met, unmet].map(|point| setting.amount(point.at));
                match edges(&tried).count() {
                    1 => format!(
                        "The {extreme} {name} at which {wish} is {met}. At {unmet} it is not."
                    ),
                    _ => format!("At {name} {met}, {wish}. At {unmet} it is not."),
                }
            }
            None if tried[0].is_met => {
                format!("At every {name} tried, from {from} to {to}, {wish}.")
            }
            None => format!(
                "There is no {name} among those tried, from {from} to {to}, at which {wish}."
            ),
        };
        Some(found + &caveat(&tried, setting).unwrap_or_default())
    }

    fn tried(&self) -> Option<Vec<Tried>> {
        let demand = self.demand?;
        let tried = |(point, &at): (usize, &f64)| {
            let measured = demand.measure.over(&self.outcomes(point)?);
            Some(Tried { at, measured, is_met: demand.is_met(measured) })
        };
        self.across.iter().enumerate().map(tried).collect()
    }

    /// A value of three digits near the middle, if there is one.
    fn between(&self, low: f64, high: f64) -> Option<f64> {
        let [from, to] = self.axes[0].range;
        let size = low.midpoint(high).abs().max((to - from) / 100.0);
        Some(to_three_digits(low.midpoint(high), size))
            .filter(|&middle| low < middle && middle < high)
    }

    /// A value past each end that can be passed.
    fn beyond(&self) -> Vec<f64> {
        let [from, to] = self.axes[0].range;
        let is_new_and_valid = |value: &f64| {
            let mut scenario = self.base.clone();
            self.axes[0].setting.apply(&mut scenario, *value);
            !(from..=to).contains(value) && scenario.check_limits().is_ok()
        };
        let past = |end: f64, is_outwards: bool| {
            STRIDES.map(|stride| if is_outwards { end * stride } else { end / stride })
        };
        let ends = [past(from, from < 0.0), past(to, to > 0.0)];
        let rounded = ends.map(|values| values.map(|value| to_three_digits(value, value.abs())));
        rounded.into_iter().filter_map(|values| values.into_iter().find(is_new_and_valid)).collect()
    }
}

/// Each two neighbours of which just one meets the demand.
fn edges(tried: &[Tried]) -> impl Iterator<Item = [Tried; 2]> {
    tried.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[low, high]| low.is_met != high.is_met)
}

fn caveat(tried: &[Tried], setting: Setting) -> Option<String> {
    if let Some([low, high]) = edges(tried).nth(1) {
        let [low, high] = [low, high].map(|point| setting.amount(point.at));
        return Some(format!(
            " The curve is not monotone: there is another edge between {low} and {high}."
        ));
    }
    let values = Vec::from_iter(tried.iter().filter_map(|point| point.measured));
    let [rise, fall] =
        [1.0, -1.0].map(|sign| greatest_rise(values.iter().map(|value| sign * value)));
    let warning =
        " The curve is not monotone, so an edge may lie between two values that were tried.";
    (rise.min(fall) > NOISE * rise.max(fall)).then(|| warning.to_owned())
}

/// The most by which a value passes one before it.
fn greatest_rise(values: impl Iterator<Item = f64>) -> f64 {
    let rises = values.scan(f64::INFINITY, |least, value| {
        *least = value.min(*least);
        Some(value - *least)
    });
    rises.fold(0.0, f64::max)
}

/// Rounds to the third digit of `size`.
fn to_three_digits(value: f64, size: f64) -> f64 {
    let places = 2.0 - libm::log10(size).floor();
    // Powers of ten are exact, and their inverses are not.
    let scale = libm::exp10(places.abs());
    if places < 0.0 { (value / scale).round() * scale } else { (value * scale).round() / scale }
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::{BuiltIn, Scenario};

    use super::*;
    use crate::sweep::{Axis, Outcome};

    /// Searches a made-up curve for 95% proved.
    fn search(axis: Axis, percent_at: fn(f64) -> f64) -> (String, usize) {
        let scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text()).unwrap();
        let sweep = Sweep::new(scenario, vec![axis], 1).unwrap();
        let mut sweep = sweep.seeking(Demand::usual(Measure::ProvedSafe)).unwrap();
        loop {
            for run in sweep.runs_to_fly() {
                let proved_share = Some(percent_at(sweep.across[run]) / 100.0);
                sweep.record(run, Outcome { proved_share, ..Outcome::default() });
            }
            if !sweep.go_on() {
                return (sweep.edge().unwrap(), sweep.points());
            }
        }
    }

    #[test]
    fn it_finds_an_edge_to_three_digits_from_either_side() {
        let (found, points) =
            search(Axis::usual(Setting::Bound), |ms| if ms < 237.5 { 99.0 } else { 9.0 });
        assert_eq!(
            found,
            "The largest clock bound δ at which time proved safe is at least 95% is 237 ms. At 238 ms it is not."
        );
        assert!(points <= 18, "{points}");
        let (found, _) =
            search(Axis::usual(Setting::Loss), |loss| if loss < 0.9965 { 99.0 } else { 9.0 });
        assert!(found.contains("is 0.996. At 0.997"), "{found}");
        let backwards = Axis { range: [4.2, 0.2], ..Axis::usual(Setting::Horizon) };
        let (found, _) = search(backwards, |s| if s < 0.7155 { 0.0 } else { 100.0 });
        assert!(
            found.starts_with("The smallest horizon") && found.contains("is 0.716 s. At 0.715 s"),
            "{found}"
        );
    }

    #[test]
    fn it_looks_beyond_its_range_as_far_as_a_scenario_may_go() {
        let (found, _) =
            search(Axis::usual(Setting::Bound), |ms| if ms < 3_215.0 { 99.0 } else { 9.0 });
        assert!(found.contains("is 3210 ms. At 3220 ms"), "{found}");
        let (found, _) =
            search(Axis::usual(Setting::Speed), |speed| if speed < 1.505 { 99.0 } else { 9.0 });
        assert!(found.contains("is 1.5 m/s. At 1.51 m/s"), "{found}");
        let behind = Axis { range: [-100.0, 0.0], ..Axis::usual(Setting::Offset) };
        let (found, _) = search(behind, |ms| if ms < -300.5 { 9.0 } else { 99.0 });
        assert!(found.contains("is -300 ms. At -301 ms"), "{found}");
        let (found, points) = search(Axis::usual(Setting::Loss), |_| 100.0);
        assert_eq!(
            (&*found, points),
            ("At every loss tried, from 0 to 1, time proved safe is at least 95%.", 11)
        );
        assert!(search(Axis::usual(Setting::Delay), |_| 0.0).0.starts_with("There is no delay"));
    }

    #[test]
    fn it_says_if_the_curve_is_not_monotone() {
        let axis = Axis::usual(Setting::Bound);
        let (found, _) = search(axis, |ms| if (250.0..650.0).contains(&ms) { 50.0 } else { 99.0 });
        assert!(found.starts_with("At clock bound δ 249 ms,"), "{found}");
        assert!(found.ends_with("another edge between 600 ms and 700 ms."), "{found}");
        assert!(search(axis, |ms| (ms - 600.0).abs() / 6.0).0.contains("not monotone, so"));
        assert!(!search(axis, |ms| 100.0 - ms / 20.0 + (ms % 2.0) / 10.0).0.contains("monotone"));
    }
}
