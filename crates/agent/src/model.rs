//! A kind of vehicle: its states, dynamics and input limits.

use std::cell::OnceCell;

use glam::DVec3;
use reachbox_reach::{Formulas, Interval, RateError, System};
use serde::{Deserialize, Serialize};
use tinyvec::ArrayVec;

use crate::checksum::CRC;
use crate::{Extent, Laws};

/// The most states, and the most inputs, that a model may have.
pub const MAX_STATES: usize = 12;
/// Every model's first state is its position east.
pub const X: usize = 0;
/// Every model's second state is its position north.
pub const Y: usize = 1;
/// The third state of a model that has a height. Any other is on the ground, at zero.
pub const Z: usize = 2;
/// What a control law may use, besides the readings of the states and the parameters.
pub const CONTROL_NAMES: [&str; 6] =
    ["goal_x", "goal_y", "distance", "bearing", "max_speed", "period"];
/// What it may also use, in a model that has a height.
pub const GOAL_Z: &str = "goal_z";

/// A value for each of a model's states, or for each of its inputs.
pub type State = ArrayVec<[f64; MAX_STATES]>;

/// A kind of vehicle, with its limits. Its rates may use every name in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// Its name, for people.
    pub name: String,
    /// The position first.
    pub states: Vec<StateDef>,
    /// The index of the state that is its direction of travel, if one is.
    pub heading: Option<usize>,
    /// What the controller sets.
    pub inputs: Vec<Bounded>,
    /// What nobody knows, and may change at any moment.
    pub disturbances: Vec<Bounded>,
    /// Named constants.
    pub parameters: Vec<(String, f64)>,
    /// Its controller.
    pub driver: Driver,
    /// Whether its third state is its height.
    #[doc(hidden)]
    #[serde(default)]
    pub has_height: bool,
    #[serde(skip)]
    compiled: Compiled,
}

/// One state of a [`Model`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateDef {
    /// Its name.
    pub name: String,
    /// Its derivative.
    pub rate: String,
    /// Its value at the start, unless it is the position or the heading.
    pub initial: f64,
}

/// A name for a value within limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounded {
    /// The name.
    pub name: String,
    /// The least and the greatest value.
    pub limits: [f64; 2],
}

#[doc(hidden)]
impl Bounded {
    /// The lower limit.
    pub fn least(&self) -> f64 {
        self.limits[0]
    }

    /// The upper limit.
    pub fn most(&self) -> f64 {
        self.limits[1]
    }
}

/// How a vehicle is steered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Driver {
    /// By the built-in quadcopter controller.
    Quadcopter,
    /// By the built-in car controller.
    Bicycle,
    /// By the built-in robot controller.
    Robot,
    /// By an expression for each input, over states, parameters and [`CONTROL_NAMES`].
    Laws(Vec<String>),
}

/// The rates and the control laws, compiled when first needed. It is no part of a model's identity.
#[derive(Clone, Debug, Default)]
struct Compiled {
    rates: OnceCell<Formulas>,
    laws: OnceCell<Formulas>,
}

impl PartialEq for Compiled {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

const WELL_FORMED: &str = "a model is checked before it flies";

impl Model {
    /// A model with no disturbances, parameters or heading yet.
    pub fn new(name: &str, states: Vec<StateDef>, inputs: Vec<Bounded>, driver: Driver) -> Self {
        let name = name.to_owned();
        let compiled = Compiled::default();
        Self {
            name,
            states,
            heading: None,
            inputs,
            disturbances: Vec::new(),
            parameters: Vec::new(),
            driver,
            has_height: false,
            compiled,
        }
    }

    /// The states' names.
    pub fn state_names(&self) -> impl Iterator<Item = &str> {
        self.states.iter().map(|state| state.name.as_str())
    }

    /// The other names in the rates: inputs, then disturbances, then parameters.
    #[doc(hidden)]
    pub fn other_names(&self) -> impl Iterator<Item = &str> {
        let bounded = self.inputs.iter().chain(&self.disturbances);
        bounded.map(|bounded| bounded.name.as_str()).chain(self.parameter_names())
    }

    /// The index of a state. `x` and `y` always mean the position.
    pub fn state_index(&self, name: &str) -> Option<usize> {
        ["x", "y", "z"][..self.axes()]
            .iter()
            .position(|&axis| axis == name)
            .or_else(|| self.state_names().position(|state| state == name))
    }

