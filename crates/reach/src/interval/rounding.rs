//! Directed rounding without rounding modes, which WebAssembly lacks.
//!
//! The hardware rounds to nearest, so it errs by at most half a unit in the last place (ulp).
//! Stepping a whole ulp away from its result therefore passes the exact one.

/// At least one ulp below a normal `x`, since |x|·ε ≥ ulp(x). Zero stays zero.
#[inline]
fn step_down(x: f64) -> f64 {
    // A result that overflowed to +∞ is known only to exceed the largest double.
    let x = lesser(x, f64::MAX);
    x - x.abs() * f64::EPSILON
}

/// At least one ulp below any `x`, even one that underflowed.
#[inline]
pub(super) fn down(x: f64) -> f64 {
    step_down(x) - f64::MIN_POSITIVE
}

/// At least one ulp above any `x`.
#[inline]
pub(super) fn up(x: f64) -> f64 {
    -down(-x)
}

/// A sum that is zero or subnormal is exact, so underflow needs no allowance.
#[inline]
pub(super) fn add_down(a: f64, b: f64) -> f64 {
    step_down(a + b)
}

#[inline]
pub(super) fn add_up(a: f64, b: f64) -> f64 {
    -step_down(-(a + b))
}

/// A zero factor gives an exact zero, even against an infinite end: the members are all finite.
#[inline]
pub(super) fn mul_down(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { down(a * b) }
}

#[inline]
pub(super) fn mul_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { up(a * b) }
}

/// `b` is not zero, and at most one of the two is infinite.
#[inline]
pub(super) fn div_down(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { down(a / b) }
}

#[inline]
pub(super) fn div_up(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { up(a / b) }
}

/// The least double that is not below `a + b`. Slower than [`add_up`].
pub(super) fn least_sum_above(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Taking the larger operand back off is exact, so it shows which way the sum was rounded.
    let rounded_down = sum - a < b || sum - b < a;
    if rounded_down { sum.next_up() } else { sum }
}

/// The minimum of two numbers that are not NaN. `f64::min` pays for NaN, and may give either
/// zero of ±0, so its bits could differ between targets.
#[inline]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The maximum, on the terms of [`lesser`].
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
