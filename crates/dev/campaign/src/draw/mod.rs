//! Draws a scenario from a seed. It keeps every premise, often with nothing to spare.

mod guarding;
mod room;

use reachbox_agent::{Exchange, Method, SensorBound};
use reachbox_scenario::{
    AgentSpec, BUILT_IN_MODELS, BuiltIn, FaultKind, FaultSpec, Region, Scenario, TrafficSpec,
    WaypointSpec,
};
use reachbox_sim::KeyedRng;

pub(crate) use self::room::script;

struct Draw {
    rng: KeyedRng,
    /// Agents start evenly round a circle of this radius, and their waypoints lie within its square,
    /// so that they meet.
    field: f64,
    duration_s: f64,
    /// How high quadcopters may fly, unless the scenario is flat.
    ceiling: Option<f64>,
}

pub(crate) fn scenario(seed: u32) -> Scenario {
    let mut draw =
        Draw { rng: KeyedRng::new(seed.into(), &[]), field: 50.0, duration_s: 12.0, ceiling: None };
    let mut scenario = Scenario::default();
    let mut count = draw.pick(&[2, 2, 3, 4, 5]);
    if draw.chance(0.4) {
        scenario.network.traffic = TrafficSpec::Tiered;
        // Far enough apart for the slower tiers, and for long enough to meet.
        (draw.field, draw.duration_s) = draw.pick(&[(50.0, 12.0), (120.0, 15.0), (250.0, 25.0)]);
        if draw.chance(0.02) {
            count = 26;
            draw.field = 400.0;
            draw.duration_s = 30.0;
        }
    }
    let is_duel = draw.chance(0.25);
    if is_duel {
        count = 2;
        draw.field = 50.0;
        draw.duration_s = 20.0;
    }
    scenario.name = format!("Seed {seed}");
    scenario.seed = seed.into();
    scenario.duration_s = draw.duration_s;
    scenario.safe_distance = draw.between(3.0, 40.0);
    scenario.verifier.horizon_s = draw.between(0.4, 3.0);
    scenario.verifier.budget_ms = draw.pick(&[0.02, 0.1, 0.1, 0.3]);
    scenario.verifier.exchange = draw.pick(&[Exchange::Tube, Exchange::Tube, Exchange::Hull]);
    scenario.verifier.method = draw.pick(&[Method::Best, Method::FaceLifting]);
    scenario.network.delay_ms = [0.0, draw.up_to(1_500.0)];
    scenario.network.loss = draw.up_to(0.6);

    draw.ceiling = draw.pick(&[None, Some(15.0), Some(60.0)]);
    scenario.vertical_separation =
        (draw.ceiling.is_some() && draw.chance(0.4)).then(|| draw.between(1.0, 20.0));

    let guard_chance = if is_duel { 1.0 } else { draw.pick(&[0.0, 0.5, 1.0]) };
    for (index, name) in (0..count).zip('a'..) {
        let angle = std::f64::consts::TAU * f64::from(index) / f64::from(count);
        let start = [angle.cos(), angle.sin()]
            .map(|share| (draw.field * share + draw.between(-5.0, 5.0)).round());
        let guard = draw.chance(guard_chance);
        let agent =
            draw.agent(AgentSpec::new(name.to_string(), start), guard, &mut scenario.faults);
        scenario.agents.push(agent);
    }
    if scenario.agents.iter().any(|agent| agent.model == "boat") {
        let mixed =
            BuiltIn::find("mixed-fleet").and_then(|built_in| Scenario::parse(built_in.text()).ok());
        scenario.models = mixed.expect("it is built in").models;
    }
    draw.properties(&mut scenario);
    for _ in 0..draw.pick(&[0, 1, 2, 4]) {
        scenario.faults.push(draw.network_fault(&scenario.agents));
    }
    if draw.chance(0.6) {
        draw.round_and_joined_properties(&mut scenario);
    }
    if is_duel {
        draw.duel(&mut scenario);
    }
    for agent in &mut scenario.agents {
        if agent.control.is_empty() && draw.chance(0.2) {
            draw.reckless_laws(agent);
        }
    }
    scenario
}

