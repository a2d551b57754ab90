//! This machine's clocks, and its randomness.

use std::time::{Instant, SystemTime};

use reachbox_reach::{Budget, TimeBudget};
use reachbox_room::Device;

use crate::io::Failure;

/// The steady clocks of Linux, macOS and Windows step by a microsecond or less.
const RESOLUTION_MS: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) struct Machine {
    start: Instant,
}

impl Machine {
    /// Its steady clock reads zero now.
    pub(super) fn new() -> Self {
        Self { start: Instant::now() }
    }
}

impl Device for Machine {
    fn steady_ms(&self) -> f64 {
        self.start.elapsed().as_secs_f64() * 1e3
    }

    fn date_ms(&self) -> f64 {
        match SystemTime::UNIX_EPOCH.elapsed() {
            Ok(after) => after.as_secs_f64() * 1e3,
            Err(before) => before.duration().as_secs_f64() * -1e3,
        }
    }

    fn resolution_ms(&self) -> f64 {
        RESOLUTION_MS
    }

    fn budget(&self, ms: f64) -> impl Budget + use<> {
        let machine = *self;
        TimeBudget::new(ms, move || machine.steady_ms())
    }
}

pub(super) fn random_seed() -> Result<[u8; 32], Failure> {
    let mut seed = [0; 32];
    getrandom::fill(&mut seed)
        .map_err(|error| Failure::Room(format!("no key could be made: {error}")))?;
    Ok(seed)
}
