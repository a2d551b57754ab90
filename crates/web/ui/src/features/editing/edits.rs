//! Changes to a scenario. Things are found by name, which outlasts their place in a list.

use kurbo::Point;
use reachbox_agent::Side;
use reachbox_scenario::{AgentSpec, Compiled, Region, Scenario};

use crate::features::focus::Selection;

pub(crate) trait Edits {
    fn agent(&self, name: &str) -> Option<&AgentSpec>;
    fn agent_mut(&mut self, name: &str) -> Option<&mut AgentSpec>;
    /// A region, and which side of it is unsafe.
    fn region(&self, name: &str) -> Option<(&Region, Side)>;
    fn region_mut(&mut self, name: &str) -> Option<&mut Region>;
    /// Renames a region, also where a lesson speaks of it.
    fn rename_region(&mut self, old: &str, new: &str);
    /// Adds an agent with the limits of the last of its kind, and an exact clock.
    fn add_agent(&mut self, start: Point) -> Selection;
    /// Adds a waypoint after the selected one, or at the end of the selected agent's route.
    /// A challenge fixes that end, so there it goes into the nearest leg.
    fn add_waypoint(&mut self, selection: &Selection, at: Point) -> Selection;
    fn add_region(&mut self, unsafe_side: Side, when: Vec<String>) -> Selection;
    fn free_model_name(&self, wanted: &str) -> String;
    /// Removes a thing, and with an agent the sets that name it. Gives those sets' names.
    fn remove(&mut self, selection: &Selection, compiled: &Compiled) -> Vec<String>;
}

impl Edits for Scenario {
    fn agent(&self, name: &str) -> Option<&AgentSpec> {
        self.agents.iter().find(|agent| agent.name == name)
    }

    fn agent_mut(&mut self, name: &str) -> Option<&mut AgentSpec> {
        self.agents.iter_mut().find(|agent| agent.name == name)
    }

    fn region(&self, name: &str) -> Option<(&Region, Side)> {
        let unsafe_sets = self.unsafe_sets.iter().map(|region| (region, Side::Inside));
        let keep_in = self.keep_in.iter().map(|region| (region, Side::Outside));
        unsafe_sets.chain(keep_in).find(|(region, _)| region.name == name)
    }

    fn region_mut(&mut self, name: &str) -> Option<&mut Region> {
        self.unsafe_sets.iter_mut().chain(&mut self.keep_in).find(|region| region.name == name)
    }

    fn rename_region(&mut self, old: &str, new: &str) {
        let Some(region) = self.region_mut(old) else { return };
        new.clone_into(&mut region.name);
        // In a lesson, an agent of that name comes first.
        if self.agent(old).is_some() {
            return;
        }
        for step in &mut self.lesson {
            let pointed = step.point.iter_mut().map(|pointer| &mut pointer.at);
            for name in step.frame.iter_mut().chain(pointed).filter(|name| *name == old) {
                new.clone_into(name);
            }
        }
    }

    fn add_agent(&mut self, start: Point) -> Selection {
        let letters = ('a'..='z').map(String::from);
        let name = first_free(letters, "d", |name| self.agent(name).is_some());
        let mut agent = AgentSpec::new(&name, [start.x, start.y]);
        if let Some(last) = self.agents.iter().rfind(|other| other.model == agent.model) {
            agent.max_speed = last.max_speed;
            agent.max_tilt_deg = last.max_tilt_deg;
            agent.guard = last.guard;
            agent.start.height = last.start.height;
        }
        self.agents.push(agent);
        Selection::Agent(name)
    }

    fn add_waypoint(&mut self, selection: &Selection, at: Point) -> Selection {
        let is_challenge = self.challenge.is_some();
        let Some(agent) = selection.agent().and_then(|name| self.agent_mut(name)) else {
            return selection.clone();
        };
        let index = match *selection {
            _ if is_challenge => nearest_leg(agent, at),
            Selection::Waypoint(_, index) => agent.waypoints.len().min(index + 1),
            _ => agent.waypoints.len(),
        };
        agent.waypoints.insert(index, [at.x, at.y].into());
        Selection::Waypoint(agent.name.clone(), index)
    }

