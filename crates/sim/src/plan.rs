//! A scenario made ready to fly, with ids that survive edits.

use std::rc::Rc;

use glam::DVec3;
use reachbox_agent::{
    AgentId, LONGEST_RANGE, Mission, Model, Property, Roster, Rule, RuleId, Separation, Spacing,
    Span, Subject, Traffic, Waypoint, Zone,
};
use reachbox_scenario::{
    AgentSpec, Compiled, CompiledRegion, Error, Network, Position, Scenario, Verifier, Warning,
    WaypointSpec,
};
use serde::{Deserialize, Serialize};

use crate::{Clock, Fault, GlobalTime, Member};

/// A valid scenario, with its names resolved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// Fixes all chance.
    pub seed: u64,
    /// When the run ends.
    pub end: GlobalTime,
    /// How agents verify.
    pub verifier: Verifier,
    /// What happens to messages.
    pub network: Network,
    /// Who hears which sets.
    pub traffic: Traffic,
    /// The safe distance.
    pub spacing: Spacing,
    /// A difference in height that will do in its place. It shares the spacing's id.
    pub vertical_separation: Option<f64>,
    /// The fleet, in the scenario's order.
    pub members: Vec<Member>,
    /// The unsafe sets, then the keep-in regions.
    pub properties: Vec<Rc<Property>>,
    /// What goes wrong, and when.
    pub faults: Vec<Fault>,
    /// What is valid, but unlikely to be meant.
    pub warnings: Vec<Warning>,
    /// How many ids this plan and those before it have used.
    ids_used: u32,
    /// Whether verdicts under this plan or an earlier one may rest on speed limits.
    speeds_promised: bool,
    longest_horizon: Span,
    pub(crate) roster: Roster,
}

