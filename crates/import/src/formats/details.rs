//! A table's heights, times, speeds and waits, and Litchi's own columns.
//!
//! A fault in one of these does not refuse the table. The column is left out, with a caveat.

mod detail;
mod litchi;

use std::collections::BTreeSet;

pub(super) use self::detail::is_pace_unit;
use self::detail::{Detail, Kind};
use self::litchi::Litchi;
use super::columns::{Column, Role};
use super::numbers::{Marks, ungrouped};
use super::rows::Row;
use crate::draft::{Draft, Spot};
use crate::names::quoted;

#[derive(Default)]
pub(super) struct Details {
    /// The mark that separates thousands.
    pub(super) grouping: Option<char>,
    details: Vec<Detail>,
    marks: Marks,
    litchi: Option<Litchi>,
    /// The columns that are flown or have a caveat.
    covered: BTreeSet<usize>,
    caveats: BTreeSet<String>,
}

impl Details {
    /// `units` is the row of them, if there is one, and `axis` a column that gives positions.
    pub(super) fn new(columns: &[Column], units: Option<&Row<'_>>, axis: &Column) -> Self {
        let mut made = Self { litchi: Litchi::new(columns), ..Self::default() };
        let mut found = Vec::new();
        for (index, column) in columns.iter().enumerate() {
            let unit = units.map_or("", |row| row.cell(index)).to_lowercase();
            match Detail::new(index, column, &unit, axis) {
                Some(Ok(detail)) => found.push(detail),
                Some(Err(())) => {
                    made.covered.insert(index);
                    let heading = quoted(&format!("{} {unit}", column.heading));
                    made.caveats.insert(format!(
                        "the column {heading} is left out, as its meaning or unit is not known"
                    ));
                }
                None => {}
            }
        }
        found.sort_by_key(|detail| detail.rank);
        for mut detail in found {
            if let Some(first) = made.details.iter().find(|first| first.kind == detail.kind) {
                if first.rank == detail.rank {
                    made.caveats.insert(format!(
                        "of the columns that could mean the same, {} is flown",
                        quoted(&first.title)
                    ));
                }
                continue;
            }
            if detail.kind == Kind::Height && detail.factor.is_none() && axis.role == Role::X {
                detail.factor = axis.factor();
                if detail.factor != Some(1.0) {
                    made.caveats.insert(format!(
                        "{} is taken to be in the unit of x",
                        quoted(&detail.title)
                    ));
                }
            }
            made.covered.insert(detail.index);
            made.details.push(detail);
        }
        if let Some(litchi) = &made.litchi {
            made.covered.extend(
                litchi
                    .actions
                    .iter()
                    .flatten()
                    .chain(&litchi.altitude_mode)
                    .chain(&litchi.curve_size),
            );
        }
        made
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        self.details.iter().map(|detail| detail.index).collect()
    }

    /// Whether a column needs no further note.
    pub(super) fn covers(&self, index: usize) -> bool {
        self.covered.contains(&index)
    }

    /// Gives a spot the details in its row.
    pub(super) fn read(&mut self, row: &Row<'_>, axes: [usize; 2], spot: &mut Spot) {
        // The positions may show which mark is decimal.
        for axis in axes.into_iter().filter(|_| !self.details.is_empty()) {
            self.marks.add(&ungrouped(row.cell(axis), self.grouping), &row.place);
        }
        for detail in &mut self.details {
            let cell = ungrouped(row.cell(detail.index), self.grouping);
            if ["", "-", "nan", "n/a", "null"].iter().any(|blank| cell.eq_ignore_ascii_case(blank))
            {
                continue;
            }
            let Some(value) = detail.value(&cell) else {
                detail.is_faulty = true;
                continue;
            };
            if !cell.contains(':') {
                self.marks.add(&cell, &row.place);
            }
            match detail.kind {
                Kind::Height => spot.height = Some((detail.datum)(value)),
                Kind::Time => spot.time_s = Some(value),
                // Programs write 0 for their usual speed.
                Kind::Speed => spot.speed = Some(value).filter(|&speed| speed != 0.0),
                Kind::Hold => spot.hold_s = value,
            }
        }
        if let Some(litchi) = &self.litchi {
            litchi.read(row, spot, &mut self.caveats);
        }
    }

    /// Takes the faulty columns out of the draft's routes, and tells it all that was guessed.
    pub(super) fn finish(&mut self, separator: char, draft: &mut Draft) {
        if std::mem::take(&mut self.marks).check(separator).is_err() {
            draft.caveat("in numbers such as `1,250` or `1.250` the mark is taken as decimal, though it may separate thousands");
        }
        for detail in self.details.iter().filter(|detail| detail.is_faulty) {
            let title = quoted(&detail.title);
            draft.caveat(format!("the column {title} is left out, as some of it cannot be read"));
            for spot in draft.routes.iter_mut().flat_map(|route| &mut route.spots) {
                match detail.kind {
                    Kind::Height => spot.height = None,
                    Kind::Time => spot.time_s = None,
                    Kind::Speed => spot.speed = None,
                    Kind::Hold => spot.hold_s = 0.0,
                }
            }
        }
        let mut is_pace_unclear = false;
        for spots in draft.routes.iter_mut().map(|route| &mut route.spots) {
            if self.litchi.is_some() {
                // Its speed is for the leg that begins at the waypoint.
                let mut before = None;
                spots.iter_mut().for_each(|spot| std::mem::swap(&mut spot.speed, &mut before));
            } else {
                let changes = |leg: &[Spot]| {
                    leg[0].speed.is_some()
                        && leg[0].speed != leg[1].speed
                        && leg[1].time_s.is_none()
                };
                is_pace_unclear |= spots.windows(2).any(changes);
            }
        }
        if is_pace_unclear {
            draft.caveat("a row's speed is taken to be for the leg that ends there");
        }
        if self.litchi.is_some() {
            draft.caveat("the flight is from the first waypoint to the last, as the file has no takeoff and no finish");
        }
        self.caveats.iter().for_each(|caveat| draft.caveat(caveat));
    }
}
