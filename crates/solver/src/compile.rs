//! Checks a model's texts, and turns them into programs.

use reachbox_reach::syntax::{Condition, Inequality};
use reachbox_reach::{HalfSpace, Interval, ParseError, Polytope};

use crate::automaton::{Automaton, CompiledMode, Exit};
use crate::formula::{Affine, Operation, Program, Scope, Slot};
use crate::model::{Fault, Model, Part, Range};
use crate::region::{Atom, Region};
use crate::rounding::ZERO;

impl Automaton {
    /// Compiles a model, whose indices must be in range.
    pub fn compile(model: &Model) -> Result<Self, Fault> {
        let mut compiler =
            Compiler { model, scope: Scope::new(model), sides: Vec::new(), atoms: Vec::new() };
        let time = compiler.scope.graph.variable(compiler.scope.axes.len() - 1);
        let horizon = compiler.scope.graph.number(model.horizon_s);
        let modes: Vec<_> =
            (0..model.modes.len()).map(|mode| compiler.mode(mode)).collect::<Result<_, _>>()?;
        let in_time = compiler.atom([time, horizon], "");

        let mut watched = Vec::new();
        for atom in modes.iter().flat_map(|mode| mode.unsafe_set.atoms()) {
            for state in 0..model.states.len() {
                if compiler.atoms[atom].excess.reads(state) && !watched.contains(&state) {
                    watched.push(state);
                }
            }
        }
        let states = model.states.iter().map(|state| state.initial);
        let parameters = model.parameters.iter().map(|parameter| parameter.range);
        let unknown = parameters.filter(|range| !range.is_single());
        Ok(Self {
            model: model.clone(),
            initial: states.chain(unknown).chain([Range::single(ZERO)]).collect(),
            signals: compiler.scope.signal_graph.program(&compiler.scope.signals),
            atoms: compiler.atoms,
            modes,
            in_time,
            watched,
        })
    }
}

struct Compiler<'a> {
    model: &'a Model,
    scope: Scope<'a>,
    /// The lesser and the greater side of each atom.
    sides: Vec<[Slot; 2]>,
    atoms: Vec<Atom>,
}

fn blame(part: Part) -> impl FnOnce(ParseError) -> Fault {
    move |error| Fault { part, error }
}

