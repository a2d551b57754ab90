//! The calls that an agent makes in each control period.

use std::hint::black_box;

use reachbox_reach::{
    HalfSpace, Interval, Method, Phase, Polytope, Problem, Settings, System, WorkBudget, reach,
};

use crate::{Clock, best_ms};

/// Each state has a name, a measured range and a rate; each input a name, a value and a limit.
pub(crate) struct Vehicle<const STATES: usize> {
    states: [(&'static str, [f64; 2], &'static str); STATES],
    inputs: [(&'static str, f64, f64); 2],
}

pub(crate) const QUADCOPTER: Vehicle<4> = Vehicle {
    states: [
        ("x", [98.0, 102.0], "vx"),
        ("vx", [9.8, 10.2], "9.81*tan(pitch)"),
        ("y", [196.0, 204.0], "vy"),
        ("vy", [4.9, 5.1], "9.81*tan(roll)/cos(pitch)"),
    ],
    inputs: [("pitch", 0.2, 0.3), ("roll", -0.1, 0.3)],
};

pub(crate) const BICYCLE: Vehicle<4> = Vehicle {
    states: [
        ("x", [9.0, 11.0], "v*cos(heading)"),
        ("y", [19.0, 21.0], "v*sin(heading)"),
        ("heading", [0.48, 0.52], "v*tan(steer)/2.5"),
        ("v", [7.9, 8.1], "push"),
    ],
    inputs: [("push", 0.5, 3.0), ("steer", 0.1, 0.5)],
};

pub(crate) const DIFFERENTIAL_DRIVE: Vehicle<3> = Vehicle {
    states: [
        ("x", [9.0, 11.0], "(left + right)/2*cos(heading)"),
        ("y", [19.0, 21.0], "(left + right)/2*sin(heading)"),
        ("heading", [0.48, 0.52], "(right - left)/0.5"),
    ],
    inputs: [("left", 1.0, 2.0), ("right", 1.2, 2.0)],
};

impl<const STATES: usize> Vehicle<STATES> {
    /// The inputs are held for 0.2 s, and then free within their limits until 2 s.
    pub(crate) fn ms_per_call(&self, method: Method, clock: Clock) -> f64 {
        let names = self.states.map(|state| state.0);
        let rates = self.states.map(|state| state.2);
        let system = System::new(&names, &self.inputs.map(|input| input.0), &rates);
        let held = &self.inputs.map(|(_, value, _)| Interval::point(value));
        let free = &self.inputs.map(|(.., limit)| Interval::new(-limit, limit));
        let problem = Problem {
            system: &system.expect("the vehicles are valid"),
            initial: &self.states.map(|(_, [lo, hi], _)| Interval::new(lo, hi)),
            phases: &[Phase { until_s: 0.2, inputs: held }, Phase { until_s: 2.0, inputs: free }],
        };
        let settings = Settings { method, tolerance: 0.01 };
        best_ms(clock, || reach(&problem, &settings, &mut WorkBudget::from_ms(10.0)))
    }
}

/// A box just off the tip of a wedge, which neither side of the wedge excludes alone.
pub(crate) fn ms_per_joint_miss(clock: Clock) -> f64 {
    let side = |slope: f64| HalfSpace {
        terms: vec![(0, Interval::point(-1.0)), (1, Interval::point(slope))],
        bound: Interval::point(0.0),
        strict: false,
    };
    let wedge = Polytope::new(vec![side(1.0), side(-1.0)]);
    let bounds = [Interval::new(-1.0, -0.1), Interval::new(-1.0, 1.0)];
    best_ms(clock, || assert!(wedge.misses(black_box(&bounds))))
}