impl Plan {
    /// The plan for a new run. Fails if the scenario is not valid.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Self::following(None, scenario, &Compiled::default())
    }

    /// The plan after an edit in flight. What is unchanged keeps its id.
    ///
    /// An agent with a new start, model or input limit is a new vehicle, which sets off from its
    /// start. The old one promised its peers, in sets that are still valid, to keep to the old ones.
    /// Under tiered traffic it also promised not to go faster, and if guarded, to stay in its sectors.
    pub fn revised(&self, scenario: &Scenario) -> Result<Self, Error> {
        Self::following(Some(self), scenario, &Compiled::default())
    }

    /// Either of those, which compiles only what `compiled` lacks.
    pub fn following(
        old: Option<&Self>,
        scenario: &Scenario,
        compiled: &Compiled,
    ) -> Result<Self, Error> {
        let compiled = scenario.compile(compiled)?;
        let warnings = compiled.warnings(scenario);
        let mut ids_used = old.map_or(0, |old| old.ids_used);
        let mut fresh = || {
            ids_used += 1;
            ids_used - 1
        };

        let mut members = Vec::new();
        for (index, spec) in scenario.agents.iter().enumerate() {
            let mission = mission(spec, compiled.model_of(spec).expect("the scenario compiled"));
            let kept = old.and_then(|plan| {
                let old = plan.members.iter().find(|old| old.name == spec.name)?;
                // Braking lasts a whole number of periods, so a new period may carry it further.
                let is_kept = |sector: &Rc<Property>| {
                    let is_same =
                        |new: &CompiledRegion| new.cast == [index] && is_zone(new, sector);
                    spec.guard
                        && mission.period == old.mission.period
                        && compiled.regions.iter().any(is_same)
                };
                let keeps_its_promises = (old.mission.start, &old.mission.model)
                    == (mission.start, &mission.model)
                    && !(plan.speeds_promised && mission.max_speed > old.mission.max_speed)
                    && plan.sectors().filter(|sector| sector.cast == [old.id]).all(is_kept);
                keeps_its_promises.then_some(old)
            });
            let id = kept.map_or_else(|| AgentId(fresh()), |old| old.id);
            members.push(Member {
                id,
                name: spec.name.clone(),
                mission,
                clock: Clock::new(&spec.clock),
                horizon: Span::from_secs(spec.horizon_s.unwrap_or(scenario.verifier.horizon_s)),
                budget_ms: spec.budget_ms.unwrap_or(scenario.verifier.budget_ms),
                guard: spec.guard,
                faults: Vec::new(),
            });
        }

        let fleet = || members.iter().map(|member| (&member.name, member.id));
        let faults: Vec<_> = scenario.faults.iter().map(|spec| Fault::new(spec, fleet())).collect();
        for member in &mut members {
            member.faults =
                faults.iter().filter(|fault| fault.strikes(member.id)).cloned().collect();
        }

        let mut properties = Vec::new();
        for region in compiled.regions {
            let cast: Vec<_> = region.cast.iter().map(|&index| members[index].id).collect();
            let is_same = |old: &&Rc<Property>| {
                old.name == region.name() && old.cast == cast && is_zone(&region, old)
            };
            let kept = old.into_iter().flat_map(|old| &old.properties).find(is_same).cloned();
            properties.push(kept.unwrap_or_else(|| {
                let name = region.name().to_owned();
                let zone = Zone::clone(&region.zone);
                let includes_the_ground = region.includes_the_ground();
                let mut property = Property::of_zone(
                    RuleId(fresh()),
                    name,
                    cast,
                    region.terms,
                    zone,
                    region.unsafe_side,
                );
                property.includes_the_ground = includes_the_ground;
                property.into()
            }));
        }

        let distance = scenario.safe_distance;
        let vertical = scenario.vertical_separation;
        let kept = old
            .filter(|old| old.separation() == Separation { distance, vertical })
            .map(|old| old.spacing);
        let spacing = kept.unwrap_or_else(|| Spacing { id: RuleId(fresh()), distance });

        let Scenario { seed, verifier, network, duration_s, .. } = *scenario;
        let end = GlobalTime::from_secs(duration_s);
        let traffic = scenario.traffic();
        let speeds_promised =
            traffic.promises_speeds() || old.is_some_and(|old| old.speeds_promised);
        let longest_horizon = members.iter().map(|member| member.horizon).max().unwrap_or_default();
        let roster = members.iter().map(Member::as_peer).collect();
        Ok(Self {
            seed,
            end,
            verifier,
            network,
            traffic,
            spacing,
            vertical_separation: vertical,
            members,
            properties,
            faults,
            warnings,
            ids_used,
            speeds_promised,
            longest_horizon,
            roster,
        })
    }

    /// The plan in which a new agent, whose id this gives, has the place of `agent`. So nothing that
    /// the old one promised is taken to be about the new.
    pub fn with_successor(&self, agent: AgentId) -> (Self, AgentId) {
        let mut plan = self.clone();
        let successor = AgentId(plan.ids_used);
        plan.ids_used += 1;
        let renamed = |&id: &AgentId| if id == agent { successor } else { id };
        let own_faults = plan.members.iter_mut().flat_map(|member| &mut member.faults);
        for fault in own_faults.chain(&mut plan.faults) {
            fault.agents = fault.agents.iter().map(renamed).collect();
        }
        for member in &mut plan.members {
            member.id = renamed(&member.id);
        }
        for property in plan.properties.iter_mut().filter(|rule| rule.cast.contains(&agent)) {
            let property = Rc::make_mut(property);
            property.cast = property.cast.iter().map(renamed).collect();
            property.id = RuleId(plan.ids_used);
            plan.ids_used += 1;
        }
        plan.roster = plan.members.iter().map(Member::as_peer).collect();
        (plan, successor)
    }

    /// Whether it, or a plan before it, has given an agent or a rule this id.
    pub(crate) fn has_used(&self, id: u32) -> bool {
        id < self.ids_used
    }

    /// What keeps two agents apart.
    pub fn separation(&self) -> Separation {
        Separation { distance: self.spacing.distance, vertical: self.vertical_separation }
    }

    /// Whether any agent has a height.
    pub fn has_height(&self) -> bool {
        self.members.iter().any(|member| member.mission.model.has_height)
    }

    /// The agent with this id, unless it has been removed.
    pub fn member(&self, id: AgentId) -> Option<&Member> {
        // Until the fleet is edited, an id is a place in it.
        let guess = self.members.get(id.0 as usize);
        guess.into_iter().chain(&self.members).find(|member| member.id == id)
    }

    /// The property with this id, unless it has been edited or removed.
    pub fn property(&self, id: RuleId) -> Option<&Property> {
        self.properties.iter().find(|property| property.id == id).map(Rc::as_ref)
    }

    /// The time between the most frequent control ticks in the fleet.
    pub fn shortest_period(&self) -> Span {
        self.members.iter().map(|member| member.mission.period).min().unwrap_or_default()
    }

    /// How far ahead the longest sets in the fleet look.
    pub fn longest_horizon(&self) -> Span {
        self.longest_horizon
    }

    /// No safe verdict lasts longer.
    pub fn longest_verdict(&self) -> Span {
        self.longest_horizon.max(if self.speeds_promised { LONGEST_RANGE } else { Span::ZERO })
    }

    /// The properties that an agent checks: the global ones that name it, and the local ones whose
    /// states it has.
    pub fn rules(&self, member: &Member) -> impl Iterator<Item = Rule> {
        self.properties.iter().filter_map(|property| {
            if property.cast.is_empty() {
                return Rule::new(property, &[&member.mission.model]);
            }
            let cast = Some(&property.cast).filter(|cast| cast.contains(&member.id))?;
            let models = cast.iter().map(|&id| Some(&*self.member(id)?.mission.model));
            Rule::new(property, &models.collect::<Option<Vec<_>>>()?)
        })
    }

    /// The keep-in regions that guarded agents promise their peers never to leave.
    pub(crate) fn sectors(&self) -> impl Iterator<Item = &Rc<Property>> {
        self.properties.iter().filter(|property| {
            property
                .sector_of()
                .and_then(|owner| self.member(owner))
                .is_some_and(|owner| owner.guard)
        })
    }

    /// Everything that an agent gives verdicts on.
    pub fn subjects(&self, agent: AgentId) -> impl Iterator<Item = Subject> {
        let peers = self.members.iter().map(|member| member.id).filter(move |&id| id != agent);
        let collisions = peers.map(|peer| Subject::Collision { rule: self.spacing.id, peer });
        let member = self.member(agent);
        let is_its = move |property: &&Rc<Property>| match (member, &property.cast[..]) {
            (Some(Member { mission, .. }), []) => property
                .terms
                .iter()
                .all(|term| property.locate(&term.state, &mission.model).is_some()),
            (_, cast) => cast.contains(&agent),
        };
        collisions.chain(self.properties.iter().filter(is_its).map(|property| property.subject()))
    }
}

