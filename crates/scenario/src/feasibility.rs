//! Whether linear inequalities have a solution, by the criss-cross method.
//!
//! Only warnings rest on this. It works in intervals and takes whatever may be zero for zero, so
//! `0.1 + 0.2` is `0.3`, and units do not matter.

use reachbox_reach::{HalfSpace, Interval};

/// Intervals grow far faster than the real error does, so a sum is cut to this share of its terms.
const MOST_ERROR: f64 = 1e-10;
/// How much arithmetic to spend on each term of the inequalities before giving up, and on any.
const WORK_PER_TERM: usize = 20;
const LEAST_WORK: usize = 50_000;
const ZERO: Interval = Interval::point(0.0);

/// A slack, which must not be negative, as a sum over what the columns stand for.
/// Each number in it is exactly zero, or has a known sign.
struct Row {
    /// The index of the inequality whose slack this is.
    slack: usize,
    constant: Interval,
    /// The multiple of an infinitesimal that goes with the constant. It keeps strict bounds strict.
    nudge: Interval,
    factors: Vec<Interval>,
}

/// Whether the faces were found to contradict each other, in a time that suits their size.
/// `variable` is the same for two of their columns if those stand for one state.
pub fn contradict(faces: &[HalfSpace], variable: &dyn Fn(usize) -> usize) -> bool {
    search(faces, variable) == Some(true)
}

fn search(faces: &[HalfSpace], variable: &dyn Fn(usize) -> usize) -> Option<bool> {
    let terms = || faces.iter().flat_map(|face| &face.terms);
    let width = terms().map(|&(column, _)| variable(column) + 1).max()?;
    let work = LEAST_WORK + WORK_PER_TERM * terms().count();
    let pivots = Some(work / faces.len().saturating_mul(width)).filter(|&pivots| pivots > 0)?;
    let rows = faces.iter().enumerate().map(|(slack, face)| Row::new(slack, face, width, variable));
    let mut rows: Vec<Row> = rows.collect::<Option<_>>()?;
    // The slack that each column stands for, once it no longer stands for a variable.
    let mut columns: Vec<Option<usize>> = vec![None; width];

    for _ in 0..pivots {
        // Taking the least indices keeps the method from going round in a circle.
        let broken = (0..rows.len()).filter(|&index| rows[index].is_negative());
        let Some(index) = broken.min_by_key(|&index| rows[index].slack) else { return Some(false) };
        let mut row = rows.swap_remove(index);
        // A variable may go either way, and a slack only up.
        let can_help = |&column: &usize| match columns[column] {
            None => row.factors[column] != ZERO,
            Some(_) => row.factors[column].hi() > 0.0,
        };
        let Some(column) = (0..width).filter(can_help).min_by_key(|&column| columns[column]) else {
            return Some(true);
        };
        row.solve_for(column);
        for other in &mut rows {
            other.substitute(column, &row)?;
        }
        // A variable has no limits of its own, so its row is not needed.
        let replaced = columns[column].replace(row.slack);
        if let Some(slack) = replaced {
            rows.push(Row { slack, ..row });
        }
    }
    None
}

impl Row {
    fn new(
        slack: usize,
        face: &HalfSpace,
        width: usize,
        variable: &dyn Fn(usize) -> usize,
    ) -> Option<Self> {
        // A factor such as `0.1 - 0.1` is known only to be near zero.
        let signed = |number: Interval| if number.contains(0.0) { ZERO } else { number };
        let mut factors = vec![ZERO; width];
        for &(column, factor) in &face.terms {
            factors[variable(column)] = sum(factors[variable(column)], -signed(factor))?;
        }
        let nudge = Interval::point(-f64::from(face.strict));
        Some(Self { slack, constant: signed(face.bound), nudge, factors })
    }

    fn is_negative(&self) -> bool {
        self.constant.lo() < 0.0 || (self.constant == ZERO && self.nudge.lo() < 0.0)
    }

    /// Makes this the row of what a column stands for, with its own slack in that column.
    fn solve_for(&mut self, column: usize) {
        let pivot = std::mem::replace(&mut self.factors[column], Interval::point(-1.0));
        for entry in self.factors.iter_mut().chain([&mut self.constant, &mut self.nudge]) {
            *entry = *entry / -pivot;
        }
    }

    fn substitute(&mut self, column: usize, solved: &Self) -> Option<()> {
        let weight = std::mem::take(&mut self.factors[column]);
        self.constant = sum(self.constant, weight * solved.constant)?;
        self.nudge = sum(self.nudge, weight * solved.nudge)?;
        for (factor, &part) in self.factors.iter_mut().zip(&solved.factors) {
            *factor = sum(*factor, weight * part)?;
        }
        Some(())
    }
}

/// `None` if it overflows.
fn sum(a: Interval, b: Interval) -> Option<Interval> {
    let sum = Some(a + b).filter(|sum| sum.is_finite())?;
    let error = MOST_ERROR * a.abs().max(b.abs()).hi();
    let sum = Interval::new(sum.lo().max(sum.mid() - error), sum.hi().min(sum.mid() + error));
    Some(if sum.contains(0.0) { ZERO } else { sum })
}
