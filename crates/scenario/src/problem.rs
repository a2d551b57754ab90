//! The reach problem file: one system, where it starts, and a set that it should avoid.

use std::cell::OnceCell;

use indexmap::IndexMap;

use reachbox_reach::{
    Budget, Constraint, Formulas, HalfSpace, Interval, ParseError, Phase, Polytope, Problem,
    Settings, System, Tube, Variable,
};
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;
use toml::de::DeValue;

use crate::Error;
use crate::error::{Path, hint};
use crate::reader;
use crate::warning::Extent;

/// The most states, the most inputs and the most constraints that a problem may have.
const MAX_ENTRIES: usize = 100;

/// A reach problem, checked and compiled.
///
/// ```
/// use reachbox_reach::{Settings, WorkBudget};
/// use reachbox_scenario::problem::ReachProblem;
///
/// let problem = ReachProblem::parse("horizon_s = 1\nstates.x = { initial = 1, rate = '-x' }")?;
/// let tube = problem.reach(&Settings::default(), &mut WorkBudget::from_ms(1.0));
/// assert!(tube.final_bounds()[0].contains(f64::exp(-1.0)));
/// # Ok::<(), reachbox_scenario::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReachProblem {
    /// How far ahead to look.
    pub horizon_s: f64,
    /// The names of the states, in the file's order, which is also that of every box.
    pub states: Vec<String>,
    /// The states to avoid, if the file gives any constraints.
    pub unsafe_set: Option<Polytope>,
    /// What is valid, but unlikely to be meant, in sentences.
    pub warnings: Vec<String>,
    /// Each state's derivative, as written.
    pub rates: Vec<String>,
    /// Each state's range at time zero.
    pub initial: Vec<Interval>,
    /// The names of the inputs.
    pub input_names: Vec<String>,
    /// Each input's range.
    pub inputs: Vec<Interval>,
    /// Compiled when first needed, as the page only reads problems and leaves solving to a worker.
    system: OnceCell<System>,
}

/// The file as written. Ranges are read from the document itself, which keeps their decimal digits.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    horizon_s: f64,
    #[serde(default, rename = "unsafe")]
    constraints: Vec<String>,
    states: IndexMap<String, State>,
    #[serde(default)]
    inputs: IndexMap<String, IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `initial` and `rate`")]
struct State {
    #[serde(rename = "initial")]
    _initial: IgnoredAny,
    rate: String,
}

impl ReachProblem {
    /// Reads a problem from TOML.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let document = reader::parse(text)?;
        let file = reader::read(&document, text)?;
        Self::compile(&file, document.get_ref()).map_err(|error| error.locate(text))
    }

    /// Computes a tube that holds every trajectory.
    pub fn reach(&self, settings: &Settings, budget: &mut dyn Budget) -> Tube {
        let phases = &[Phase { until_s: self.horizon_s, inputs: &self.inputs }];
        let system = self.system.get_or_init(|| {
            let [states, inputs, rates] = [&self.states, &self.input_names, &self.rates]
                .map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
            System::new(&states, &inputs, &rates).expect("the rates were checked when read")
        });
        let problem = Problem { system, initial: &self.initial, phases };
        reachbox_reach::reach(&problem, settings, budget)
    }

    fn compile(file: &File, document: &DeValue) -> Result<Self, Error> {
        file.check()?;
        let states = &file.states;
        let names: Vec<&str> = states.iter().map(|(name, _)| name.as_str()).collect();
        let rates: Vec<&str> = states.iter().map(|(_, state)| state.rate.as_str()).collect();
        let input_names: Vec<&str> = file.inputs.keys().map(String::as_str).collect();

        let of_state = |name: &str| Path::root("states").key(name);
        let range_at = |path: Path| range(path.find(document).map(Spanned::get_ref), &path);
        let initial = names.iter().map(|name| range_at(of_state(name).key("initial")));
        let inputs = input_names.iter().map(|name| range_at(Path::root("inputs").key(name)));
        Formulas::new(&[&names[..], &input_names].concat(), &rates)
            .map_err(|fault| inside(&of_state(names[fault.state]).key("rate"), fault.error))?;
        let initial = initial.collect::<Result<_, _>>()?;
        let inputs = inputs.collect::<Result<_, _>>()?;
        let unsafe_set = unsafe_set(&file.constraints, &names)?;
        let extent = unsafe_set.as_ref().and_then(|set| Extent::of(set, |state| state));
        Ok(Self {
            horizon_s: file.horizon_s,
            system: OnceCell::new(),
            initial,
            inputs,
            unsafe_set,
            warnings: extent.map(Extent::of_problem).into_iter().collect(),
            rates: rates.into_iter().map(str::to_owned).collect(),
            input_names: input_names.into_iter().map(str::to_owned).collect(),
            states: names.into_iter().map(str::to_owned).collect(),
        })
    }
}