    fn add_region(&mut self, unsafe_side: Side, when: Vec<String>) -> Selection {
        let stem = if unsafe_side == Side::Inside { "zone " } else { "field " };
        let name = first_free([].into_iter(), stem, |name| self.region(name).is_some());
        let list =
            if unsafe_side == Side::Inside { &mut self.unsafe_sets } else { &mut self.keep_in };
        list.push(Region::new(&name, when));
        Selection::Region(name)
    }

    fn free_model_name(&self, wanted: &str) -> String {
        first_free([wanted.to_owned()].into_iter(), &format!("{wanted} "), |name| {
            self.model_names().any(|taken| taken == name)
        })
    }

    fn remove(&mut self, selection: &Selection, compiled: &Compiled) -> Vec<String> {
        let mut with_it = Vec::new();
        match selection {
            Selection::Nothing => {}
            Selection::Agent(name) => {
                let regions = compiled.regions.iter();
                let named =
                    regions.filter(|r| r.cast.iter().any(|&i| self.agents[i].name == *name));
                with_it = named.map(|region| region.name().to_owned()).collect();
                for name in &with_it {
                    self.remove(&Selection::Region(name.clone()), compiled);
                }
                self.agents.retain(|agent| agent.name != *name);
                // A fault that names nobody strikes everybody, so one left with too few goes too.
                self.faults.retain_mut(|fault| {
                    let named = fault.agents.len();
                    fault.agents.retain(|agent| agent != name);
                    named == 0 || fault.agents.len() >= fault.kind.least_agents().max(1)
                });
                for step in &mut self.lesson {
                    step.select.take_if(|agent| agent == name);
                    step.view_as.take_if(|agent| agent == name);
                    step.steer.take_if(|agent| agent == name);
                    step.change.take_if(|change| change.agent.as_ref() == Some(name));
                    step.forget(name);
                }
                if let Some(challenge) = &mut self.challenge {
                    challenge.via.retain(|via| via.agent != *name);
                    challenge.may_change.retain(|allowed| allowed.agent.as_ref() != Some(name));
                }
                self.sliders.retain(|slider| slider.agent.as_ref() != Some(name));
            }
            Selection::Waypoint(name, index) => {
                if let Some(agent) = self.agent_mut(name).filter(|a| *index < a.waypoints.len()) {
                    agent.waypoints.remove(*index);
                }
            }
            Selection::Region(name) => {
                self.unsafe_sets.retain(|region| region.name != *name);
                self.keep_in.retain(|region| region.name != *name);
                self.lesson.iter_mut().for_each(|step| step.forget(name));
            }
        }
        with_it
    }
}

/// The leg of a route that a point lengthens least, by the index of the waypoint at its end.
fn nearest_leg(agent: &AgentSpec, at: Point) -> usize {
    let places: Vec<_> =
        agent.places().map(|place| Point::new(place.ground[0], place.ground[1])).collect();
    let added = |&leg: &usize| {
        let [from, to] = [places[leg], places[leg + 1]];
        from.distance(at) + at.distance(to) - from.distance(to)
    };
    (0..agent.waypoints.len()).min_by(|a, b| added(a).total_cmp(&added(b))).unwrap_or(0)
}

/// The first of `nice`, then of `stem1`, `stem2` and so on, that is not taken.
fn first_free(
    nice: impl Iterator<Item = String>,
    stem: &str,
    taken: impl Fn(&str) -> bool,
) -> String {
    let numbered = (1..u32::MAX).map(|number| format!("{stem}{number}"));
    nice.chain(numbered).find(|name| !taken(name)).unwrap_or_default()
}
