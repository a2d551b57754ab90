//! Sorts each statement of a text by what it says.

use super::condition::conditions;
use super::cutting::{after, cut, cut_at_equals, find_all, skip, split};
use super::equation::{Equation, check_brackets, equation};
use super::jump::jump;
use super::layout::Line;
use super::value::{between, is_schedule, schedule, time, value};
use super::{is_derivative, mode_name};
use crate::draft::{InputDraft, JumpDraft, ParameterDraft, Value};
use crate::snippet::{Slip, Snippet};
use crate::words::{is_name, name_length, words};

const UNSAFE: [&str; 2] = ["unsafe", "avoid"];
const NOT_UNDERSTOOD: &str = "expected a line such as `x' = -x`, `x(0) in [1, 2]`, `k = 2`, \
    `until 10` or `unsafe: x > 3`";

/// What may be said of one mode, or of all.
#[derive(Default)]
pub(super) struct Laws {
    pub(super) equations: Vec<Equation>,
    pub(super) invariant: Vec<Snippet>,
    /// Each is one line's conditions.
    pub(super) unsafe_sets: Vec<Vec<Snippet>>,
}

#[derive(Default)]
pub(super) struct Statements {
    pub(super) general: Laws,
    pub(super) modes: Vec<(Snippet, Laws)>,
    pub(super) starts: Vec<(Snippet, Value)>,
    pub(super) parameters: Vec<ParameterDraft>,
    pub(super) inputs: Vec<InputDraft>,
    pub(super) jumps: Vec<JumpDraft>,
    pub(super) horizon: Option<Snippet>,
    pub(super) initial_mode: Option<Snippet>,
    /// How many inputs were made for rates that are ranges.
    disturbances: usize,
    /// The indent of the last mode's heading, while lines are still under it.
    open_mode: Option<usize>,
}

impl Statements {
    pub(super) fn read(lines: &[Line]) -> Result<Self, Slip> {
        let mut statements = Self::default();
        for (index, line) in lines.iter().enumerate() {
            statements.open_mode = statements.open_mode.filter(|&indent| line.indent > indent);
            let Some(heading) = keyword(&line.text, &["mode"]) else {
                statements.add_line(&line.text)?;
                continue;
            };
            let body = statements.add_mode(&heading, line.indent)?;
            let next = lines.get(index + 1).filter(|next| keyword(&next.text, &["mode"]).is_none());
            if let Some(next) =
                next.filter(|next| next.indent <= line.indent && !next.follows_blank)
                && body.is_empty()
            {
                return Err(next.text.slip("indent the lines that belong to a mode"));
            }
            statements.add_line(&body)?;
        }
        Ok(statements)
    }

    /// Gives what follows the mode's name on its line.
    fn add_mode(&mut self, heading: &Snippet, indent: usize) -> Result<Snippet, Slip> {
        let (name, body) = cut(heading, &[":"]).unwrap_or((heading.clone(), heading.part(..0)));
        let name = mode_name(&name)?;
        if self.modes.iter().any(|(known, _)| known.text() == name.text()) {
            return Err(name.slip(format!("there is already a mode `{name}`")));
        }
        self.modes.push((name, Laws::default()));
        self.open_mode = Some(indent);
        Ok(body)
    }

    fn laws(&mut self) -> &mut Laws {
        match self.modes.last_mut().filter(|_| self.open_mode.is_some()) {
            Some((_, laws)) => laws,
            None => &mut self.general,
        }
    }

    /// A jump takes the rest of its line, as semicolons may stand between its resets.
    fn add_line(&mut self, line: &Snippet) -> Result<(), Slip> {
        let mut start = 0;
        let ends = find_all(line, &[";"]).into_iter().map(|semicolon| semicolon.start);
        for end in ends.chain([line.len()]) {
            let statement = line.trimmed(start..end);
            let is_jump =
                keyword(&statement, &UNSAFE).is_none() && cut(&statement, &["when"]).is_some();
            if is_jump && let Some((head, body)) = cut(&line.trimmed(start..), &["when"]) {
                let mode = self.modes.last().filter(|_| self.open_mode.is_some());
                self.jumps.push(jump(&head, &body, mode.map(|(name, _)| name))?);
                break;
            }
            self.add_statement(&statement)?;
            start = end + 1;
        }
        Ok(())
    }

