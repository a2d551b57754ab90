//! The keys of an agent's table that choose a built-in vehicle and give its limits.

use std::sync::LazyLock;

use reachbox_agent::{Model, VEHICLE_KINDS, VehicleKey, VehicleKind, VehicleSpec, vehicle_kind};

use crate::AgentSpec;

/// The models that need no definition.
pub static BUILT_IN_MODELS: LazyLock<Vec<&str>> =
    LazyLock::new(|| VEHICLE_KINDS.iter().map(|kind| kind.name()).collect());

/// Finds one of an agent's numbers.
pub type AgentField = fn(&mut AgentSpec) -> &mut f64;

impl AgentSpec {
    /// The keys that apply to its model but not to every model, each with its field.
    pub fn vehicle_fields(&self) -> impl Iterator<Item = (VehicleKey, AgentField)> + use<> {
        let keys = self.kind().map_or(&[][..], |kind| kind.keys());
        keys.iter().filter_map(|&key| Some((key, field_of(key.name)?)))
    }

    /// Its model with its limits, if that is built in.
    pub(crate) fn built_in_model(&self) -> Option<Model> {
        let Self { max_speed, max_tilt_deg, max_accel, max_steer_deg, wheelbase, .. } = *self;
        let spec = VehicleSpec { max_speed, max_tilt_deg, max_accel, max_steer_deg, wheelbase };
        Some(self.kind()?.model(&spec))
    }

    /// Whether no place of its route has a height, other than zero.
    pub(crate) fn stays_on_the_ground(&self) -> bool {
        let mut places = self.waypoints.iter().map(|waypoint| &waypoint.at).chain([&self.start]);
        places.all(|place| place.height.is_none_or(|height| height == 0.0))
    }

    fn kind(&self) -> Option<&'static dyn VehicleKind> {
        let kind = vehicle_kind(&self.model)?;
        Some(self.start.height.and(kind.with_height()).unwrap_or(kind))
    }
}

fn field_of(key: &str) -> Option<AgentField> {
    match key {
        "max_tilt_deg" => Some(|agent| &mut agent.max_tilt_deg),
        "max_accel" => Some(|agent| &mut agent.max_accel),
        "max_steer_deg" => Some(|agent| &mut agent.max_steer_deg),
        "wheelbase" => Some(|agent| &mut agent.wheelbase),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_of_a_vehicle_has_a_field_that_changes_its_model() {
        for kind in VEHICLE_KINDS {
            let agent = AgentSpec { model: kind.name().into(), ..AgentSpec::new("a", [0.0; 2]) };
            assert_eq!(agent.vehicle_fields().count(), kind.keys().len());
            for (key, field) in agent.vehicle_fields() {
                let mut changed = agent.clone();
                *field(&mut changed) += 1.0;
                assert_ne!(changed.built_in_model(), agent.built_in_model(), "{}", key.name);
            }
        }
    }
}
