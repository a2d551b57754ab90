//! Whether conditions contradict each other, as far as their linear parts can show.
//!
//! Whatever is not linear, or would take too long, is taken to hold. That can only make a set
//! larger, so one that is found empty is.

use reachbox_reach::syntax::{Condition, Inequality, Node};
use reachbox_reach::{Constraint, HalfSpace, Interval};
use reachbox_scenario::reading::contradict;
use reachbox_solver::Model;

use crate::scope::Scope;

const MAX_CASES: usize = 256;
/// The most faces that are copied from case to case, for one `and`.
const MAX_COPIES: usize = 4096;

/// A union of polytopes that holds some set.
#[derive(Clone)]
pub(crate) struct Cover(Vec<Vec<HalfSpace>>);

/// Which set to make of a condition.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    AsWritten,
    /// With its edges, as the solver reads guards and invariants.
    Closed,
    /// Where it does not hold.
    Negated,
}

impl Cover {
    fn everything() -> Self {
        Self(vec![Vec::new()])
    }

    pub(crate) fn and(mut self, other: &Self) -> Self {
        let faces = |cover: &Self| cover.0.iter().map(Vec::len).sum::<usize>();
        let copies = faces(other) * self.0.len() + faces(&self) * other.0.len().saturating_sub(1);
        if self.0.len() * other.0.len() > MAX_CASES || copies > MAX_COPIES {
            return self;
        }
        if let [only] = &other.0[..] {
            self.0.iter_mut().for_each(|case| case.extend_from_slice(only));
            return self;
        }
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| [&a[..], b].concat()));
        Self(pairs.collect())
    }

    fn or(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        if self.0.len() > MAX_CASES { Self::everything() } else { self }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(|faces| contradict(faces, &|column| column))
    }
}

/// A model's variables: its states, its parameters and time.
pub(crate) struct Space<'a> {
    names: Vec<&'a str>,
    /// The range of each that has one.
    ranges: Vec<Option<Interval>>,
    scope: &'a Scope<'a>,
}

impl<'a> Space<'a> {
    pub(crate) fn new(model: &'a Model, scope: &'a Scope<'a>) -> Self {
        let states = model.states.iter().map(|state| (state.name.as_str(), None));
        let unknown = model.parameters.iter().filter(|parameter| !parameter.range.is_single());
        let parameters = unknown.map(|each| (each.name.as_str(), Some(each.range.hull())));
        let time = ("t", Some(Interval::new(0.0, model.horizon_s)));
        let (names, ranges) = states.chain(parameters).chain([time]).unzip();
        Self { names, ranges, scope }
    }

    /// Holds the set where all of `texts` do, or where one fails if they are read negated.
    pub(crate) fn cover(&self, texts: &[String], reading: Reading) -> Cover {
        let parse = |text: &String| Condition::parse(text, &|name| self.scope.known(name)).ok();
        let Some(parts) = texts.iter().map(parse).collect() else { return Cover::everything() };
        let mut cover = self.of_condition(&Condition::All(parts), reading);
        for case in &mut cover.0 {
            case.extend(self.limits_on(case));
        }
        cover
    }

    /// The ranges of the parameters that some faces name, and of time.
    fn limits_on(&self, faces: &[HalfSpace]) -> Vec<HalfSpace> {
        let mut columns =
            Vec::from_iter(faces.iter().flat_map(|face| &face.terms).map(|term| term.0));
        columns.sort_unstable();
        columns.dedup();
        let mut limits = Vec::new();
        for column in columns {
            let Some(range) = self.ranges[column] else { continue };
            limits.extend([(1.0, range.hi()), (-1.0, -range.lo())].map(|(sign, bound)| {
                HalfSpace {
                    terms: vec![(column, Interval::point(sign))],
                    bound: Interval::point(bound),
                    strict: false,
                }
            }));
        }
        limits
    }

    fn of_condition(&self, condition: &Condition, reading: Reading) -> Cover {
        let (parts, needs_all) = match condition {
            Condition::Inequality(inequality) => return self.of_inequality(inequality, reading),
            Condition::All(parts) => (parts, reading != Reading::Negated),
            Condition::Any(parts) => (parts, reading == Reading::Negated),
        };
        let covers = parts.iter().map(|part| self.of_condition(part, reading));
        if needs_all {
            covers.fold(Cover::everything(), |all, part| all.and(&part))
        } else {
            covers.fold(Cover(Vec::new()), Cover::or)
        }
    }

    fn of_inequality(&self, inequality: &Inequality, reading: Reading) -> Cover {
        if let [Node::Constant(lesser), Node::Constant(greater)] =
            [&inequality.lesser.node, &inequality.greater.node]
        {
            let [low, high] =
                if reading == Reading::Negated { [greater, lesser] } else { [lesser, greater] };
            return if low.lo() > high.hi() { Cover(Vec::new()) } else { Cover::everything() };
        }
        let Some(face) = self.face(inequality) else { return Cover::everything() };
        Cover(vec![vec![match reading {
            Reading::AsWritten => face,
            Reading::Closed => HalfSpace { strict: false, ..face },
            Reading::Negated => face.complement(),
        }]])
    }

    fn face(&self, inequality: &Inequality) -> Option<HalfSpace> {
        let Constraint { terms, bound, strict } = Constraint::of(inequality).ok()?;
        let column = |name: &str| self.names.iter().position(|known| *known == name);
        let terms = terms.iter().map(|(variable, factor)| Some((column(&variable.name)?, *factor)));
        Some(HalfSpace { terms: terms.collect::<Option<_>>()?, bound, strict })
    }
}
