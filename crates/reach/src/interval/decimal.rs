//! Decimal literals, most of which no double equals.

use super::Interval;

/// No double has more significant decimal digits than this.
const MOST_DIGITS: usize = 767;

impl Interval {
    /// Holds the value of an unsigned literal such as `0.1` or `25e-2`; a point if that is exact.
    pub(crate) fn from_decimal(literal: &str) -> Option<Self> {
        let nearest: f64 = literal.parse().ok()?;
        // Two numbers this close that have the same digits are equal.
        let in_full = format!("{nearest:.MOST_DIGITS$e}");
        Some(if significant_digits(literal) == significant_digits(&in_full) {
            Self::point(nearest)
        } else {
            Self::new(nearest.next_down(), nearest.next_up()).max(Self::ZERO)
        })
    }
}

fn significant_digits(number: &str) -> String {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace('.', "").trim_matches('0').to_owned()
}
