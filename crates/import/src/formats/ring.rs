//! A polygon's outline or hole, as a map draws it.

use kurbo::{Line, ParamCurveNearest, Point};

use crate::draft::{Position, Spot};
use crate::fence::MAX_CORNERS;

/// Drops the repeat of the first corner at the end, and then as many corners as a fence has no room
/// for. Gives how far, in metres, that last step moves the ring.
pub(super) fn simplify(ring: &mut Vec<Spot>) -> Option<f64> {
    if ring.len() > 1 && ring[0].position == ring[ring.len() - 1].position {
        ring.pop();
    }
    if ring.len() <= MAX_CORNERS {
        return None;
    }
    let origin = ring[0].position;
    let points =
        Vec::from_iter(ring.iter().chain(&ring[..1]).map(|spot| flat(origin, spot.position)));
    // As Douglas and Peucker do, it keeps next the corner that is farthest from the edges so far.
    let mut kept = vec![0, ring.len()];
    loop {
        let gaps = kept.windows(2).flat_map(|ends| {
            let edge = Line::new(points[ends[0]], points[ends[1]]);
            let points = &points;
            (ends[0] + 1..ends[1])
                .map(move |index| (edge.nearest(points[index], 1e-3).distance_sq, index))
        });
        let (gap_squared, farthest) = gaps.max_by(|a, b| a.0.total_cmp(&b.0))?;
        if kept.len() > MAX_CORNERS {
            *ring = kept[..MAX_CORNERS].iter().map(|&index| ring[index].clone()).collect();
            return Some(gap_squared.sqrt());
        }
        kept.insert(kept.partition_point(|&index| index < farthest), farthest);
    }
}

/// Whether a ray eastward from a position crosses the ring an odd number of times.
pub(super) fn encloses(ring: &[Spot], position: Position) -> bool {
    let Some(origin) = ring.first().map(|spot| spot.position) else { return false };
    let point = flat(origin, position);
    let corners =
        Vec::from_iter(ring.iter().chain(&ring[..1]).map(|spot| flat(origin, spot.position)));
    let crossed = corners.windows(2).filter(|edge| {
        let [from, to] = [edge[0], edge[1]];
        (from.y > point.y) != (to.y > point.y)
            && point.x < from.lerp(to, (point.y - from.y) / (to.y - from.y)).x
    });
    crossed.count() % 2 == 1
}

fn flat(origin: Position, position: Position) -> Point {
    origin.way_to(position).to_point()
}
