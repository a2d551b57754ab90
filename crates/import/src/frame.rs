//! The scenario's frame: metres, x east and y north.

use kurbo::{Point, Vec2};
use libm::sincos;

use crate::draft::{Position, Spot};
use crate::error::Fault;

/// How far from the origin a scenario may reach.
pub(crate) const MAX_REACH: f64 = 1e6;
/// WGS 84's equatorial radius, and the square of its eccentricity.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_2: f64 = 6.694_379_990_14e-3;

/// For geographic files, the plane that touches the Earth at the origin, seen from straight above.
/// Working in space, not in degrees, makes the antimeridian and the poles places like any other.
pub(crate) struct Frame {
    origin: Position,
}

impl Frame {
    /// The frame of a mission that starts at `first`.
    pub(crate) fn around(first: Position) -> Self {
        let origin = match first {
            Position::Plane(point) if is_in_reach(point) => Position::Plane(Point::ZERO),
            // Grid coordinates, such as UTM's, move by whole kilometres.
            Position::Plane(point) => {
                Position::Plane(((point.to_vec2() / 1e3).round() * 1e3).to_point())
            }
            Position::Globe { .. } => first,
        };
        Self { origin }
    }

    /// Where a spot is in the frame.
    pub(crate) fn locate(&self, spot: &Spot) -> Result<Point, Fault> {
        let point = match (self.origin, spot.position) {
            (Position::Plane(origin), Position::Plane(point)) => Some((point - origin).to_point()),
            (
                Position::Globe { latitude, longitude },
                Position::Globe { latitude: north, longitude: east },
            ) => project(latitude, in_space(north, east - longitude)),
            _ => {
                return Err(spot.place.fault(
                    "x and y cannot be mixed with latitude and longitude, as nothing says where \
                     on Earth x = y = 0 is; import these files separately",
                ));
            }
        };
        point.filter(|&point| is_in_reach(point)).ok_or_else(|| {
            spot.place.fault("this position is more than 1,000 km from the mission's origin")
        })
    }

    /// The least ratio of a length in the frame to the true one, within `reach` of the origin.
    /// The greatest is 1.
    pub(crate) fn least_scale(&self, reach: f64) -> f64 {
        let least_radius = RADIUS * (1.0 - ECCENTRICITY_2);
        match self.origin {
            Position::Plane(_) => 1.0,
            Position::Globe { .. } => (1.0 - (reach / least_radius).powi(2)).sqrt(),
        }
    }

    /// Where the origin is, unless the files' own coordinates are kept.
    pub(crate) fn note(&self) -> Option<String> {
        let origin = match self.origin {
            Position::Plane(Point::ZERO) => return None,
            Position::Plane(Point { x, y }) => format!("the file's x = {x}, y = {y}"),
            Position::Globe { latitude, longitude } => {
                format!("latitude {latitude:.7}, longitude {longitude:.7}")
            }
        };
        Some(format!("x is metres east, and y metres north, of {origin}."))
    }
}

impl Position {
    /// The position some metres east and north of this one. It is for short ways.
    pub(crate) fn moved(self, way: Vec2) -> Self {
        match self {
            Self::Plane(point) => Self::Plane(point + way),
            Self::Globe { latitude, longitude } => {
                let degree = degree_at(latitude);
                Self::Globe {
                    latitude: latitude + way.y / degree.y,
                    longitude: longitude + way.x / degree.x,
                }
            }
        }
    }

    /// About how many metres east and north another position is.
    pub(crate) fn way_to(self, other: Self) -> Vec2 {
        match (self, other) {
            (Self::Plane(from), Self::Plane(to)) => to - from,
            (
                Self::Globe { latitude, longitude },
                Self::Globe { latitude: north, longitude: east },
            ) => {
                let degree = degree_at(latitude);
                let eastward = libm::remainder(east - longitude, 360.0);
                Vec2::new(eastward * degree.x, (north - latitude) * degree.y)
            }
            // No frame holds both, and the mission will be refused.
            _ => Vec2::new(MAX_REACH, 0.0),
        }
    }
}

/// The lengths of a degree of longitude and of latitude.
fn degree_at(latitude: f64) -> Vec2 {
    let (sin, cos) = sincos(latitude.to_radians());
    let squeeze = 1.0 - ECCENTRICITY_2 * sin * sin;
    let normal = RADIUS / squeeze.sqrt();
    Vec2::new(normal * cos, normal * (1.0 - ECCENTRICITY_2) / squeeze) * 1f64.to_radians()
}

fn is_in_reach(point: Point) -> bool {
    point.x.abs() <= MAX_REACH && point.y.abs() <= MAX_REACH
}

/// From the Earth's centre: towards longitude 0, towards 90° east, and towards the north pole.
fn in_space(latitude: f64, longitude: f64) -> [f64; 3] {
    let (sin, cos) = sincos(latitude.to_radians());
    let (east, out) = sincos(longitude.to_radians());
    let normal = RADIUS / (1.0 - ECCENTRICITY_2 * sin * sin).sqrt();
    [normal * cos * out, normal * cos * east, normal * (1.0 - ECCENTRICITY_2) * sin]
}

/// A point in space as seen from above `latitude` at longitude 0, if it is within reach.
fn project(latitude: f64, [out, east, north]: [f64; 3]) -> Option<Point> {
    let [origin_out, _, origin_north] = in_space(latitude, 0.0);
    let offset = Vec2::new(out - origin_out, north - origin_north);
    let (sin, cos) = sincos(latitude.to_radians());
    // Distance is measured in space, as the far side of the Earth projects near the origin too.
    let is_near = Vec2::new(offset.length(), east).length() <= MAX_REACH;
    is_near.then(|| Point::new(east, offset.dot(Vec2::new(-sin, cos))))
}
