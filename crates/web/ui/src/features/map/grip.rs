//! The points by which things on the map are dragged.

use std::rc::Rc;

use kurbo::{Point, Vec2};
use reachbox_agent::Property;
use reachbox_scenario::Scenario;
use reachbox_shapes::polygon::edges;
use reachbox_sim::{Member, Plan};

use super::outline;
use super::shift::{names, shifted};
use crate::features::editing::Edits;
use crate::features::focus::Selection;
use crate::kit::space::ground;

#[derive(Clone, Debug)]
pub(super) struct Grip {
    /// What it belongs to.
    pub(super) selection: Selection,
    pub(super) kind: Kind,
    pub(super) at: Point,
    /// For a region that is one polygon, its corners before the drag.
    corners: Vec<Point>,
    /// Its constraints on the height.
    heights: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Start,
    Waypoint(usize),
    Corner(usize),
    /// The side from this corner to the next.
    Side(usize),
    /// The whole region.
    Body,
}

impl Kind {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Waypoint(_) => "waypoint",
            Self::Corner(_) => "corner",
            Self::Side(_) => "side",
            Self::Body => "body",
        }
    }
}

impl Grip {
    pub(super) fn of_selection(plan: &Plan, selection: &Selection) -> Vec<Self> {
        let member = plan.members.iter().filter(|member| selection.agent() == Some(&member.name));
        let is_selected =
            |p: &&Property| matches!(selection, Selection::Region(name) if *name == p.name);
        let region =
            plan.properties.iter().map(Rc::as_ref).filter(is_selected).flat_map(Self::of_region);
        member.flat_map(Self::of_route).chain(region).collect()
    }

    pub(super) fn of_route(member: &Member) -> impl Iterator<Item = Self> {
        let grip = |selection, kind, at| Self {
            selection,
            kind,
            at: ground(at),
            corners: Vec::new(),
            heights: Vec::new(),
        };
        let start = grip(Selection::Agent(member.name.clone()), Kind::Start, member.mission.start);
        let waypoints =
            member.mission.waypoints.iter().enumerate().map(move |(index, waypoint)| {
                grip(
                    Selection::Waypoint(member.name.clone(), index),
                    Kind::Waypoint(index),
                    waypoint.at,
                )
            });
        [start].into_iter().chain(waypoints)
    }

    /// The grip on a whole region, held at `at`. Only a bounded one on `x`, `y` and `z` alone has one.
    pub(super) fn body(property: &Property, at: Point) -> Option<Self> {
        let is_a_place = property.terms.iter().all(|term| matches!(&*term.state, "x" | "y" | "z"));
        outline::frame(property).filter(|_| is_a_place)?;
        Some(Self {
            selection: Selection::Region(property.name.clone()),
            kind: Kind::Body,
            at,
            corners: outline::corners(property).unwrap_or_default(),
            heights: outline::heights(property),
        })
    }

    fn of_region(property: &Property) -> Vec<Self> {
        let middle = outline::frame(property).unwrap_or_default().center();
        let Some(body) = Self::body(property, middle) else { return Vec::new() };
        if body.corners.is_empty() {
            return vec![body];
        }
        let grips = edges(&body.corners).enumerate().flat_map(|(index, (from, to))| {
            [(Kind::Corner(index), from), (Kind::Side(index), from.midpoint(to))]
        });
        grips.map(|(kind, at)| Self { kind, at, ..body.clone() }).collect()
    }

    pub(super) fn is_chosen_in(&self, selection: &Selection) -> bool {
        matches!(self.kind, Kind::Waypoint(_)) && self.selection == *selection
    }

    pub(super) fn label(&self) -> String {
        let agent = self.selection.agent().unwrap_or_default();
        match self.kind {
            Kind::Start => format!("Start of {agent}"),
            Kind::Waypoint(index) => format!("Waypoint {} of {agent}", index + 1),
            Kind::Corner(index) => format!("Corner {}", index + 1),
            Kind::Side(index) => format!("Side {}", index + 1),
            Kind::Body => "Region".to_owned(),
        }
    }

    /// Moves the grip, and what it holds. `None` if that would dent or flatten a region.
    pub(super) fn move_to(&self, scenario: &mut Scenario, to: Point) -> Option<()> {
        match &self.selection {
            Selection::Nothing => {}
            Selection::Agent(name) => scenario.agent_mut(name)?.start.ground = [to.x, to.y],
            Selection::Waypoint(name, index) => {
                scenario.agent_mut(name)?.waypoints.get_mut(*index)?.at.ground = [to.x, to.y];
            }
            Selection::Region(name) if self.corners.is_empty() => {
                // To the nearest 0.1 m, as for a polygon.
                let step = ((to - self.at) * 10.0).round() / 10.0;
                for condition in &mut scenario.region_mut(name)?.when {
                    *condition = shifted(condition, step);
                }
            }
            Selection::Region(name) => {
                let sides = outline::constraints(&self.reshaped(to - self.at))?;
                let when = &mut scenario.region_mut(name)?.when;
                // A region that has corners names nothing but `x`, `y` and `z`.
                when.retain(|condition| names(condition, "z"));
                if when.iter().any(|condition| names(condition, "x") || names(condition, "y")) {
                    when.clone_from(&self.heights);
                }
                when.splice(..0, sides);
            }
        }
        Some(())
    }

    fn reshaped(&self, shift: Vec2) -> Vec<Point> {
        let mut corners = self.corners.clone();
        match self.kind {
            Kind::Corner(index) => corners[index] += shift,
            Kind::Side(index) => {
                let next = (index + 1) % corners.len();
                let normal = (corners[next] - corners[index]).turn_90().normalize();
                for end in [index, next] {
                    corners[end] += normal * normal.dot(shift);
                }
            }
            _ => corners.iter_mut().for_each(|corner| *corner += shift),
        }
        corners
    }
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::{AgentSpec, Region};

    use super::super::outline::tests::property;
    use super::*;

    /// What `when` becomes if its region is dragged 10 m east.
    fn dragged(when: &[&str]) -> Option<Vec<String>> {
        let mut scenario = Scenario::default();
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        scenario.unsafe_sets.push(Region::new("u", when.iter().map(|&text| text.into()).collect()));
        Grip::body(&property(when), Point::ZERO)?.move_to(&mut scenario, Point::new(10.0, 0.0))?;
        Some(scenario.unsafe_sets.remove(0).when)
    }

    #[test]
    fn a_dragged_region_keeps_its_shape_and_its_heights() {
        let ring = dragged(&["5 <= hypot(x, y - 3) <= 9", "z < 40"]).unwrap();
        assert_eq!(ring, ["5 <= hypot(x - 10, y - 3) <= 9", "z < 40"]);
        let mut tower = dragged(&["abs(x) <= 2 and 0.1 <= z < 40", "abs(y) <= 1"]).unwrap();
        tower.sort();
        assert_eq!(tower, ["x <= 12", "x >= 8", "y <= 1", "y >= -1", "z < 40", "z >= 0.1"]);
        assert_eq!(dragged(&["hypot(x, y) <= 9 or x + vx >= 50"]), None);
    }
}
