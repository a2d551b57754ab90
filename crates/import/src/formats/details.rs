//! A table's heights, times, speeds and waits, and Litchi's own columns.
//!
//! A fault in one of these does not refuse the table. The column is left out, with a caveat.

use std::collections::BTreeSet;

use super::columns::{Column, Role, metres};
use super::instants::instant_s;
use super::numbers::{Marks, number, ungrouped};
use super::rows::Row;
use crate::draft::{Draft, Height, Spot};
use crate::error::Place;
use crate::names::quoted;

/// Each unit in seconds, and in metres a second.
const DURATIONS: [(&[&str], f64); 6] = [
    (&["s", "sec", "secs", "second", "seconds"], 1.0),
    (&["ms", "msec", "millis", "millisecond", "milliseconds"], 1e-3),
    (&["us", "µs", "μs", "usec", "microseconds"], 1e-6),
    (&["ns", "nsec", "nanoseconds"], 1e-9),
    (&["min", "mins", "minutes"], 60.0),
    (&["h", "hr", "hours"], 3600.0),
];
const SPEEDS: [(&[&str], f64); 6] = [
    (&["m/s", "mps", "ms", "m/sec"], 1.0),
    (&["cm/s"], 0.01),
    (&["km/h", "kmh", "kph"], 1.0 / 3.6),
    (&["mph"], 0.447_04),
    (&["kn", "kt", "kts", "knots"], 1852.0 / 3600.0),
    (&["ft/s", "fps"], 0.3048),
];
/// Words of a heading that change nothing.
const FILLERS: [&str; 14] = [
    "pos",
    "position",
    "coord",
    "coordinate",
    "gps",
    "in",
    "above",
    "level",
    "utc",
    "wp",
    "waypoint",
    "flight",
    "target",
    "of",
];
/// Litchi's action that waits for its parameter, in milliseconds.
const STAY: f64 = 0.0;
/// Litchi writes this radius, in metres or less, for a corner that is not rounded.
const LEAST_CURVE: f64 = 0.7;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Height,
    Time,
    Speed,
    Hold,
}

/// A column that is flown.
struct Detail {
    kind: Kind,
    index: usize,
    title: String,
    /// What turns its numbers into metres and seconds, if it names a unit.
    factor: Option<f64>,
    /// For a height.
    datum: fn(f64) -> Height,
    /// Of several columns of one kind, that of the lowest rank is flown.
    rank: u8,
    /// Whether some cell could not be read.
    is_faulty: bool,
}

#[derive(Default)]
pub(super) struct Details {
    /// The mark that separates thousands.
    pub(super) grouping: Option<char>,
    details: Vec<Detail>,
    height_marks: Marks,
    litchi: Option<Litchi>,
    /// The columns that are flown or have a caveat.
    covered: BTreeSet<usize>,
    caveats: BTreeSet<String>,
}

/// The indices of Litchi's columns.
struct Litchi {
    /// Each action's type and its parameter.
    actions: Vec<[usize; 2]>,
    altitude_mode: Option<usize>,
    curve_size: Option<usize>,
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

    pub(super) fn height_column(&self) -> Option<usize> {
        self.details.iter().find(|detail| detail.kind == Kind::Height).map(|detail| detail.index)
    }

    /// Whether a column needs no further note.
    pub(super) fn covers(&self, index: usize) -> bool {
        self.covered.contains(&index)
    }

