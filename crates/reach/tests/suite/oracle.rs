//! Elementary functions to 160 bits, by code that shares nothing with libm.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;

pub(crate) type Precise = FBig<HalfEven>;

const BITS: usize = 160;
/// Enough to tell how near the largest double is to a multiple of π/2.
const BITS_OF_PI: usize = 1280;

pub(crate) fn precise(x: f64) -> Precise {
    Precise::try_from(x).unwrap().with_precision(BITS).value()
}

pub(crate) fn nearest(x: &Precise) -> f64 {
    x.to_f64().value()
}

/// Stops far outside the range of doubles, where no comparison with one can tell.
pub(crate) fn exp(x: &Precise) -> Precise {
    x.clone().clamp(precise(-2000.0), precise(2000.0)).exp()
}

/// The base is not zero. If it is negative, the exponent is whole.
pub(crate) fn pow(base: f64, exponent: f64) -> Precise {
    let size = exp(&(precise(base.abs()).ln() * precise(exponent)));
    if base < 0.0 && exponent % 2.0 != 0.0 { -size } else { size }
}

/// The double nearest to `count` times π/2.
pub(crate) fn quarter_turns(count: u64) -> f64 {
    nearest(&(Precise::pi(BITS) * count / 2))
}

/// A double `m` × 2^`power`, with a whole `m`, that is as near as any such to a multiple of π/2.
///
/// The best `m` is the last denominator below 2⁵³ in the continued fraction of 2^`power` / (π/2).
pub(crate) fn hardest_angle(power: i32) -> f64 {
    let unit = libm::scalbn(1.0, power);
    let mut rest = (precise(2.0 * unit) / Precise::pi(BITS_OF_PI)).fract();
    let mut previous = 0.0;
    let mut denominator = 1.0;
    loop {
        let inverse = Precise::ONE / rest;
        let next = nearest(&inverse.trunc()) * denominator + previous;
        if next >= (1_u64 << 53) as f64 {
            return denominator * unit;
        }
        previous = denominator;
        denominator = next;
        rest = inverse.fract();
    }
}

/// A hyperbolic function, which stops as [`exp`] does.
pub(crate) fn hyperbolic(function: fn(&Precise) -> Precise, x: f64) -> Precise {
    function(&precise(x.clamp(-2000.0, 2000.0)))
}

/// The angle of a point other than the origin. On the negative x axis it is π, for either zero.
pub(crate) fn atan2(y: f64, x: f64) -> Precise {
    let half_turn = Precise::pi(BITS);
    let size = match x == 0.0 {
        true => half_turn.clone() / 2,
        false => (precise(y.abs()) / precise(x.abs())).atan(),
    };
    let size = if x < 0.0 { half_turn - size } else { size };
    if y < 0.0 { -size } else { size }
}

pub(crate) fn hypot(x: f64, y: f64) -> Precise {
    (precise(x).sqr() + precise(y).sqr()).sqrt()
}
