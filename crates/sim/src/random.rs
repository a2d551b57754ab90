//! Randomness that depends on what it is for, not on the order in which it is drawn.
//!
//! So a live run has the same sensor noise and loses the same messages as a virtual one, and an
//! edit to one agent does not reshuffle the luck of the others.

use rand_pcg::Pcg64Mcg;
use rand_pcg::rand_core::{Rng, SeedableRng};

/// A source of random numbers for one purpose.
#[derive(Debug)]
pub struct KeyedRng(Pcg64Mcg);

impl KeyedRng {
    /// The same seed and keys always give the same draws.
    pub fn new(seed: u64, keys: &[u32]) -> Self {
        let mix =
            |mut rng: Pcg64Mcg, &key| Pcg64Mcg::seed_from_u64(rng.next_u64() ^ u64::from(key));
        Self(keys.iter().fold(Pcg64Mcg::seed_from_u64(seed), mix))
    }

    /// Uniform from `least` up to `most`.
    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        let share = f64::from(self.0.next_u32()) / 2f64.powi(32);
        least + share * (most - least)
    }
}
