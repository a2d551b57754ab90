//! Conditions, and the sets that scenarios make of them.

use reachbox_reach::Interval;
use reachbox_reach::syntax::{Condition, Expression, Node, built_in_constant};
use reachbox_scenario::{AgentSpec, Compiled, Region, Scenario};

/// Where the boxes that are tried have their corners.
const PLACES: [f64; 7] = [0.0, 1.0, -1.0, 0.3, -7.5, 40.0, 1e6];

/// If a condition is accepted as a set, no box is proved to be on a side that its corners are not on.
pub(crate) fn check_set(text: &str, condition: &Condition) {
    let mut scenario = Scenario::default();
    scenario.agents = vec![AgentSpec::new("a", [0.0; 2]), AgentSpec::new("b", [1.0; 2])];
    scenario.unsafe_sets.push(Region::new("set", vec![text.to_owned()]));
    let Ok(compiled) = scenario.compile(&Compiled::default()) else { return };
    let region = &compiled.regions[0];
    for trial in 0..PLACES.len().pow(2) {
        let place = |column: usize, corner: usize| {
            Interval::point(
                PLACES[(trial + column * (trial / PLACES.len()) + corner) % PLACES.len()],
            )
        };
        let far_corner = trial % 2;
        let range = |column| place(column, 0).hull(place(column, far_corner));
        let bounds = Vec::from_iter((0..region.terms.len()).map(range));
        for corner in [0, far_corner] {
            let state = |owner: Option<&str>, name: &str| {
                let column = region.terms.iter().position(|term| {
                    let agent =
                        region.cast.get(term.role).map(|&agent| &*scenario.agents[agent].name);
                    agent == owner && term.state == name
                });
                column.map_or(Interval::ENTIRE, |column| place(column, corner))
            };
            match holds(condition, &state) {
                Some(true) => assert!(!region.zone.misses(&bounds), "{bounds:?}"),
                Some(false) => assert!(!region.zone.surrounds(&bounds), "{bounds:?}"),
                None => {}
            }
        }
    }
}

pub(crate) fn parse(text: &str) -> Result<Condition, reachbox_reach::ParseError> {
    Condition::parse(text, &built_in_constant)
}

type State<'a> = &'a dyn Fn(Option<&str>, &str) -> Interval;

/// `None` if rounding hides the answer.
fn holds(condition: &Condition, state: State<'_>) -> Option<bool> {
    let (parts, decisive) = match condition {
        Condition::Inequality(inequality) => {
            let excess = value(&inequality.lesser, state) - value(&inequality.greater, state);
            return (!excess.contains(0.0)).then_some(excess.hi() < 0.0);
        }
        Condition::All(parts) => (parts, false),
        Condition::Any(parts) => (parts, true),
    };
    let answers = Vec::from_iter(parts.iter().map(|part| holds(part, state)));
    if answers.contains(&Some(decisive)) {
        return Some(decisive);
    }
    (!answers.contains(&None)).then_some(!decisive)
}

fn value(expression: &Expression, state: State<'_>) -> Interval {
    match &expression.node {
        Node::Constant(value) => *value,
        Node::Variable(variable) => state(variable.owner.as_deref(), &variable.name),
        Node::Unary(operator, x) => operator.apply(value(x, state)),
        Node::Binary(operator, a, b) => operator.apply(value(a, state), value(b, state)),
    }
}
