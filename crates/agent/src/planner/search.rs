//! A* through space and time, a little at a time.
//!
//! Its nodes lie on a lattice whose steps are long in the open and short near things, and each is
//! one window in which its place is free (Phillips and Likhachev's safe intervals).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::chart::{Chart, Clearance};
use super::obstacles::{Obstacles, Window};
use super::timing::Pace;

/// Above 1, the search is quicker and its way may be longer.
const GREED: f64 = 1.4;
/// What a second of waiting costs, against one of travel.
const WAITING: f64 = 0.3;
/// No step is longer than the shortest by more than this power of two.
const MAX_LEVEL: u32 = 16;
/// The lattice point that stands for the target.
const TARGET: [i64; 3] = [i64::MAX; 3];

/// What is searched for, and how.
#[derive(Debug)]
pub(super) struct Quest {
    pub(super) origin: DVec3,
    pub(super) target: DVec3,
    pub(super) end: End,
    pub(super) obstacles: Obstacles,
    pub(super) pace: Pace,
    pub(super) clearance: Clearance,
    /// The shortest step.
    pub(super) step: f64,
    /// Whether peers may be counted on to move over.
    pub(super) squeezes: bool,
    /// In metres.
    pub(super) max_cost: f64,
    pub(super) max_nodes: usize,
}

/// Where a way may end.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    /// At the target, which must then be free for so long.
    Target { stay_s: f64 },
    /// At any place that stays free. Peers are taken to wait meanwhile.
    Refuge,
}

/// A place on a way, with when the way reaches and leaves it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub(super) place: DVec3,
    pub(super) arrival_s: f64,
    pub(super) departure_s: f64,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    point: [i64; 3],
    window: usize,
    parent: usize,
    /// Its steps are the shortest times two to this power, or shorter.
    level: u32,
    /// When its parent is left.
    departure_s: f64,
    arrival_s: f64,
    /// When it must be left.
    until_s: f64,
    length: f64,
    cost: f64,
}

#[derive(Debug)]
pub(super) struct Search {
    pub(super) quest: Quest,
    nodes: Vec<Node>,
    /// The bits of a positive float are in its order.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    /// The least cost of each window of each point. It is negative once that has been expanded.
    costs: FxHashMap<([i64; 3], usize), f64>,
    expanded: usize,
    /// The expanded node that is nearest to the target.
    nearest: usize,
}

pub(super) enum Outcome {
    Unfinished,
    Found(Vec<Visit>),
    Failed,
}

impl Search {
    pub(super) fn new(quest: Quest, chart: &mut Chart) -> Self {
        let mut search = Self {
            quest,
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            costs: FxHashMap::default(),
            expanded: 0,
            nearest: 0,
        };
        let now = search.windows(search.quest.origin, chart).into_iter().next();
        if let Some(Window { until_s, .. }) = now.filter(|window| window.from_s == 0.0) {
            search.add(Node {
                point: [0; 3],
                window: 0,
                parent: 0,
                level: 0,
                departure_s: 0.0,
                arrival_s: 0.0,
                until_s,
                length: 0.0,
                cost: 0.0,
            });
        }
        search
    }

    /// Expands nodes while `work` lasts.
    pub(super) fn advance(&mut self, chart: &mut Chart, work: &mut usize) -> Outcome {
        while *work > 0 {
            let Some(Reverse((_, index))) = self.open.pop() else { return Outcome::Failed };
            let node = self.nodes[index];
            if self.costs.insert((node.point, node.window), -1.0) == Some(-1.0) {
                continue;
            } else if self.is_an_end(node) {
                return Outcome::Found(self.way_to(index));
            } else if self.expanded == self.quest.max_nodes {
                return Outcome::Failed;
            }
            *work -= 1;
            self.expanded += 1;
            let distance = |node: Node| self.place(node.point).distance(self.quest.target);
            if distance(node) < distance(self.nodes[self.nearest]) {
                self.nearest = index;
            }
            self.expand(index, chart);
        }
        Outcome::Unfinished
    }

    /// The way to the nearest place to the target that was reached.
    pub(super) fn nearest_way(&self) -> Vec<Visit> {
        if self.nodes.is_empty() { Vec::new() } else { self.way_to(self.nearest) }
    }

    pub(super) fn windows(&self, place: DVec3, chart: &mut Chart) -> tinyvec::TinyVec<[Window; 4]> {
        let Quest { squeezes, clearance, .. } = self.quest;
        match self.quest.end {
            End::Target { .. } => {
                self.quest.obstacles.windows(place, squeezes.then_some((chart, clearance)))
            }
            End::Refuge => Obstacles::default().windows(place, None),
        }
    }

    fn is_an_end(&self, node: Node) -> bool {
        let obstacles = &self.quest.obstacles;
        let place = self.place(node.point);
        match self.quest.end {
            End::Target { stay_s } => {
                node.point == TARGET && node.arrival_s + stay_s <= node.until_s
            }
            End::Refuge => {
                obstacles.closures(place, None).is_empty() && obstacles.toll(place, 0.0).0 == 0.0
            }
        }
    }

