//! The questions that each built-in vehicle answers.

use glam::DVec3;
use reachbox_reach::Interval;

use super::braking::Braking;
use super::task::{ControllerMemory, Task};
use crate::{Bounded, Mission, Model, MotionBound, State, StateDef};

/// The acceleration of gravity.
pub(super) const GRAVITY: f64 = 9.81;

/// All that is known of one built-in vehicle.
///
/// Verdicts rest on [`motion_bound`](Self::motion_bound), and so on `control` keeping the speed
/// limit. The guard also rests on the methods that speak of momentum: see `braking.rs`.
pub trait VehicleKind {
    /// What a scenario's `model` key calls it.
    fn name(&self) -> &'static str;

    /// The keys of an agent's table that apply to it, besides those that apply to every vehicle.
    fn keys(&self) -> &'static [VehicleKey];

    /// Its model, with an agent's limits.
    fn model(&self, spec: &VehicleSpec) -> Model;

    /// Whether a model is one of its own.
    fn owns(&self, model: &Model) -> bool;

    /// The same vehicle for an agent that has a height, if it can have one.
    fn with_height(&self) -> Option<&'static dyn VehicleKind> {
        None
    }

    /// How it is drawn.
    fn silhouette(&self) -> Silhouette;

    /// The input for the next period. The true speed must stay within the mission's limit.
    fn control(&self, task: &Task<'_>, memory: &mut ControllerMemory) -> State;

    /// The acceleration that it can count on, for planning.
    fn strongest(&self, model: &Model) -> f64;

    /// The radius of its tightest turn, if it cannot turn on the spot. Such a vehicle can reverse.
    fn turning_radius(&self, _model: &Model) -> Option<f64> {
        None
    }

    /// How fast it moves in a state, unless only its inputs say.
    fn speed(&self, state: &[f64]) -> Option<f64>;

    /// Where it can ever be, from a box of states, if it goes no faster than it may be going now.
    fn motion_bound(&self, model: &Model, state: &[Interval]) -> MotionBound;

    /// How fast an input changes its momentum.
    fn acceleration(&self, input: &[f64]) -> DVec3;

    /// The input that changes its momentum so fast, or in that direction as fast as its limits allow.
    /// It is otherwise `like` this one.
    fn input_for(&self, model: &Model, acceleration: DVec3, like: &State) -> State;

    /// The index and value of each state that its momentum gives, in the order of its axes.
    fn momentum_states(&self, momentum: DVec3) -> Vec<(usize, f64)>;

    /// How it comes to rest from a momentum.
    fn braking(&self, momentum: DVec3, mission: &Mission) -> Braking;

    /// Its states at three times under one input, if each is a parabola in time. Without this, the
    /// simulation integrates its rates.
    fn exact_motion(
        &self,
        _from: &[f64],
        _input: &[f64],
        _times_s: [f64; 3],
    ) -> Option<[State; 3]> {
        None
    }
}

/// The numbers of an agent's table that a built-in model is made from, each named as its key.
#[derive(Clone, Copy, Debug)]
pub struct VehicleSpec {
    /// The speed limit.
    pub max_speed: f64,
    /// The limit on pitch and on roll.
    pub max_tilt_deg: f64,
    /// The limit on speeding up and on braking, or on vertical acceleration.
    pub max_accel: f64,
    /// The limit on the steering angle.
    pub max_steer_deg: f64,
    /// The distance between axles, or between wheels.
    pub wheelbase: f64,
}

/// A key of an agent's table, as it applies to one kind of vehicle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VehicleKey {
    /// The key.
    pub name: &'static str,
    /// What it means for this vehicle, for people.
    pub label: &'static str,
    /// The unit of its value.
    pub unit: &'static str,
}

/// How a vehicle is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Silhouette {
    /// Four rotors.
    Rotors,
    /// An arrowhead that points along its heading.
    Arrowhead,
    /// A disc.
    Disc,
}

/// States that start at zero, from their names and rates.
pub(super) fn states(rates: &[(&str, &str)]) -> Vec<StateDef> {
    rates
        .iter()
        .map(|&(name, rate)| StateDef { name: name.into(), rate: rate.into(), initial: 0.0 })
        .collect()
}

pub(super) fn symmetric(name: &str, limit: f64) -> Bounded {
    Bounded { name: name.to_owned(), limits: [-limit, limit] }
}

pub(super) fn input<const N: usize>(values: [f64; N]) -> State {
    values.into_iter().collect()
}

/// From `-size` to `size`.
pub(super) fn either_way(size: f64) -> Interval {
    Interval::new(-size, size)
}
