//! What guards have to keep, besides the distance: sectors, shared zones and users' controllers.

use reachbox_scenario::{AgentSpec, FaultKind, FaultSpec, Region, Scenario};

use super::Draw;

impl Draw {
    /// Gives two guarded agents one kind of rule in place of all others, which would keep them from it.
    pub(super) fn duel(&mut self, scenario: &mut Scenario) {
        scenario.unsafe_sets.clear();
        scenario.keep_in.clear();
        match self.pick(&[0, 0, 1, 2]) {
            0 => self.sector(scenario),
            1 => self.shared_zone(scenario),
            _ => self.shared_speed(scenario),
        }
    }

    /// a goes silent. Both then head for the edge between their sectors, or b flies at a.
    fn sector(&mut self, scenario: &mut Scenario) {
        let [a, b] = &mut scenario.agents[..] else { return };
        let [x, y] = a.start.ground;
        // The planner keeps away from where a peer was last heard, which would hide a fault of the proof.
        let size = self.between(45.0, 55.0);
        scenario.safe_distance = self.between(12.0, 20.0);
        // One that starts outside its sector must not promise to be inside.
        let is_outside = self.chance(0.4);
        let middle = if is_outside { x + size + 100.0 } else { x };
        let offsets = [format!("a.x - {middle:.3}"), format!("a.y - {y}")];
        let square = offsets.each_ref().map(|offset| format!("abs({offset}) <= {size}"));
        let disc = format!("hypot({}) <= {size}", offsets.join(", "));
        let when = vec![self.pick(&[&square.join(" and "), &disc]).clone()];
        scenario.keep_in.push(Region::new("sector", when));
        let kind = self.pick(&[FaultKind::Silence, FaultKind::Partition, FaultKind::Partition]);
        scenario.faults.push(FaultSpec::new(kind, self.between(0.5, 2.0), None, vec!["a".into()]));

        let edge = x - size;
        a.waypoints = vec![[edge + 3.0, y].into()];
        b.waypoints = vec![[edge - 3.0, y].into()];
        if is_outside {
            b.waypoints = vec![[x, y + 200.0].into()];
            self.reckless_laws(b);
            for law in b.control.values_mut() {
                *law = law.replace("goal_y", &format!("({y})"));
            }
        } else {
            scenario.keep_in.push(Region::new("other sector", vec![format!("b.x <= {edge:.3}")]));
        }
    }

    /// A zone in the middle that only one may be in.
    fn shared_zone(&mut self, scenario: &mut Scenario) {
        let size = self.between(0.3, 0.8) * self.field;
        let inside = |name| format!("hypot({name}.x, {name}.y) <= {size:.3}");
        scenario.unsafe_sets.push(Region::new("both in", ["a", "b"].map(inside).into()));
    }

    /// They fly apart, under a bound on the sum of their speeds.
    fn shared_speed(&mut self, scenario: &mut Scenario) {
        let mut speeds = Vec::new();
        for agent in &mut scenario.agents {
            agent.waypoints = vec![agent.start.ground.map(|coordinate| 9.0 * coordinate).into()];
            match &*agent.model {
                "quadcopter" => speeds.push(format!("abs({}.vx)", agent.name)),
                "bicycle" => speeds.push(format!("abs({}.v)", agent.name)),
                _ => {}
            }
        }
        if !speeds.is_empty() {
            let when = format!("{} >= {}", speeds.join(" + "), self.between(4.0, 20.0));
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
