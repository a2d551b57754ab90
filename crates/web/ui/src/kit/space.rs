//! From places in space to places on the map.

use glam::DVec3;
use kurbo::Point;

/// The point of the map under a place.
pub(crate) fn ground(place: DVec3) -> Point {
    Point::new(place.x, place.y)
}
