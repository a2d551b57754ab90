//! Turns syntax trees into the operations of a graph.

use reachbox_reach::syntax::{Binary, Expression, Node, Unary, built_in_constant};
use reachbox_reach::{Interval, ParseError, Variable};

use super::{Function, Graph, Slot};
use crate::model::Model;

/// A whole power up to this is a product, which needs no Taylor series.
const MAX_PRODUCT: f64 = 64.0;

/// What the names in a model's formulas stand for.
///
/// The variables are the *axes* (states, unknown parameters, then time), and after them the
/// *signals*. A signal is an input, or a term that bends inputs alone, such as `tan(u)`. Its
/// range says more of such a term than its slope does.
pub(crate) struct Scope<'a> {
    /// Time is `t`, unless that name is taken.
    pub(crate) axes: Vec<&'a str>,
    inputs: Vec<&'a str>,
    constants: Vec<(&'a str, Interval)>,
    pub(crate) graph: Graph,
    /// The slot of each signal in `signal_graph`, whose variables are the inputs.
    pub(crate) signals: Vec<Slot>,
    pub(crate) signal_graph: Graph,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let (known, unknown): (Vec<_>, Vec<_>) =
            model.parameters.iter().partition(|parameter| parameter.range.is_single());
        let states = model.states.iter().map(|state| state.name.as_str());
        let mut scope = Self {
            axes: states.chain(unknown.iter().map(|parameter| parameter.name.as_str())).collect(),
            inputs: model.inputs.iter().map(|input| input.name.as_str()).collect(),
            constants: known.iter().map(|known| (known.name.as_str(), known.range.lo)).collect(),
            graph: Graph::default(),
            signals: Vec::new(),
            signal_graph: Graph::default(),
        };
        let is_taken = scope.names().any(|name| name == "t");
        scope.axes.push(if is_taken { "" } else { "t" });
        scope
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        let constants = self.constants.iter().map(|(name, _)| name);
        self.axes.iter().chain(&self.inputs).chain(constants).copied()
    }

    pub(crate) fn constant(&self, name: &str) -> Option<Interval> {
        let declared = self.constants.iter().find(|(known, _)| *known == name);
        let built_in = || built_in_constant(name).filter(|_| self.names().all(|own| own != name));
        declared.map(|&(_, value)| value).or_else(built_in)
    }

    /// The slot of a formula, which only a rate may let depend on inputs.
    pub(crate) fn formula(&mut self, text: &str, is_rate: bool) -> Result<Slot, ParseError> {
        let expression = Expression::parse(text, &|name| self.constant(name))?;
        self.lowered(&expression, text, is_rate)
    }

    pub(crate) fn lowered(
        &mut self,
        expression: &Expression,
        text: &str,
        is_rate: bool,
    ) -> Result<Slot, ParseError> {
        let Self { axes, inputs, constants, graph, signals, signal_graph } = self;
        let unknown = |Variable { owner, name, span }: &Variable| {
            let message = match owner {
                Some(_) => format!("a reach problem has no agents: write just `{name}`"),
                None if inputs.contains(&name.as_str()) => {
                    format!("`{name}` is an input, and only a rate can depend on one")
                }
                None => {
                    let constants = constants.iter().map(|(name, _)| name);
                    let names = axes.iter().chain(&*inputs).chain(constants).chain(&["pi"]);
                    let names = Vec::from_iter(names.copied().filter(|name| !name.is_empty()));
                    return ParseError::unknown(span.clone(), "name", name, &names);
                }
            };
            ParseError { span: span.clone(), message }
        };
        graph.lowered(expression, text, &mut |graph, part| {
            if is_rate && is_signal(part, inputs) {
                let signal = signal_graph.lowered(part, text, &mut |graph, part| {
                    Ok(index_of(part, inputs).map(|input| graph.variable(input)))
                })?;
                let known = signals.iter().position(|&known| known == signal);
                signals.extend(known.is_none().then_some(signal));
                return Ok(Some(graph.variable(axes.len() + known.unwrap_or(signals.len() - 1))));
            }
            match (&part.node, index_of(part, axes)) {
                (Node::Variable(variable), None) => Err(unknown(variable)),
                (_, axis) => Ok(axis.map(|axis| graph.variable(axis))),
            }
        })
    }
}

/// Which of `names` the expression is, if it is just a name.
fn index_of(expression: &Expression, names: &[&str]) -> Option<usize> {
    let Node::Variable(Variable { owner: None, name, .. }) = &expression.node else { return None };
    names.iter().position(|known| known == name)
}

fn is_signal(expression: &Expression, inputs: &[&str]) -> bool {
    let is_constant = |part: &Expression| matches!(part.node, Node::Constant(_));
    let is_linear = match &expression.node {
        Node::Constant(_) | Node::Unary(Unary::Neg, _) => true,
        Node::Binary(Binary::Add | Binary::Sub, ..) => true,
        Node::Binary(Binary::Mul, a, b) => is_constant(a) || is_constant(b),
        Node::Binary(Binary::Div, _, b) => is_constant(b),
        _ => false,
    };
    !is_linear && names_only(expression, inputs)
}

