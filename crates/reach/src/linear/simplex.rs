//! The simplex method on a dense table, for small programs whose answer is checked afterwards.

use crate::interval::greater;

/// Entries below this count as zero. The caller scales its rows to about one.
const NEGLIGIBLE: f64 = 1e-11;
/// Bland's rule cannot cycle in exact arithmetic. This ends the search if rounding makes it.
const PIVOTS_PER_ROW: usize = 8;

/// Maximises `objective · x` over `x ≥ 0`, and returns what a unit more of each limit would add.
///
/// Each row is the coefficients of an inequality followed by its upper limit, which is not
/// negative, so that the search can start from zero.
pub(super) fn prices(mut rows: Vec<Vec<f64>>, objective: &[f64]) -> Option<Vec<f64>> {
    let width = objective.len();
    let mut costs: Vec<f64> = objective.iter().map(|gain| -gain).chain([0.0]).collect();
    // The variable that each column and each row stands for: the unknowns, then the rows' slacks.
    let mut of_column: Vec<usize> = (0..width).collect();
    let mut of_row: Vec<usize> = (width..width + rows.len()).collect();
    for _ in 0..PIVOTS_PER_ROW * rows.len() {
        let gaining = (0..width).filter(|&column| costs[column] < -NEGLIGIBLE);
        let Some(column) = gaining.min_by_key(|&column| of_column[column]) else {
            let column_of = |row| of_column.iter().position(|&variable| variable == width + row);
            let price = |row| column_of(row).map_or(0.0, |column| costs[column]);
            return Some((0..rows.len()).map(price).collect());
        };
        let room = |row: usize| greater(rows[row][width], 0.0) / rows[row][column];
        let row = (0..rows.len())
            .filter(|&row| rows[row][column] > NEGLIGIBLE)
            .min_by(|&a, &b| room(a).total_cmp(&room(b)).then(of_row[a].cmp(&of_row[b])))?;

        let mut pivot_row = std::mem::take(&mut rows[row]);
        let pivot = std::mem::replace(&mut pivot_row[column], 1.0);
        for entry in pivot_row.iter_mut() {
            *entry /= pivot;
        }
        for other in rows.iter_mut().chain([&mut costs]).filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            for (entry, part) in other.iter_mut().zip(&pivot_row) {
                *entry -= factor * part;
            }
        }
        rows[row] = pivot_row;
        std::mem::swap(&mut of_column[column], &mut of_row[row]);
    }
    None
}