/// Whether a property is made of a region, whatever their names and casts.
fn is_zone(region: &CompiledRegion, property: &Property) -> bool {
    (property.includes_the_ground, &property.terms) == (region.includes_the_ground(), &region.terms)
        && (property.unsafe_side(), property.zone()) == (region.unsafe_side, &*region.zone)
}

fn mission(spec: &AgentSpec, model: Rc<Model>) -> Mission {
    let mut z = 0.0;
    let mut point = |Position { ground: [x, y], height }| {
        z = height.unwrap_or(z);
        DVec3::new(x, y, z)
    };
    let start = point(spec.start);
    let waypoint = |&WaypointSpec { at, speed, hold_s, time_s, .. }| Waypoint {
        at: point(at),
        speed,
        hold_s: hold_s.unwrap_or(0.0),
        time_s,
    };
    let waypoints: Vec<_> = spec.waypoints.iter().map(waypoint).collect();
    let ahead = waypoints.first().map_or(DVec3::ZERO, |first| first.at - start);
    Mission {
        start,
        waypoints,
        arrival_radius: spec.arrival_radius,
        max_speed: spec.max_speed,
        heading: spec.heading_deg.map_or_else(|| libm::atan2(ahead.y, ahead.x), f64::to_radians),
        laws: spec.laws(&model).map(Rc::new),
        model,
        period: Span::from_ms(spec.control_period_ms),
        sensor: spec.sensor,
    }
}