impl File {
    fn check(&self) -> Result<(), Error> {
        if !(self.horizon_s > 0.0 && self.horizon_s.is_finite()) {
            return Err(Path::root("horizon_s").error("`horizon_s` must be finite and above 0"));
        }
        if self.states.is_empty() {
            return Err(Path::root("states").error("a problem needs at least one state"));
        }
        for (key, count) in [
            ("states", self.states.len()),
            ("inputs", self.inputs.len()),
            ("unsafe", self.constraints.len()),
        ] {
            if count > MAX_ENTRIES {
                let cause = format!("`{key}` has {count} entries; the limit is {MAX_ENTRIES}");
                return Err(Path::root(key).error(cause));
            }
        }
        let states = self.states.keys().map(|name| ("states", name));
        for (table, name) in states.chain(self.inputs.keys().map(|name| ("inputs", name))) {
            let cause = match name.as_str() {
                "pi" => "is a constant; choose another name",
                "unsafe" | "horizon_s" => "belongs at the top of the file, above every table",
                _ if table == "inputs" && self.states.contains_key(name) => "is already a state",
                _ => continue,
            };
            return Err(Path::root(table).key(name).error(format!("`{name}` {cause}")));
        }
        Ok(())
    }
}

/// Encloses `[lo, hi]`, or a lone number, from the way that it is written.
fn range(value: Option<&DeValue>, path: &Path) -> Result<Interval, Error> {
    let misshapen = || path.error("expected a range such as `[0.9, 1.1]`, or one number");
    match value.ok_or_else(misshapen)? {
        DeValue::Array(ends) => {
            let [lo, hi] = &ends[..] else { return Err(misshapen()) };
            let lo = number(lo.get_ref(), &path.index(0))?;
            let hi = number(hi.get_ref(), &path.index(1))?;
            if lo.mid() > hi.mid() {
                return Err(path.error("this range is reversed; put the lower end first"));
            }
            Ok(lo.hull(hi))
        }
        DeValue::Table(_) => Err(misshapen()),
        lone => number(lone, path),
    }
}

/// Encloses a TOML number, or a constant expression in a string.
fn number(value: &DeValue, path: &Path) -> Result<Interval, Error> {
    let digits = match value {
        DeValue::String(text) => return text.parse().map_err(|fault| inside(path, fault)),
        DeValue::Float(float) => Some(float.as_str()),
        DeValue::Integer(integer) if integer.radix() == 10 => Some(integer.as_str()),
        _ => None,
    };
    let enclosure = digits.and_then(|digits| digits.parse().ok());
    enclosure.ok_or_else(|| path.error("expected a finite decimal number"))
}

fn unsafe_set(constraints: &[String], states: &[&str]) -> Result<Option<Polytope>, Error> {
    let mut half_spaces = Vec::new();
    for (index, text) in constraints.iter().enumerate() {
        let blame = |fault| inside(&Path::root("unsafe").index(index), fault);
        for Constraint { terms, bound, strict } in Constraint::parse(text).map_err(blame)? {
            let terms =
                terms.iter().map(|(variable, factor)| Ok((find(variable, states)?, *factor)));
            let terms = terms.collect::<Result<_, _>>().map_err(blame)?;
            half_spaces.push(HalfSpace { terms, bound, strict });
        }
    }
    Ok((!half_spaces.is_empty()).then(|| Polytope::new(half_spaces)))
}

fn find(Variable { owner, name, span }: &Variable, states: &[&str]) -> Result<usize, ParseError> {
    let message = match (owner, states.iter().position(|state| state == name)) {
        (None, Some(index)) => return Ok(index),
        (None, None) => format!("`{name}` is not a state{}", hint(name, states)),
        (Some(_), _) => format!("a reach problem has no agents: write just `{name}`"),
    };
    Err(ParseError { span: span.clone(), message })
}

/// Blames a place inside the string at `path`.
fn inside(path: &Path, fault: ParseError) -> Error {
    path.error(fault.message).at_offset(fault.span.start)
}
