//! How much of the machine one worker may take.
//!
//! The system shares its cores equally among busy threads, so a page beside a hundred busy workers
//! would get a hundredth. A worker therefore rests once it has used its share. Work is measured in
//! real time, which crowding stretches, so few workers are at work at once, whatever they are asked.

/// How many workers may be at work for each core, on average.
const WORKERS_PER_CORE: f64 = 1.5;
/// How much work may be done beyond the share, after a quiet time.
const BURST_MS: f64 = 250.0;
/// The most that one stretch of work counts as. In a longer one, a worker was mostly held up.
const MAX_CHARGE_MS: f64 = 50.0;
/// The load is an average over about this long.
const MEMORY_MS: f64 = 2_000.0;
/// The longest that one step may take, in a fleet large enough to crowd the page out.
const MAX_STEP_MS: f64 = 250.0;

/// One worker's account of its work. Times are by its own clock.
#[derive(Debug)]
pub struct Throttle {
    /// How many workers may be at work at once.
    places: f64,
    /// The part of those that is this worker's.
    portion: f64,
    /// The work that it might do at `settled_ms` without resting. Negative if it owes a rest.
    credit_ms: f64,
    settled_ms: f64,
    load: f64,
}

impl Throttle {
    /// For a worker on a machine with this many cores.
    pub fn new(cores: u32) -> Self {
        let places = WORKERS_PER_CORE * f64::from(cores.max(1));
        Self { places, portion: 1.0, credit_ms: BURST_MS, settled_ms: 0.0, load: 0.0 }
    }

    /// Takes its [`Order::portion`](crate::Order::portion).
    pub fn set_portion(&mut self, portion: f64) {
        self.portion = portion;
    }

    /// Takes a stretch of work that has just ended.
    pub fn note_work(&mut self, start_ms: f64, end_ms: f64) {
        let work_ms = (end_ms - start_ms).min(MAX_CHARGE_MS);
        self.credit_ms = self.credit_at(start_ms) - work_ms * (1.0 - self.share());
        let memory_ms = MEMORY_MS + end_ms - self.settled_ms;
        self.load = (self.load * MEMORY_MS + work_ms) / memory_ms;
        self.settled_ms = end_ms;
    }

    /// How much longer it must rest.
    pub fn rest_ms(&self, now_ms: f64) -> f64 {
        (-self.credit_at(now_ms) / self.share()).max(0.0)
    }

    /// The share of recent time that it was at work.
    pub fn load(&self) -> f64 {
        self.load
    }

    /// How long a step that cannot be paused may take, in a fleet of this size.
    pub fn step_limit_ms(&self, agents: usize) -> f64 {
        if agents as f64 > 2.0 * self.places { MAX_STEP_MS } else { f64::INFINITY }
    }

    fn share(&self) -> f64 {
        (self.places * self.portion).min(1.0)
    }

    fn credit_at(&self, now_ms: f64) -> f64 {
        (self.credit_ms + self.share() * (now_ms - self.settled_ms)).min(BURST_MS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of a minute that a worker works, if it wants `wanted_ms` of each 25.
    fn share_worked(portion: f64, wanted_ms: f64) -> f64 {
        let mut throttle = Throttle::new(2);
        throttle.set_portion(portion);
        let mut now_ms = 0.0;
        let mut worked_ms = 0.0;
        while now_ms < 60_000.0 {
            throttle.note_work(now_ms, now_ms + wanted_ms);
            worked_ms += wanted_ms;
            now_ms += wanted_ms;
            now_ms += throttle.rest_ms(now_ms).max(25.0 - wanted_ms);
        }
        assert!((0.5..2.0).contains(&(throttle.load() * now_ms / worked_ms)));
        worked_ms / now_ms
    }

    #[test]
    fn busy_workers_together_take_a_little_more_than_the_cores() {
        for agents in [8.0, 24.0, 100.0] {
            let at_work = agents * share_worked(1.0 / agents, 25.0);
            assert!((2.9..3.6).contains(&at_work), "{at_work} of {agents}");
        }
    }

    #[test]
    fn a_worker_within_its_share_never_rests() {
        assert_eq!(share_worked(1.0 / 3.0, 25.0), 1.0);
        assert_eq!(share_worked(1.0 / 220.0, 0.25), 0.01);
    }

    #[test]
    fn a_worker_that_was_held_up_rests_only_if_that_goes_on_and_less_once_it_is_given_more() {
        let mut throttle = Throttle::new(2);
        throttle.set_portion(1.0 / 220.0);
        let rests = [0.0, 1e3, 2e3, 3e3, 4e3, 5e3].map(|start_ms| {
            throttle.note_work(start_ms, start_ms + 1e3);
            throttle.rest_ms(start_ms + 1e3) > 1e3
        });
        assert_eq!(rests, [false, false, false, false, false, true]);
        throttle.set_portion(0.5);
        assert!(throttle.rest_ms(6e3) < 100.0);
    }
}
