//! Turns a trajectory of smooth pieces into timed spots.

use crate::draft::{Height, Spot};
use crate::error::{Fault, Place};

/// In metres, how far the straight legs may be from the curve at the same moment.
const TOLERANCE: f64 = 0.002;
/// No piece is cut finer than this, so at 10 m/s² the legs may be 3 mm off.
const LEAST_STEP_S: f64 = 0.05;
const MAX_SAMPLES: usize = 200_000;

/// x, y and z, in metres.
pub(super) type Vector = [f64; 3];

#[derive(Default)]
pub(super) struct Curve {
    pub(super) spots: Vec<Spot>,
}

/// A part of a trajectory.
pub(super) struct Piece<F> {
    pub(super) start_s: f64,
    pub(super) duration_s: f64,
    /// The position at each share of the duration, from 0 to 1.
    pub(super) position: F,
    /// A bound on the size of that function's second derivative.
    pub(super) bend: f64,
}

impl Curve {
    pub(super) fn add_point(
        &mut self,
        time_s: f64,
        [x, y, z]: Vector,
        place: &Place,
    ) -> Result<(), Fault> {
        if self.spots.len() == MAX_SAMPLES {
            return Err(
                place.fault(format!("this trajectory needs more than {MAX_SAMPLES} points"))
            );
        } else if ![time_s, x, y, z].iter().all(|number| number.is_finite()) {
            return Err(place.fault("these numbers are too large"));
        }
        let mut spot = Spot::on_plane(x, y, place.clone());
        spot.height = Some(Height::Local(z));
        spot.time_s = Some(time_s);
        self.spots.push(spot);
        Ok(())
    }

    /// Adds all of a piece but its start.
    pub(super) fn add_piece(
        &mut self,
        piece: Piece<impl Fn(f64) -> Vector>,
        place: &Place,
    ) -> Result<(), Fault> {
        // A chord over a share h of the piece is within bend × h² / 8 of it.
        let needed = (piece.bend / (8.0 * TOLERANCE)).sqrt();
        let steps = needed.min(piece.duration_s / LEAST_STEP_S).ceil().max(1.0) as u32;
        (1..=steps).try_for_each(|step| {
            let share = f64::from(step) / f64::from(steps);
            self.add_point(piece.start_s + share * piece.duration_s, (piece.position)(share), place)
        })
    }
}

pub(super) fn length(vector: Vector) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}
