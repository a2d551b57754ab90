//! The space round a peer that a way keeps out of.

use std::ops::Range;

use glam::DVec3;

use crate::Separation;

/// A ball or, under a vertical separation, an upright cylinder.
#[derive(Clone, Copy, Debug)]
pub(super) struct Berth {
    pub(super) radius: f64,
    half_height: Option<f64>,
}

impl Berth {
    /// That which leaves `room` beyond the separation.
    pub(super) fn new(separation: Separation, room: f64) -> Self {
        let Separation { distance, vertical } = separation.widened(room);
        Self { radius: distance, half_height: vertical }
    }

    /// How much room there is beyond the separation between two agents at this offset.
    pub(super) fn room_at(separation: Separation, offset: DVec3) -> f64 {
        match separation.vertical {
            None => offset.length() - separation.distance,
            Some(least) => {
                (offset.truncate().length() - separation.distance).max(offset.z.abs() - least)
            }
        }
    }

    /// How far an offset is from its middle, where 1 is its edge.
    pub(super) fn share(self, offset: DVec3) -> f64 {
        match self.half_height {
            None => offset.length() / self.radius,
            Some(half) => (offset.truncate().length() / self.radius).max(offset.z.abs() / half),
        }
    }

    /// How far it reaches on each axis.
    pub(super) fn reach(self) -> DVec3 {
        DVec3::new(self.radius, self.radius, self.half_height.unwrap_or(self.radius))
    }

    /// The part of a straight move, from 0 to 1, in which it holds a point. `offset` is from that
    /// point to where the move starts.
    pub(super) fn passage(self, offset: DVec3, shift: DVec3) -> Option<Range<f64>> {
        let Some(half) = self.half_height else { return within(offset, shift, self.radius) };
        let across = within(offset.with_z(0.0), shift.with_z(0.0), self.radius)?;
        let up = within(DVec3::Z * offset.z, DVec3::Z * shift.z, half)?;
        Some(across.start.max(up.start)..across.end.min(up.end)).filter(|both| !both.is_empty())
    }
}

fn within(offset: DVec3, shift: DVec3, radius: f64) -> Option<Range<f64>> {
    let squared = shift.length_squared();
    if squared < 1e-12 {
        return (offset.length() < radius).then_some(0.0..1.0);
    }
    let nearest = -offset.dot(shift) / squared;
    let depth = radius * radius - (offset + shift * nearest).length_squared();
    let half = (depth.max(0.0) / squared).sqrt();
    Some((nearest - half).max(0.0)..(nearest + half).min(1.0)).filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cylinder_holds_a_point_only_while_both_its_side_and_its_ends_do() {
        let berth = |vertical| Berth::new(Separation { distance: 20.0, vertical }, 5.0);
        let offset = DVec3::new(-50.0, 0.0, 0.0);
        assert_eq!(berth(None).passage(offset, DVec3::X * 100.0), Some(0.25..0.75));
        let climb = DVec3::new(100.0, 0.0, 20.0);
        assert_eq!(berth(Some(5.0)).passage(offset, climb), Some(0.25..0.5));
        assert_eq!(berth(None).passage(offset.with_y(26.0), DVec3::X * 100.0), None);
    }
}
