//! A property's set in convex pieces that can be drawn. They may overlap.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{Property, Round, Term, Zone};
use reachbox_reach::Interval;

use crate::polygon::{HalfPlane, clip, corners_of, within, without};

/// A set that takes more pieces than this would be slow to draw, and is not drawn.
const MAX_PRISMS: usize = 1_000;
/// How far a side may be from the circle that it stands for, as a share of the width in sight.
const ROUNDNESS: f64 = 1.0 / 6_000.0;
const ALL_HEIGHTS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A region whose walls are upright, and whose floor and roof are level.
#[derive(Clone)]
pub struct Prism {
    /// Anticlockwise.
    pub corners: Vec<Point>,
    /// The least and the greatest height, which may be infinite.
    pub heights: [f64; 2],
    /// A ceiling or a floor alone has none, and so no outline on the map.
    has_walls: bool,
}

/// What to cut into prisms.
#[derive(Clone, Copy)]
pub struct Cutter<'a> {
    /// Whose set it is.
    pub property: &'a Property,
    /// The member of the cast whose constraints count.
    pub role: usize,
    /// What lies beyond this is cut off.
    pub sight: Rect,
    /// How many prisms are stacked to make a sphere. One is as wide as the sphere's middle.
    pub layers: u8,
}

/// One of the prisms that a round is drawn as, not yet cut to size.
struct Layer {
    sides: Vec<HalfPlane>,
    heights: [f64; 2],
}

impl<'a> Cutter<'a> {
    /// For looking straight down.
    pub fn for_the_map(property: &'a Property, role: usize, sight: Rect) -> Self {
        Self { property, role, sight, layers: 1 }
    }

    /// `None` if the property is not just about where each agent is, or has a face that slopes. Of a
    /// union, only such parts are left out.
    pub fn prisms(self) -> Option<Vec<Prism>> {
        let all = Prism { corners: corners_of(self.sight), heights: ALL_HEIGHTS, has_walls: false };
        self.parts_in(self.property.zone(), vec![all])
    }

    /// The prisms that have walls. `None` if the set has no outline on the map, in sight or out of it.
    pub fn footprint(self) -> Option<Vec<Prism>> {
        let is_level = |term: &Term| term.role == self.role && matches!(&*term.state, "x" | "y");
        let mut prisms = self.property.terms.iter().any(is_level).then(|| self.prisms())??;
        prisms.retain(|prism| prism.has_walls);
        Some(prisms)
    }

    fn parts_in(self, zone: &Zone, mut prisms: Vec<Prism>) -> Option<Vec<Prism>> {
        for face in zone.polytope.half_spaces() {
            let (owner, normal) = in_space(self.property, &face.terms)?;
            if owner == self.role {
                prisms.iter_mut().for_each(|prism| prism.cut(normal, face.bound.mid()));
            }
        }
        prisms.retain(Prism::has_room);
        for round in &zone.rounds {
            prisms = self.parts_in_round(round, prisms)?;
        }
        for union in &zone.unions {
            let mut kept = union.is_empty().then(Vec::new);
            for part in union.iter().filter_map(|part| self.parts_in(part, prisms.clone())) {
                let kept = kept.get_or_insert_default();
                kept.extend(part);
                if kept.len() > MAX_PRISMS {
                    return None;
                }
            }
            prisms = kept?;
        }
        Some(prisms)
    }

    fn parts_in_round(self, round: &Round, prisms: Vec<Prism>) -> Option<Vec<Prism>> {
        let (owner, layers) = self.layers_of(round)?;
        if owner != self.role {
            return Some(prisms);
        }
        let [floor, roof] = [layers.first()?.heights[0], layers.last()?.heights[1]];
        let mut kept = Vec::new();
        for prism in prisms {
            for Layer { sides, heights } in &layers {
                let level = prism.between(*heights);
                let has_walls = prism.has_walls || !sides.is_empty();
                let pieces = match round.is_outside {
                    true => without(&level.corners, sides),
                    false => vec![within(&level.corners, sides)],
                };
                for corners in pieces {
                    kept.push(Prism { corners, heights: level.heights, has_walls });
                }
            }
            if round.is_outside && floor.is_finite() {
                kept.push(prism.between([f64::NEG_INFINITY, floor]));
                kept.push(prism.between([roof, f64::INFINITY]));
            }
            if kept.len() > MAX_PRISMS * usize::from(self.layers) {
                return None;
            }
        }
        kept.retain(Prism::has_room);
        Some(kept)
    }

