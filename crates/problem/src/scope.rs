//! What the names of a draft stand for, and the values of its numbers.

use std::collections::BTreeMap;

use reachbox_reach::syntax::{Binary, Expression, Node, built_in_constant};
use reachbox_reach::{Interval, ParseError, likely_meant};
use reachbox_solver::Range;

use crate::draft::{Draft, Notation, ParameterDraft, Value};
use crate::snippet::{Slip, Snippet};
use crate::words::variables;

/// The longest formula that the parser reads.
const MAX_FORMULA_BYTES: usize = 10_000;
const NOT_A_NUMBER: &str = "expected a number, or arithmetic on numbers and parameters";

enum Meaning {
    State,
    Input,
    /// A parameter that is yet to be worked out.
    Pending,
    Parameter(Range),
    /// A parameter that depends on something that is not a known number. It names no other such.
    Formula(Snippet),
}

pub(crate) struct Scope<'a> {
    notation: Notation,
    meanings: BTreeMap<&'a str, Meaning>,
}

impl<'a> Scope<'a> {
    /// Works out the parameters, each after those that it uses.
    pub(crate) fn new(draft: &'a Draft) -> Result<Self, Slip> {
        let mut scope = Self { notation: draft.notation, meanings: BTreeMap::new() };
        for state in &draft.states {
            scope.declare(&state.name, Meaning::State)?;
        }
        for input in &draft.inputs {
            scope.declare(&input.name, Meaning::Input)?;
        }
        for parameter in &draft.parameters {
            scope.declare(&parameter.name, Meaning::Pending)?;
        }
        for parameter in &draft.parameters {
            scope.settle(parameter, &draft.parameters, &mut Vec::new())?;
        }
        Ok(scope)
    }

    fn declare(&mut self, name: &'a Snippet, meaning: Meaning) -> Result<(), Slip> {
        let cause = match self.meanings.insert(name, meaning) {
            _ if name.text() == "pi" => "is a constant; choose another name",
            Some(Meaning::State) => "is already a state",
            Some(Meaning::Input) => "is already an input",
            Some(_) => "already has a value",
            None => return Ok(()),
        };
        Err(name.slip(format!("`{name}` {cause}")))
    }

    /// `waiting` are those that cannot be settled before this one is.
    fn settle(
        &mut self,
        parameter: &'a ParameterDraft,
        all: &'a [ParameterDraft],
        waiting: &mut Vec<&'a str>,
    ) -> Result<(), Slip> {
        let name = &parameter.name;
        if !matches!(self.meanings[name.text()], Meaning::Pending) {
            return Ok(());
        }
        if waiting.contains(&name.text()) {
            return Err(name.slip(format!("`{name}` is defined in terms of itself")));
        }
        waiting.push(name);
        for part in parameter.value.parts() {
            for word in variables(part) {
                let used = all.iter().find(|other| *other.name == part[word.clone()]);
                used.map_or(Ok(()), |used| self.settle(used, all, waiting))?;
            }
        }
        waiting.pop();
        let meaning = match &parameter.value {
            Value::Single(text) => self.meaning_of(text)?,
            range => Meaning::Parameter(self.range(range)?),
        };
        self.meanings.insert(name, meaning);
        Ok(())
    }

    fn meaning_of(&self, text: &Snippet) -> Result<Meaning, Slip> {
        let formula = self.expanded(text)?;
        let expression = Expression::parse(&formula, &|name| self.known(name));
        Ok(match expression.map_err(|fault| formula.blame(fault))?.node {
            Node::Constant(value) => Meaning::Parameter(Range::single(value)),
            _ => Meaning::Formula(formula),
        })
    }

    /// The range of a parameter, unless it is a named formula.
    pub(crate) fn parameter(&self, name: &str) -> Option<Range> {
        match self.meanings.get(name)? {
            Meaning::Parameter(range) => Some(*range),
            _ => None,
        }
    }

    /// The value of a name that stands for one number.
    pub(crate) fn known(&self, name: &str) -> Option<Interval> {
        if !self.meanings.contains_key(name) {
            return built_in_constant(name);
        }
        self.parameter(name).filter(|range| range.is_single()).map(|range| range.lo)
    }

