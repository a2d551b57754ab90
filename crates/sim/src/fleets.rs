//! Ready-made fleets of any size.

use std::f64::consts::TAU;

use reachbox_agent::SensorBound;
use reachbox_scenario::{AgentSpec, Scenario};

use crate::KeyedRng;

/// The side of the square that each drone has to itself, in a grid or on average.
const CELL: f64 = 400.0;

/// A way to lay out a fleet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Each drone searches its own square of a grid.
    Grid,
    /// Guarded drones on a circle swap to the opposite points.
    Circle,
    /// Drones start apart and wander.
    Random,
}

impl Layout {
    /// All of them.
    pub const ALL: [Self; 3] = [Self::Grid, Self::Circle, Self::Random];

    /// Its name on the page and on the command line.
    pub fn name(self) -> &'static str {
        ["grid", "circle", "random"][self as usize]
    }

    /// A scenario with this many drones.
    pub fn scenario(self, agents: usize, seed: u64) -> Scenario {
        let mut scenario = Scenario::default();
        scenario.seed = seed;
        scenario.safe_distance = 50.0;
        scenario.duration_s = 120.0;
        let (title, description) = match self {
            Self::Grid => ("on a grid", "Each drone searches its own square."),
            Self::Circle => ("on a circle", "Guarded drones swap to the opposite points."),
            Self::Random => ("at random", "Drones start apart and wander, so some will meet."),
        };
        scenario.name = format!("{agents} drones {title}");
        scenario.description = description.into();
        if self == Self::Circle {
            // Time for the way across, and as much again twice over for giving way.
            scenario.duration_s = (6.0 * radius(agents) / 15.0).round() + 60.0;
        }
        scenario.agents = (0..agents).map(|index| self.agent(index, agents, seed)).collect();
        scenario
    }

    fn agent(self, index: usize, agents: usize, seed: u64) -> AgentSpec {
        let mut rng = KeyedRng::new(seed, &[index as u32]);
        let side = (agents as f64).sqrt().ceil() as usize;
        let half = CELL * side as f64 / 2.0;
        let centre = [index % side, index / side].map(|cell| CELL * (cell as f64 + 0.5) - half);
        let mut route = match self {
            Self::Grid => {
                // Five passes, turned and mirrored at random so that neighbours do not fly in step.
                let [turned, flip_x, flip_y] = [(); 3].map(|()| rng.between(-1.0, 1.0).signum());
                let corner = |step: i32| {
                    let along = f64::from((step + 1) / 2 % 2) * 2.0 - 1.0;
                    let across = f64::from(step / 2) / 2.0 - 1.0;
                    let [x, y] = if turned < 0.0 { [along, across] } else { [across, along] };
                    [centre[0] + 140.0 * flip_x * x, centre[1] + 140.0 * flip_y * y]
                };
                (0..10).map(corner).collect()
            }
            Self::Circle => {
                let (sin, cos) = libm::sincos(TAU * index as f64 / agents as f64);
                [1.0, -1.0]
                    .map(|side| [cos, sin].map(|share| side * share * radius(agents)))
                    .to_vec()
            }
            Self::Random => {
                let mut near = |stray: f64| {
                    centre.map(|middle| (middle + rng.between(-stray, stray)).clamp(-half, half))
                };
                [0.35, 1.0, 1.0, 1.0, 1.0].map(|cells| near(cells * CELL)).to_vec()
            }
        };
        for value in route.as_flattened_mut() {
            *value = value.round() + 0.0;
        }

        let mut agent = AgentSpec::new(format!("d{}", index + 1), route.remove(0));
        agent.waypoints = route.into_iter().map(Into::into).collect();
        agent.guard = self == Self::Circle;
        // An error relative to the coordinates would grow with the size of the field.
        agent.sensor = SensorBound { relative: 0.0, absolute: 2.0, ..SensorBound::default() };
        agent
    }
}

/// Neighbours start 130 m apart.
fn radius(agents: usize) -> f64 {
    (130.0 * agents as f64 / TAU).max(300.0)
}
