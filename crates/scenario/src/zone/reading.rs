//! Turns a condition into a zone with just the same states in it.

use reachbox_agent::{Round, Square, Zone};
use reachbox_reach::syntax::{Binary, Condition, Constants, Inequality};
use reachbox_reach::{Constraint, HalfSpace, Interval, ParseError, Variable};

use super::sum::{Multiple, ONE, Sum, ZERO, fault};

/// Keeps the referee's sums, which are plain floats, far from overflow.
const MAX_FACTOR: f64 = 1e30;
/// In one set, the most inequalities that circles, `abs`, `min` and `max` may come to.
const MAX_DERIVED: usize = 1_000;
/// Each `abs`, `min` and `max` in an inequality doubles it.
const MAX_CHOICES: usize = 32;

const NOT_A_CIRCLE: &str = "this is not linear, or a circle: a circle compares a number with a sum \
    of squares, or with its root, as in `(x - 10)^2 + y^2 <= 5^2` or `hypot(x - 10, y) <= 5`";

/// Reads the entries of one set.
pub(crate) struct ZoneReader<'a> {
    constants: Constants<'a>,
    /// Gives a state's column, or says why it has none.
    resolve: &'a mut dyn FnMut(&Variable) -> Result<usize, String>,
    derived: usize,
}

/// The inequality that is being read.
#[derive(Clone, Copy)]
struct Source<'a> {
    text: &'a str,
    inequality: &'a Inequality,
}

impl Source<'_> {
    fn fault(self, message: &str) -> ParseError {
        ParseError { span: self.inequality.span(), message: message.to_owned() }
    }

    fn check_size(self, number: Interval) -> Result<Interval, ParseError> {
        if number.size() > MAX_FACTOR {
            return Err(self.fault(&format!("a coefficient is larger than {MAX_FACTOR:e}")));
        }
        Ok(number)
    }

    fn check_finite(self, number: Interval) -> Result<Interval, ParseError> {
        if !number.is_finite() {
            return Err(self.fault("the numbers in this inequality are too large to stay finite"));
        }
        Ok(number)
    }
}

impl<'a> ZoneReader<'a> {
    pub(crate) fn new(
        constants: Constants<'a>,
        resolve: &'a mut dyn FnMut(&Variable) -> Result<usize, String>,
    ) -> Self {
        Self { constants, resolve, derived: 0 }
    }

    pub(crate) fn read(&mut self, text: &str) -> Result<Zone, ParseError> {
        self.condition(&Condition::parse(text, self.constants)?, text)
    }

    fn condition(&mut self, condition: &Condition, text: &str) -> Result<Zone, ParseError> {
        let (parts, join): (_, fn(_) -> _) = match condition {
            Condition::Inequality(inequality) => {
                return self.inequality(Source { text, inequality });
            }
            Condition::All(parts) => (parts, Zone::all),
            Condition::Any(parts) => (parts, Zone::any),
        };
        let mut zones = Vec::new();
        for part in parts {
            zones.push(self.condition(part, text)?);
        }
        Ok(join(zones))
    }

    fn inequality(&mut self, source: Source<'_>) -> Result<Zone, ParseError> {
        let mut excess = Sum::of(&source.inequality.lesser, source.text)?;
        excess.add(-ONE, &source.inequality.greater, source.text)?;
        if !excess.is_linear() {
            return self.at_most_zero(excess, source, 0);
        }
        let Constraint { terms, bound, strict } = Constraint::of(source.inequality)?;
        let named = Vec::from_iter(terms.iter().map(|(variable, factor)| (variable, *factor)));
        Ok(HalfSpace { terms: self.terms(&named, source)?, bound, strict }.into())
    }

    /// Where a sum is at most zero, or below it if the source is strict.
    fn at_most_zero(
        &mut self,
        mut excess: Sum<'_>,
        source: Source<'_>,
        choices_made: usize,
    ) -> Result<Zone, ParseError> {
        if self.derived == MAX_DERIVED || choices_made > MAX_CHOICES {
            return Err(source.fault(&format!(
                "this set is too intricate: its circles, `abs`, `min` and `max` may come to \
                 {MAX_DERIVED} inequalities, and one inequality may have {MAX_CHOICES} of them"
            )));
        }
        let Some(choice) = excess.choices.pop() else {
            self.derived += 1;
            source.check_finite(excess.constant)?;
            return match excess.is_linear() {
                true => self.face(&excess, source),
                false => self.round(excess, source),
            };
        };
        let mut cases = Vec::new();
        for Multiple { factor, of } in choice.options {
            let mut case = excess.clone();
            case.add(factor, of, source.text)?;
            cases.push(self.at_most_zero(case, source, choices_made + 1)?);
        }
        // The greater of two is at most zero if both are, and the lesser if either is.
        Ok(if choice.takes_the_greater { Zone::all(cases) } else { Zone::any(cases) })
    }

