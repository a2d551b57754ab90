//! From places in space to pixels, by a parallel projection.

use glam::DVec3;
use kurbo::{Point, Rect, Vec2};

/// In a tilted view, heights are stretched to at least this share of the ground's diagonal.
const LEAST_RISE: f64 = 0.25;

/// A box whose sides lie along the axes.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) least: DVec3,
    pub(super) most: DVec3,
}

impl Block {
    /// Bits 0, 1 and 2 of a corner's index say whether it has the greater x, y and z.
    pub(super) fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|index| {
            DVec3::from_array(
                [0, 1, 2].map(|axis| [self.least, self.most][index >> axis & 1][axis]),
            )
        })
    }
}

pub(super) struct Lens {
    /// How many pixels a metre along each axis moves a point to the right, and up.
    right: DVec3,
    up: DVec3,
    origin: Point,
}

impl Lens {
    /// Fits `world` into `frame`, looking along a bearing. With no tilt, heights fill the frame.
    pub(super) fn new(world: Block, frame: Rect, bearing_deg: f64, tilt_deg: f64) -> Self {
        let size = world.most - world.least;
        let (sin, cos) = bearing_deg.to_radians().sin_cos();
        let (sin_tilt, cos_tilt) = tilt_deg.to_radians().sin_cos();
        let stretch = (LEAST_RISE * size.truncate().length() / size.z).max(1.0);
        let right = DVec3::new(cos, -sin, 0.0);
        let up = DVec3::new(sin * sin_tilt, cos * sin_tilt, cos_tilt * stretch);
        let across = frame.width() / right.abs().dot(size);
        let upward = frame.height() / up.abs().dot(size);
        let [right, up] = match tilt_deg == 0.0 {
            true => [right * across, up * upward],
            false => [right, up].map(|axis| axis * across.min(upward)),
        };
        let centre = world.least.midpoint(world.most);
        Self { right, up, origin: frame.center() - Vec2::new(right.dot(centre), -up.dot(centre)) }
    }

    pub(super) fn see(&self, place: DVec3) -> Point {
        self.origin + Vec2::new(self.right.dot(place), -self.up.dot(place))
    }

    /// The twelve edges of a block.
    pub(super) fn edges(&self, block: Block) -> impl Iterator<Item = [Point; 2]> {
        let corners = block.corners().map(|corner| self.see(corner));
        let pairs = (0..8).flat_map(|from| [1, 2, 4].map(|bit| [from, from | bit]));
        pairs.filter(|[from, to]| from != to).map(move |ends| ends.map(|end| corners[end]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_world_fits_the_frame_from_any_side_with_up_upward() {
        let world =
            Block { least: DVec3::new(-50.0, 10.0, 0.0), most: DVec3::new(900.0, 80.0, 30.0) };
        let frame = Rect::new(10.0, 10.0, 410.0, 210.0);
        for (bearing_deg, tilt_deg) in [(0.0, 0.0), (90.0, 0.0), (30.0, 25.0), (215.0, 25.0)] {
            let lens = Lens::new(world, frame, bearing_deg, tilt_deg);
            let seen = world.corners().map(|corner| lens.see(corner));
            assert!(seen.iter().all(|&point| frame.inflate(1e-6, 1e-6).contains(point)));
            assert!(seen[4].y < seen[0].y - 20.0 && seen[4].x == seen[0].x);
        }
        let northward = Lens::new(world, frame, 0.0, 0.0);
        assert!(northward.see(DVec3::X).x > northward.see(DVec3::ZERO).x);
    }
}
