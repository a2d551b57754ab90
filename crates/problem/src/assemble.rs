//! Checks a draft, and makes the solver's model of it.

use reachbox_scenario::reading::hint;
use reachbox_solver::{Automaton, Input, Jump, Mode, Model, Parameter, Part, Range, State};

use crate::draft::{Assignment, Draft, InputDraft, JumpDraft, ModeDraft, Notation, Value};
use crate::lines::as_written;
use crate::scope::Scope;
use crate::slider::sliders;
use crate::snippet::{Slip, Snippet};
use crate::words::variables;
use crate::{ReachProblem, warnings};

/// The most states, parameters or inputs, and the most entries in one list of conditions.
pub(crate) const MAX_ENTRIES: usize = 100;
pub(crate) const MAX_MODES: usize = 50;
pub(crate) const MAX_JUMPS: usize = 200;
/// The most values in one input's schedule.
const MAX_STAGES: usize = 1000;
/// The most text in all formulas, counting a rate once for each mode that it holds in.
const MAX_MODEL_BYTES: usize = 4 << 20;

pub(crate) fn assemble(draft: &Draft, text: &str) -> Result<ReachProblem, Slip> {
    check_sizes(draft)?;
    let scope = Scope::new(draft)?;
    let mut assembler = Assembler {
        draft,
        scope: &scope,
        sources: Vec::new(),
        bytes: 0,
        aliases: Vec::new(),
        is_widened: false,
        warnings: draft.warnings.clone(),
    };
    let model = assembler.model()?;
    let automaton = Automaton::compile(&model).map_err(|fault| {
        let source = assembler.sources.iter().find(|(part, _)| *part == fault.part);
        source.expect("every text of the model has a source").1.blame(fault.error)
    })?;
    let mut warnings = assembler.warnings;
    warnings.extend(warnings::of(&model, &scope, draft.notation));
    let shown = |state: &State| match draft.notation {
        Notation::Toml => state.name.clone(),
        Notation::Lines => as_written(&state.name),
    };
    let states = model.states.iter().map(shown).collect();
    Ok(ReachProblem { automaton, states, warnings, sliders: sliders(draft, &scope, text) })
}

/// Blames the first entry that is over a limit, given where each entry is.
pub(crate) fn check_count(
    what: &str,
    limit: usize,
    mut offsets: impl Iterator<Item = usize>,
) -> Result<(), Slip> {
    let cause = || format!("there are too many {what}; the limit is {limit}");
    offsets.nth(limit).map_or(Ok(()), |offset| Err(Slip { offset, cause: cause() }))
}

fn check_sizes(draft: &Draft) -> Result<(), Slip> {
    let Draft { states, parameters, inputs, modes, jumps, .. } = draft;
    check_count("states", MAX_ENTRIES, states.iter().map(|state| state.name.origin(0)))?;
    check_count("parameters", MAX_ENTRIES, parameters.iter().map(|each| each.name.origin(0)))?;
    check_count("inputs", MAX_ENTRIES, inputs.iter().map(|input| input.name.origin(0)))?;
    check_count("modes", MAX_MODES, modes.iter().map(|mode| mode.name.origin(0)))?;
    check_count("jumps", MAX_JUMPS, jumps.iter().map(|jump| jump.offset))
}

struct Assembler<'a> {
    draft: &'a Draft,
    scope: &'a Scope<'a>,
    /// Each text of the model.
    sources: Vec<(Part, Snippet)>,
    /// Their total length.
    bytes: usize,
    /// Parameters that do nothing but name one range, and so are left out of the model.
    aliases: Vec<&'a str>,
    is_widened: bool,
    warnings: Vec<String>,
}

