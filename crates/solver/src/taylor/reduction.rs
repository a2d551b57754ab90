//! Encloses a zonotope in one with fewer generators.

use crate::matrix::Matrix;
use crate::rounding::{add_scaled, dot, dot_error, greater, padded, sums};

/// Keeps the `kept` generators that a box would do most harm to (Girard 2005), and encloses the rest.
pub(super) fn reduced(generators: &Matrix, kept: usize) -> Matrix {
    let units = generators.row_norms();
    let mut total = vec![0.0; generators.width];
    let mut greatest = total.clone();
    for (row, unit) in generators.rows().zip(&units) {
        for (column, entry) in row.iter().enumerate() {
            total[column] += entry.abs() / unit;
            greatest[column] = greater(greatest[column], entry.abs() / unit);
        }
    }
    let harm = |column: usize| total[column] - greatest[column];
    let mut columns = Vec::from_iter(0..generators.width);
    columns.sort_by(|&a, &b| harm(b).total_cmp(&harm(a)));
    let [kept, rest] = [&columns[..kept], &columns[kept..]].map(|columns| {
        Matrix::from_fn(generators.height, columns.len(), |row, index| {
            generators[row][columns[index]]
        })
    });
    Matrix::joined(&[&kept, &enclosure(&rest, &units)])
}

/// A box that holds the generators: along the axes, or if it is smaller, along the generators
/// themselves (Lohner 1987). Long ones that are nearly parallel then stay thin.
fn enclosure(generators: &Matrix, units: &[f64]) -> Matrix {
    let size = generators.height;
    let upright = generators.row_norms();
    let scaled =
        Matrix::from_fn(size, generators.width, |row, column| generators[row][column] / units[row]);
    let frame = frame(&scaled);
    let coordinates = frame.times(&scaled);
    let radii = coordinates.row_norms();
    let volume = |sides: &mut dyn Iterator<Item = f64>| {
        sides.map(|side| libm::log(side + 1e-6)).sum::<f64>()
    };
    let is_smaller = volume(&mut radii.iter().copied())
        < volume(&mut upright.iter().zip(units).map(|(side, unit)| side / unit));
    if !is_smaller {
        return Matrix::diagonal(&upright);
    }
    // The frame need not be exact, as what it misses of the generators is boxed too.
    let directions = Matrix::from_fn(size, size, |row, column| frame[column][row] * units[row]);
    let missed = directions.times(&coordinates).zip(generators, |rebuilt, entry| rebuilt - entry);
    let rounding = Vec::from_iter(
        directions.abs().bound(&radii).iter().map(|size| dot_error(radii.len() + 1) * size),
    );
    let turned =
        Matrix::from_fn(size, size, |row, column| directions[row][column] * padded(radii[column]));
    Matrix::joined(&[&turned, &Matrix::diagonal(&sums(&missed.row_norms(), &rounding))])
}

/// Orthonormal rows. Each points along the column that the earlier ones leave most of.
fn frame(columns: &Matrix) -> Matrix {
    let size = columns.height;
    let mut left = columns.transposed();
    let mut frame = Matrix::zeros(size, size);
    for row in 0..size {
        let lengths = left.rows().map(|vector| libm::sqrt(dot(vector, vector))).enumerate();
        let Some((longest, length)) =
            lengths.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|pair| pair.1 > 1e-9)
        else {
            break;
        };
        add_scaled(&mut frame[row], 1.0 / length, &left[longest]);
        for index in 0..left.height {
            let along = dot(&left[index], &frame[row]);
            add_scaled(&mut left[index], -along, &frame[row]);
        }
    }
    frame
}
