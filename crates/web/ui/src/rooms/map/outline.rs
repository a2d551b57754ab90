//! Between linear constraints and the polygons that show them. A region on the map is nothing but
//! its constraints, so whatever is typed can be dragged, and whatever is drawn can be read.

use glam::{DVec2, DVec3};
use kurbo::{Point, Rect, Vec2};
use reachbox_agent::Property;
use reachbox_reach::HalfSpace;

use crate::kit::polygon::{clip, edges};

/// Larger than any scenario.
const WORLD: Rect = Rect::new(-4e6, -4e6, 4e6, 4e6);

/// A region whose walls are upright, and whose floor and roof are level.
pub(crate) struct Prism {
    /// Anticlockwise.
    pub(crate) corners: Vec<Point>,
    /// The least and the greatest height, which may be infinite.
    pub(crate) heights: [f64; 2],
    /// A ceiling or a floor alone has none, and so no outline on the map.
    pub(super) has_walls: bool,
}

/// The part over `within` where the constraints on the cast's member number `role` hold. `None` if
/// the property is not just about where each agent is, or has a face that slopes.
pub(crate) fn prism(property: &Property, role: usize, within: Rect) -> Option<Prism> {
    let Rect { x0, y0, x1, y1 } = within;
    let mut corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).to_vec();
    let [mut floor, mut roof] = [f64::NEG_INFINITY, f64::INFINITY];
    let mut has_walls = false;
    for face in property.polytope().half_spaces() {
        let (owner, normal) = in_space(property, face)?;
        let bound = face.bound.mid();
        has_walls |= normal.z == 0.0;
        if owner != role {
            continue;
        } else if normal.z == 0.0 {
            corners = clip(&corners, |point| normal.x * point.x + normal.y * point.y - bound);
        } else if normal.z > 0.0 {
            roof = roof.min(bound / normal.z);
        } else {
            floor = floor.max(bound / normal.z);
        }
    }
    Some(Prism { corners, heights: [floor, roof], has_walls })
}

impl Prism {
    /// Its heights, as words to follow its name.
    pub(super) fn span(&self) -> String {
        match self.heights.map(|height| height.is_finite().then_some(height as f32 + 0.0)) {
            [None, None] => String::new(),
            [None, Some(roof)] => format!(", up to {roof} m"),
            [Some(floor), None] => format!(", from {floor} m up"),
            [Some(floor), Some(roof)] => format!(", {floor} to {roof} m up"),
        }
    }
}

/// The corners of a local region that is bounded, and so can be reshaped.
pub(super) fn corners(property: &Property) -> Option<Vec<Point>> {
    let corners = prism(property, 0, WORLD).filter(|_| property.cast.is_empty())?.corners;
    let bounded = corners.iter().all(|corner| corner.x.abs().max(corner.y.abs()) < WORLD.x1 / 2.0);
    (bounded && corners.len() >= 3).then_some(corners)
}

/// The constraints of a polygon whose corners are moved to the nearest 0.1 m. `None` unless it is
/// convex and anticlockwise.
pub(super) fn constraints(corners: &[Point]) -> Option<Vec<String>> {
    // In whole decimetres, so that every coefficient is exact.
    let corners: Vec<_> = corners.iter().map(|c| (c.to_vec2() * 10.0).round().to_point()).collect();
    let constraint = |(from, to): (Point, Point)| {
        let sides = || corners.iter().map(|&corner| (to - from).cross(corner - from));
        if sides().any(|side| side < 0.0) || sides().all(|side| side == 0.0) {
            return None;
        }
        let a = to.y - from.y;
        let b = from.x - to.x;
        let leads_negative = if a == 0.0 { b < 0.0 } else { a < 0.0 };
        let (divisor, relation) =
            if leads_negative { (-gcd(a, b), ">=") } else { (gcd(a, b), "<=") };
        let a = a / divisor;
        let b = b / divisor;
        // Adding zero turns -0 into 0.
        Some(format!("{} {relation} {}", sum(a, b), (a * from.x + b * from.y) / 10.0 + 0.0))
    };
    edges(&corners).map(constraint).collect()
}

pub(crate) fn rectangle(rect: Rect) -> Vec<String> {
    let Rect { x0, y0, x1, y1 } = rect.abs() + Vec2::ZERO;
    vec![format!("{x0} <= x <= {x1}"), format!("{y0} <= y <= {y1}")]
}

/// Whose position a constraint is about, and its normal. `None` if it is about anything else.
fn in_space(property: &Property, face: &HalfSpace) -> Option<(usize, DVec3)> {
    let owner = property.terms[face.terms.first()?.0].role;
    let mut normal = DVec3::ZERO;
    for (column, factor) in &face.terms {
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

fn gcd(a: f64, b: f64) -> f64 {
    if b == 0.0 { a.abs() } else { gcd(b, a % b) }
}

/// `a*x + b*y` as a person would write it, for a first non-zero coefficient that is positive.
fn sum(a: f64, b: f64) -> String {
    let term = |factor: f64, name| {
        if factor == 1.0 { format!("{name}") } else { format!("{factor}*{name}") }
    };
    match (a == 0.0, b == 0.0) {
        (true, _) => term(b, 'y'),
        (_, true) => term(a, 'x'),
        _ => format!("{} {} {}", term(a, 'x'), if b < 0.0 { '-' } else { '+' }, term(b.abs(), 'y')),
    }
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::{AgentSpec, Region, Scenario};
    use reachbox_sim::Plan;

    use super::*;

    fn corners_of(when: &[impl ToString]) -> Option<Vec<Point>> {
        let mut scenario = Scenario::default();
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        scenario.unsafe_sets.push(Region::new("u", when.iter().map(ToString::to_string).collect()));
        corners(&Plan::new(&scenario).unwrap().properties[0])
    }

    #[test]
    fn a_polygon_becomes_exact_constraints_and_comes_back() {
        let drawn = [(0.0, 0.0), (40.5, 0.0), (10.5, 40.0), (0.0, 29.5)].map(Point::from);
        let when = constraints(&drawn).unwrap();
        assert_eq!(when, ["y >= 0", "4*x + 3*y <= 162", "x - y >= -29.5", "x >= 0"]);
        let read = corners_of(&when).unwrap();
        assert!(
            read.len() == 4 && drawn.iter().all(|d| read.iter().any(|r| r.distance(*d) < 1e-6))
        );
    }

    #[test]
    fn a_dented_or_flat_polygon_has_no_constraints() {
        assert_eq!(
            constraints(&[(0.0, 0.0), (9.0, 0.0), (2.0, 2.0), (0.0, 9.0)].map(Point::from)),
            None
        );
        assert_eq!(
            constraints(&[(0.0, 0.0), (9.0, 0.0), (9.0, 0.0), (0.0, 0.0)].map(Point::from)),
            None
        );
    }

    #[test]
    fn only_a_bounded_local_place_has_corners() {
        let square = ["0 <= x <= 1", "0 <= y <= 1"];
        assert!(corners_of(&square).is_some());
        assert_eq!(corners_of(&square[..1]), None);
        assert_eq!(corners_of(&[square[0], square[1], "vx >= 1"]), None);
        assert_eq!(corners_of(&["0 <= a.x <= 1", "0 <= a.y <= 1"]), None);
    }
}
