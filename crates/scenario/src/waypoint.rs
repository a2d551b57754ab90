//! Places and waypoints, as a scenario file gives them.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error as _, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::AgentSpec;

/// `[x, y]` or `[x, y, z]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// East and north.
    pub ground: [f64; 2],
    /// Up. A waypoint without one is as high as the place before it.
    pub height: Option<f64>,
}

/// A position alone, or a table of these keys.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
#[non_exhaustive]
pub struct WaypointSpec {
    /// Where it is.
    pub at: Position,
    /// The speed on the leg that ends here.
    pub speed: Option<f64>,
    /// How long to wait after arriving.
    pub hold_s: Option<f64>,
    /// When to be here, from the start of the run.
    pub time_s: Option<f64>,
}

impl Position {
    pub(crate) fn numbers(self) -> impl Iterator<Item = f64> {
        self.ground.into_iter().chain(self.height)
    }

    /// Whether two places are one, where having no height is being on the ground.
    pub(crate) fn is_same_place(self, other: Self) -> bool {
        self.ground == other.ground && self.height.unwrap_or(0.0) == other.height.unwrap_or(0.0)
    }
}

impl fmt::Display for Position {
    /// As a file has it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = self.ground;
        match self.height {
            Some(z) => write!(f, "[{x}, {y}, {z}]"),
            None => write!(f, "[{x}, {y}]"),
        }
    }
}

impl AgentSpec {
    /// Its start and then its waypoints, each with the height that it has or inherits.
    pub fn places(&self) -> impl Iterator<Item = Position> {
        let mut height = None;
        let waypoints = self.waypoints.iter().map(|waypoint| waypoint.at);
        [self.start].into_iter().chain(waypoints).map(move |place| {
            height = place.height.or(height);
            Position { height, ..place }
        })
    }

    /// Where its route ends, with the height that it has or inherits. With no route, its start.
    pub fn destination(&self) -> Position {
        self.places().last().unwrap_or(self.start)
    }
}

impl From<[f64; 2]> for Position {
    fn from(ground: [f64; 2]) -> Self {
        Self { ground, height: None }
    }
}

impl From<[f64; 3]> for Position {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { ground: [x, y], height: Some(z) }
    }
}

impl<P: Into<Position>> From<P> for WaypointSpec {
    fn from(at: P) -> Self {
        Self { at: at.into(), speed: None, hold_s: None, time_s: None }
    }
}

impl Serialize for Position {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Vec::from_iter(self.numbers()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Vec::<f64>::deserialize(deserializer)?[..] {
            [x, y] => Ok([x, y].into()),
            [x, y, z] => Ok([x, y, z].into()),
            ref numbers => Err(D::Error::custom(format_args!(
                "expected two numbers, or three with a height, found {}",
                numbers.len()
            ))),
        }
    }
}

impl Serialize for WaypointSpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() && *self == self.at.into() {
            self.at.serialize(serializer)
        } else {
            Self::serialize(self, serializer)
        }
    }
}

impl<'de> Deserialize<'de> for WaypointSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(EitherForm)
        } else {
            Self::deserialize(deserializer)
        }
    }
}

struct EitherForm;

impl<'de> Visitor<'de> for EitherForm {
    type Value = WaypointSpec;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of numbers, or a table with `at`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, numbers: A) -> Result<Self::Value, A::Error> {
        Ok(Position::deserialize(SeqAccessDeserializer::new(numbers))?.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<Self::Value, A::Error> {
        WaypointSpec::deserialize(MapAccessDeserializer::new(keys))
    }
}