    /// How many of its states are its position.
    #[doc(hidden)]
    pub fn axes(&self) -> usize {
        if self.has_height { 3 } else { 2 }
    }

    /// Where a state is.
    #[doc(hidden)]
    pub fn position(&self, state: &[f64]) -> DVec3 {
        DVec3::new(state[X], state[Y], if self.has_height { state[Z] } else { 0.0 })
    }

    /// Where a box of states is.
    #[doc(hidden)]
    pub fn extent(&self, bounds: &[Interval]) -> Extent {
        [bounds[X], bounds[Y], if self.has_height { bounds[Z] } else { Interval::point(0.0) }]
    }

    /// At rest at a place, facing `heading` if it has one.
    #[doc(hidden)]
    pub fn initial_state(&self, place: DVec3, heading: f64) -> State {
        let mut state: State = self.states.iter().map(|state| state.initial).collect();
        state[..self.axes()].copy_from_slice(&place.to_array()[..self.axes()]);
        if let Some(index) = self.heading {
            state[index] = heading;
        }
        state
    }

    /// Compiles the rates. The error's index is that of a state.
    pub fn compile_rates(&self) -> Result<Formulas, RateError> {
        Formulas::new(
            &self.state_names().chain(self.other_names()).collect::<Vec<_>>(),
            &self.rate_texts(),
        )
    }

    /// Compiles the control laws, if it has any. The error's index is that of an input.
    #[doc(hidden)]
    pub fn compile_laws(&self) -> Result<Formulas, RateError> {
        self.compile_control(if let Driver::Laws(laws) = &self.driver { laws } else { &[] })
    }

    pub(crate) fn compile_control(&self, laws: &[String]) -> Result<Formulas, RateError> {
        let situation = CONTROL_NAMES.into_iter().chain(self.has_height.then_some(GOAL_Z));
        let names: Vec<_> =
            self.state_names().chain(self.parameter_names()).chain(situation).collect();
        Formulas::new(&names, &laws.iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// The derivative of each state, in plain floats. NaN where it is undefined.
    #[doc(hidden)]
    pub fn rates(&self, state: &[f64], input: &[f64], disturbance: &[f64]) -> State {
        let formulas = self.compiled.rates.get_or_init(|| self.compile_rates().expect(WELL_FORMED));
        let values = [state, input, disturbance].into_iter().flatten().copied();
        evaluate(formulas, values.chain(self.parameter_values()), self.states.len())
    }

    /// What its control laws, or `others`, ask for, given the value of each of [`CONTROL_NAMES`] and
    /// of [`GOAL_Z`].
    pub(crate) fn laws(
        &self,
        others: Option<&Laws>,
        reading: &[f64],
        situation: [f64; CONTROL_NAMES.len()],
        goal_z: f64,
    ) -> State {
        let formulas = match others {
            Some(laws) => laws.formulas(self),
            None => self.compiled.laws.get_or_init(|| self.compile_laws().expect(WELL_FORMED)),
        };
        let values = reading.iter().copied().chain(self.parameter_values());
        evaluate(
            formulas,
            values.chain(situation).chain(self.has_height.then_some(goal_z)),
            self.inputs.len(),
        )
    }

    pub(crate) fn system(&self) -> Result<System, RateError> {
        let states: Vec<_> = self.state_names().collect();
        let others: Vec<_> = self.other_names().collect();
        System::new(&states, &others, &self.rate_texts())
    }

    /// A checksum of the states' names, in order, and of how many are the position.
    pub(crate) fn layout(&self) -> u32 {
        let mut checksum = CRC.digest();
        for name in self.state_names() {
            checksum.update(name.as_bytes());
            checksum.update(b",");
        }
        checksum.update(&[self.axes() as u8]);
        checksum.finalize()
    }

    pub(crate) fn parameter_values(&self) -> impl Iterator<Item = f64> {
        self.parameters.iter().map(|&(_, value)| value)
    }

    fn parameter_names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|(name, _)| name.as_str())
    }

    fn rate_texts(&self) -> Vec<&str> {
        self.states.iter().map(|state| state.rate.as_str()).collect()
    }
}

fn evaluate(formulas: &Formulas, values: impl Iterator<Item = f64>, count: usize) -> State {
    // Room for the most states, inputs, disturbances and parameters that a scenario allows.
    let values: ArrayVec<[f64; 64]> = values.collect();
    let mut results = State::from_array_len([0.0; MAX_STATES], count);
    formulas.evaluate(&values, &mut results);
    results
}
