//! Convex polygons, with their corners anticlockwise.

use kurbo::{Point, Rect, Vec2};

/// Whether a point is in a polygon, or on its edge.
pub fn contains(polygon: &[Point], point: Point) -> bool {
    !polygon.is_empty() && edges(polygon).all(|(from, to)| (to - from).cross(point - from) >= 0.0)
}

/// Each corner with the next.
pub fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The part of a convex polygon where a linear `excess` is not positive.
pub fn clip(polygon: &[Point], excess: impl Fn(Point) -> f64) -> Vec<Point> {
    let Some(&first) = polygon.first() else { return Vec::new() };
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    let mut start = excess(first);
    for index in 0..polygon.len() {
        let from = polygon[index];
        let to = if index + 1 < polygon.len() { polygon[index + 1] } else { first };
        let end = excess(to);
        if start <= 0.0 {
            kept.push(from);
        }
        if start * end < 0.0 {
            kept.push(from.lerp(to, start / (start - end)));
        }
        start = end;
    }
    kept
}

/// The points whose product with `normal` is at most `bound`.
#[derive(Clone, Copy)]
pub struct HalfPlane {
    /// It points out.
    pub normal: Vec2,
    /// The product on the edge.
    pub bound: f64,
}

impl HalfPlane {
    /// Positive outside, and negative inside.
    pub fn excess(self, point: Point) -> f64 {
        self.normal.dot(point.to_vec2()) - self.bound
    }
}

/// A rectangle as a polygon.
pub fn corners_of(Rect { x0, y0, x1, y1 }: Rect) -> Vec<Point> {
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).to_vec()
}

/// The rectangle around some points, if there are any.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points
        .into_iter()
        .map(|point| Rect::from_points(point, point))
        .reduce(|all, one| all.union(one))
}

/// The half-planes that a polygon is in, but for sides that are too short to have a direction.
pub fn sides(polygon: &[Point]) -> Vec<HalfPlane> {
    let mut sides = Vec::new();
    for (from, to) in edges(polygon) {
        if from.distance(to) > 1e-9 * (1.0 + from.to_vec2().length()) {
            let normal = (from - to).turn_90().normalize();
            sides.push(HalfPlane { normal, bound: normal.dot(from.to_vec2()) });
        }
    }
    sides
}

/// The part of a polygon that is in all the half-planes.
pub fn within(polygon: &[Point], sides: &[HalfPlane]) -> Vec<Point> {
    if sides.iter().any(|side| polygon.iter().all(|&corner| side.excess(corner) > 0.0)) {
        return Vec::new();
    }
    sides.iter().fold(polygon.to_vec(), |kept, side| clip(&kept, |point| side.excess(point)))
}

/// The rest of it, in convex pieces.
pub fn without(polygon: &[Point], sides: &[HalfPlane]) -> Vec<Vec<Point>> {
    let mut rest = polygon.to_vec();
    if within(polygon, sides).len() < 3 {
        return vec![rest];
    }
    let mut pieces = Vec::new();
    for side in sides {
        // A corner that is outside only by rounding would leave a sliver.
        if rest.iter().any(|&corner| side.excess(corner) > 1e-9 * (1.0 + side.bound.abs())) {
            pieces.push(clip(&rest, |point| -side.excess(point)));
            rest = clip(&rest, |point| side.excess(point));
        }
    }
    pieces
}

/// The shares of the way along a line between which it is in all the half-planes.
pub fn stretch_within([from, to]: [Point; 2], sides: &[HalfPlane]) -> Option<[f64; 2]> {
    let [mut enter, mut leave] = [0.0, 1.0f64];
    for side in sides {
        let [start, end] = [side.excess(from), side.excess(to)];
        match [start <= 0.0, end <= 0.0] {
            [true, true] => {}
            [true, false] => leave = leave.min(start / (start - end)),
            [false, true] => enter = (start / (start - end)).max(enter),
            [false, false] => return None,
        }
    }
    (enter < leave).then_some([enter, leave])
}

/// Runs lines together where one starts at the end of the last, so that dashes go on round corners.
pub fn joined(lines: Vec<[Point; 2]>) -> Vec<Vec<Point>> {
    let mut joined: Vec<Vec<Point>> = Vec::new();
    for [from, to] in lines {
        match joined.last_mut() {
            Some(line) if line.last().is_some_and(|end| end.distance(from) < 1e-6) => line.push(to),
            _ => joined.push(vec![from, to]),
        }
    }
    joined
}