    /// Whose position a round is about, and its inside from the bottom up.
    fn layers_of(self, round: &Round) -> Option<(usize, Vec<Layer>)> {
        let radius = round.radius().max(0.0);
        let mut owner = None;
        // For each square that is not of the height, what it squares is a half-plane's excess.
        let mut axes = Vec::new();
        let mut middle_and_reach = None;
        for square in &round.squares {
            let (role, normal) = in_space(self.property, &square.terms)?;
            let scale = square.weight.mid().sqrt();
            let centre = square.centre.mid();
            if *owner.get_or_insert(role) != role {
                return None;
            } else if normal.z == 0.0 && axes.len() < 2 {
                let normal = Vec2::new(normal.x, normal.y) * scale;
                axes.push(HalfPlane { normal, bound: centre * scale });
            } else if normal.z != 0.0 && middle_and_reach.is_none() {
                middle_and_reach = Some([centre / normal.z, radius / (scale * normal.z).abs()]);
            } else {
                return None;
            }
        }
        let Some([middle, reach]) = middle_and_reach else {
            let sides = self.tangents(&axes, radius);
            return Some((owner?, vec![Layer { sides, heights: ALL_HEIGHTS }]));
        };
        let layer = |index: u8| {
            let [low, high] =
                [index, index + 1].map(|edge| 2.0 * f64::from(edge) / f64::from(self.layers) - 1.0);
            let off_middle = low.midpoint(high);
            let sides = self.tangents(&axes, radius * (1.0 - off_middle * off_middle).sqrt());
            Layer { sides, heights: [middle + reach * low, middle + reach * high] }
        };
        Some((owner?, (0..self.layers).map(layer).collect()))
    }

    /// The sides of a polygon around the points whose excesses over `axes` make a vector of `radius`.
    fn tangents(self, axes: &[HalfPlane], radius: f64) -> Vec<HalfPlane> {
        let Some(&first) = axes.first() else { return Vec::new() };
        let second = axes.get(1).copied().unwrap_or(HalfPlane { normal: Vec2::ZERO, bound: 0.0 });
        let metres = radius / first.normal.length().min(second.normal.length());
        let needed = PI * (metres / (2.0 * ROUNDNESS * self.sight.width())).sqrt();
        let count = if axes.len() == 1 { 2 } else { 4 * (needed as u32 / 4).clamp(6, 48) };
        let tangent = |index| {
            let (sin, cos) = (TAU * f64::from(index) / f64::from(count)).sin_cos();
            let bound = radius + cos * first.bound + sin * second.bound;
            HalfPlane { normal: cos * first.normal + sin * second.normal, bound }
        };
        (0..count).map(tangent).collect()
    }
}

impl Prism {
    fn cut(&mut self, normal: DVec3, bound: f64) {
        let [floor, roof] = &mut self.heights;
        if normal.z == 0.0 {
            self.has_walls = true;
            self.corners = clip(&self.corners, |at| normal.x * at.x + normal.y * at.y - bound);
        } else if normal.z > 0.0 {
            *roof = roof.min(bound / normal.z);
        } else {
            *floor = floor.max(bound / normal.z);
        }
    }

    fn between(&self, [floor, roof]: [f64; 2]) -> Self {
        Self { heights: [self.heights[0].max(floor), self.heights[1].min(roof)], ..self.clone() }
    }

    fn has_room(&self) -> bool {
        !self.corners.is_empty() && self.heights[0] <= self.heights[1]
    }
}

