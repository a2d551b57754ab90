//! Where an agent's own rules let it be.
//!
//! It asks the rules about boxes, as the proof does, so it knows every shape that they can have.

use std::rc::Rc;

use glam::{DVec2, DVec3};
use reachbox_reach::Interval;
use rustc_hash::FxHashMap;

use crate::{Extent, Mission, Rule, RuleId, SensorBound};

/// The room wanted beside a way, in seconds at full speed.
const COMFORT_S: f64 = 0.12;
/// The same, as a share of a car's turning radius.
const COMFORT_OF_TURN: f64 = 0.4;
const LEAST_MARGIN: f64 = 0.03;
/// The margin grows by this much for each metre from the agent, which may have less room than that.
const TAPER: f64 = 0.4;
/// A line that takes more boxes than this to judge is left to the proof.
const MAX_BOXES: u32 = 2_000;
/// Tiles are 8 m across, or this many times more by a power of four.
const TILE_LEVELS: i32 = 11;
const MAX_TILES: usize = 20_000;

/// How much room a way leaves, from 0 for what the sensors may just allow to 1 for ample.
pub(super) type Clearance = f64;

#[derive(Debug)]
pub(super) struct Chart {
    rules: Vec<Rule>,
    /// The rules that may be broken in each tile that has been looked at. Tiles overlap by half.
    tiles: FxHashMap<(i32, [i64; 3]), Rc<[usize]>>,
    sensor: SensorBound,
    comfort: f64,
    pub(super) has_height: bool,
    /// No way goes lower.
    ground: f64,
    /// Where the agent is.
    pub(super) here: DVec3,
}

impl Chart {
    pub(super) fn new(rules: &[Rule], mission: &Mission) -> Self {
        let model = &mission.model;
        let turn = model.kind().and_then(|kind| kind.turning_radius(model)).unwrap_or(0.0);
        let is_own = |rule: &&Rule| rule.property.cast.len() <= 1 && is_plannable(rule);
        Self {
            rules: rules.iter().filter(is_own).cloned().collect(),
            tiles: FxHashMap::default(),
            sensor: mission.sensor,
            comfort: (COMFORT_S * mission.max_speed).max(COMFORT_OF_TURN * turn),
            has_height: model.has_height,
            ground: mission.places().map(|place| place.z).fold(0.0, f64::min),
            here: mission.start,
        }
    }

    /// How wrong a reading of a place may be, on each axis.
    pub(super) fn error_at(&self, place: DVec3) -> DVec3 {
        self.flattened(self.sensor.absolute + self.sensor.relative * place.abs())
    }

    /// Whether an agent can stand at a place.
    pub(super) fn is_free(&mut self, place: DVec3, clearance: Clearance) -> bool {
        self.has_room(place, 0.0, clearance)
    }

    /// Whether it can stand anywhere within `reach` of a place, and a quarter of that in height.
    pub(super) fn has_room(&mut self, place: DVec3, reach: f64, clearance: Clearance) -> bool {
        let around =
            self.margin(place, clearance) + self.flattened(DVec3::new(1.0, 1.0, 0.25)) * reach;
        !self.is_underground(place) && self.broken_in(place - around, place + around).is_none()
    }

    pub(super) fn is_underground(&self, place: DVec3) -> bool {
        place.z < self.ground.min(self.here.z)
    }

    pub(super) fn is_clear(&mut self, from: DVec3, to: DVec3, clearance: Clearance) -> bool {
        self.blocker(from, to, clearance).is_none()
    }

    /// A rule that the straight way between two places comes too near to breaking.
    pub(super) fn blocker(
        &mut self,
        from: DVec3,
        to: DVec3,
        clearance: Clearance,
    ) -> Option<RuleId> {
        let mut boxes_left = MAX_BOXES;
        self.blocker_within(from, to, clearance, &mut boxes_left)
    }

    /// The place nearest to a waypoint at which the agent can stand, if one counts as being there.
    pub(super) fn landing(&mut self, waypoint: DVec3, radius: f64) -> Option<DVec3> {
        let directions = self.directions();
        [0.7, 0.2].into_iter().find_map(|clearance| {
            let offsets = [0.2, 0.4, 0.6, 0.8].into_iter().flat_map(|share| {
                directions.iter().map(move |direction| direction.normalize() * share * radius)
            });
            let mut places = [DVec3::ZERO].into_iter().chain(offsets).map(|by| waypoint + by);
            places.find(|&place| self.is_free(place, clearance))
        })
    }

