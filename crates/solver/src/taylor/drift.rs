//! How errors move during a step.
//!
//! In τ, a true state's offset e from the series obeys e' = Je + Bv + defect, where v are the
//! signals' offsets, and J and B are the step's length times the rates' slopes at some state between
//! the two. J is close to A(τ), its value on the central trajectory. So e is the sum of three parts:
//!
//! | Part | Is |
//! |---|---|
//! | M(τ)·e(0) | Where M is a polynomial that nearly solves M' = AM |
//! | b·V + A(0)b·W | Where b is the middle of B, V the integral of v, and W that of V |
//! | The rest | Pushed by all that those leave out, and bounded by the comparison theorem |

use super::expansion::Expansion;
use super::series::sag;
use crate::matrix::Matrix;
use crate::rounding::{add_scaled, dot, dot_error, greater, norm, padded, sums};
use crate::work::Stop;

/// The most powers of τ in M.
const MAX_ORDER: usize = 16;
/// M has enough powers once one moves the errors by less than this share of themselves.
const NEGLIGIBLE: f64 = 1e-6;
/// A guess is this much larger than its last test needed, so that the next test mostly passes.
pub(super) const HEADROOM: f64 = 1.125;

/// The slopes on the central trajectory, times the length of the step.
pub(super) struct Slopes {
    /// A, by power of τ.
    by_order: Vec<Matrix>,
    /// Bounds |A|.
    pub(super) size: Matrix,
    /// For each axis, a bound on what its own slope makes of a steady push, and of a brief one.
    gains: Vec<[f64; 2]>,
    /// b, with a column for each signal, times that signal's radius.
    pushes: Matrix,
}

/// What is known of the errors before it is known how far J is from A.
pub(super) struct Carriage {
    /// M(1).
    pub(super) matrix: Matrix,
    /// Bounds how far M(τ)·e(0) is from the chord between its ends.
    pub(super) sag: Vec<f64>,
    /// Bounds the rounding of M(1) and of its product with the generators.
    pub(super) rounding: Vec<f64>,
    /// Bounds (AM − M')·e(0).
    pub(super) defect: Vec<f64>,
    /// Generators that hold the signals' part at the end. With V(1) as one factor, W(1) is half of
    /// it plus at most a quarter.
    pub(super) pushes: Matrix,
    /// Bounds the signals' part throughout.
    pub(super) pushed: Vec<f64>,
    /// Bounds the integral of what that part leaves out.
    pub(super) left_out: Vec<f64>,
}

impl Slopes {
    /// From the expansion of a Jacobian with the given `entries`.
    pub(super) fn new(
        jacobian: &Expansion,
        entries: &[(usize, usize)],
        [axes, order]: [usize; 2],
        length_s: f64,
        signal_radii: &[f64],
    ) -> Self {
        let mut by_order = vec![Matrix::zeros(axes, axes); order + 1];
        let mut size = Matrix::zeros(axes, axes);
        let mut gains = vec![[1.0; 2]; axes];
        let mut pushes = Matrix::zeros(axes, signal_radii.len());
        for (index, &(row, column)) in entries.iter().enumerate() {
            let terms = jacobian.result(index).series.0[0].map(|term| length_s * term);
            let terms = &terms[..=order];
            if column >= axes {
                pushes[row][column - axes] = terms[0] * signal_radii[column - axes];
                continue;
            }
            for (matrix, &term) in by_order.iter_mut().zip(terms) {
                matrix[row][column] = term;
            }
            size[row][column] = padded(norm(terms));
            if row == column {
                let highest = terms[0] + terms[1..].iter().map(|term| term.max(0.0)).sum::<f64>();
                let highest = highest + 1e-12 * (1.0 + size[row][column]);
                let steady = if highest == 0.0 { 1.0 } else { libm::expm1(highest) / highest };
                gains[row] = [steady, greater(libm::exp(highest), 1.0)].map(padded);
            }
        }
        while by_order.len() > 1 && by_order.last().is_some_and(|last| norm(&last.entries) == 0.0) {
            by_order.pop();
        }
        Self { by_order, size, gains, pushes }
    }