    /// Gives a spot the details in its row.
    pub(super) fn read(&mut self, row: &Row<'_>, spot: &mut Spot) {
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
            match detail.kind {
                Kind::Height => {
                    self.height_marks.add(&cell, &row.place);
                    spot.height = Some((detail.datum)(value));
                }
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
        let is_unclear = self.height_marks.clone().check(separator).is_err();
        for detail in &self.details {
            let title = quoted(&detail.title);
            if detail.kind == Kind::Height && is_unclear {
                draft.caveat(format!("a mark in the column {title} is taken as decimal, though it may separate thousands"));
            }
            if !detail.is_faulty {
                continue;
            }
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

impl Detail {
    /// Nothing if the heading is of no such column, and an error if it is but cannot be understood.
    fn new(index: usize, column: &Column, unit: &str, axis: &Column) -> Option<Result<Self, ()>> {
        let heading =
            format!("{} {unit}", column.heading).replace("m_s", "m/s").replace("km_h", "km/h");
        let words = heading.split(|letter: char| !letter.is_alphanumeric() && letter != '/');
        // A slash may also stand before a unit, as in `t/s`.
        let words = words
            .flat_map(|word| word.splitn(if find(&SPEEDS, word).is_some() { 1 } else { 2 }, '/'));
        let mut words =
            Vec::from_iter(words.filter(|word| !word.is_empty() && !FILLERS.contains(word)));
        let mut take = |wanted: &[&str]| {
            let count = words.len();
            words.retain(|word| !wanted.contains(word));
            words.len() < count
        };
        if take(&["poi", "photo", "gimbal", "max", "home", "mode", "accuracy", "error"]) {
            return None;
        }

        let mut datum: fn(f64) -> Height = Height::AboveHome;
        let mut rank = 1;
        let mut sign = 1.0;
        let kind = if take(&[
            "hold",
            "wait",
            "delay",
            "hover",
            "dwell",
            "loiter",
            "pause",
            "stay",
            "holdtime",
            "waittime",
            "hovertime",
        ]) {
            take(&["time", "duration"]);
            Kind::Hold
        } else if take(&["speed", "velocity", "groundspeed"]) {
            take(&["ground", "cruise", "horizontal"]);
            Kind::Speed
        } else if take(&["t", "time", "timestamp", "datetime", "eta", "elapsed"]) {
            take(&["arrival", "stamp", "date", "unix", "epoch", "boot"]);
            Kind::Time
        } else if take(&["duration"]) {
            return Some(Err(()));
        } else {
            let is_elevation = take(&["ele", "elev", "elevation"]);
            let is_down = axis.role == Role::X && take(&["down"]);
            let is_height = take(&["z", "posz", "up", "alt", "altitude", "height"]);
            let is_ground = take(&["agl"]) | (is_height && take(&["ground", "terrain"]));
            let is_sea = take(&["msl", "amsl", "asl"])
                | (is_height && take(&["sea", "sealevel", "abs", "absolute"]));
            let is_relative = take(&["rel", "relative", "takeoff", "ato"]);
            if !(is_elevation || is_down || is_height || is_ground || is_sea) {
                return None;
            }
            if axis.role == Role::X {
                datum = Height::Local;
            } else if is_ground {
                datum = Height::AboveGround;
            } else if is_sea || is_elevation && !is_relative {
                datum = Height::AboveSea;
            }
            sign = if is_down { -1.0 } else { 1.0 };
            // An elevation beside an altitude is likely to be the ground's.
            rank = if is_elevation {
                3
            } else if is_ground {
                2
            } else {
                u8::from(!is_relative)
            };
            Kind::Height
        };
        let unit_of = |word| match kind {
            Kind::Height => metres(word),
            Kind::Speed => find(&SPEEDS, word),
            Kind::Time | Kind::Hold => find(&DURATIONS, word),
        };
        words.dedup();
        let factor = match words[..] {
            [] => (sign < 0.0).then(|| sign * axis.factor().unwrap_or(1.0)),
            [word] if unit_of(word).is_some() => unit_of(word).map(|factor| sign * factor),
            _ => return Some(Err(())),
        };
        Some(Ok(Self {
            kind,
            index,
            title: column.title.clone(),
            factor,
            datum,
            rank,
            is_faulty: false,
        }))
    }

    /// In metres and seconds.
    fn value(&self, cell: &str) -> Option<f64> {
        let Ok(value) = number(cell, "", &Place::File) else {
            return instant_s(cell).filter(|_| self.kind == Kind::Time);
        };
        // A count since 1970 shows its unit by its size.
        let since_1970 = [(1e17, 1e-9), (1e14, 1e-6), (1e11, 1e-3)];
        let by_size =
            since_1970.iter().find(|(least, _)| self.kind == Kind::Time && value > *least);
        Some(value * self.factor.or(by_size.map(|&(_, factor)| factor)).unwrap_or(1.0))
    }
}

impl Litchi {
    fn new(columns: &[Column]) -> Option<Self> {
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

    fn read(&self, row: &Row<'_>, spot: &mut Spot, caveats: &mut BTreeSet<String>) {
        let value = |index| number(row.cell(index), "", &Place::File).ok();
        let mut caveat = |text: &str| {
            if !caveats.contains(text) {
                caveats.insert(text.to_owned());
            }
        };
        for &[kind, parameter] in &self.actions {
            match value(kind) {
                Some(STAY) => spot.hold_s += value(parameter).unwrap_or_default().max(0.0) / 1e3,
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

fn find(units: &[(&[&str], f64)], word: &str) -> Option<f64> {
    units.iter().find(|(names, _)| names.contains(&word)).map(|&(_, factor)| factor)
}
