//! The edge of a set that is in convex pieces, and what lies beyond it.

use kurbo::{Point, Rect};

use crate::Prism;
use crate::polygon::{corners_of, edges, sides, stretch_within, without};

/// The surroundings are cut no further once they are in this many pieces.
const MAX_PIECES: usize = 4_000;

/// The lines that bound some prisms together. For each prism, they are its edges, less what lies
/// against or within another that `hides` it.
pub fn outlines(
    prisms: &[Prism],
    sight: Rect,
    hides: fn(&Prism, &Prism) -> bool,
) -> Vec<Vec<[Point; 2]>> {
    let hair = 1e-7 * sight.width();
    let covers = Vec::from_iter(prisms.iter().map(|prism| sides(&prism.corners)));
    let outline = |prism: &Prism| {
        let mut lines = Vec::new();
        for (from, to) in edges(&prism.corners).filter(|(from, to)| from.distance(*to) > hair) {
            let outward = (from - to).turn_90().normalize() * hair;
            let mut left = vec![[0.0, 1.0f64]];
            for (other, cover) in prisms.iter().zip(&covers) {
                if cover.len() > 2
                    && !std::ptr::eq(other, prism)
                    && hides(other, prism)
                    && let Some([enter, leave]) =
                        stretch_within([from + outward, to + outward], cover)
                {
                    let around = |&[a, b]: &[f64; 2]| [[a, b.min(enter)], [a.max(leave), b]];
                    let is_long = |&[a, b]: &[f64; 2]| (b - a) * from.distance(to) > 1e3 * hair;
                    left = left.iter().flat_map(around).filter(is_long).collect();
                }
            }
            lines.extend(left.into_iter().map(|shares| shares.map(|share| from.lerp(to, share))));
        }
        lines
    };
    prisms.iter().map(outline).collect()
}

/// What is in sight and in none of the prisms, in convex pieces.
pub fn surroundings(prisms: &[Prism], sight: Rect) -> Vec<Vec<Point>> {
    let mut pieces = vec![corners_of(sight)];
    for prism in prisms {
        let sides = sides(&prism.corners);
        if sides.len() > 2 && pieces.len() <= MAX_PIECES {
            pieces = pieces.iter().flat_map(|piece| without(piece, &sides)).collect();
        }
    }
    pieces
}
