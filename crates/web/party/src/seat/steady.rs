//! Keeps a figure from jittering, by showing the least or the most that it has lately been.

/// A reading counts for between one and two of these.
const SPELL_MS: f64 = 1_000.0;

#[derive(Default)]
pub(super) struct Steady {
    spell_ends_ms: f64,
    /// The least readings of the last spell and of this one.
    last: Option<f64>,
    current: Option<f64>,
}

impl Steady {
    /// Never more than `reading`.
    pub(super) fn least(&mut self, reading: f64, now_ms: f64) -> f64 {
        if now_ms >= self.spell_ends_ms {
            self.last = self.current.take().filter(|_| now_ms < self.spell_ends_ms + SPELL_MS);
            self.spell_ends_ms = now_ms + SPELL_MS;
        }
        let current = reading.min(self.current.unwrap_or(reading));
        self.current = Some(current);
        current.min(self.last.unwrap_or(current))
    }

    /// Never less than `reading`.
    pub(super) fn most(&mut self, reading: f64, now_ms: f64) -> f64 {
        -self.least(-reading, now_ms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sawtooth_reads_as_its_trough_and_a_dip_is_shown_at_once_and_forgotten() {
        let mut steady = Steady::default();
        let mut read = |ms: u32| {
            let reading = if ms == 3_000 { 5 } else { 2_000 - ms % 200 };
            steady.least(reading.into(), ms.into())
        };
        let shown = Vec::from_iter((0..6_000).step_by(50).map(&mut read));
        assert!(shown[3..60].iter().all(|&figure| figure == 1_850.0));
        assert_eq!(shown[60], 5.0);
        assert_eq!(shown[100], 1_850.0);
    }
}