    fn face(&mut self, excess: &Sum<'_>, source: Source<'_>) -> Result<Zone, ParseError> {
        let terms = self.terms(&excess.variables, source)?;
        let bound = -excess.constant;
        let strict = source.inequality.strict;
        // The states may cancel, as in one case of `abs(x) + x <= 1`.
        Ok(if !terms.is_empty() || (bound.contains(0.0) && bound != ZERO) {
            HalfSpace { terms, bound, strict }.into()
        } else if bound.lo() > 0.0 || (bound == ZERO && !strict) {
            Zone::all(Vec::new())
        } else {
            Zone::any(Vec::new())
        })
    }

    fn round(&mut self, excess: Sum<'_>, source: Source<'_>) -> Result<Zone, ParseError> {
        let (squares, bound, is_outside) = match (&excess.squares[..], &excess.roots[..]) {
            _ if !excess.variables.is_empty() => return Err(source.fault(NOT_A_CIRCLE)),
            ([first, ..], []) if first.factor.lo() > 0.0 => {
                (excess.squares, -excess.constant, false)
            }
            (_, []) => {
                let mut squares = excess.squares;
                squares.iter_mut().for_each(|square| square.factor = -square.factor);
                (squares, excess.constant, true)
            }
            ([], &[root]) => {
                let under = Sum::of(root.of, source.text)?;
                let has_others =
                    under.variables.len() + under.roots.len() + under.choices.len() > 0;
                if has_others || under.constant.lo() < 0.0 {
                    return Err(source.fault(NOT_A_CIRCLE));
                }
                // r·|r| rises with r and is r² wherever a root can be, so it keeps the comparison.
                let radius = Binary::Div.fold(-excess.constant, root.factor);
                let squared = Binary::Mul.fold(radius, radius.abs());
                (under.squares, Binary::Sub.fold(squared, under.constant), root.factor.hi() < 0.0)
            }
            _ => return Err(source.fault(NOT_A_CIRCLE)),
        };
        if squares.len() > Round::MAX_SQUARES {
            return Err(
                source.fault("a circle has two squares and a sphere three, but this has more")
            );
        }
        let bound = source.check_finite(bound)?;
        let strict = source.inequality.strict;
        let mut round = Round { squares: Vec::new(), bound, is_outside, strict };
        for square in squares {
            round.squares.push(self.square(square, source)?);
        }
        Ok(round.into())
    }

    fn square(&mut self, square: Multiple<'_>, source: Source<'_>) -> Result<Square, ParseError> {
        if square.factor.hi() < 0.0 {
            return Err(fault(square.of, "the squares of a circle are added, not subtracted"));
        }
        let base = Sum::of(square.of, source.text)?;
        if !base.is_linear() {
            return Err(fault(square.of, "this is not linear, and what a circle squares must be"));
        }
        let terms = self.terms(&base.variables, source)?;
        if terms.is_empty() {
            return Err(fault(square.of, "this depends on no variable"));
        }
        let weight = source.check_size(square.factor)?;
        Ok(Square { weight, terms, centre: source.check_size(-base.constant)? })
    }

    /// Each column once, with its coefficient, unless that is zero.
    fn terms(
        &mut self,
        variables: &[(&Variable, Interval)],
        source: Source<'_>,
    ) -> Result<Vec<(usize, Interval)>, ParseError> {
        let mut terms: Vec<(usize, Interval)> = Vec::new();
        for &(variable, factor) in variables {
            source.check_size(factor)?;
            let column = (self.resolve)(variable)
                .map_err(|message| ParseError { span: variable.span.clone(), message })?;
            match terms.iter_mut().find(|(known, _)| *known == column) {
                Some((_, sum)) => *sum = Binary::Add.fold(*sum, factor),
                None => terms.push((column, factor)),
            }
        }
        terms.retain(|&(_, factor)| factor != ZERO);
        Ok(terms)
    }
}
