//! Decimal literals, most of which no double equals.

use super::Interval;

/// No double is a multiple of a greater power of ten than this: 5²³ has more than 53 bits.
const MOST_ZEROS: i64 = 22;

impl Interval {
    /// Holds the value of an unsigned literal such as `0.1` or `25e-2`; a point if that is exact.
    pub(crate) fn from_decimal(literal: &str) -> Self {
        let Ok(nearest) = literal.parse::<f64>() else { return Self::ENTIRE };
        if is_exactly(literal, nearest) {
            Self::point(nearest)
        } else {
            Self::new(nearest.next_down(), nearest.next_up()).max(Self::ZERO)
        }
    }
}

/// The standard parser does not say whether it rounded.
fn is_exactly(literal: &str, nearest: f64) -> bool {
    let written = Decimal::read(literal);
    if nearest == 0.0 || !nearest.is_finite() {
        return written.digits.is_empty();
    }
    // A double has as many decimal places as binary ones. Counting them spares most of the printing.
    let places = binary_places(nearest);
    written.exponent.min(0) == -i64::from(places)
        && written.exponent <= MOST_ZEROS
        && written == Decimal::read(&format!("{nearest:.*}", places as usize))
}

/// How many bits a positive double has after its point.
fn binary_places(x: f64) -> u32 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    /// The places of the least double.
    const MOST_PLACES: u32 = 1074;
    let power = (x.to_bits() >> FRACTION_BITS) as u32;
    let unused = x.to_bits().trailing_zeros().min(FRACTION_BITS);
    MOST_PLACES.saturating_sub(power.saturating_sub(1) + unused)
}

/// A number in a form that no other spelling of it differs from.
#[derive(PartialEq)]
struct Decimal {
    /// With no zero at either end.
    digits: String,
    /// The power of ten that the last of them stands for.
    exponent: i64,
}

impl Decimal {
    fn read(literal: &str) -> Self {
        let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let zeros = digits.len() - digits.trim_end_matches('0').len();
        // An exponent that does not fit makes the number zero or infinite, whatever stands here.
        let exponent = i64::from(exponent.parse().unwrap_or(i32::MAX));
        Self {
            digits: digits.trim_matches('0').to_owned(),
            exponent: exponent + zeros as i64 - fraction.len() as i64,
        }
    }
}