    /// `radii` bounds e(0).
    pub(super) fn carriage(&self, radii: &[f64], has_pushes: bool) -> Carriage {
        let axes = radii.len();
        let mut powers = vec![Matrix::identity(axes)];
        // Bounds on each power of M, times e(0).
        let mut moves = vec![radii.to_vec()];
        let mut greatest = radii.to_vec();
        let mut negligible = 0;
        while powers.len() <= MAX_ORDER && negligible < 2 {
            let mut next = Matrix::zeros(axes, axes);
            for (slopes, power) in self.by_order.iter().zip(powers.iter().rev()) {
                for row in 0..axes {
                    for (column, &slope) in
                        slopes[row].iter().enumerate().filter(|(_, slope)| **slope != 0.0)
                    {
                        add_scaled(&mut next[row], slope, &power[column]);
                    }
                }
            }
            next.entries.iter_mut().for_each(|entry| *entry /= powers.len() as f64);
            let moved = absolute_bound(&next, radii);
            let is_negligible = moved
                .iter()
                .zip(&greatest)
                .all(|(moved, size)| *moved <= NEGLIGIBLE * size + 1e-90);
            negligible = if is_negligible { negligible + 1 } else { 0 };
            greatest
                .iter_mut()
                .zip(&moved)
                .for_each(|(size, &moved)| *size = greater(*size, moved));
            moves.push(moved);
            powers.push(next);
        }
        let last = powers.len() - 1;
        let mut matrix = Matrix::zeros(axes, axes);
        powers.iter().rev().for_each(|power| add_scaled(&mut matrix.entries, 1.0, &power.entries));

        // M' has all the terms of AM but those of order `last` and above.
        let mut defect = vec![0.0; axes];
        let mut tail = vec![0.0; axes];
        let mut highest = moves.iter().rev();
        for slopes in &self.by_order {
            highest.next().into_iter().for_each(|moved| add_scaled(&mut tail, 1.0, moved));
            add_scaled(&mut defect, 1.0, &absolute_bound(slopes, &tail));
        }
        let of_axis = |axis: usize| Vec::from_iter(moves.iter().map(|moved| moved[axis]));
        let (sag, total): (Vec<_>, Vec<_>) =
            (0..axes).map(of_axis).map(|moves| (sag(&moves), norm(&moves))).unzip();
        add_scaled(&mut defect, dot_error(axes * self.by_order.len()), &self.size.bound(&total));
        let rounding = total.iter().map(|total| padded(dot_error(axes + last) * total)).collect();
        let nothing = vec![0.0; axes];
        let mut carriage = Carriage {
            matrix,
            sag,
            rounding,
            defect,
            pushes: Matrix::zeros(axes, 0),
            pushed: nothing.clone(),
            left_out: nothing,
        };
        if has_pushes {
            self.add_pushes(&mut carriage);
        }
        carriage
    }

    fn add_pushes(&self, carriage: &mut Carriage) {
        let first = &self.pushes;
        let second = self.by_order[0].times(first);
        let [first_size, second_size] = [first, &second].map(Matrix::row_norms);
        let mean = first.zip(&second, |first, second| first + second / 2.0);
        carriage.pushes = Matrix::joined(&[&mean, &second.map(|second| second / 4.0)]);
        // Left out are (A − A(0))·b·V and A·A(0)b·W, where |V| ≤ τ and |W| ≤ τ²/2, and rounding.
        let rounding = dot_error(first.height);
        let mut changes = self.size.map(|size| rounding * size);
        for slopes in &self.by_order[1..] {
            add_scaled(&mut changes.entries, 1.0, &slopes.abs().entries);
        }
        let [of_changes, of_second] = [changes.bound(&first_size), self.size.bound(&second_size)];
        for axis in 0..first.height {
            carriage.pushed[axis] = padded(first_size[axis] + second_size[axis] / 2.0);
            carriage.rounding[axis] += f64::EPSILON * carriage.pushed[axis];
            carriage.left_out[axis] = padded(of_changes[axis] / 2.0 + of_second[axis] / 6.0);
        }
    }

    /// Bounds (J − A)·e + (B − b)·v, from the Jacobian's `errors` and a bound on e and v together.
    pub(super) fn stray(
        jacobian: &Expansion,
        entries: &[(usize, usize)],
        errors: &[f64],
        offsets: &[f64],
        axes: usize,
    ) -> Vec<f64> {
        let mut stray = vec![0.0; axes];
        for (index, (&(row, column), error)) in entries.iter().zip(errors).enumerate() {
            let sizes = &jacobian.result(index).sizes;
            let in_time = if column < axes { 0.0 } else { sizes.by_order[1..].iter().sum() };
            stray[row] +=
                (sizes.spread + error + in_time + dot_error(4) * sizes.total) * offsets[column];
        }
        stray
    }

    /// Bounds the rest, if it is pushed by at most `steady` at any moment, and by `brief` in all.
    ///
    /// A bound that is more than what it implies cannot be reached; and nor can what it implies.
    pub(super) fn rest(&self, steady: &[f64], brief: &[f64]) -> Result<Vec<f64>, Stop> {
        let axes = steady.len();
        let implied = |axis: usize, rest: &[f64]| {
            let row = &self.size[axis];
            let fed = dot(&row[..axis], &rest[..axis]) + dot(&row[axis + 1..], &rest[axis + 1..]);
            let [of_steady, of_brief] = self.gains[axis];
            padded(of_steady * (steady[axis] + fed) + of_brief * brief[axis])
        };
        let mut rest = sums(steady, brief);
        for _ in 0..axes + 8 {
            let mut holds = true;
            for axis in 0..axes {
                let implied = implied(axis, &rest);
                // NaN fails the test too.
                let is_bound = implied <= rest[axis] && rest[axis].is_finite();
                if !is_bound {
                    holds = false;
                    rest[axis] = HEADROOM * implied;
                }
            }
            if holds {
                for axis in (0..axes).chain((0..axes).rev()) {
                    rest[axis] = implied(axis, &rest);
                }
                return Ok(rest);
            }
        }
        Err(Stop::Unbounded)
    }
}

fn absolute_bound(matrix: &Matrix, sizes: &[f64]) -> Vec<f64> {
    matrix
        .rows()
        .map(|row| padded(row.iter().zip(sizes).map(|(entry, size)| entry.abs() * size).sum()))
        .collect()
}
