//! Numbers in few digits, for people to read.

use reachbox_reach::Interval;

/// How many significant digits are shown.
const DIGITS: usize = 6;

/// A range in few digits that still holds all of it.
pub fn outward(range: Interval) -> String {
    format!("[{}, {}]", plain(-rounded_up(-range.lo())), plain(rounded_up(range.hi())))
}

/// The nearest number of six digits.
pub fn rounded(x: f64) -> String {
    rounded_to(x, DIGITS)
}

/// The nearest number with so many significant digits, which is at least one.
pub fn rounded_to(x: f64, digits: usize) -> String {
    plain(nearest(x, digits))
}

fn rounded_up(x: f64) -> f64 {
    let near = nearest(x, DIGITS);
    let last_digit = 10_f64.powf(x.abs().log10().floor() + 1.0 - DIGITS as f64);
    // Among subnormal numbers the last digit can vanish, and then `x` is shown in full.
    if near >= x { near } else { nearest(near + last_digit, DIGITS).max(x) }
}

fn nearest(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// The shortest digits, with an exponent only where they would be hard to count.
fn plain(x: f64) -> String {
    match x.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e9 => x.to_string(),
        _ => format!("{x:e}"),
    }
}
