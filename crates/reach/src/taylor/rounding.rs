//! Upper bounds in plain doubles, for the matrix work that intervals would make slow.

/// An upper bound on the exact value of `sum`, which was computed from non-negative numbers by
/// sums and products, with at most 4,000 roundings on the way from any one of them.
///
/// Each rounding errs by at most 2⁻⁵³ of its result, and each underflow by far less than 10⁻¹⁰⁰.
pub(super) fn padded(sum: f64) -> f64 {
    sum * (1.0 + 1e-12) + 1e-100
}

/// A rounded sum of up to 80 products errs by less than this share of the sum of their sizes.
pub(super) const DOT_PRODUCT_ERROR: f64 = 1e-14;
