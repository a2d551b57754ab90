//! A vehicle's route and limits.

use std::rc::Rc;

use kurbo::{Point, Vec2};
use serde::{Deserialize, Serialize};

use crate::{Model, SensorBound, Span};

/// The default arrival radius, before sensor error is added.
const ARRIVAL_RADIUS: f64 = 5.0;

/// Where a vehicle flies, and within what limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mission {
    /// Where it starts, and hovers if it has no waypoints.
    pub start: Point,
    /// Where it flies, in order.
    pub waypoints: Vec<Point>,
    /// How near a waypoint counts as there, unless the default.
    pub arrival_radius: Option<f64>,
    /// The limit on its true speed.
    pub max_speed: f64,
    /// Which way it faces at the start, if it has a heading.
    pub heading: f64,
    /// What it is, and the limits on its inputs.
    pub model: Rc<Model>,
    /// The time between control ticks.
    pub period: Span,
    /// How wrong a reading may be.
    pub sensor: SensorBound,
}

impl Mission {
    /// Whether `position` counts as being at `waypoint`.
    pub fn is_at(&self, waypoint: Point, position: Point) -> bool {
        let SensorBound { relative, absolute, .. } = self.sensor;
        let error = |coordinate: f64| absolute + relative * coordinate.abs();
        let worst_error = Vec2::new(error(waypoint.x), error(waypoint.y)).length();
        position.distance(waypoint) <= self.arrival_radius.unwrap_or(ARRIVAL_RADIUS + worst_error)
    }
}