    fn expand(&mut self, index: usize, chart: &mut Chart) {
        let node = self.nodes[index];
        if node.point == TARGET {
            return;
        }
        let place = self.place(node.point);
        let level = self.level_at(place, node.level + 1, chart);
        let stride = 1i64 << level;
        let is_in_reach =
            place.distance(self.quest.target) <= 2.0 * self.quest.step * stride as f64;
        if is_in_reach && matches!(self.quest.end, End::Target { .. }) {
            self.step_to(index, TARGET, level, chart);
        }
        let snap =
            |index: i64, by: f64| ((index + stride / 2).div_euclid(stride) + by as i64) * stride;
        for direction in chart.directions() {
            let [x, y, z] = [0, 1, 2].map(|axis| snap(node.point[axis], direction[axis]));
            // A layer may be too thin to hold any point of the coarser lattice.
            let lesser_z = node.point[2] + direction.z as i64 * (stride / 4).max(1);
            if !self.step_to(index, [x, y, z], level, chart) && z != lesser_z {
                self.step_to(index, [x, y, lesser_z], level, chart);
            }
        }
    }

    /// The level of the longest step from a place that can skip over nothing.
    fn level_at(&self, place: DVec3, most: u32, chart: &mut Chart) -> u32 {
        let Quest { target, clearance, step, ref obstacles, .. } = self.quest;
        let fits = |&level: &u32| {
            let reach = step * f64::from(1u32 << level);
            reach <= place.distance(target).max(place.distance(self.quest.origin)) / 2.0
                && (reach <= obstacles.grain() || !obstacles.is_near(place, 1.5 * reach))
                && chart.has_room(place, reach, clearance)
        };
        (1..=most.min(MAX_LEVEL)).rev().find(fits).unwrap_or(0)
    }

    /// Adds a node for each window of a point that can be reached. False if a rule is in the way.
    fn step_to(&mut self, parent: usize, point: [i64; 3], level: u32, chart: &mut Chart) -> bool {
        let from = self.nodes[parent];
        let [start, end] = [from.point, point].map(|point| self.place(point));
        let length = start.distance(end);
        let is_known = self.costs.get(&(point, 0)).is_some_and(|&cost| cost <= from.cost + length);
        if is_known && !self.costs.contains_key(&(point, usize::MAX)) {
            return true;
        }
        // The target was chosen with the room that it has.
        let clearance = if point == TARGET { 0.15 } else { self.quest.clearance };
        if chart.is_underground(end) || !chart.is_clear(start, end, clearance) {
            return false;
        }
        let pace = self.quest.pace;
        let travel_s = pace.time_to(from.length + length) - pace.time_to(from.length);
        let windows = self.windows(end, chart);
        if windows.len() > 1 {
            self.costs.insert((point, usize::MAX), 0.0);
        }
        for (window, Window { from_s, until_s, .. }) in windows.into_iter().enumerate() {
            let departure_s = from.arrival_s.max(from_s - travel_s);
            let arrival_s = departure_s + travel_s;
            if departure_s > from.until_s || arrival_s > until_s {
                continue;
            }
            let (toll, _) = self.quest.obstacles.toll(end, arrival_s);
            let waiting = WAITING * pace.top * (departure_s - from.arrival_s);
            let cost = from.cost + length * (1.0 + toll) + waiting;
            let length = from.length + length;
            self.add(Node {
                point,
                window,
                parent,
                level,
                departure_s,
                arrival_s,
                until_s,
                length,
                cost,
            });
        }
        true
    }

    fn add(&mut self, node: Node) {
        let remaining = self.place(node.point).distance(self.quest.target);
        let known = self.costs.get(&(node.point, node.window));
        if known.is_some_and(|&cost| cost <= node.cost)
            || node.cost + remaining > self.quest.max_cost
        {
            return;
        }
        let estimate = match self.quest.end {
            End::Target { .. } => GREED * remaining,
            // Of two refuges, the one that lies on its way is better.
            End::Refuge => 0.3 * remaining,
        };
        self.costs.insert((node.point, node.window), node.cost);
        self.open.push(Reverse(((node.cost + estimate).to_bits(), self.nodes.len())));
        self.nodes.push(node);
    }

    fn place(&self, point: [i64; 3]) -> DVec3 {
        match point {
            TARGET => self.quest.target,
            _ => {
                self.quest.origin
                    + DVec3::from_array(point.map(|index| index as f64)) * self.quest.step
            }
        }
    }

    fn way_to(&self, mut index: usize) -> Vec<Visit> {
        let mut visits = Vec::new();
        let mut departure_s = self.nodes[index].arrival_s;
        loop {
            let node = self.nodes[index];
            visits.push(Visit {
                place: self.place(node.point),
                arrival_s: node.arrival_s,
                departure_s,
            });
            if index == 0 {
                visits.reverse();
                return visits;
            }
            departure_s = node.departure_s;
            index = node.parent;
        }
    }
}