    fn add_statement(&mut self, text: &Snippet) -> Result<(), Slip> {
        if let Some(set) = keyword(text, &UNSAFE) {
            let set = conditions(&skip(&set, &["if", "when"]))?;
            self.laws().unsafe_sets.push(set);
        } else if let Some(invariant) = keyword(text, &["while", "invariant"]) {
            self.laws().invariant.extend(conditions(&invariant)?);
        } else if let Some(mode) = initial_mode(text) {
            if self.initial_mode.is_some() {
                return Err(text.slip("the first mode is already given"));
            }
            self.initial_mode = Some(mode_name(&mode)?);
        } else if let Some((name, values)) = input_with_schedule(text) {
            self.check_is_general(text)?;
            self.add_input(name, schedule(&values)?);
        } else {
            for part in split(text, &[","]).iter().filter(|part| !part.is_empty()) {
                self.add_fact(part)?;
            }
        }
        Ok(())
    }

    fn add_fact(&mut self, text: &Snippet) -> Result<(), Slip> {
        if let Some(horizon) = keyword(text, &["until", "horizon"]) {
            return self.set_horizon(time(&horizon));
        }
        if let Some(word) = find_all(text, &["if"]).first() {
            let cause = "there is no `if`: give each case a mode, write a jump with `when`, or use `min` and `max`";
            return Err(text.slip_at(word.start, cause));
        }
        if let Some((left, right)) = cut_at_equals(text) {
            if matches!(left.text(), "horizon" | "horizon_s") {
                return self.set_horizon(time(&right));
            }
            return self.add_value(&left, value(&right)?);
        }
        if let Some((left, right)) = cut(text, &["in"]) {
            return self.add_value(&left, between(&right)?);
        }
        if let [lo, left, hi] = &split(text, &["<=", "<"])[..] {
            let range = Value::Between { offset: text.origin(0), lo: lo.clone(), hi: hi.clone() };
            return self.add_value(left, range);
        }
        Err(text.slip(match () {
            () if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                "write decimals with a point, as in `1.5`, and thousands with no comma"
            }
            () if text.contains("->") => "a jump needs a condition, as in `on -> off when x >= 75`",
            () if text.contains(['<', '>']) => {
                "say what this condition is for, as in `unsafe: x > 1` or `while x >= 0`"
            }
            () => NOT_UNDERSTOOD,
        }))
    }

    /// A range on the right of an equation becomes an input.
    fn right_side(&mut self, value: Value) -> Result<Snippet, Slip> {
        let offset = value.parts()[0].origin(0);
        let zero = || Snippet::standing_for("0", offset);
        let name = Snippet::standing_for(&format!("disturbance{}", self.disturbances + 1), offset);
        let (formula, range) = match value {
            Value::Single(formula) => return Ok(formula),
            Value::Between { .. } => (name.clone(), value),
            Value::Around { centre, radius, is_percent } => {
                check_brackets(&centre)?;
                let mut formula = centre.bracketed();
                formula.push_str(&if is_percent {
                    format!("*(1 + {name}/100)")
                } else {
                    format!(" + {name}")
                });
                (formula, Value::Around { centre: zero(), radius, is_percent: false })
            }
        };
        self.disturbances += 1;
        self.inputs.push(InputDraft { name, schedule: vec![(zero(), range)] });
        Ok(formula)
    }

    fn add_value(&mut self, left: &Snippet, value: Value) -> Result<(), Slip> {
        let is_start = subject(left).is_some_and(|(_, argument)| argument == "0");
        if !is_start && words(left).any(|word| is_derivative(&left[word])) {
            let equation = equation(left, &self.right_side(value)?)?;
            self.laws().equations.push(equation);
            return Ok(());
        }
        let (name, argument) = subject(left).ok_or_else(|| left.slip(NOT_UNDERSTOOD))?;
        self.check_is_general(left)?;
        match (name.text(), argument, value) {
            ("t", "", Value::Between { lo, hi, .. }) if lo.parse() == Ok(0.0) => {
                self.set_horizon(time(&hi))?
            }
            ("t", "", _) => {
                return Err(left.slip("time runs from 0 to a horizon: write `until 10`"));
            }
            (_, "0", value) => self.starts.push((name, value)),
            (_, "", value) | (_, "t", value @ Value::Single(_)) => {
                self.parameters.push(ParameterDraft { name, value });
            }
            (_, "t", value) => {
                let zero = Snippet::standing_for("0", name.origin(0));
                self.add_input(name, vec![(zero, value)]);
            }
            _ => {
                let cause = format!(
                    "write `{name}(0)` for a start, `{name}(t)` for an input, or just `{name}` for a \
                     constant or a formula"
                );
                return Err(left.slip(cause));
            }
        }
        Ok(())
    }

    fn add_input(&mut self, name: Snippet, schedule: Vec<(Snippet, Value)>) {
        match self.inputs.iter_mut().find(|input| input.name.text() == name.text()) {
            Some(input) => input.schedule.extend(schedule),
            None => self.inputs.push(InputDraft { name, schedule }),
        }
    }

    fn set_horizon(&mut self, horizon: Snippet) -> Result<(), Slip> {
        if self.horizon.is_some() {
            return Err(horizon.slip("the horizon is already given"));
        }
        self.horizon = Some(horizon);
        Ok(())
    }

    fn check_is_general(&self, text: &Snippet) -> Result<(), Slip> {
        match self.open_mode {
            Some(_) => Err(text.slip(
                "this is the same in every mode, so do not indent it under one. A mode has only \
                 rates, `while`, `when` and `unsafe`",
            )),
            None => Ok(()),
        }
    }
}