    /// The same text with named formulas written out. Every name in it is known to mean something.
    pub(crate) fn expanded(&self, text: &Snippet) -> Result<Snippet, Slip> {
        let mut whole = text.part(..0);
        let mut copied = 0;
        for word in variables(text) {
            let name = &text[word.clone()];
            match self.meanings.get(name) {
                Some(Meaning::Formula(formula)) => {
                    whole.push(&text.part(copied..word.start));
                    whole.push(&formula.bracketed());
                    copied = word.end;
                }
                None if !is_built_in(name) => {
                    return Err(text.slip_at(word.start, self.unknown(name)));
                }
                _ => {}
            }
            if whole.len() > MAX_FORMULA_BYTES {
                return Err(text.slip(format!(
                    "too long with its named formulas written out: the limit is {MAX_FORMULA_BYTES} bytes"
                )));
            }
        }
        whole.push(&text.part(copied..));
        Ok(whole)
    }

    fn unknown(&self, name: &str) -> String {
        let known = Vec::from_iter(self.meanings.keys().copied().chain(["pi"]));
        if self.notation == Notation::Toml || likely_meant(name, known.iter().copied()).is_some() {
            return ParseError::unknown(0..0, "name", name, &known).message;
        }
        let is_declared = |part| self.meanings.contains_key(part);
        let mut halves = name.char_indices().map(|(middle, _)| name.split_at(middle));
        match halves.find(|(first, second)| is_declared(*first) && is_declared(*second)) {
            Some((first, second)) => {
                format!("unknown name `{name}`; for a product, write `{first}*{second}`")
            }
            None => format!(
                "unknown name `{name}`; give it a value, as in `{name} = 1`, or a rate, as in `{name}' = 1`"
            ),
        }
    }

    /// Encloses the ends of a range, for all values of the unknown parameters.
    pub(crate) fn range(&self, value: &Value) -> Result<Range, Slip> {
        match value {
            Value::Single(number) => self.enclosure(number).map(Range::single),
            Value::Between { offset, lo, hi } => {
                let range = Range { lo: self.enclosure(lo)?, hi: self.enclosure(hi)? };
                if range.lo.mid() > range.hi.mid() {
                    let cause = "this range is reversed; put the lower end first".to_owned();
                    return Err(Slip { offset: *offset, cause });
                }
                Ok(range)
            }
            Value::Around { centre, radius, is_percent } => {
                let middle = self.enclosure(centre)?;
                let mut spread = self.enclosure(radius)?;
                if spread.mid() < 0.0 {
                    return Err(radius.slip("what follows `±` must not be negative"));
                }
                if *is_percent {
                    spread = spread * middle.abs() / Interval::point(100.0);
                }
                let [lo, hi] = [Binary::Sub, Binary::Add].map(|sign| sign.fold(middle, spread));
                if !(lo.is_finite() && hi.is_finite()) {
                    return Err(centre.slip("this range is too large to stay finite"));
                }
                Ok(Range { lo, hi })
            }
        }
    }

    fn enclosure(&self, number: &Snippet) -> Result<Interval, Slip> {
        let hull = |name: &str| self.known(name).or(self.parameter(name).map(Range::hull));
        let formula = self.expanded(number)?;
        match Expression::parse(&formula, &hull).map_err(|fault| formula.blame(fault))?.node {
            Node::Constant(value) => Ok(value),
            _ => Err(number.slip(NOT_A_NUMBER)),
        }
    }

    /// An unknown parameter that a text depends on.
    pub(crate) fn unknown_parameter_in(&self, text: &Snippet) -> Option<String> {
        let formula = self.expanded(text).ok()?;
        let mut names = variables(&formula).map(|word| &formula[word]);
        let is_unknown = |name: &&str| self.parameter(name).is_some_and(|range| !range.is_single());
        names.find(is_unknown).map(str::to_owned)
    }

    /// The double nearest to a number that must be known, such as a time.
    pub(crate) fn nearest(&self, number: &Snippet) -> Result<f64, Slip> {
        if let Some(name) = self.unknown_parameter_in(number) {
            return Err(number.slip(format!("this must be one number, but `{name}` is a range")));
        }
        let middle = self.enclosure(number)?.mid();
        Ok(number.parse().ok().filter(|plain: &f64| plain.is_finite()).unwrap_or(middle))
    }
}

fn is_built_in(word: &str) -> bool {
    let is_joiner = ["and", "or"].iter().any(|joiner| joiner.eq_ignore_ascii_case(word));
    is_joiner || word == "t" || word == "pi" || built_in_constant(word).is_some()
}
