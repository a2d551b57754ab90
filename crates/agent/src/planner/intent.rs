//! What a guarded agent tells its peers of its plan. It is advice: no proof rests on it.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::rank::Rank;

/// Keeps a message small.
pub(super) const MAX_STOPS: usize = 16;
/// No place or time of a scenario is larger.
const MAX_SIZE: f32 = 1e12;

/// Where an agent means to go, and how strong its claim to that way is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Intent {
    pub(super) rank: Rank,
    /// From where it is now. It goes straight and steadily from each to the next.
    stops: Vec<[f32; 4]>,
    /// Whether it then stays at the last.
    pub(super) stays: bool,
}

/// A place, and the time after the tick at which an agent is there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stop {
    pub(super) place: DVec3,
    pub(super) time_s: f64,
}

impl Intent {
    pub(super) fn new(rank: Rank, stops: &[Stop]) -> Self {
        let narrow = |&Stop { place, time_s }: &Stop| {
            [place.x, place.y, place.z, time_s].map(|value| value as f32)
        };
        let stays = stops.len() <= MAX_STOPS;
        Self { rank, stops: stops.iter().take(MAX_STOPS).map(narrow).collect(), stays }
    }

    pub(super) fn stops(&self) -> impl Iterator<Item = Stop> {
        self.stops.iter().map(|stop| {
            let [x, y, z, time_s] = stop.map(f64::from);
            Stop { place: DVec3::new(x, y, z), time_s }
        })
    }

    /// Whether a planner can work with it.
    pub(crate) fn makes_sense(&self) -> bool {
        (1..=MAX_STOPS).contains(&self.stops.len())
            && self.stops.iter().flatten().all(|value| value.abs() <= MAX_SIZE)
            && self.stops.is_sorted_by_key(|&[.., time_s]| time_s)
    }
}
