//! Limits on how long [`reach`](crate::reach) may refine.

use crate::Shortfall;

/// Units of work in a nominal millisecond: about what WebAssembly does on one desktop core.
const WORK_PER_MS: u32 = 150_000;
/// Some 20 µs: well under a browser clock's tick, and well over the cost of reading it.
const WORK_PER_LOOK: u32 = WORK_PER_MS / 50;

/// Says when to stop. One interval multiplication counts as two units of work.
pub trait Budget {
    /// Asks to do `work` more. After a `false`, the computation returns what it has.
    fn spend(&mut self, work: u32) -> bool;
}

/// A budget that counts work, so that a result is the same on every run and every machine.
#[derive(Clone, Debug)]
pub struct WorkBudget {
    left: u64,
}

impl WorkBudget {
    /// Allows 150,000 units for each of `ms` nominal milliseconds; none if that is negative or NaN.
    pub fn from_ms(ms: f64) -> Self {
        let left = (ms * f64::from(WORK_PER_MS)) as u64;
        Self { left }
    }
}

impl Budget for WorkBudget {
    fn spend(&mut self, work: u32) -> bool {
        let left = self.left.checked_sub(work.into());
        self.left = left.unwrap_or(0);
        left.is_some()
    }
}

/// A budget of real time. It reads its clock about every 20 µs of work.
#[derive(Clone, Debug)]
pub struct TimeBudget<Clock> {
    now_ms: Clock,
    deadline_ms: f64,
    work_until_look: u32,
    expired: bool,
}

impl<Clock: FnMut() -> f64> TimeBudget<Clock> {
    /// Allows `ms` milliseconds from now, by the steady clock `now_ms`.
    pub fn new(ms: f64, mut now_ms: Clock) -> Self {
        Self {
            deadline_ms: now_ms() + ms,
            now_ms,
            work_until_look: WORK_PER_LOOK,
            expired: ms <= 0.0 || ms.is_nan(),
        }
    }
}

impl<Clock: FnMut() -> f64> Budget for TimeBudget<Clock> {
    fn spend(&mut self, work: u32) -> bool {
        self.work_until_look = self.work_until_look.saturating_sub(work);
        if self.work_until_look == 0 && !self.expired {
            self.work_until_look = WORK_PER_LOOK;
            let in_time = (self.now_ms)() < self.deadline_ms;
            self.expired = !in_time;
        }
        !self.expired
    }
}

/// Spends from a budget, and keeps the total.
pub(crate) struct Meter<'a> {
    budget: &'a mut dyn Budget,
    spent: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(budget: &'a mut dyn Budget) -> Self {
        Self { budget, spent: 0 }
    }

    pub(crate) fn spend(&mut self, work: u32) -> Result<(), Shortfall> {
        if !self.budget.spend(work) {
            return Err(Shortfall::BudgetSpent);
        }
        self.spent += u64::from(work);
        Ok(())
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }
}
