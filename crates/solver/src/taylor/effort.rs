//! How hard a pass tries. It affects how tight a tube is, but never its soundness.

use super::series::ORDERS;

const MAX_GENERATORS: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Effort {
    /// The degree of the polynomials in the initial ranges.
    pub(crate) degree: usize,
    /// Each level halves the steps where inputs matter, and doubles the sets made of a long window.
    pub(crate) level: u32,
    /// A step's own error, as a share of how far a state has ranged.
    pub(crate) tolerance: f64,
}

impl Effort {
    /// Two to the power of the level.
    pub(crate) fn fineness(self) -> f64 {
        f64::from(1 << self.level)
    }

    /// The highest power of time that is worth its work.
    pub(super) fn order(self) -> usize {
        ((2.0 - 0.8 * libm::log10(self.tolerance)) as usize).clamp(6, ORDERS - 1)
    }

    /// How many generators are worth keeping. Those of inputs are many and large.
    pub(crate) fn generators(self, axes: usize, has_inputs: bool) -> usize {
        let per_axis = if has_inputs { 40 << self.level } else { 12 + 6 * self.level as usize };
        (per_axis * axes).min(MAX_GENERATORS)
    }
}