/// The heights that the prisms share, as words to follow their set's name.
pub fn span(prisms: &[Prism]) -> String {
    let first = prisms.first().map(|prism| prism.heights);
    let shared = first.filter(|&heights| prisms.iter().all(|prism| prism.heights == heights));
    match shared
        .unwrap_or(ALL_HEIGHTS)
        .map(|height| height.is_finite().then_some(height as f32 + 0.0))
    {
        [None, None] => String::new(),
        [None, Some(roof)] => format!(", up to {roof} m"),
        [Some(floor), None] => format!(", from {floor} m up"),
        [Some(floor), Some(roof)] => format!(", {floor} to {roof} m up"),
    }
}

/// Whose position a sum is about, and its gradient. `None` if that slopes, or for any other state.
pub fn in_space(property: &Property, terms: &[(usize, Interval)]) -> Option<(usize, DVec3)> {
    let owner = property.terms[terms.first()?.0].role;
    let mut normal = DVec3::ZERO;
    for (column, factor) in terms {
        let term = Some(&property.terms[*column]).filter(|term| term.role == owner)?;
        match term.state.as_str() {
            "x" => normal.x += factor.mid(),
            "y" => normal.y += factor.mid(),
            "z" if property.includes_the_ground => normal.z += factor.mid(),
            _ => return None,
        }
    }
    (normal.z == 0.0 || normal.truncate() == DVec2::ZERO).then_some((owner, normal))
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::{AgentSpec, Region, Scenario};
    use reachbox_sim::Plan;

    use super::*;
    use crate::polygon::{contains, edges};
    use crate::{outlines, surroundings};

    const SIGHT: Rect = Rect::new(-100.0, -100.0, 100.0, 100.0);

    fn property(when: &str) -> Property {
        let mut scenario = Scenario::default();
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        scenario.unsafe_sets.push(Region::new("u", vec![when.to_owned()]));
        Property::clone(&Plan::new(&scenario).unwrap().properties[0])
    }

    fn area<'a>(polygons: impl Iterator<Item = &'a Vec<Point>>) -> f64 {
        polygons.flat_map(|p| edges(p)).map(|(a, b)| a.to_vec2().cross(b.to_vec2()) / 2.0).sum()
    }

    #[test]
    fn the_pieces_have_the_outline_and_the_area_of_their_set() {
        let lens = 2.0 * 400.0 * (PI / 3.0 - 3f64.sqrt() / 4.0);
        for (when, length, size) in [
            ("hypot(x - 5, y) <= 30", TAU * 30.0, PI * 900.0),
            ("20 <= hypot(x, y + 7) <= 30", TAU * 50.0, PI * 500.0),
            ("hypot(x, y) >= 30", 800.0 + TAU * 30.0, 40_000.0 - PI * 900.0),
            ("hypot(x, y) < 20 or hypot(x - 20, y) < 20", TAU * 80.0 / 3.0, PI * 800.0 - lens),
            ("abs(x) <= 10 and (0 <= y <= 10 or 10 <= y <= 30)", 100.0, 600.0),
            ("x^2 + y^2 + (z - 9)^2 <= 400 or vx > 9", TAU * 20.0, PI * 400.0),
            ("(x/40)^2 + (y/20)^2 <= 1", 193.77, PI * 800.0),
        ] {
            let prisms = Cutter::for_the_map(&property(when), 0, SIGHT).prisms().unwrap();
            let lines = outlines(&prisms, SIGHT, |_, _| true).concat();
            let drawn: f64 = lines.iter().map(|[from, to]| from.distance(*to)).sum();
            assert!((drawn / length - 1.0).abs() < 0.01, "{when}: {drawn} m round");
            let covered = SIGHT.area() - area(surroundings(&prisms, SIGHT).iter());
            assert!((covered / size - 1.0).abs() < 0.01, "{when}: {covered} m²");
        }
    }

    #[test]
    fn a_sphere_narrows_towards_its_top() {
        let property = property("hypot(x, y, z - 50) <= 20");
        let prisms =
            Cutter { property: &property, role: 0, sight: SIGHT, layers: 5 }.prisms().unwrap();
        assert_eq!([prisms[0].heights[0], prisms[4].heights[1]], [30.0, 70.0]);
        let holds = |prism: &Prism| contains(&prism.corners, Point::new(0.0, 19.0));
        assert_eq!(Vec::from_iter(prisms.iter().map(holds)), [false, false, true, false, false]);
    }
}