impl Compiler<'_> {
    fn mode(&mut self, mode: usize) -> Result<CompiledMode, Fault> {
        let model = self.model;
        let mut rates = Vec::new();
        for (state, text) in model.modes[mode].rates.iter().enumerate() {
            rates.push(self.scope.formula(text, true).map_err(blame(Part::Rate { mode, state }))?);
        }
        let graph = &mut self.scope.graph;
        rates.resize(self.scope.axes.len() - 1, graph.number(0.0));
        rates.push(graph.number(1.0));
        let mut entries = Vec::new();
        let mut slopes = Vec::new();
        for (axis, &rate) in rates.iter().enumerate() {
            for (variable, slope) in graph.gradient(rate) {
                entries.push((axis, variable));
                slopes.push(slope);
            }
        }
        let rates = graph.program(&rates);
        let jacobian = graph.program(&slopes);

        let invariant = self
            .region(&model.modes[mode].invariant, &[], |entry| Part::Invariant { mode, entry })?;
        let faces = invariant.faces();
        let mut unsafe_sets = Vec::new();
        for (mode, texts) in
            [(None, &model.unsafe_set), (Some(mode), &model.modes[mode].unsafe_set)]
        {
            if !texts.is_empty() {
                unsafe_sets.push(self.region(texts, &faces, |entry| Part::Unsafe { mode, entry })?);
            }
        }
        let leaving = (0..model.jumps.len()).filter(|&jump| model.jumps[jump].from == mode);
        let exits = leaving.map(|jump| self.exit(jump, &faces)).collect::<Result<_, _>>()?;
        let unsafe_set = Region::Any(unsafe_sets);
        let hazards = unsafe_set
            .alternatives()
            .into_iter()
            .map(|part| (part.clone(), self.polytope(part)))
            .collect();
        Ok(CompiledMode { rates, jacobian, entries, invariant, faces, unsafe_set, hazards, exits })
    }

    fn polytope(&self, region: &Region) -> Polytope {
        let half_space = |atom: usize| {
            let Affine { constant, terms } = self.atoms[atom].affine.clone()?;
            Some(HalfSpace { terms: terms.into_iter().collect(), bound: -constant, strict: false })
        };
        Polytope::new(region.faces().into_iter().filter_map(half_space).collect())
    }

    fn exit(&mut self, jump: usize, faces: &[usize]) -> Result<Exit, Fault> {
        let written = &self.model.jumps[jump];
        let guard = self.region(&written.guard, &[], |entry| Part::Guard { jump, entry })?;
        let axes = 0..self.scope.axes.len();
        let mut values = Vec::from_iter(axes.map(|axis| self.scope.graph.variable(axis)));
        let mut changed = Vec::new();
        for (entry, (state, text)) in written.reset.iter().enumerate() {
            let value =
                self.scope.formula(text, false).map_err(blame(Part::Reset { jump, entry }))?;
            changed.extend((value != values[*state]).then_some(*state));
            values[*state] = value;
        }
        let mut opposed = guard.faces().into_iter().filter_map(|face| self.atoms[face].opposite);
        Ok(Exit {
            jump,
            to: written.to,
            edge: opposed.find(|face| faces.contains(face)),
            guard,
            reset: self.scope.graph.program(&values),
            reset_jacobian: self.jacobian(&values),
            changed,
        })
    }

    /// Where all of `texts` hold, edges included. An inequality that plainly breaks one of `faces` is
    /// taken never to hold.
    fn region(
        &mut self,
        texts: &[String],
        faces: &[usize],
        part: impl Fn(usize) -> Part,
    ) -> Result<Region, Fault> {
        let mut parts = Vec::new();
        for (entry, text) in texts.iter().enumerate() {
            let condition = Condition::parse(text, &|name| self.scope.constant(name));
            let region = condition.and_then(|condition| self.condition(&condition, text, faces));
            parts.push(region.map_err(blame(part(entry)))?);
        }
        Ok(Region::All(parts))
    }

    fn condition(
        &mut self,
        condition: &Condition,
        text: &str,
        faces: &[usize],
    ) -> Result<Region, ParseError> {
        let mut each = |parts: &[Condition]| -> Result<_, _> {
            parts.iter().map(|part| self.condition(part, text, faces)).collect()
        };
        match condition {
            Condition::All(parts) => each(parts).map(Region::All),
            Condition::Any(parts) => each(parts).map(Region::Any),
            Condition::Inequality(inequality) => {
                let Inequality { lesser, greater, strict } = &**inequality;
                let lesser = self.scope.lowered(lesser, text, false)?;
                let greater = self.scope.lowered(greater, text, false)?;
                Ok(self.inequality([lesser, greater], &text[inequality.span()], *strict, faces))
            }
        }
    }

    /// Takes `abs` and `max` apart on one side, as the sides of a kink are smooth and often linear.
    fn inequality(
        &mut self,
        [lesser, greater]: [Slot; 2],
        text: &str,
        strict: bool,
        faces: &[usize],
    ) -> Region {
        let graph = &self.scope.graph;
        let (join, parts): (fn(_) -> _, _) =
            match [lesser, greater].map(|side| graph.operation(side)) {
                [Operation::Max(..), Operation::Max(..)] => (Region::All, vec![[lesser, greater]]),
                [Operation::Max(a, b), _] => (Region::All, vec![[a, greater], [b, greater]]),
                [_, Operation::Max(a, b)] => (Region::Any, vec![[lesser, a], [lesser, b]]),
                _ => (Region::All, vec![[lesser, greater]]),
            };
        let part = |sides| {
            let atom = self.atom(sides, text);
            let is_empty = faces.iter().any(|&face| self.breaks(atom, strict, face));
            if is_empty { Region::EMPTY } else { Region::Atom(atom) }
        };
        join(parts.into_iter().map(part).collect())
    }

    /// Whether `atom` puts a formula beyond the limit that `face` keeps it within.
    fn breaks(&self, atom: usize, strict: bool, face: usize) -> bool {
        let [lesser, greater] = self.sides[atom];
        let [face_lesser, face_greater] = self.sides[face];
        let value = |slot| self.scope.graph.value(slot);
        let exceeds = |a, b| {
            (strict && a == b) || value(a).zip(value(b)).is_some_and(|(a, b)| a.lo() > b.hi())
        };
        (greater == face_lesser && exceeds(lesser, face_greater))
            || (lesser == face_greater && exceeds(face_lesser, greater))
    }

    fn atom(&mut self, sides: [Slot; 2], text: &str) -> usize {
        let [lesser, greater] = self.plainest(sides);
        let find = |sides| self.sides.iter().position(|&known| known == sides);
        if let Some(known) = find([lesser, greater]) {
            return known;
        }
        let opposite = find([greater, lesser]);
        let index = self.atoms.len();
        if let Some(opposite) = opposite {
            self.atoms[opposite].opposite = Some(index);
        }
        let slot = self.scope.graph.sub(lesser, greater);
        let excess = self.scope.graph.program(&[slot]);
        let affine = excess.affine(|_, _| None).and_then(|mut results| results.pop());
        let gradient = self.jacobian(&[slot]);
        self.sides.push([lesser, greater]);
        self.atoms.push(Atom { text: text.to_owned(), excess, gradient, affine, opposite });
        index
    }

    /// Writes `a - b <= 0` as `a <= b` and `-a <= 2` as `-2 <= a`, so that more edges are seen to be one.
    fn plainest(&mut self, [lesser, greater]: [Slot; 2]) -> [Slot; 2] {
        let graph = &mut self.scope.graph;
        let negative = |slot| graph.value(slot).filter(|x| x.lo() == x.hi()).map(|x: Interval| -x);
        let [minus_lesser, minus_greater] = [lesser, greater].map(negative);
        match (graph.operation(lesser), graph.operation(greater), minus_lesser, minus_greater) {
            (Operation::Sub(a, b), _, _, Some(ZERO)) => [a, b],
            (_, Operation::Sub(a, b), Some(ZERO), _) => [b, a],
            (Operation::Sub(zero, a), _, _, Some(x)) if graph.is(zero, ZERO) => {
                [graph.constant(x), a]
            }
            (_, Operation::Sub(zero, a), Some(x), _) if graph.is(zero, ZERO) => {
                [a, graph.constant(x)]
            }
            _ => [lesser, greater],
        }
    }

    /// Every partial derivative of the first of `results`, then of the second, and so on.
    fn jacobian(&mut self, results: &[Slot]) -> Program {
        let axes = self.scope.axes.len();
        let graph = &mut self.scope.graph;
        let mut slopes = vec![graph.number(0.0); results.len() * axes];
        for (row, &result) in slopes.chunks_mut(axes).zip(results) {
            for (axis, slope) in graph.gradient(result) {
                row[axis] = slope;
            }
        }
        graph.program(&slopes)
    }
}
