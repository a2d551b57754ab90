//! Convex polygons, with their corners anticlockwise.

use kurbo::Point;

pub(crate) fn contains(polygon: &[Point], point: Point) -> bool {
    !polygon.is_empty() && edges(polygon).all(|(from, to)| (to - from).cross(point - from) >= 0.0)
}

pub(crate) fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The part of a convex polygon where a linear `excess` is not positive.
pub(crate) fn clip(polygon: &[Point], excess: impl Fn(Point) -> f64) -> Vec<Point> {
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
