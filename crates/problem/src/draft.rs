//! A problem as either notation gives it, before any name is looked up.

use crate::snippet::Snippet;

/// How a problem is written. Advice differs with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Toml,
    Lines,
}

pub(crate) struct Draft {
    pub(crate) notation: Notation,
    pub(crate) horizon: Snippet,
    pub(crate) states: Vec<StateDraft>,
    /// Constants, and also named formulas.
    pub(crate) parameters: Vec<ParameterDraft>,
    pub(crate) inputs: Vec<InputDraft>,
    /// Empty if the problem names none.
    pub(crate) modes: Vec<ModeDraft>,
    pub(crate) initial_mode: Option<Snippet>,
    pub(crate) jumps: Vec<JumpDraft>,
    /// Part of the invariant of every mode.
    pub(crate) invariant: Vec<Snippet>,
    pub(crate) unsafe_set: Vec<Snippet>,
    /// Those that only its reader can give.
    pub(crate) warnings: Vec<String>,
}

/// A number, or a range of them.
#[derive(Clone)]
pub(crate) enum Value {
    Single(Snippet),
    Between { offset: usize, lo: Snippet, hi: Snippet },
    Around { centre: Snippet, radius: Snippet, is_percent: bool },
}

pub(crate) struct StateDraft {
    pub(crate) name: Snippet,
    pub(crate) initial: Value,
    /// That of the modes which give none.
    pub(crate) rate: Option<Snippet>,
}

pub(crate) struct ParameterDraft {
    pub(crate) name: Snippet,
    pub(crate) value: Value,
}

pub(crate) struct InputDraft {
    pub(crate) name: Snippet,
    /// Each value, with the time from which it holds, in any order.
    pub(crate) schedule: Vec<(Snippet, Value)>,
}

/// A state's name, and a formula for its rate or its new value.
pub(crate) struct Assignment {
    pub(crate) state: Snippet,
    pub(crate) formula: Snippet,
}

pub(crate) struct ModeDraft {
    pub(crate) name: Snippet,
    pub(crate) rates: Vec<Assignment>,
    pub(crate) invariant: Vec<Snippet>,
    pub(crate) unsafe_set: Vec<Snippet>,
}

pub(crate) struct JumpDraft {
    /// Where it starts in the file.
    pub(crate) offset: usize,
    pub(crate) from: Option<Snippet>,
    pub(crate) to: Option<Snippet>,
    pub(crate) guard: Vec<Snippet>,
    pub(crate) reset: Vec<Assignment>,
}

impl Draft {
    pub(crate) fn new(notation: Notation, horizon: Snippet) -> Self {
        Self {
            notation,
            horizon,
            states: Vec::new(),
            parameters: Vec::new(),
            inputs: Vec::new(),
            modes: Vec::new(),
            initial_mode: None,
            jumps: Vec::new(),
            invariant: Vec::new(),
            unsafe_set: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Every formula, condition and number in it.
    pub(crate) fn formulas(&self) -> Vec<&Snippet> {
        let mut all = vec![&self.horizon];
        for state in &self.states {
            all.extend(state.initial.parts());
            all.extend(&state.rate);
        }
        all.extend(self.parameters.iter().flat_map(|parameter| parameter.value.parts()));
        for (time, value) in self.inputs.iter().flat_map(|input| &input.schedule) {
            all.push(time);
            all.extend(value.parts());
        }
        for mode in &self.modes {
            all.extend(mode.rates.iter().map(|rate| &rate.formula));
            all.extend(mode.invariant.iter().chain(&mode.unsafe_set));
        }
        for jump in &self.jumps {
            all.extend(&jump.guard);
            all.extend(jump.reset.iter().map(|reset| &reset.formula));
        }
        all.extend(self.invariant.iter().chain(&self.unsafe_set));
        all
    }

    /// The same, to be rewritten.
    pub(crate) fn formulas_mut(&mut self) -> Vec<&mut Snippet> {
        let mut all = vec![&mut self.horizon];
        for state in &mut self.states {
            all.extend(state.initial.parts_mut());
            all.extend(&mut state.rate);
        }
        all.extend(self.parameters.iter_mut().flat_map(|parameter| parameter.value.parts_mut()));
        for (time, value) in self.inputs.iter_mut().flat_map(|input| &mut input.schedule) {
            all.push(time);
            all.extend(value.parts_mut());
        }
        for mode in &mut self.modes {
            all.extend(mode.rates.iter_mut().map(|rate| &mut rate.formula));
            all.extend(mode.invariant.iter_mut().chain(&mut mode.unsafe_set));
        }
        for jump in &mut self.jumps {
            all.extend(&mut jump.guard);
            all.extend(jump.reset.iter_mut().map(|reset| &mut reset.formula));
        }
        all.extend(self.invariant.iter_mut().chain(&mut self.unsafe_set));
        all
    }
}

impl ModeDraft {
    pub(crate) fn new(name: Snippet) -> Self {
        Self { name, rates: Vec::new(), invariant: Vec::new(), unsafe_set: Vec::new() }
    }
}

impl Value {
    pub(crate) fn parts(&self) -> Vec<&Snippet> {
        match self {
            Self::Single(number) => vec![number],
            Self::Between { lo, hi, .. } => vec![lo, hi],
            Self::Around { centre, radius, .. } => vec![centre, radius],
        }
    }

    fn parts_mut(&mut self) -> Vec<&mut Snippet> {
        match self {
            Self::Single(number) => vec![number],
            Self::Between { lo, hi, .. } => vec![lo, hi],
            Self::Around { centre, radius, .. } => vec![centre, radius],
        }
    }
}
