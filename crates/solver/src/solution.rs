//! The answer: a tube, a verdict, and perhaps a trajectory that enters the unsafe set.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

/// What is known of a model. Whatever the budget, all of it is true.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// Boxes in order of time, from zero to `reached_s` without a gap. Each holds the states of all modes.
    pub tube: Vec<TimedBox>,
    /// How far the tube goes.
    pub reached_s: f64,
    /// Holds every state at `reached_s`.
    pub final_bounds: Vec<Interval>,
    /// For each mode, boxes that together hold its states up to `reached_s`. They may overlap in
    /// time, so they follow a set more closely than the tube does. There are a few thousand at most.
    pub patches: Vec<Vec<TimedBox>>,
    /// Why the model is not proved safe, as a clause. It is `None` exactly when it is.
    pub doubt: Option<String>,
    /// A trajectory that is proved to enter an unsafe set.
    pub witness: Option<Witness>,
    /// Reasons not to take the verdict at face value, in sentences.
    pub warnings: Vec<String>,
    /// How many passes each method made, for those that made any.
    pub passes: Vec<(Method, usize)>,
}

/// A box, and a closed span of time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimedBox {
    /// When the span starts.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// A finite range for each state.
    pub bounds: Vec<Interval>,
}

/// How to compute a tube.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// All the methods that apply, and the intersection of their tubes.
    #[default]
    Best,
    /// The matrix exponential, for linear rates in one mode.
    Linear,
    /// Polynomials in the initial state and in time. Only this one follows jumps.
    TaylorModels,
    /// The agents' Taylor series over zonotopes.
    Taylor,
    /// The paper's method.
    FaceLifting,
}

/// A trajectory that is proved to enter an unsafe set. Its numbers are rounded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    /// Where each state starts.
    pub initial: Vec<f64>,
    /// The value of each parameter.
    pub parameters: Vec<f64>,
    /// For each input, its values, each with the time from which it is held.
    pub inputs: Vec<Vec<(f64, f64)>>,
    /// The index of each jump that it takes, with the time.
    pub jumps: Vec<(f64, usize)>,
    /// A moment at which it is in an unsafe set.
    pub entry: Sample,
    /// Points on the way there, for drawing.
    pub path: Vec<Sample>,
}

/// One moment of a trajectory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// The time.
    pub at_s: f64,
    /// The index of its mode.
    pub mode: usize,
    /// The value of each state.
    pub state: Vec<f64>,
}
