//! Dense matrices of doubles. Nothing here is rounded outward, unless it says that it is a bound.

use std::ops::{Index, IndexMut};

use crate::rounding::{add_scaled, dot, greater, norm, padded};

#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    pub(crate) height: usize,
    pub(crate) width: usize,
    /// Row by row.
    pub(crate) entries: Vec<f64>,
}

impl Index<usize> for Matrix {
    type Output = [f64];

    fn index(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

impl Matrix {
    pub(crate) fn zeros(height: usize, width: usize) -> Self {
        Self { height, width, entries: vec![0.0; height * width] }
    }

    pub(crate) fn from_fn(
        height: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        for row in 0..height {
            entries.extend((0..width).map(|column| entry(row, column)));
        }
        Self { height, width, entries }
    }

    pub(crate) fn diagonal(values: &[f64]) -> Self {
        let mut matrix = Self::zeros(values.len(), values.len());
        for (index, &value) in values.iter().enumerate() {
            matrix[index][index] = value;
        }
        matrix
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::diagonal(&vec![1.0; size])
    }

    pub(crate) fn column(values: Vec<f64>) -> Self {
        Self { height: values.len(), width: 1, entries: values }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.height).map(|row| &self[row])
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.width, self.height, |row, column| self[column][row])
    }

    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self { entries: self.entries.iter().map(|&entry| change(entry)).collect(), ..*self }
    }

    pub(crate) fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        let pairs = self.entries.iter().zip(&other.entries);
        Self { entries: pairs.map(|(&a, &b)| join(a, b)).collect(), ..*self }
    }

    pub(crate) fn abs(&self) -> Self {
        self.map(f64::abs)
    }

    pub(crate) fn is_finite(&self) -> bool {
        norm(&self.entries).is_finite()
    }

    /// The columns of each of `parts` in turn.
    pub(crate) fn joined(parts: &[&Self]) -> Self {
        let height = parts[0].height;
        let width = parts.iter().map(|part| part.width).sum();
        let mut entries = Vec::with_capacity(height * width);
        for row in 0..height {
            for part in parts {
                entries.extend_from_slice(&part[row]);
            }
        }
        Self { height, width, entries }
    }

    /// The product. It skips zeros on the left, and its inner loop vectorises.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.height, other.width);
        for row in 0..self.height {
            let sums = &mut product[row];
            let (fours, rest) = self[row].as_chunks::<4>();
            for (index, &factors) in fours.iter().enumerate().filter(|(_, four)| **four != [0.0; 4])
            {
                let [a, b, c, d] = [0, 1, 2, 3].map(|lane| &other[4 * index + lane][..sums.len()]);
                for (column, sum) in sums.iter_mut().enumerate() {
                    *sum += (factors[0] * a[column] + factors[1] * b[column])
                        + (factors[2] * c[column] + factors[3] * d[column]);
                }
            }
            for (index, &factor) in rest.iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
                add_scaled(sums, factor, &other[4 * fours.len() + index]);
            }
        }
        product
    }

    /// A bound on the product of two matrices of bounds.
    pub(crate) fn bound_times(&self, other: &Self) -> Self {
        self.times(other).map(padded)
    }

    /// A bound on the product of a matrix of bounds and a vector of them.
    pub(crate) fn bound(&self, sizes: &[f64]) -> Vec<f64> {
        self.rows().map(|row| padded(dot(row, sizes))).collect()
    }

    /// A bound on the sum of each row's absolute values.
    pub(crate) fn row_norms(&self) -> Vec<f64> {
        self.rows().map(|row| padded(norm(row))).collect()
    }

    /// About the greatest eigenvalue of a matrix with no negative entry, whatever the units of its axes.
    pub(crate) fn growth(&self) -> f64 {
        const ROUNDS: usize = 6;
        let mut vector = vec![1.0; self.width];
        let mut logarithm = 0.0;
        for round in 0..2 * ROUNDS {
            vector = self.rows().map(|row| dot(row, &vector)).collect();
            let size = vector.iter().copied().fold(0.0, greater);
            if size == 0.0 || !size.is_finite() {
                return size;
            }
            vector.iter_mut().for_each(|entry| *entry /= size);
            logarithm += if round < ROUNDS { 0.0 } else { libm::log(size) };
        }
        libm::exp(logarithm / ROUNDS as f64)
    }
}