impl Draw {
    /// To three decimals, so that a printed scenario is easy to read.
    fn between(&mut self, least: f64, most: f64) -> f64 {
        (self.rng.between(least, most) * 1e3).round() / 1e3
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.rng.between(0.0, 1.0) < probability
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.between(0.0, options.len() as f64) as usize]
    }

    /// Zero half the time, since an error of zero leaves no slack to hide a fault in.
    fn up_to(&mut self, most: f64) -> f64 {
        if self.chance(0.5) { 0.0 } else { self.between(0.0, most) }
    }

    fn place(&mut self) -> [f64; 2] {
        [(); 2].map(|()| self.between(-self.field, self.field))
    }

    /// A clock's error as a share of its bound, mostly at one end.
    fn clock_share(&mut self) -> f64 {
        let anywhere = self.between(-0.99, 0.99);
        self.pick(&[-0.99, 0.99, anywhere])
    }

    fn agent(
        &mut self,
        mut agent: AgentSpec,
        guard: bool,
        faults: &mut Vec<FaultSpec>,
    ) -> AgentSpec {
        agent.guard = guard;
        agent.model = if !guard && self.chance(0.15) {
            "boat"
        } else {
            // The first is drawn twice as often as the others.
            self.pick(&[&BUILT_IN_MODELS[..1], &BUILT_IN_MODELS[..]].concat())
        }
        .to_owned();
        self.route(&mut agent);
        agent.max_speed = self.between(4.0, 30.0);
        agent.max_tilt_deg = self.between(8.0, 60.0);
        agent.max_accel = self.between(1.0, 9.0);
        agent.max_steer_deg = self.between(5.0, 40.0);
        agent.control_period_ms = if self.chance(0.5) { 200.0 } else { self.between(80.0, 900.0) };
        agent.horizon_s = self.chance(0.3).then(|| self.between(0.4, 3.0));
        let [relative, absolute, absolute_speed, absolute_heading] =
            [0.05, 2.0, 1.0, 0.1].map(|most| self.up_to(most));
        agent.sensor = SensorBound { relative, absolute, absolute_speed, absolute_heading };

        // The clock goes from one error within its bound to another, by drifting or by a step.
        let bound_ms = self.up_to(400.0).round();
        let from = self.clock_share();
        let to = self.clock_share();
        agent.clock.bound_ms = bound_ms;
        agent.clock.offset_ms = (from * bound_ms).trunc();
        let change_ms = (to * bound_ms).trunc() - agent.clock.offset_ms;
        if self.chance(0.5) {
            agent.clock.drift_ppm = (change_ms * 1e3 / self.duration_s).trunc();
        } else {
            let mut step = self.fault(FaultKind::ClockStep, vec![agent.name.clone()]);
            step.amount = Some(change_ms);
            faults.push(step);
        }
        agent
    }

    fn route(&mut self, agent: &mut AgentSpec) {
        let ceiling = self.ceiling.filter(|_| agent.model == "quadcopter" && self.chance(0.85));
        agent.start.height = ceiling.map(|ceiling| self.up_to(ceiling));
        let is_timed = self.chance(0.25);
        let mut time_s = 0.0;
        for index in 0..self.pick(&[0, 2, 3, 4, 4]) {
            let opposite = agent.start.ground.map(|coordinate| -coordinate);
            let mut waypoint = WaypointSpec::from(if index == 0 && self.chance(0.5) {
                opposite
            } else {
                self.place()
            });
            waypoint.at.height = ceiling.map(|ceiling| self.up_to(ceiling));
            waypoint.speed = self.chance(0.2).then(|| self.between(1.0, 40.0));
            waypoint.hold_s = self.chance(0.2).then(|| self.between(0.0, 2.0));
            time_s += self.between(2.1, 9.0);
            waypoint.time_s = is_timed.then_some(time_s);
            agent.waypoints.push(waypoint);
        }
    }

    fn properties(&mut self, scenario: &mut Scenario) {
        // Each is drawn a short way from where the agents start.
        let [ax, ay] = scenario.agents[0].start.ground;
        let [bx, by] = scenario.agents[1].start.ground;
        let edge = self.between(1.5 * self.field, 2.0 * self.field);
        let [x, y] = [(); 2].map(|()| self.between(-20.0, 20.0));
        let [near, far] = [self.between(2.0, 30.0), self.between(10.0, 70.0)];
        let region = |name: &str, when: &[String]| Region::new(name, when.to_vec());
        scenario.keep_in = vec![region(
            "diamond",
            &[format!("-{edge} <= x + y <= {edge}"), format!("-{edge} <= x - y <= {edge}")],
        )];
        scenario.unsafe_sets = vec![
            region(
                "wedge",
                &[format!("x + 2*y >= {x}"), format!("x - 2*y >= {y}"), "x <= 25".to_owned()],
            ),
            region(
                "together",
                &[
                    format!("a.x - b.x <= {} - {far}", ax - bx),
                    format!("a.y + b.y <= {} + {near}", ay + by),
                ],
            ),
            region("b east", &[format!("b.x + 0.01*a.x >= {bx} + {near}")]),
        ];
        if let Some(ceiling) = self.ceiling {
            let [roof, gap] = [(); 2].map(|()| self.between(0.0, ceiling));
            scenario.keep_in.push(region("air", &[format!("-3 <= z <= {ceiling} + 1")]));
            scenario.unsafe_sets.extend([
                region(
                    "tower",
                    &[
                        "-25 <= x <= -5".to_owned(),
                        "-10 <= y <= 10".to_owned(),
                        format!("z <= {roof}"),
                    ],
                ),
                region("a over b", &[format!("a.z - b.z >= {gap} + 1")]),
            ]);
        }
        if scenario.agents.iter().any(|agent| agent.model == "quadcopter") {
            scenario
                .unsafe_sets
                .push(region("fast", &[format!("vx - vy >= {}", self.between(5.0, 25.0))]));
        }
    }

    fn round_and_joined_properties(&mut self, scenario: &mut Scenario) {
        let field = self.field;
        let [x, y] = [(); 2].map(|()| self.between(-0.3 * field, 0.3 * field));
        let [hole, radius] = [self.between(1.0, 8.0), self.between(8.1, 16.0)];
        let [height, apart] = [self.between(0.0, 30.0), self.between(5.0, 45.0)];
        let seam = self.between(-0.5 * field, 0.5 * field).round();
        let [narrow, wide] = [self.between(1.1 * field, 1.2 * field), 1.5 * field];
        let from_centre = format!("hypot(x - {x}, y - {y})");
        let obstacles = [
            format!("{from_centre} <= {radius}"),
            format!("{hole} <= {from_centre} < {radius}"),
            format!("{from_centre} <= {radius} and z <= {height}"),
            format!("(x - {x})^2 + (y - {y})^2 + (z - {height})^2 <= {radius}^2"),
            format!("((x + y - {x})/{radius})^2 + ((x - y)/{hole})^2 <= 1"),
            format!("{from_centre} < {hole} or abs(x + {x}) + abs(y + {y}) <= {radius}"),
        ];
        // Each holds every start, and most ways lead from one of its parts to another.
        let fields = [
            format!("hypot(x - {field}/2, y) <= {narrow} or hypot(x + {field}/2, y) <= {narrow}"),
            format!("x <= {seam} and abs(y) <= {narrow} or {seam} <= x <= {wide} and y <= {wide}"),
            format!(
                "x + y <= {seam} + {hole} and x >= -{narrow} or x + y >= {seam} and y <= {narrow}"
            ),
            format!("x <= {seam} or x >= {seam} + {hole}/100 or y >= {y}"),
            format!("{hole} <= {from_centre} <= {wide} + {radius}"),
        ];
        let pairs = [
            format!("hypot(a.x - b.x, a.y - b.y) < {apart}"),
            format!("abs(a.x - b.x) < {hole} or hypot(a.x - {x}, b.y - {y}, a.z) <= {radius}"),
        ];
        let mut one_of = |name: &str, options: &[String]| {
            Region::new(name, vec![self.pick(&Vec::from_iter(options)).clone()])
        };
        scenario.unsafe_sets.push(one_of("obstacle", &obstacles));
        scenario.unsafe_sets.push(one_of("pair", &pairs));
        scenario.keep_in.push(one_of("parts", &fields));
    }

    fn fault(&mut self, kind: FaultKind, agents: Vec<String>) -> FaultSpec {
        FaultSpec::new(
            kind,
            self.between(0.0, self.duration_s),
            self.chance(0.8).then(|| self.between(0.1, 5.0)),
            agents,
        )
    }

    fn network_fault(&mut self, agents: &[AgentSpec]) -> FaultSpec {
        use FaultKind::*;
        let kind = self.pick(&[Cut, Partition, Loss, Repeat, Reorder, Silence, Crash]);
        let first = self.rng.between(0.0, agents.len() as f64) as usize;
        let struck = agents.iter().cycle().skip(first).take(kind.least_agents().max(1));
        self.fault(kind, struck.map(|agent| agent.name.clone()).collect())
    }
}
