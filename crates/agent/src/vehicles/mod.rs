//! The built-in vehicles. Each is one file, which answers every question of [`VehicleKind`].
//!
//! # Adding a vehicle
//!
//! A scenario can define a vehicle by its equations, with no change here. A built-in one can also
//! be guarded, and be proved apart from distant peers by its speed limit.
//!
//! 1. Copy `bicycle.rs`, and answer each method for the new vehicle. Its constructor should be
//!    private, as later releases must keep whatever is public.
//! 2. For the same reason [`Driver`](crate::Driver) gains no variant. Give the model
//!    `Driver::Laws(Vec::new())`, which no user's model with inputs has, and have
//!    [`VehicleKind::owns`] test for that and for the model's name.
//! 3. Below, declare its module and add it to [`VEHICLE_KINDS`].
//! 4. Let a stored file's own model of that name win, so that the file keeps its meaning. In the
//!    `scenario` crate, `validate.rs` refuses such a model, and `compile.rs` tries built-in vehicles
//!    first. Search for `BUILT_IN_MODELS` and `vehicle_kind` to find all else that goes by the name.
//! 5. Describe it in `docs/vehicles.md`.
//!
//! The simulation, the guard and its tests, the campaign and the page then know it.
//!
//! If it needs a number that [`VehicleSpec`] lacks, add a field there, and follow `wheelbase` through
//! `format.rs`, `vehicle.rs` and `validate.rs` in the `scenario` crate.

mod bicycle;
mod climber;
mod quadcopter;
mod robot;

pub(crate) mod braking;
mod kind;
pub(crate) mod task;
mod velocity_loop;

use reachbox_reach::Interval;

pub use self::kind::{Silhouette, VehicleKey, VehicleKind, VehicleSpec};
use crate::{Model, MotionBound};

/// Every built-in vehicle. The first is what an agent is unless it says otherwise.
pub const VEHICLE_KINDS: &[&dyn VehicleKind] =
    &[&quadcopter::Quadcopter, &bicycle::Bicycle, &robot::Robot];

/// The built-in vehicle that a scenario's `model` key names.
pub fn vehicle_kind(name: &str) -> Option<&'static dyn VehicleKind> {
    VEHICLE_KINDS.iter().copied().find(|kind| kind.name() == name)
}

#[doc(hidden)]
impl Model {
    /// The built-in vehicle that it is. `None` for a user's model.
    pub fn kind(&self) -> Option<&'static dyn VehicleKind> {
        let kinds = VEHICLE_KINDS.iter().flat_map(|&kind| [Some(kind), kind.with_height()]);
        kinds.flatten().find(|kind| kind.owns(self))
    }

    /// How it is drawn.
    pub fn silhouette(&self) -> Silhouette {
        match self.kind() {
            Some(kind) => kind.silhouette(),
            None if self.heading.is_some() => Silhouette::Arrowhead,
            None => Silhouette::Disc,
        }
    }

    /// `None` for a user's model, whose controller is not known to keep any speed.
    pub(crate) fn motion_bound(&self, state: &[Interval], max_speed: f64) -> Option<MotionBound> {
        if self.inputs.is_empty() {
            return None;
        }
        let bound = self.kind()?.motion_bound(self, state);
        // A vehicle whose limit was just lowered is above it, but its controller gains no more.
        Some(MotionBound { speed: bound.speed.max(max_speed), ..bound })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_is_found_by_its_name_and_by_its_model() {
        let spec = VehicleSpec {
            max_speed: 15.0,
            max_tilt_deg: 20.0,
            max_accel: 3.0,
            max_steer_deg: 30.0,
            wheelbase: 2.0,
        };
        for kind in VEHICLE_KINDS {
            let model = vehicle_kind(kind.name()).unwrap().model(&spec);
            assert_eq!(model.name, kind.name());
            assert_eq!(model.kind().map(|found| found.name()), Some(kind.name()));
            assert!(model.compile_rates().is_ok());
        }
    }
}
