//! A vehicle's route and limits.

use std::rc::Rc;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::{Laws, Model, SensorBound, Span, Waypoint};

/// The default arrival radius, before sensor error is added.
const ARRIVAL_RADIUS: f64 = 5.0;

/// Where a vehicle flies, and within what limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mission {
    /// Where it starts, and hovers if it has no waypoints.
    pub start: DVec3,
    /// Where it flies, in order.
    pub waypoints: Vec<Waypoint>,
    /// How near a waypoint counts as there, unless the default.
    pub arrival_radius: Option<f64>,
    /// The limit on its true speed.
    pub max_speed: f64,
    /// Which way it faces at the start, if it has a heading.
    pub heading: f64,
    /// What it is, and the limits on its inputs.
    pub model: Rc<Model>,
    /// The user's own controller, in place of that of a built-in vehicle.
    pub laws: Option<Rc<Laws>>,
    /// The time between control ticks.
    pub period: Span,
    /// How wrong a reading may be.
    pub sensor: SensorBound,
}

impl Mission {
    /// Its start, then its waypoints.
    pub fn places(&self) -> impl Iterator<Item = DVec3> {
        [self.start].into_iter().chain(self.waypoints.iter().map(|waypoint| waypoint.at))
    }

    /// Whether `position` counts as being at `waypoint`.
    pub fn is_at(&self, waypoint: DVec3, position: DVec3) -> bool {
        position.distance(waypoint) <= self.radius_at(waypoint)
    }

    /// The arrival radius at a place.
    pub(crate) fn radius_at(&self, place: DVec3) -> f64 {
        self.arrival_radius.unwrap_or(ARRIVAL_RADIUS + self.error_at(place))
    }

    /// How far from a place its reading may be.
    pub(crate) fn error_at(&self, place: DVec3) -> f64 {
        let SensorBound { relative, absolute, .. } = self.sensor;
        let error = absolute + relative * place.abs();
        if self.model.has_height { error.length() } else { error.truncate().length() }
    }
}
