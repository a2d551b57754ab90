//! What guests have asked of their agents, laid over the host's scenario. Its file stays as it is.

use std::borrow::Cow;

use indexmap::IndexMap;
use reachbox_scenario::{AgentSpec, Compiled, Scenario, WaypointSpec};
use reachbox_sim::Plan;

use crate::hosting::{GuestEntry, Tenancy, Wish};

/// The wishes that are granted. Of a guest's wish and the host's edit, the later wins.
#[derive(Debug, Default)]
pub struct Wishes {
    /// By the name of each agent that has a guest.
    seats: IndexMap<String, Granted>,
}

#[derive(Debug)]
struct Granted {
    guest: u32,
    /// The last wish that was looked at, and whose it was.
    seen: (Tenancy, Wish),
    /// The agent as the scenario had it then.
    written: AgentSpec,
    route: Option<Vec<WaypointSpec>>,
    guard: Option<bool>,
}

impl Wishes {
    /// Takes the guests as they now are. Says whether that changes the plan.
    pub fn follow(&mut self, guests: &[GuestEntry], scenario: &Scenario) -> bool {
        let before = self.in_force();
        let mut old = std::mem::take(&mut self.seats);
        for guest in guests {
            let Some((name, tenancy)) = &guest.seat else { continue };
            let Some(spec) = scenario.agents.iter().find(|spec| spec.name == *name) else {
                continue;
            };
            let kept = old.swap_remove(name).filter(|granted| granted.guest == guest.number);
            let mut granted = kept.unwrap_or_else(|| Granted::new(guest.number, *tenancy, spec));
            granted.follow_edit(spec);
            granted.follow_wish(*tenancy, &guest.wish);
            self.seats.insert(name.clone(), granted);
        }
        self.in_force() != before
    }

    /// Gives every agent its own route and guard back, until its guest asks again.
    pub fn forget(&mut self) {
        for granted in self.seats.values_mut() {
            granted.route = None;
        }
        self.forget_guards();
    }

    /// The same, for guards alone.
    pub fn forget_guards(&mut self) {
        for granted in self.seats.values_mut() {
            granted.guard = None;
        }
    }

    /// The plan for a valid scenario. A wish that would make it invalid is dropped.
    pub fn plan(&mut self, old: Option<&Plan>, scenario: &Scenario, compiled: &Compiled) -> Plan {
        for spec in &scenario.agents {
            if let Some(granted) = self.seats.get_mut(&spec.name) {
                granted.follow_edit(spec);
            }
        }
        let plan_with = |wishes: &Self, count| {
            Plan::following(old, &wishes.laid_over(scenario, count), compiled)
        };
        plan_with(self, usize::MAX).unwrap_or_else(|_| {
            for place in 0..self.seats.len() {
                if plan_with(self, place + 1).is_err() {
                    self.seats[place].guard = None;
                }
                if plan_with(self, place + 1).is_err() {
                    self.seats[place].route = None;
                }
            }
            plan_with(self, usize::MAX).expect("the scenario is valid")
        })
    }

    /// The scenario with the wishes of the first `count` seats.
    fn laid_over<'a>(&self, scenario: &'a Scenario, count: usize) -> Cow<'a, Scenario> {
        let mut scenario = Cow::Borrowed(scenario);
        for (name, granted) in self.seats.iter().take(count) {
            for spec in scenario.to_mut().agents.iter_mut().filter(|spec| spec.name == *name) {
                spec.guard = granted.guard.unwrap_or(spec.guard);
                if let Some(route) = &granted.route {
                    spec.waypoints.clone_from(route);
                }
            }
        }
        scenario
    }

    fn in_force(&self) -> Vec<(String, Option<Vec<WaypointSpec>>, Option<bool>)> {
        let asking = self.seats.iter().filter(|(_, of)| of.route.is_some() || of.guard.is_some());
        asking.map(|(name, of)| (name.clone(), of.route.clone(), of.guard)).collect()
    }
}

impl Granted {
    fn new(guest: u32, tenancy: Tenancy, spec: &AgentSpec) -> Self {
        let seen = (tenancy, Wish::default());
        Self { guest, seen, written: spec.clone(), route: None, guard: None }
    }

    fn follow_edit(&mut self, spec: &AgentSpec) {
        if *spec == self.written {
            return;
        }
        if (spec.start, &spec.waypoints) != (self.written.start, &self.written.waypoints) {
            self.route = None;
        }
        if spec.guard != self.written.guard {
            self.guard = None;
        }
        self.written = spec.clone();
    }

    fn follow_wish(&mut self, tenancy: Tenancy, wish: &Wish) {
        let (seen_tenancy, seen) = &self.seen;
        let is_new =
            |number: u32, seen: u32| number > if tenancy == *seen_tenancy { seen } else { 0 };
        if is_new(wish.route.0, seen.route.0) {
            let waypoints = |places: &Vec<_>| places.iter().map(|&at| self.waypoint(at)).collect();
            self.route = wish.route.1.as_ref().map(waypoints);
        }
        if is_new(wish.guard.0, seen.guard.0) {
            self.guard = Some(wish.guard.1);
        }
        self.seen = (tenancy, wish.clone());
    }

    fn waypoint(&self, [x, y, z]: [f64; 3]) -> WaypointSpec {
        let mut waypoint = WaypointSpec::from([x, y]);
        waypoint.at.height = self.written.start.height.map(|_| z);
        waypoint
    }
}
