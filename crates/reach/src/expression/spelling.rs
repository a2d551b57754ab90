//! What a name that is not known may have been meant for.
//!
//! A user tends to take a suggestion on trust, so none is better than one with another meaning.

use strsim::osa_distance;
use unicode_ident::is_xid_continue;

/// Words that mean something of their own, however like a known name they look.
const OTHER_WORDS: &str = "acos acosh acot asin asinh atanh cbrt ceil cosd cosec cosh cost cot coth \
    expit expm floor logit mode modes sech sign sinc sind sinh speed sqr step tand tanh";
/// What may be left off the end of a key.
const UNITS: [&str; 4] = ["s", "ms", "deg", "ppm"];
const AXES: [char; 3] = ['x', 'y', 'z'];

/// The one of the `known` names that `typed` is plausibly a slip for.
pub fn likely_meant<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = words(typed);
    let candidates: Vec<_> =
        known.into_iter().filter_map(|name| Some((slips(&typed, &words(name))?, name))).collect();
    let &(fewest, closest) = candidates.iter().min()?;
    let is_tied = candidates.iter().any(|&(slips, name)| slips == fewest && name != closest);
    (!is_tied).then_some(closest)
}

/// How many slips turn one name into the other, if that is all that lies between them.
fn slips(typed: &[String], known: &[String]) -> Option<usize> {
    if typed.concat() == known.concat() {
        return Some(0);
    }
    let known = match known.split_last() {
        Some((unit, rest)) if rest.len() == typed.len() && UNITS.contains(&unit.as_str()) => rest,
        _ => known,
    };
    if typed.len() != known.len() {
        return None;
    }
    let slips: Option<usize> = typed.iter().zip(known).map(|(a, b)| slips_in_word(a, b)).sum();
    slips.filter(|&slips| slips <= 2)
}

fn slips_in_word(typed: &str, known: &str) -> Option<usize> {
    if typed == known {
        return Some(0);
    }
    let letters = typed.chars().count().max(known.chars().count());
    let allowed = match letters {
        // Long names come with long lists, and are not worth the time.
        41.. => return None,
        8.. => 2,
        4.. => 1,
        // Short words that differ at all are other words, as `vx`, `vy` and `ax` are.
        _ => return is_stutter(typed, known).then_some(1),
    };
    let is_another_word = OTHER_WORDS.split(' ').any(|word| word == typed)
        || typed.starts_with(is_digit)
        // A prefix changes the sense, as in `unsafe` and `asin`.
        || (typed.chars().next() != known.chars().next() && !has_same_letters(typed, known))
        || typed.trim_end_matches(AXES) == known.trim_end_matches(AXES)
        || typed.contains("ddot") != known.contains("ddot");
    Some(osa_distance(typed, known)).filter(|&slips| slips <= allowed && !is_another_word)
}

/// Whether `typed` is a lone letter, struck twice.
fn is_stutter(typed: &str, known: &str) -> bool {
    known.chars().count() == 1 && !known.starts_with(is_digit) && typed == known.repeat(2)
}

fn has_same_letters(a: &str, b: &str) -> bool {
    let count = |word: &str, letter: char| word.chars().filter(|&other| other == letter).count();
    a.len() == b.len() && a.chars().all(|letter| count(a, letter) == count(b, letter))
}

/// A name's words and numbers, in lower case: `maxSpeed_2` is `max`, `speed` and `2`. Only ASCII
/// letters count as having a case, as `Δ` and `δ` are different symbols.
fn words(name: &str) -> Vec<String> {
    let is_in_word = |letter: char| letter != '_' && is_xid_continue(letter);
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for letter in name.chars() {
        let goes_on = is_in_word(last)
            && is_digit(last) == is_digit(letter)
            && !(last.is_ascii_lowercase() && letter.is_ascii_uppercase());
        last = letter;
        match words.last_mut() {
            _ if !is_in_word(letter) => {}
            Some(word) if goes_on => word.push(letter.to_ascii_lowercase()),
            _ => words.push(letter.to_ascii_lowercase().into()),
        }
    }
    words
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

/// Whether `function` is a well-known one that is not continuous.
pub(super) fn jumps(function: &str) -> bool {
    let known =
        ["sign", "sgn", "signum", "step", "heaviside", "floor", "ceil", "round", "mod", "if"];
    known.iter().any(|name| name.eq_ignore_ascii_case(function))
}

/// How to write a well-known function that has no name here, or has another.
pub(super) fn equivalent(function: &str) -> Option<&'static str> {
    Some(match function.to_ascii_lowercase().as_str() {
        "arctan" => "atan(x)",
        "arcsin" => "asin(x)",
        "arccos" => "acos(x)",
        "sec" => "1/cos(x)",
        "sat" => "clamp(x, -1, 1)",
        "cot" => "cos(x)/sin(x)",
        "fabs" => "abs(x)",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formulas;

    #[test]
    fn each_equivalent_has_its_functions_value() {
        let functions = [
            ("arctan", f64::atan as fn(f64) -> f64),
            ("arcsin", f64::asin),
            ("arccos", f64::acos),
            ("sec", |x| 1.0 / x.cos()),
            ("sat", |x| x.clamp(-1.0, 1.0)),
            ("cot", |x| 1.0 / x.tan()),
            ("fabs", f64::abs),
        ];
        for (name, function) in functions {
            let formula = Formulas::new(&["x"], &[equivalent(name).unwrap()]).unwrap();
            for x in [-1.0, -0.3, 0.6, 1.0].into_iter().filter(|&x| function(x).is_finite()) {
                let mut value = [0.0];
                formula.evaluate(&[x], &mut value);
                assert!((value[0] - function(x)).abs() < 1e-14, "{name}({x})");
            }
        }
    }
}
