//! Decimal literals, most of which no double equals.
//!
//! The standard parser does not say whether it rounded, and its tables would add 15 kB to a worker.

use super::Interval;

/// A double is a whole number below 2⁵³, times a power of two no less than this.
const LEAST_POWER: i64 = -1074;
/// A number with more digits than this before its point, or zeros after it, is out of range.
const MOST_PLACES: i64 = 330;

impl Interval {
    /// Holds the value of an unsigned literal such as `0.1` or `25e-2`; a point if that is exact.
    /// The lexer has checked its form.
    pub(crate) fn from_decimal(literal: &str) -> Self {
        let (nearest, is_exact) = Decimal::read(literal).into_double();
        if is_exact {
            Self::point(nearest)
        } else {
            Self::new(nearest.next_down(), nearest.next_up()).max(Self::ZERO)
        }
    }
}

/// A number that is held exactly.
struct Decimal {
    /// The least significant first. The last is not zero.
    digits: Vec<u8>,
    /// The power of ten that the first digit stands for.
    exponent: i64,
}

impl Decimal {
    fn read(literal: &str) -> Self {
        let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, ""));
        let digits_of = |text: &str| {
            Vec::from_iter(text.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0'))
        };
        let append = |size: u32, &digit: &u8| size.saturating_mul(10).saturating_add(digit.into());
        let size = i64::from(digits_of(exponent).iter().fold(0, append));
        let places = mantissa.bytes().skip_while(|&byte| byte != b'.').skip(1).count() as i64;
        let digits = digits_of(mantissa).into_iter().skip_while(|&digit| digit == 0);
        let mut digits = Vec::from_iter(digits);
        digits.reverse();
        Self { digits, exponent: if exponent.starts_with('-') { -size } else { size } - places }
    }

    /// The nearest double, and whether it is equal.
    fn into_double(mut self) -> (f64, bool) {
        if self.digits.is_empty() || self.whole_places() < -MOST_PLACES {
            return (0.0, self.digits.is_empty());
        } else if self.whole_places() > MOST_PLACES {
            return (f64::INFINITY, false);
        }
        // Scale by twos until the whole part is the double's significand.
        let mut power = 0;
        while self.whole() >= 1 << 53 {
            self.multiply(5);
            self.exponent -= 1;
            power += 1;
        }
        while self.whole() < 1 << 52 && power > LEAST_POWER {
            self.multiply(2);
            power -= 1;
        }
        let (whole, tenths) = (self.whole(), self.digit(-1));
        let has_more = (self.exponent..-1).any(|place| self.digit(place) != 0);
        let rounds_up = tenths > 5 || tenths == 5 && (has_more || whole % 2 == 1);
        // The significand's leading bit, and any carry out of it, add to the field of the power.
        let bits = (((power - LEAST_POWER) as u64) << 52) + whole + u64::from(rounds_up);
        let is_finite = bits < f64::INFINITY.to_bits();
        if is_finite {
            (f64::from_bits(bits), tenths == 0 && !has_more)
        } else {
            (f64::INFINITY, false)
        }
    }

    fn multiply(&mut self, factor: u8) {
        let mut carry = 0;
        for digit in &mut self.digits {
            let product = *digit * factor + carry;
            (*digit, carry) = (product % 10, product / 10);
        }
        if carry > 0 {
            self.digits.push(carry);
        }
    }

    /// The part before the point, or the largest `u64` if it is more.
    fn whole(&self) -> u64 {
        let digits = (0..self.whole_places()).rev().map(|place| self.digit(place).into());
        digits.fold(0, |whole, digit| whole.saturating_mul(10).saturating_add(digit))
    }

    fn whole_places(&self) -> i64 {
        self.digits.len() as i64 + self.exponent
    }

    /// The digit that stands for ten to the power `place`.
    fn digit(&self, place: i64) -> u8 {
        let index = usize::try_from(place - self.exponent).ok();
        index.and_then(|index| self.digits.get(index)).copied().unwrap_or(0)
    }
}
