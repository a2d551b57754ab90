//! The paper's Table 1, and its estimate of how many agents fit in a control period.

use serde::{Deserialize, Serialize};

/// A step of verification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Choosing an input.
    Control,
    /// Computing a reach set.
    Reach,
    /// Encoding one.
    Encode,
    /// Its way from worker to worker, without the scenario's added delay.
    Transfer,
    /// Decoding one.
    Decode,
    /// All checks that one message sets off.
    Check,
}

const STAGES: usize = Stage::Check as usize + 1;

/// Running totals for each stage.
///
/// A browser's timer is far coarser than most stages, so a sample is either zero or one whole tick.
/// Ticks fall at random, which makes the mean of many samples right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Timings {
    total_ms: [f64; STAGES],
    samples: [u32; STAGES],
}

impl Timings {
    /// Adds a sample.
    pub fn record(&mut self, stage: Stage, ms: f64) {
        self.total_ms[stage as usize] += ms;
        self.samples[stage as usize] += 1;
    }

    /// The mean of each stage, once every stage has a sample.
    pub fn means(&self) -> Option<Means> {
        let mean = |stage: usize| self.total_ms[stage] / f64::from(self.samples[stage]);
        (!self.samples.contains(&0)).then(|| Means(std::array::from_fn(mean)))
    }
}

/// One agent's column of Table 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Means([f64; STAGES]);

impl Means {
    /// The mean time of a stage.
    pub fn ms(&self, stage: Stage) -> f64 {
        self.0[stage as usize]
    }

    /// VT: the budget, one encoding, and the handling of a message from each peer.
    pub fn total_ms(&self, budget_ms: f64, agents: usize) -> f64 {
        budget_ms + self.ms(Stage::Encode) + (agents as f64 - 1.0) * self.per_peer_ms()
    }

    fn per_peer_ms(&self) -> f64 {
        self.ms(Stage::Transfer) + self.ms(Stage::Decode) + self.ms(Stage::Check)
    }
}

/// How many agents fit in a period, if each stage takes its worst and its best mean of any column.
///
/// The paper's "64 to 168" leaves out its own formula's `+ 1`, which is the agent itself.
pub fn capacity(columns: &[Means], period_ms: f64, budget_ms: f64) -> Option<[f64; 2]> {
    let fit = |pick: fn(f64, f64) -> f64| {
        let pick_each = |a: Means, b: Means| Means(std::array::from_fn(|i| pick(a.0[i], b.0[i])));
        let means = columns.iter().copied().reduce(pick_each)?;
        let spare_ms = period_ms - means.ms(Stage::Control) - budget_ms - means.ms(Stage::Encode);
        Some(spare_ms.max(0.0) / means.per_peer_ms() + 1.0).filter(|agents| agents.is_finite())
    };
    Some([fit(f64::max)?, fit(f64::min)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Table 1 of the paper, whose text puts control at 5 to 10 ms.
    fn table_1() -> Vec<Means> {
        let control = [10.0, 5.0, 5.0, 5.0, 5.0, 5.0, 5.0, 5.0];
        let encode = [0.058, 0.055, 0.0553, 0.0525, 0.0557, 0.0583, 0.0584, 0.0597];
        let transfer = [2.64, 2.48, 1.42, 1.11, 1.12, 1.08, 1.05, 1.13];
        let decode = [0.0169, 0.0193, 0.0197, 0.019, 0.0210, 0.0181, 0.0177, 0.022];
        let check = [0.04, 0.05, 0.07, 0.05, 0.03, 0.07, 0.07, 0.14];
        (0..8)
            .map(|i| Means([control[i], 10.0, encode[i], transfer[i], decode[i], check[i]]))
            .collect()
    }

    #[test]
    fn the_total_of_quadcopter_1_is_the_papers() {
        assert!((table_1()[0].total_ms(10.0, 8) - 28.9363).abs() < 1e-9);
    }

    #[test]
    fn the_papers_table_gives_65_2_to_169_6_agents() {
        let range = capacity(&table_1(), 200.0, 10.0).unwrap();
        assert_eq!(range.map(|agents| (agents * 10.0).round()), [652.0, 1696.0]);
    }

    #[test]
    fn nothing_is_estimated_without_samples() {
        assert_eq!(Timings::default().means(), None);
        assert_eq!(capacity(&[], 200.0, 10.0), None);
        assert_eq!(capacity(&[Means([0.0; STAGES])], 200.0, 10.0), None);
    }
}
