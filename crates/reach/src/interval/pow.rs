//! The power of two doubles, in plain numbers: libm's, except where that is hundreds of ulp off.

/// Above this, libm takes a short cut to the logarithm of the base, and the exponent magnifies a
/// rounding error in it.
const HUGE_EXPONENT: f64 = (1_u64 << 31) as f64;
/// A number whose logarithm is about this large, or larger, overflows or underflows by far.
const HUGE_LOGARITHM: f64 = 1024.0;

/// As [`libm::pow`], but within 1.5 ulp for every exponent.
pub(crate) fn pow(base: f64, exponent: f64) -> f64 {
    let offset = base.abs() - 1.0;
    if exponent.abs() > HUGE_EXPONENT && (exponent * offset).abs() < HUGE_LOGARITHM {
        let sign = libm::pow(base.signum(), exponent);
        sign * pow_near_one(offset, exponent)
    } else {
        libm::pow(base, exponent)
    }
}

/// (1 + `offset`)^`exponent`, where `offset` is a multiple of 2⁻⁵³ and below 2⁻²¹ in size.
///
/// The result's logarithm is found to within 2⁻⁶⁰, so the errors that count are the 1 ulp of `exp`
/// and the half of the last sum.
fn pow_near_one(offset: f64, exponent: f64) -> f64 {
    // The offset has at most 32 bits, so its product with the exponent's leading 21 is exact.
    let leading = f64::from_bits(exponent.to_bits() >> 32 << 32);
    let head = leading * offset;
    // This is offset − log(1 + offset), to within offset⁵.
    let bend = offset * offset * (1.0 / 2.0 - offset * (1.0 / 3.0 - offset / 4.0));
    // The tail is below 2⁻⁹, so its rounding errors are small beside an ulp of 1.
    let tail = (exponent - leading) * offset - exponent * bend;
    let logarithm = head + tail;
    // Taking the larger term back off is exact, so this is just what the sum lost.
    let lost = tail - (logarithm - head);
    let power = libm::exp(logarithm);
    // At most 2⁻⁴⁴ is lost, so exp(lost) is 1 + lost. Nor can it undo an overflow: the least
    // double whose exponential overflows is further than that above the largest double's logarithm.
    if power.is_finite() { power + power * lost } else { power }
}
