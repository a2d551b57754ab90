//! A column of heights, times, speeds or waits, going by its heading.

use crate::draft::Height;
use crate::error::Place;
use crate::formats::columns::{Column, Role, bare, metres};
use crate::formats::instants::instant_s;
use crate::formats::numbers::number;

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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Height,
    Time,
    Speed,
    Hold,
}

/// A column that is flown.
pub(super) struct Detail {
    pub(super) kind: Kind,
    pub(super) index: usize,
    pub(super) title: String,
    /// What turns its numbers into metres and seconds, if it names a unit.
    pub(super) factor: Option<f64>,
    /// For a height.
    pub(super) datum: fn(f64) -> Height,
    /// Of several columns of one kind, that of the lowest rank is flown.
    pub(super) rank: u8,
    /// Whether some cell could not be read.
    pub(super) is_faulty: bool,
}

impl Detail {
    /// Nothing if the heading is of no such column, and an error if it is but cannot be understood.
    pub(super) fn new(
        index: usize,
        column: &Column,
        unit: &str,
        axis: &Column,
    ) -> Option<Result<Self, ()>> {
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
    pub(super) fn value(&self, cell: &str) -> Option<f64> {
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

/// Whether a cell holds only a unit of time or of speed.
pub(in crate::formats) fn is_pace_unit(cell: &str) -> bool {
    let unit = bare(cell).to_lowercase();
    find(&DURATIONS, &unit).or(find(&SPEEDS, &unit)).is_some()
}

fn find(units: &[(&[&str], f64)], word: &str) -> Option<f64> {
    units.iter().find(|(names, _)| names.contains(&word)).map(|&(_, factor)| factor)
}
