//! What guards have to keep, besides the distance: sectors, shared zones and users' controllers.

use reachbox_scenario::{AgentSpec, FaultKind, FaultSpec, Region, Scenario};

use super::Draw;

impl Draw {
    /// A sector for one agent, whose radio then fails, and a peer that flies at it.
    pub(super) fn sector(&mut self, scenario: &mut Scenario) {
        let AgentSpec { name, start, .. } = &scenario.agents[0];
        let [x, y] = start.ground;
        let size = self.between(4.0, 25.0);
        // One that starts outside its sector must not promise to be inside.
        let shift = self.pick(&[0.0, 0.0, 0.0, 1.2 * size + scenario.safe_distance]);
        let [dx, dy] = [x + shift * x.signum(), y];
        let dx = format!("{name}.x - {dx:.3}");
        let dy = format!("{name}.y - {dy}");
        let square = format!("abs({dx}) <= {size} and abs({dy}) <= {size}");
        let disc = format!("hypot({dx}, {dy}) <= {size}");
        let when = vec![self.pick(&[&square, &disc]).clone()];
        let kind = self.pick(&[FaultKind::Silence, FaultKind::Partition, FaultKind::Crash]);
        let fault = FaultSpec::new(kind, self.between(0.5, 4.0), None, vec![name.clone()]);
        scenario.keep_in.push(Region::new("sector", when));
        scenario.faults.push(fault);
        let peer = &mut scenario.agents[1];
        peer.waypoints = vec![[x, y].into()];
    }

    /// A zone in the middle that only one of two agents may be in, or a bound on their speeds.
    pub(super) fn shared_zone(&mut self, scenario: &mut Scenario) {
        let size = self.between(0.3, 0.8) * self.field;
        let inside = |name| format!("hypot({name}.x, {name}.y) <= {size:.3}");
        scenario.unsafe_sets.push(Region::new("both in", ["a", "b"].map(inside).into()));
        let speeds = scenario.agents[..2].iter().map(|agent| match &*agent.model {
            "quadcopter" => Some(format!("abs({}.vx)", agent.name)),
            "bicycle" => Some(format!("abs({}.v)", agent.name)),
            _ => None,
        });
        if let Some(speeds) = speeds.collect::<Option<Vec<_>>>() {
            let when = format!("{} >= {}", speeds.join(" + "), self.between(8.0, 30.0));
            scenario.unsafe_sets.push(Region::new("both fast", vec![when]));
        }
    }

    /// Laws that ask for more than any limit allows, or for nonsense.
    pub(super) fn reckless_laws(&mut self, agent: &mut AgentSpec) {
        let laws: &[(&str, &str)] = match (&*agent.model, agent.start.height) {
            ("quadcopter", None) => &[("pitch", "goal_x - x"), ("roll", "goal_y - y")],
            ("quadcopter", Some(_)) => {
                &[("pitch", "goal_x - x"), ("roll", "y - goal_y"), ("thrust", "9.81 + goal_z - z")]
            }
            ("bicycle", _) => &[("accel", "100"), ("steer", "bearing")],
            ("differential-drive", _) => &[("left", "50 - 40*bearing"), ("right", "50")],
            _ => &[],
        };
        for &(input, law) in laws {
            let law = self.pick(&[law, law, law, law, "-100", "100*sin(x*y)", "sqrt(x)"]);
            agent.control.insert(input.to_owned(), law.to_owned());
        }
    }
}
