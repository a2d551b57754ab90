//! The rates' slopes during a step, and the linear flow that they make. `drift` has the notation.

use super::approximation::Approximation;
use super::expansion::Expansion;
use super::series::sag;
use super::stepper::Stride;
use crate::matrix::Matrix;
use crate::rounding::{add_scaled, dot_error, greater, norm, padded};
use crate::work::Stop;

/// The most powers of τ in A, which is needed only roughly, and in M.
const SLOPE_ORDER: usize = 5;
const MAX_ORDER: usize = 16;
/// M has enough powers once two in a row move the errors by less than this share of themselves.
const NEGLIGIBLE: f64 = 1e-6;

pub(super) struct Slopes<'s, 'a> {
    jacobian: &'s Expansion<'a>,
    /// The axis and the variable of each of its results.
    entries: &'s [(usize, usize)],
    /// Bounds how far each axis' series is from the one that the Jacobian was expanded over.
    dropped: Vec<f64>,
    length_s: f64,
    signal_radii: Vec<f64>,
    /// A, by power of τ.
    by_order: Vec<Matrix>,
    /// Bounds |A|.
    pub(super) size: Matrix,
    /// For each axis, a bound on what its own slope makes of a steady push, and of a brief one.
    pub(super) gains: Vec<[f64; 2]>,
    /// b, with a column for each signal, times that signal's radius.
    pushes: Matrix,
}

/// What is known of the errors before it is known how far J is from A.
pub(super) struct Carriage {
    /// M(1) times the generators, then those for the signals' part. Both parts keep to the chord
    /// from the generators to these, but for the [slack](Self::slack).
    pub(super) moved: Matrix,
    /// The radii of the generators, and of those.
    pub(super) radii: [Vec<f64>; 2],
    /// Bounds how far the two parts are from that chord.
    pub(super) sag: Vec<f64>,
    /// Bounds the rounding in `moved`.
    pub(super) rounding: Vec<f64>,
    /// Bounds (AM − M')·e(0).
    pub(super) defect: Vec<f64>,
    /// Bounds the signals' part.
    pub(super) pushed: Vec<f64>,
    /// Bounds the integral of what that part leaves out.
    pub(super) left_out: Vec<f64>,
}

impl Carriage {
    pub(super) fn slack(&self, axis: usize) -> f64 {
        self.sag[axis] + self.rounding[axis]
    }
}

