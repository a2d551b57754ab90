//! Checks interval arithmetic against an ITF1788 test file, whose results are the tightest ones.
//!
//! ```text
//! cargo run -p reachbox-reach --example ieee1788 -- libieeep1788_elem.itl
//! ```
//!
//! A case applies if this crate has its operation, and it has no empty or decorated interval.
//! The result must hold the file's. It must also be close to it, unless an operand leaves the
//! operation's domain: there the standard clips the operand, while this crate must give the
//! entire line.

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::{env, fs};

use reachbox_reach::Interval;

/// How far an end may lie outside the tightest one, relatively and absolutely.
const RELATIVE_SLACK: f64 = 4.0 * f64::EPSILON;
const ABSOLUTE_SLACK: f64 = 4.0 * f64::MIN_POSITIVE;

#[derive(Clone, Copy)]
enum Outcome {
    Close,
    OutsideDomain,
    Failed,
}

fn main() -> ExitCode {
    let path = env::args().nth(1).ok_or("usage: ieee1788 FILE.itl".to_owned());
    match path.and_then(|path| fs::read_to_string(&path).map_err(|why| format!("{path}: {why}"))) {
        Ok(text) if passes(&text) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(why) => {
            eprintln!("{why}");
            ExitCode::from(2)
        }
    }
}

fn passes(text: &str) -> bool {
    let mut counts = BTreeMap::<&str, [usize; 3]>::new();
    let mut skipped = 0;
    for line in text.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        let Some((statement, _comment)) = line.split_once(';') else { continue };
        let Some((name, case)) = statement.split_once(' ').filter(|_| line.contains('=')) else {
            continue;
        };
        match check(name, case) {
            Some(outcome) => counts.entry(name).or_default()[outcome as usize] += 1,
            None => skipped += 1,
        }
    }
    let totals = [0, 1, 2].map(|outcome| counts.values().map(|row| row[outcome]).sum::<usize>());
    for (name, [close, outside, failed]) in counts.iter().chain([(&"total", &totals)]) {
        println!("{name:6} {close:5} close {outside:5} outside the domain {failed:5} failed");
    }
    println!("{skipped} cases do not apply");
    !counts.is_empty() && totals[Outcome::Failed as usize] == 0
}

/// Judges `OPERANDS = RESULT`, if it applies.
fn check(name: &str, case: &str) -> Option<Outcome> {
    if ["empty", "nai", "]_"].iter().any(|word| case.contains(word)) {
        return None;
    }
    // An operation of ours on text that cannot be read must fail, not be skipped.
    let values = intervals(case).unwrap_or_default();
    let operand = |index: usize| values.get(index).copied().unwrap_or(Interval::ENTIRE);
    let (got, is_defined) = evaluate(name, operand(0), operand(1))?;
    Some(match values.last() {
        Some(&tightest) if is_defined && is_close_around(got, tightest) => Outcome::Close,
        Some(_) if !is_defined && got == Interval::ENTIRE => Outcome::OutsideDomain,
        _ => {
            println!("FAILED {name} {case}: got {got:?}");
            Outcome::Failed
        }
    })
}

/// The result, and whether the operation is defined for all members of its operands.
fn evaluate(name: &str, a: Interval, b: Interval) -> Option<(Interval, bool)> {
    let is_whole = b.width() == 0.0 && b.lo().fract() == 0.0;
    Some(match name {
        "pos" => (a, true),
        "neg" => (-a, true),
        "add" => (a + b, true),
        "sub" => (a - b, true),
        "mul" => (a * b, true),
        "div" => (a / b, !b.contains(0.0)),
        "recip" => (Interval::point(1.0) / a, !a.contains(0.0)),
        "sqr" => (a.sqr(), true),
        "sqrt" => (a.sqrt(), a.lo() >= 0.0),
        "pown" => (a.pow(b), b.lo() >= 0.0 || !a.contains(0.0)),
        // The standard's `pow` drops negative bases and 0⁰ even for a whole exponent. There our
        // power is its `pown`, which is another function.
        "pow" if is_whole && (a.lo() < 0.0 || (a.lo() == 0.0 && b.lo() == 0.0)) => return None,
        "pow" => (a.pow(b), a.lo() > 0.0 || (a.lo() == 0.0 && b.lo() > 0.0)),
        "exp" => (a.exp(), true),
        "log" => (a.log(), a.lo() > 0.0),
        "sin" => (a.sin(), true),
        "cos" => (a.cos(), true),
        "tan" => (a.tan(), true),
        "atan" => (a.atan(), true),
        "abs" => (a.abs(), true),
        "min" => (a.min(b), true),
        "max" => (a.max(b), true),
        _ => return None,
    })
}

fn is_close_around(got: Interval, tightest: Interval) -> bool {
    let is_just_above = |end: f64, tight: f64| {
        tight <= end && end <= tight + tight.abs() * RELATIVE_SLACK + ABSOLUTE_SLACK
    };
    is_just_above(got.hi(), tightest.hi()) && is_just_above(-got.lo(), -tightest.lo())
}

/// Every `[lo, hi]`, `[entire]` and bare number in a case.
fn intervals(case: &str) -> Option<Vec<Interval>> {
    let pieces = case.split(['[', ']', '=']).map(str::trim).filter(|piece| !piece.is_empty());
    pieces
        .map(|piece| match piece.split_once(',') {
            Some((lo, hi)) => Some(Interval::new(number(lo)?, number(hi)?)),
            None if piece == "entire" => Some(Interval::ENTIRE),
            None => number(piece).map(Interval::point),
        })
        .collect()
}

/// A decimal stands for its nearest double. A hexadecimal number such as `-0X1.8P+1` is exact.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let Some((sign, hexadecimal)) = text.split_once("0x") else { return text.parse().ok() };
    let (mantissa, exponent) = hexadecimal.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u64::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    let size =
        libm::scalbn(digits as f64, exponent.parse::<i32>().ok()? - 4 * fraction.len() as i32);
    Some(if sign == "-" { -size } else { size })
}
