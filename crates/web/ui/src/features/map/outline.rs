//! Between linear constraints and the polygons that show them. A region on the map is nothing but
//! its constraints, so whatever is typed can be dragged, and whatever is drawn can be read.

use kurbo::{Point, Rect, Vec2};
use reachbox_agent::Property;
use reachbox_shapes::polygon::{bounds, edges};
use reachbox_shapes::{Cutter, in_space};

use super::shift::tidy;

/// Larger than any scenario.
const WORLD: Rect = Rect::new(-4e6, -4e6, 4e6, 4e6);

/// The corners of each piece of a local region that is bounded.
fn corners_of_pieces(property: &Property) -> Option<Vec<Point>> {
    let prisms =
        Cutter::for_the_map(property, 0, WORLD).prisms().filter(|_| property.cast.is_empty())?;
    let corners = Vec::from_iter(prisms.into_iter().flat_map(|prism| prism.corners));
    let bounded = corners.iter().all(|corner| corner.x.abs().max(corner.y.abs()) < WORLD.x1 / 2.0);
    (bounded && corners.len() >= 3).then_some(corners)
}

/// The rectangle around a local region that is bounded.
pub(super) fn frame(property: &Property) -> Option<Rect> {
    bounds(corners_of_pieces(property)?)
}

/// The corners of a local region that is one bounded polygon, and so can be reshaped.
pub(super) fn corners(property: &Property) -> Option<Vec<Point>> {
    property.zone().is_polytope().then(|| corners_of_pieces(property))?
}

/// The floors and roofs of a region that has [`corners`], as constraints.
pub(super) fn heights(property: &Property) -> Vec<String> {
    let mut constraints = Vec::new();
    for face in property.polytope().half_spaces() {
        let up = in_space(property, &face.terms).map_or(0.0, |(_, normal)| normal.z);
        if up != 0.0 {
            let sign = if up > 0.0 { '<' } else { '>' };
            let or_equal = if face.strict { "" } else { "=" };
            constraints.push(format!("z {sign}{or_equal} {}", tidy(face.bound.mid() / up)));
        }
    }
    constraints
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
pub(super) mod tests {
    use reachbox_scenario::{AgentSpec, Region, Scenario};
    use reachbox_sim::Plan;

    use super::*;

    pub(crate) fn property(when: &[impl ToString]) -> Property {
        let mut scenario = Scenario::default();
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        scenario.unsafe_sets.push(Region::new("u", when.iter().map(ToString::to_string).collect()));
        Property::clone(&Plan::new(&scenario).unwrap().properties[0])
    }

    fn corners_of(when: &[impl ToString]) -> Option<Vec<Point>> {
        corners(&property(when))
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
        assert_eq!(corners_of(&[square[0], square[1], "hypot(x, y) >= 0.5"]), None);
        assert_eq!(corners_of(&[square[0], square[1], "x <= 0.5 or vx >= 1"]), None);
        assert_eq!(corners_of(&[square[0], square[1], "vx >= 1"]), None);
        assert_eq!(corners_of(&["0 <= a.x <= 1", "0 <= a.y <= 1"]), None);
    }
}