fn names_only(expression: &Expression, names: &[&str]) -> bool {
    match &expression.node {
        Node::Constant(_) => true,
        Node::Variable(_) => index_of(expression, names).is_some(),
        Node::Unary(_, a) => names_only(a, names),
        Node::Binary(_, a, b) => names_only(b, names) && names_only(a, names),
    }
}

/// Gives the slot of each part that is not to be taken apart, as every name must be.
type Leaves<'a> = &'a mut dyn FnMut(&mut Graph, &Expression) -> Result<Option<Slot>, ParseError>;

impl Graph {
    fn lowered(
        &mut self,
        part: &Expression,
        text: &str,
        leaves: Leaves,
    ) -> Result<Slot, ParseError> {
        if let Some(slot) = leaves(self, part)? {
            return Ok(slot);
        }
        Ok(match &part.node {
            Node::Constant(value) => self.literal(*value, &text[part.span.clone()]),
            Node::Variable(_) => unreachable!("names are leaves"),
            Node::Unary(operator, a) => {
                let a = self.lowered(a, text, leaves)?;
                self.unary(*operator, a)
            }
            Node::Binary(operator, a, b) => {
                let a = self.lowered(a, text, leaves)?;
                let b = self.lowered(b, text, leaves)?;
                self.binary(*operator, a, b)
            }
        })
    }

    fn unary(&mut self, operator: Unary, a: Slot) -> Slot {
        match operator {
            Unary::Neg => self.neg(a),
            Unary::Sqr => self.mul(a, a),
            Unary::Sqrt => self.call(Function::Sqrt, a),
            Unary::Exp => self.call(Function::Exp, a),
            Unary::Log => self.call(Function::Log, a),
            Unary::Sin => self.call(Function::Sin, a),
            Unary::Cos => self.call(Function::Cos, a),
            Unary::Tan => self.call(Function::Tan, a),
            Unary::Tanh => self.call(Function::Tanh, a),
            Unary::Asin => self.call(Function::Asin, a),
            Unary::Atan => self.call(Function::Atan, a),
            Unary::Abs => {
                let negative = self.neg(a);
                self.max(a, negative)
            }
            Unary::Acos => {
                let right_angle = self.constant(Unary::Acos.apply(Interval::point(0.0)));
                let angle = self.call(Function::Asin, a);
                self.sub(right_angle, angle)
            }
            Unary::Sinh | Unary::Cosh => {
                let sides = [a, self.neg(a)];
                let [rising, falling] = sides.map(|side| self.call(Function::Exp, side));
                let join = if operator == Unary::Sinh { Self::sub } else { Self::add };
                let twice = join(self, rising, falling);
                let half = self.number(0.5);
                self.mul(half, twice)
            }
        }
    }

    fn binary(&mut self, operator: Binary, a: Slot, b: Slot) -> Slot {
        match operator {
            Binary::Add => self.add(a, b),
            Binary::Sub => self.sub(a, b),
            Binary::Mul => self.mul(a, b),
            Binary::Div => self.div(a, b),
            Binary::Pow => self.power(a, b),
            Binary::Max => self.max(a, b),
            Binary::Min => {
                let [a, b] = [a, b].map(|side| self.neg(side));
                let max = self.max(a, b);
                self.neg(max)
            }
            // By the half angle. This is undefined just where the angle jumps.
            Binary::Atan2 => {
                let [a_squared, b_squared] = [a, b].map(|side| self.mul(side, side));
                let square = self.add(a_squared, b_squared);
                let radius = self.call(Function::Sqrt, square);
                let divisor = self.add(radius, b);
                let tangent = self.div(a, divisor);
                let half = self.call(Function::Atan, tangent);
                self.add(half, half)
            }
        }
    }

    fn power(&mut self, base: Slot, exponent: Slot) -> Slot {
        let Some(value) = self.value(exponent) else {
            let log = self.call(Function::Log, base);
            let product = self.mul(exponent, log);
            return self.call(Function::Exp, product);
        };
        let count = value.lo();
        if value.hi() != count || libm::trunc(count) != count || count.abs() > MAX_PRODUCT {
            return self.call(Function::power(value, exponent), base);
        }
        let base = if count < 0.0 { self.call(Function::Reciprocal, base) } else { base };
        self.product(base, count.abs() as u32)
    }

    fn product(&mut self, base: Slot, count: u32) -> Slot {
        if count == 0 {
            return self.number(1.0);
        }
        let root = self.product(base, count / 2);
        let square = self.mul(root, root);
        if count % 2 == 1 { self.mul(square, base) } else { square }
    }
}