impl<'a> Assembler<'a> {
    fn model(&mut self) -> Result<Model, Slip> {
        let draft = self.draft;
        let mut modes = Vec::new();
        let unnamed = [ModeDraft::new(Snippet::standing_for("", 0))];
        for mode in if draft.modes.is_empty() { &unnamed[..] } else { &draft.modes } {
            modes.push(self.mode(modes.len(), mode)?);
        }
        let mut states = Vec::new();
        for state in &draft.states {
            let initial = self.range(&state.initial, &format!("The start of `{}`", state.name))?;
            states.push(State { name: state.name.to_string(), initial });
        }
        let inputs =
            draft.inputs.iter().map(|input| self.input(input)).collect::<Result<_, _>>()?;
        let mut jumps = Vec::new();
        for jump in &draft.jumps {
            jumps.push(self.jump(jumps.len(), jump)?);
        }
        let unsafe_set =
            self.conditions(&draft.unsafe_set, |entry| Part::Unsafe { mode: None, entry })?;
        Ok(Model {
            horizon_s: self.horizon_s()?,
            states,
            parameters: self.parameters(),
            inputs,
            modes,
            initial_mode: self.initial_mode()?,
            jumps,
            unsafe_set,
            is_widened: self.is_widened,
        })
    }

    fn horizon_s(&self) -> Result<f64, Slip> {
        let horizon_s = self.scope.nearest(&self.draft.horizon)?;
        if horizon_s > 0.0 {
            return Ok(horizon_s);
        }
        Err(self.draft.horizon.slip(match self.draft.notation {
            Notation::Toml => "`horizon_s` must be finite and above 0",
            Notation::Lines => "the horizon must be above 0",
        }))
    }

    fn parameters(&mut self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for parameter in &self.draft.parameters {
            let name = parameter.name.text();
            let Some(range) = self.scope.parameter(name) else { continue };
            self.warn_of_lost_link(&parameter.value, &format!("The range of `{name}`"));
            if !self.aliases.contains(&name) {
                parameters.push(Parameter { name: name.to_owned(), range });
            }
        }
        parameters
    }

    fn range(&mut self, value: &'a Value, subject: &str) -> Result<Range, Slip> {
        if let Value::Single(name) = value
            && let Some(range) = self.scope.parameter(name).filter(|range| !range.is_single())
            && self.mentions(name) == 1
        {
            self.aliases.push(name);
            return Ok(range);
        }
        self.warn_of_lost_link(value, subject);
        self.scope.range(value)
    }

    fn mentions(&self, name: &str) -> usize {
        let count =
            |text: &Snippet| variables(text).filter(|word| text[word.clone()] == *name).count();
        self.draft.formulas().into_iter().map(count).sum()
    }

