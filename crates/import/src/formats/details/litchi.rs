//! The columns that only Litchi's tables have.

use std::collections::BTreeSet;

use crate::draft::{Height, Spot};
use crate::error::Place;
use crate::formats::columns::Column;
use crate::formats::numbers::{number, ungrouped};
use crate::formats::rows::Row;

/// Litchi's action that waits for its parameter, in milliseconds.
const STAY: f64 = 0.0;
const MAX_STAY_MS: f64 = 32_767.0;
/// Litchi writes this radius, in metres or less, for a corner that is not rounded.
const LEAST_CURVE: f64 = 0.7;

/// The indices of Litchi's columns.
pub(super) struct Litchi {
    /// Each action's type and its parameter.
    pub(super) actions: Vec<[usize; 2]>,
    pub(super) altitude_mode: Option<usize>,
    pub(super) curve_size: Option<usize>,
}

impl Litchi {
    pub(super) fn new(columns: &[Column]) -> Option<Self> {
        let find = |title: &str| columns.iter().position(|column| column.title == title);
        let action = |count| {
            Some([find(&format!("actiontype{count}"))?, find(&format!("actionparam{count}"))?])
        };
        let litchi = Self {
            actions: (1..=15).filter_map(action).collect(),
            altitude_mode: find("altitudemode"),
            curve_size: find("curvesize"),
        };
        (!litchi.actions.is_empty() || litchi.curve_size.is_some()).then_some(litchi)
    }

    pub(super) fn read(&self, row: &Row<'_>, spot: &mut Spot, caveats: &mut BTreeSet<String>) {
        let value = |index| number(row.cell(index), "", &Place::File).ok();
        let mut caveat = |text: &str| {
            if !caveats.contains(text) {
                caveats.insert(text.to_owned());
            }
        };
        for &[kind, parameter] in &self.actions {
            match value(kind) {
                Some(STAY) => {
                    spot.hold_s += stay_ms(row.cell(parameter)).unwrap_or_else(|| {
                        caveat("a stay whose length cannot be read is left out");
                        0.0
                    }) / 1e3
                }
                Some(1.0..) => caveat("camera and turning actions are taken to need no time"),
                _ => {}
            }
        }
        if let (Some(1.0), Some(Height::AboveHome(metres))) =
            (self.altitude_mode.and_then(value), spot.height)
        {
            spot.height = Some(Height::AboveGround(metres));
        }
        if self.curve_size.and_then(value).is_some_and(|size| size > LEAST_CURVE) {
            caveat("curved turns are flown as corners");
        }
    }
}

/// No stay is a few thousandths of a second, so the mark in `30,000` or `30.000` separates thousands.
fn stay_ms(cell: &str) -> Option<f64> {
    let read = |mark| number(&ungrouped(cell, mark), "", &Place::File).ok();
    let grouped = [',', '.'].into_iter().filter_map(|mark| read(Some(mark)));
    let longest = grouped.filter(|&ms| ms <= MAX_STAY_MS).reduce(f64::max);
    longest.or_else(|| read(None)).filter(|&ms| ms >= 0.0)
}