impl<'s, 'a> Slopes<'s, 'a> {
    pub(super) fn new(
        jacobian: &'s mut Expansion<'a>,
        entries: &'s [(usize, usize)],
        approximation: &Approximation,
        Stride { length_s, signals, .. }: &Stride,
    ) -> Self {
        let axes = approximation.sizes.len();
        let order = SLOPE_ORDER.min(approximation.order);
        let (variables, dropped) = approximation.coarsened(&jacobian.basis, order);
        jacobian.expand(&variables, order);
        let signal_radii =
            Vec::from_iter(signals.iter().map(|signal| signal.centre_and_radius().1));
        let mut by_order = vec![Matrix::zeros(axes, axes); order + 1];
        let mut size = Matrix::zeros(axes, axes);
        let mut gains = vec![[1.0; 2]; axes];
        let mut pushes = Matrix::zeros(axes, signals.len());
        for (index, &(row, column)) in entries.iter().enumerate() {
            let terms = &jacobian.result(index).series.0[0].map(|term| length_s * term)[..=order];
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
        Self {
            jacobian,
            entries,
            dropped,
            length_s: *length_s,
            signal_radii,
            by_order,
            size,
            gains,
            pushes,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.jacobian.work()
    }

    /// M by power of τ, and bounds on what each power makes of an e(0) within `radii`.
    fn powers(&self, radii: &[f64]) -> (Vec<Matrix>, Vec<Vec<f64>>) {
        let axes = radii.len();
        let mut powers = vec![Matrix::identity(axes)];
        let mut moves = vec![radii.to_vec()];
        let mut greatest = radii.to_vec();
        let mut negligible = 0;
        while powers.len() <= MAX_ORDER && negligible < 2 {
            let mut next = Matrix::zeros(axes, axes);
            for (slopes, power) in self.by_order.iter().zip(powers.iter().rev()) {
                for &(row, column) in self
                    .entries
                    .iter()
                    .filter(|&&(row, column)| column < axes && slopes[row][column] != 0.0)
                {
                    add_scaled(&mut next[row], slopes[row][column], &power[column]);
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
        (powers, moves)
    }

    /// For an e(0) that is made of `generators`, whose rows sum to `radii`.
    pub(super) fn carriage(&self, generators: &Matrix, radii: Vec<f64>) -> Carriage {
        let axes = radii.len();
        let (powers, moves) = self.powers(&radii);
        let mut matrix = Matrix::zeros(axes, axes);
        powers.iter().rev().for_each(|power| add_scaled(&mut matrix.entries, 1.0, &power.entries));

        // M' has all the terms of AM but those of M's last order and above.
        let mut defect = vec![0.0; axes];
        let mut tail = vec![0.0; axes];
        let mut highest = moves.iter().rev();
        for slopes in &self.by_order {
            if let Some(moved) = highest.next() {
                add_scaled(&mut tail, 1.0, moved);
            }
            add_scaled(&mut defect, 1.0, &absolute_bound(slopes, &tail));
        }
        let of_axis = |axis: usize| Vec::from_iter(moves.iter().map(|moved| moved[axis]));
        let (sag, total): (Vec<_>, Vec<_>) =
            (0..axes).map(of_axis).map(|moves| (sag(&moves), norm(&moves))).unzip();
        add_scaled(&mut defect, dot_error(axes * self.by_order.len()), &self.size.bound(&total));
        let mut carriage = Carriage {
            moved: matrix.times(generators),
            radii: [radii, Vec::new()],
            sag,
            rounding: total
                .iter()
                .map(|total| padded(dot_error(axes + powers.len()) * total))
                .collect(),
            defect,
            pushed: vec![0.0; axes],
            left_out: vec![0.0; axes],
        };
        if self.signal_radii.iter().any(|&radius| radius > 0.0) {
            self.add_pushes(&mut carriage);
        }
        carriage.radii[1] = carriage.moved.row_norms();
        carriage
    }

    /// The signals' part is (b + A(0)b/2)·V + A(0)b·(W − V/2). Here |V| ≤ τ, and |W − V/2| is at most
    /// a quarter at the end, and τ/4 + 1/16 before.
    fn add_pushes(&self, carriage: &mut Carriage) {
        let first = &self.pushes;
        let second = self.by_order[0].times(first);
        let [first_size, second_size] = [first, &second].map(Matrix::row_norms);
        let mean = first.zip(&second, |first, second| first + second / 2.0);
        carriage.moved =
            Matrix::joined(&[&carriage.moved, &mean, &second.map(|second| second / 4.0)]);
        // Left out are (A − A(0))·b·V and A·A(0)b·W, where |W| ≤ τ²/2, and the rounding of A(0)b.
        let mut changes = self.size.map(|size| dot_error(first.height) * size);
        for slopes in &self.by_order[1..] {
            add_scaled(&mut changes.entries, 1.0, &slopes.abs().entries);
        }
        let [of_changes, of_second] = [changes.bound(&first_size), self.size.bound(&second_size)];
        for axis in 0..first.height {
            carriage.pushed[axis] = padded(first_size[axis] + second_size[axis] / 2.0);
            carriage.sag[axis] += second_size[axis] / 16.0;
            carriage.rounding[axis] += f64::EPSILON * carriage.pushed[axis];
            carriage.left_out[axis] = padded(of_changes[axis] / 2.0 + of_second[axis] / 6.0);
        }
    }

    /// Bounds (J − A)·e + (B − b)·v for an e within `errors`. The mean slope along the offset is
    /// bounded in so many equal `parts`, of which the nearer ones are closer to A.
    pub(super) fn stray(&self, errors: &[f64], parts: usize) -> Result<Vec<f64>, Stop> {
        let axes = errors.len();
        let offsets = [errors, &self.signal_radii].concat();
        let mut means = vec![0.0; self.entries.len()];
        for part in 1..=parts {
            let mut reach =
                Vec::from_iter(offsets.iter().map(|offset| offset * part as f64 / parts as f64));
            add_scaled(&mut reach, 1.0, &self.dropped);
            let errors = self.jacobian.errors(&Vec::from_iter(reach.into_iter().map(padded)))?;
            means
                .iter_mut()
                .zip(errors)
                .for_each(|(mean, error)| *mean += error.total() / parts as f64);
        }
        let mut stray = vec![0.0; axes];
        for (index, (&(row, column), mean)) in self.entries.iter().zip(means).enumerate() {
            let sizes = &self.jacobian.result(index).sizes;
            let in_time = if column < axes { 0.0 } else { sizes.by_order[1..].iter().sum() };
            stray[row] +=
                (sizes.spread + mean + in_time + dot_error(4) * sizes.total) * offsets[column];
        }
        Ok(stray.into_iter().map(|stray| padded(stray * self.length_s)).collect())
    }
}

fn absolute_bound(matrix: &Matrix, sizes: &[f64]) -> Vec<f64> {
    matrix
        .rows()
        .map(|row| padded(row.iter().zip(sizes).map(|(entry, size)| entry.abs() * size).sum()))
        .collect()
}
