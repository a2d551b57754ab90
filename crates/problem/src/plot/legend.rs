//! The key to a plot, in rows under it.

use super::svg::{Ink, Paint, Path, Svg, text_width};

const ROW_HEIGHT: f64 = 18.0;
const SWATCH_WIDTH: f64 = 16.0;
const GAP: f64 = 5.0;
const SPACING: f64 = 12.0;
/// What does not fit in this many rows is left out.
const MOST_ROWS: usize = 4;

pub(super) struct Entry {
    pub(super) label: String,
    pub(super) ink: Ink,
    pub(super) paint: Paint,
}

pub(super) struct Legend {
    /// Each entry, with its row and its distance from the left.
    placed: Vec<(Entry, usize, f64)>,
}

impl Legend {
    pub(super) fn new(entries: Vec<Entry>, width: f64) -> Self {
        let mut placed = Vec::new();
        let mut row = 0;
        let mut left = 0.0;
        for entry in entries {
            let length = SWATCH_WIDTH + GAP + text_width(&entry.label);
            if left > 0.0 && left + length > width {
                row += 1;
                left = 0.0;
            }
            if row < MOST_ROWS {
                placed.push((entry, row, left));
            }
            left += length + SPACING;
        }
        Self { placed }
    }

    /// There is room for two rows at least, so that a plot keeps its size as entries come and go.
    pub(super) fn height(&self) -> f64 {
        ROW_HEIGHT * self.placed.last().map_or(0, |(_, row, _)| row + 1).max(2) as f64
    }

    pub(super) fn draw(&self, svg: &mut Svg, [left, top]: [f64; 2]) {
        for (Entry { label, ink, paint }, row, offset) in &self.placed {
            let x = left + offset;
            let middle = top + ROW_HEIGHT * (*row as f64 + 0.5);
            let mut swatch = Path::default();
            match paint {
                Paint::Stroke { .. } => swatch.line([x, middle], [x + SWATCH_WIDTH, middle]),
                _ => swatch.rectangle([x, middle - 6.0], [x + SWATCH_WIDTH, middle + 6.0]),
            }
            svg.path(&swatch, *ink, *paint);
            svg.text([x + SWATCH_WIDTH + GAP, middle + 4.5], "start", Ink::MUTED, label);
        }
    }
}