/// What follows a keyword and its colon, unless the word is used as a name.
fn keyword(text: &Snippet, keywords: &[&str]) -> Option<Snippet> {
    let rest = after(text, keywords)?;
    let is_name = ["=", ":=", "(0)", "(t)", "in ["].iter().any(|sign| rest.starts_with(sign));
    (!is_name).then(|| skip(&rest, &[":"]))
}

/// `start in on`, `start: on` or `initial mode on`.
fn initial_mode(text: &Snippet) -> Option<Snippet> {
    let rest = keyword(text, &["start", "starts", "initial", "initially"])?;
    Some(skip(&skip(&skip(&rest, &["in"]), &["mode"]), &[":", "="]))
}

/// The name, and all that follows its `=` or `in`.
fn input_with_schedule(text: &Snippet) -> Option<(Snippet, Snippet)> {
    let (left, right) = cut(text, &["=", "in"])?;
    let (name, argument) = subject(&left)?;
    let is_input = matches!(argument, "t" | "") && !is_derivative(&name);
    // In `k = 2, until 10` the second part is the horizon.
    let is_stage = |part: &Snippet| is_schedule(part) && after(part, &["until"]).is_none();
    let has_times = split(&right, &[","]).iter().any(is_stage);
    (is_input && has_times).then_some((name, right))
}

/// A name, and what stands in the brackets after it if anything does.
fn subject(left: &Snippet) -> Option<(Snippet, &str)> {
    let name = left.part(..name_length(left));
    let rest = left[name.len()..].trim();
    let argument =
        if rest.is_empty() { "" } else { rest.strip_prefix('(')?.strip_suffix(')')?.trim() };
    is_name(&name).then_some((name, argument))
}
