//! What a table's column holds, going by its heading.

/// Each unit of length that a heading may name, in metres.
const LENGTHS: [(&str, f64); 11] = [
    ("m", 1.0),
    ("metre", 1.0),
    ("meter", 1.0),
    ("metres", 1.0),
    ("meters", 1.0),
    ("mm", 0.001),
    ("cm", 0.01),
    ("km", 1000.0),
    ("ft", 0.3048),
    ("foot", 0.3048),
    ("feet", 0.3048),
];
const DEGREES: [&str; 7] = ["°", "deg", "degree", "decimal degrees", "degrees", "dd", "wgs84"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    X,
    Y,
    Latitude,
    Longitude,
    Agent,
    /// Some files give this to agents, and some to waypoints. So too a name.
    Id,
    Name,
    Altitude,
    Time,
    Other,
}

pub(super) struct Column {
    pub(super) role: Role,
    /// In lower case, without the unit.
    pub(super) title: String,
    /// In lower case, and blank if none is given.
    pub(super) unit: String,
    /// The whole of it, in lower case.
    pub(super) heading: String,
}

impl Column {
    /// Reads a heading such as `x[m]`, `Latitude (°)`, `pos_x_mm` or `Drone ID`.
    pub(super) fn new(heading: &str) -> Self {
        let heading = heading.to_lowercase();
        let (title, unit) = heading.split_once(['[', '(', '（']).unwrap_or((&heading, ""));
        let is_gap = |letter: char| letter.is_whitespace() || "_-./#".contains(letter);
        let mut words: Vec<&str> = title.split(is_gap).filter(|word| !word.is_empty()).collect();
        let unit = match words[..] {
            [_, .., last] if unit.is_empty() && is_unit(last) => words.pop().unwrap_or_default(),
            _ => bare(unit),
        };
        let title = words.join(" ");
        words.retain(|word| !["pos", "position", "coord", "coordinate", "gps"].contains(word));
        let role = match words.concat().as_str() {
            "x" | "posx" | "east" | "easting" => Role::X,
            "y" | "posy" | "north" | "northing" => Role::Y,
            "lat" | "latitude" => Role::Latitude,
            "lon" | "lng" | "long" | "longitude" => Role::Longitude,
            "z" | "posz" | "alt" | "altitude" | "ele" | "elevation" | "height" => Role::Altitude,
            "t" | "time" | "timestamp" => Role::Time,
            "id" => Role::Id,
            "name" => Role::Name,
            word => match word.trim_end_matches("id").trim_end_matches("name") {
                "agent" | "drone" | "vehicle" | "robot" | "uav" => Role::Agent,
                _ => Role::Other,
            },
        };
        Self { role, title, unit: unit.to_owned(), heading: heading.clone() }
    }

    /// Whether it is one that autopilots and fleet tools name their vehicles in.
    pub(super) fn names_vehicles(&self) -> bool {
        let word = self.title.replace(' ', "");
        let numbered =
            ["number", "num", "no", "nr", "index"].iter().find_map(|end| word.strip_suffix(end));
        let kind = numbered.or(word.strip_suffix("id")).unwrap_or_default();
        ["callsign", "aircraft", "uas", "copter"].contains(&word.as_str())
            || [
                "sys", "system", "mav", "mavsys", "mavlink", "aircraft", "uas", "copter", "cf",
                "agent", "drone", "vehicle", "robot", "uav",
            ]
            .contains(&kind)
    }

    /// What turns its numbers into metres or degrees, if its unit is one for its role.
    pub(super) fn factor(&self) -> Option<f64> {
        match (self.role, self.unit.as_str()) {
            (_, "") => Some(1.0),
            (Role::X | Role::Y, unit) => metres(unit),
            (_, unit) => DEGREES.contains(&unit).then_some(1.0),
        }
    }
}

/// The unit that a cell holds, if that is all that it holds.
pub(super) fn unit_in(cell: &str) -> Option<String> {
    Some(bare(cell).to_lowercase()).filter(|unit| is_unit(unit))
}

pub(super) fn bare(unit: &str) -> &str {
    unit.trim_matches(|letter: char| letter.is_whitespace() || "[]()（）".contains(letter))
}

fn is_unit(word: &str) -> bool {
    metres(word).is_some() || DEGREES.contains(&word)
}

pub(super) fn metres(unit: &str) -> Option<f64> {
    LENGTHS.iter().find(|(name, _)| *name == unit).map(|&(_, metres)| metres)
}