    /// The steps from a point of a lattice to its neighbours.
    pub(super) fn directions(&self) -> &'static [DVec3] {
        const ALL: [DVec3; 10] = [
            DVec3::X,
            DVec3::NEG_Y,
            DVec3::NEG_X,
            DVec3::Y,
            DVec3::new(1.0, -1.0, 0.0),
            DVec3::new(-1.0, -1.0, 0.0),
            DVec3::new(-1.0, 1.0, 0.0),
            DVec3::new(1.0, 1.0, 0.0),
            DVec3::Z,
            DVec3::NEG_Z,
        ];
        if self.has_height { &ALL } else { &ALL[..8] }
    }

    fn blocker_within(
        &mut self,
        from: DVec3,
        to: DVec3,
        clearance: Clearance,
        boxes_left: &mut u32,
    ) -> Option<RuleId> {
        *boxes_left = boxes_left.checked_sub(1)?;
        let middle = from.midpoint(to);
        let margin = self.tapered_margin(from, clearance).max(self.tapered_margin(to, clearance));
        self.broken_in(from.min(to) - margin, from.max(to) + margin)?;
        // The agent's idea of its own place may lie a little beyond a boundary.
        let doubt = 0.3 * self.error_at(self.here).max_element() + LEAST_MARGIN;
        if middle.distance(self.here) > doubt {
            let margin = self.tapered_margin(middle, clearance);
            if let Some(rule) = self.broken_in(middle - margin, middle + margin) {
                return Some(rule);
            }
        }
        if from.distance(to) <= margin.truncate().min_element().max(LEAST_MARGIN) / 2.0 {
            return None;
        }
        self.blocker_within(from, middle, clearance, boxes_left)
            .or_else(|| self.blocker_within(middle, to, clearance, boxes_left))
    }

    /// A box round a reading reaches up to twice the sensor's error from the truth.
    fn margin(&self, place: DVec3, clearance: Clearance) -> DVec3 {
        let spare = LEAST_MARGIN + self.comfort * clearance * clearance;
        self.error_at(place) * (0.5 + 1.5 * clearance) + self.flattened(DVec3::splat(spare))
    }

    fn tapered_margin(&self, place: DVec3, clearance: Clearance) -> DVec3 {
        self.margin(place, clearance).min(DVec3::splat(TAPER * place.distance(self.here)))
    }

    fn flattened(&self, size: DVec3) -> DVec3 {
        if self.has_height { size } else { size.with_z(0.0) }
    }

    fn broken_in(&mut self, least: DVec3, most: DVec3) -> Option<RuleId> {
        let size = (most - least).max_element();
        let level = (0..TILE_LEVELS).find(|&level| tile_size(level) >= size).unwrap_or(TILE_LEVELS);
        let corner = (least / tile_size(level)).floor().to_array().map(|index| index as i64);
        let extent = extent(least, most);
        let near = self.rules_of_tile(level, corner);
        let mut rules = near.iter().map(|&index| &self.rules[index]);
        rules.find(|rule| !holds_at(rule, |_| extent)).map(|rule| rule.property.id)
    }

    fn rules_of_tile(&mut self, level: i32, corner: [i64; 3]) -> Rc<[usize]> {
        if level == TILE_LEVELS {
            return (0..self.rules.len()).collect();
        } else if let Some(known) = self.tiles.get(&(level, corner)) {
            return known.clone();
        } else if self.tiles.len() >= MAX_TILES {
            self.tiles.clear();
        }
        let least = DVec3::from_array(corner.map(|index| index as f64)) * tile_size(level);
        let tile = extent(least, least + self.flattened(DVec3::splat(2.0 * tile_size(level))));
        let wider = self.rules_of_tile(level + 1, corner.map(|index| index.div_euclid(4)));
        let may_break = |&index: &usize| !holds_at(&self.rules[index], |_| tile);
        let near: Rc<[usize]> = wider.iter().copied().filter(may_break).collect();
        self.tiles.insert((level, corner), near.clone());
        near
    }
}

fn tile_size(level: i32) -> f64 {
    f64::from(8 << (2 * level))
}

pub(super) fn extent(least: DVec3, most: DVec3) -> Extent {
    [0, 1, 2].map(|axis| Interval::new(least[axis], most[axis]))
}

/// Whether a rule says where an agent at rest may be, whichever way it faces.
pub(super) fn is_plannable(rule: &Rule) -> bool {
    rule.property.terms.iter().all(|term| term.state != "heading")
}

/// Whether a rule holds while each agent of its cast is at rest within a box.
pub(super) fn holds_at(rule: &Rule, extent_of: impl Fn(usize) -> Extent) -> bool {
    rule.holds_within(|term, _| match term.axis() {
        Some(axis) => extent_of(term.role)[axis],
        None => Interval::point(0.0),
    })
}

/// The unit vector at an angle anticlockwise from east.
pub(super) fn facing(angle: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(angle);
    DVec2::new(cos, sin)
}
