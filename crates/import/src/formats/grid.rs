//! A grid of free and blocked cells, and few rectangles that cover the blocked ones.

use std::ops::Range;

pub(super) struct Grid {
    pub(super) width: usize,
    pub(super) height: usize,
    /// Row by row, from the top.
    pub(super) is_blocked: Vec<bool>,
}

/// A rectangle of cells.
#[derive(Clone)]
pub(super) struct Block {
    pub(super) columns: Range<usize>,
    pub(super) rows: Range<usize>,
}

impl Grid {
    pub(super) fn is_free(&self, column: usize, row: usize) -> bool {
        column < self.width && row < self.height && !self.is_blocked[row * self.width + column]
    }

    /// The least block that holds every free cell.
    pub(super) fn free_bounds(&self) -> Option<Block> {
        let span = |length, has_free: &dyn Fn(usize) -> bool| {
            Some(
                (0..length).find(|&index| has_free(index))?
                    ..(0..length).rfind(|&index| has_free(index))? + 1,
            )
        };
        Some(Block {
            columns: span(self.width, &|column| {
                (0..self.height).any(|row| self.is_free(column, row))
            })?,
            rows: span(self.height, &|row| {
                (0..self.width).any(|column| self.is_free(column, row))
            })?,
        })
    }

    /// Blocks that cover every blocked cell within `bounds` and no free one, unless that takes more
    /// than `most`. They may overlap, which makes them fewer.
    pub(super) fn cover(&self, bounds: &Block, most: usize) -> Option<Vec<Block>> {
        let mut is_bare = self.is_blocked.clone();
        let mut blocks = Vec::new();
        for (column, row) in bounds.cells() {
            if !is_bare[row * self.width + column] {
                continue;
            } else if blocks.len() == most {
                return None;
            }
            let cell = Block { columns: column..column + 1, rows: row..row + 1 };
            let wide = self.heightened(self.widened(cell.clone()));
            let tall = self.widened(self.heightened(cell));
            let gain = |block: &Block| {
                block.cells().filter(|(column, row)| is_bare[row * self.width + column]).count()
            };
            let best = if gain(&tall) > gain(&wide) { tall } else { wide };
            best.cells().for_each(|(column, row)| is_bare[row * self.width + column] = false);
            blocks.push(best);
        }
        Some(blocks)
    }

    fn widened(&self, Block { columns, rows }: Block) -> Block {
        let is_solid = |column| !rows.clone().any(|row| self.is_free(column, row));
        Block { columns: grown(columns, self.width, is_solid), rows }
    }

    fn heightened(&self, Block { columns, rows }: Block) -> Block {
        let is_solid = |row| !columns.clone().any(|column| self.is_free(column, row));
        Block { rows: grown(rows, self.height, is_solid), columns }
    }
}

impl Block {
    /// The column and row of each, row by row.
    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.clone().flat_map(|row| self.columns.clone().map(move |column| (column, row)))
    }
}

/// The range with its solid neighbours on both sides, up to `end`.
fn grown(range: Range<usize>, end: usize, is_solid: impl Fn(usize) -> bool) -> Range<usize> {
    let before = (0..range.start).rev().take_while(|&index| is_solid(index)).count();
    let after = (range.end..end).take_while(|&index| is_solid(index)).count();
    range.start - before..range.end + after
}