    fn warn_of_lost_link(&mut self, value: &Value, subject: &str) {
        let mut parts = value.parts().into_iter();
        let Some(name) = parts.find_map(|part| self.scope.unknown_parameter_in(part)) else {
            return;
        };
        let warning = format!(
            "{subject} depends on `{name}`, which is unknown. It is widened to suit every `{name}`, \
             so the tube may be wider than it need be, and no witness is given."
        );
        self.is_widened = true;
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn input(&mut self, input: &InputDraft) -> Result<Input, Slip> {
        let name = &input.name;
        let offsets = input.schedule.iter().map(|(time, _)| time.origin(0));
        check_count("values in this schedule", MAX_STAGES, offsets)?;
        let mut schedule: Vec<(f64, Range)> = Vec::new();
        for (time, value) in &input.schedule {
            let from_s = self.scope.nearest(time)?;
            if from_s < 0.0 {
                return Err(time.slip("time starts at 0, so this must not be negative"));
            }
            if schedule.iter().any(|&(earlier_s, _)| earlier_s == from_s) {
                return Err(time.slip(format!("`{name}` already has a value from {from_s} s")));
            }
            self.warn_of_lost_link(value, &format!("The range of `{name}`"));
            schedule.push((from_s.abs(), self.scope.range(value)?));
        }
        schedule.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        if schedule.first().is_none_or(|&(from_s, _)| from_s > 0.0) {
            return Err(name.slip(format!("`{name}` needs a value from 0 s")));
        }
        Ok(Input { name: name.to_string(), schedule })
    }

    fn mode(&mut self, mode: usize, written: &ModeDraft) -> Result<Mode, Slip> {
        let draft = self.draft;
        let own_rates = self.by_state(&written.rates)?;
        let mut rates = Vec::new();
        for (state, general) in draft.states.iter().enumerate() {
            let own = own_rates.iter().find(|(index, _)| *index == state).map(|(_, rate)| *rate);
            let Some(rate) = own.or(general.rate.as_ref()) else {
                let cause =
                    format!("`{}` has no rate in the mode `{}`", general.name, written.name);
                return Err(written.name.slip(cause));
            };
            rates.push(self.formula(Part::Rate { mode, state }, rate)?);
        }
        let invariant = [&draft.invariant[..], &written.invariant].concat();
        let unsafe_part = |entry| Part::Unsafe { mode: Some(mode), entry };
        Ok(Mode {
            name: written.name.to_string(),
            rates,
            invariant: self.conditions(&invariant, |entry| Part::Invariant { mode, entry })?,
            unsafe_set: self.conditions(&written.unsafe_set, unsafe_part)?,
        })
    }

    fn initial_mode(&self) -> Result<usize, Slip> {
        match (&self.draft.initial_mode, &self.draft.modes[..]) {
            (Some(name), _) => self.mode_named(name),
            (None, [ModeDraft { name, .. }, _, ..]) => Err(name.slip(match self.draft.notation {
                Notation::Toml => format!(
                    "there are several modes, so put a line such as `initial_mode = \"{name}\"` at the top"
                ),
                Notation::Lines => {
                    format!("there are several modes, so add a line such as `start in {name}`")
                }
            })),
            (None, _) => Ok(0),
        }
    }

    fn mode_named(&self, name: &Snippet) -> Result<usize, Slip> {
        let known = Vec::from_iter(self.draft.modes.iter().map(|mode| mode.name.text()));
        let advice =
            || if known.is_empty() { "; there are none".into() } else { hint(name, &known) };
        let found = known.iter().position(|known| *known == name.text());
        found.ok_or_else(|| name.slip(format!("unknown mode `{name}`{}", advice())))
    }

    fn jump(&mut self, jump: usize, written: &JumpDraft) -> Result<Jump, Slip> {
        let end = |name: &Option<Snippet>, key: &str| match name {
            Some(name) => self.mode_named(name),
            None if self.draft.modes.len() <= 1 => Ok(0),
            None => {
                let cause = match self.draft.notation {
                    Notation::Toml => format!("missing key `{key}`, as there are several modes"),
                    Notation::Lines => {
                        "there are several modes, so indent this jump under one, or \
                        start it with their names, as in `on -> off when x >= 75`"
                            .to_owned()
                    }
                };
                Err(Slip { offset: written.offset, cause })
            }
        };
        let from = end(&written.from, "from")?;
        let to = end(&written.to, "to")?;
        let guard = self.conditions(&written.guard, |entry| Part::Guard { jump, entry })?;
        let mut reset = Vec::new();
        for (entry, (state, value)) in self.by_state(&written.reset)?.into_iter().enumerate() {
            reset.push((state, self.formula(Part::Reset { jump, entry }, value)?));
        }
        Ok(Jump { from, to, guard, reset })
    }

    /// Each formula, with the index of the state that it is for.
    fn by_state<'b>(&self, given: &'b [Assignment]) -> Result<Vec<(usize, &'b Snippet)>, Slip> {
        let known = Vec::from_iter(self.draft.states.iter().map(|state| state.name.text()));
        let mut found: Vec<(usize, &Snippet)> = Vec::new();
        for Assignment { state, formula } in given {
            let Some(index) = known.iter().position(|known| *known == state.text()) else {
                return Err(state.slip(format!("`{state}` is not a state{}", hint(state, &known))));
            };
            if found.iter().any(|(earlier, _)| *earlier == index) {
                return Err(state.slip(format!("`{state}` is given twice")));
            }
            found.push((index, formula));
        }
        Ok(found)
    }

    fn conditions(
        &mut self,
        texts: &[Snippet],
        part: impl Fn(usize) -> Part,
    ) -> Result<Vec<String>, Slip> {
        check_count(
            "conditions in this list",
            MAX_ENTRIES,
            texts.iter().map(|text| text.origin(0)),
        )?;
        texts.iter().enumerate().map(|(entry, text)| self.formula(part(entry), text)).collect()
    }

    fn formula(&mut self, part: Part, text: &Snippet) -> Result<String, Slip> {
        let source = self.scope.expanded(text)?;
        self.bytes += source.len();
        if self.bytes > MAX_MODEL_BYTES {
            let limit = MAX_MODEL_BYTES >> 20;
            return Err(
                text.slip(format!("the formulas of all modes come to more than {limit} MiB"))
            );
        }
        let formula = source.to_string();
        self.sources.push((part, source));
        Ok(formula)
    }
}
