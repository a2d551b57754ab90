//! The points by which things on the map are dragged.

use std::rc::Rc;

use kurbo::{Point, Vec2};
use reachbox_agent::Property;
use reachbox_scenario::Scenario;
use reachbox_sim::{Member, Plan};

use super::outline;
use crate::kit::polygon::edges;
use crate::kit::space::ground;
use crate::rooms::editing::Edits;
use crate::rooms::focus::Selection;

#[derive(Clone, Debug)]
pub(super) struct Grip {
    /// What it belongs to.
    pub(super) selection: Selection,
    pub(super) kind: Kind,
    pub(super) at: Point,
    /// For a region, its corners before the drag.
    corners: Vec<Point>,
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
        let grip =
            |selection, kind, at| Self { selection, kind, at: ground(at), corners: Vec::new() };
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

    /// The grip on a whole region, held at `at`.
    pub(super) fn body(property: &Property, at: Point) -> Option<Self> {
        let selection = Selection::Region(property.name.clone());
        Some(Self { selection, kind: Kind::Body, at, corners: outline::corners(property)? })
    }

    fn of_region(property: &Property) -> Vec<Self> {
        let Some(body) = Self::body(property, Point::ZERO) else { return Vec::new() };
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
            Selection::Region(name) => {
                let sides = outline::constraints(&self.reshaped(to - self.at))?;
                let when = &mut scenario.region_mut(name)?.when;
                // A region that has corners names nothing but `x`, `y` and `z`.
                when.retain(|constraint| constraint.contains('z'));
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
