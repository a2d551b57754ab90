//! Counts work against a budget, and says why a computation stopped.

use reachbox_reach::Budget;

/// A budget's unit of work is about this many multiplications in a tight loop.
const PRODUCTS_PER_UNIT: u64 = 8;

/// Why a set was not carried to the horizon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    BudgetSpent,
    /// The bounds overflow, or grow faster than steps can follow.
    Unbounded,
    /// The bounds reach where a formula has no value or no slope.
    Undefined,
    /// Jumps follow each other while time stands still.
    EndlessJumps,
    /// Jumps lead to more sets than are worth following.
    TooManyBranches,
    /// No trajectory is left within an invariant.
    Vanished,
}

pub(crate) struct Meter<'a> {
    budget: &'a mut dyn Budget,
    /// In the budget's units.
    pub(crate) spent: u64,
    pub(crate) is_empty: bool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(budget: &'a mut dyn Budget) -> Self {
        Self { budget, spent: 0, is_empty: false }
    }

    /// Pays for about so many `products`. They are counted in 64 bits on every target.
    pub(crate) fn pay(&mut self, products: u64) -> Result<(), Stop> {
        let units = u32::try_from(products / PRODUCTS_PER_UNIT + 1).unwrap_or(u32::MAX);
        if self.spend(units) { Ok(()) } else { Err(Stop::BudgetSpent) }
    }
}

impl Budget for Meter<'_> {
    fn spend(&mut self, work: u32) -> bool {
        self.is_empty = self.is_empty || !self.budget.spend(work);
        self.spent += u64::from(work);
        !self.is_empty
    }
}

/// The product of some counts, which cannot overflow where `usize` has 32 bits.
pub(crate) fn product<const N: usize>(counts: [usize; N]) -> u64 {
    counts.iter().map(|&count| count as u64).product()
}
