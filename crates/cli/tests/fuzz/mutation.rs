//! Damages samples at random, the same way in every run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

/// What tends to upset a parser, with `|` between.
const PIECES: &str =
    "\"|'|\\|\n|\r|\t| |,|;|.|-|#|=|<|>|(|)|[|]|{|}|&|/|*|^|\0|é|\u{feff}|\u{a0}|💥|<=|null|x";
/// What tends to upset arithmetic, likewise.
const NUMBERS: &str =
    "0|-0|-1|0.5|3|90|180|5001|5002|5003|1e6|1e-320|1e308|1e999|nan|inf|18446744073709551616";

/// Hands `accepts` damaged samples. It must not panic, and must both accept and refuse some.
pub(crate) fn fuzz(rounds: usize, samples: &[impl AsRef<[u8]>], accepts: impl Fn(&[u8]) -> bool) {
    assert!(samples.iter().all(|sample| accepts(sample.as_ref())), "a sample is refused");
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for round in 0..rounds {
        let mut bytes = samples[round % samples.len()].as_ref().to_vec();
        for _ in 0..=rng.u8(..3) {
            let donor = samples[rng.usize(..samples.len())].as_ref();
            mutate(&mut bytes, donor, &mut rng);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| accepts(&bytes)));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("on: {}", bytes.escape_ascii())));
    }
    assert!((1..rounds).contains(&accepted), "{accepted} of {rounds} were accepted");
}

fn mutate(bytes: &mut Vec<u8>, donor: &[u8], rng: &mut Rng) {
    let pick = |list: &'static str, rng: &mut Rng| {
        rng.choice(Vec::from_iter(list.split('|'))).unwrap().as_bytes()
    };
    let at = rng.usize(..=bytes.len());
    let (range, new) = match rng.u8(..8) {
        0 => (at..at + 1, vec![rng.u8(..)]),
        1 => (at..at + rng.usize(1..20), Vec::new()),
        2 => (at..at, pick(PIECES, rng).to_vec()),
        3 => (at..at, pick(PIECES, rng).repeat(rng.usize(2..300))),
        4 => (
            at..at,
            donor.iter().copied().skip(rng.usize(..donor.len())).take(rng.usize(1..40)).collect(),
        ),
        5 => {
            let lines = Vec::from_iter(donor.split_inclusive(|&byte| byte == b'\n'));
            let start = next(bytes, at, |byte| byte == b'\n') + 1;
            (start..start, rng.choice(lines).unwrap().to_vec())
        }
        _ => {
            let start = next(bytes, at, |byte| byte.is_ascii_digit());
            let end = next(bytes, start, |byte| !byte.is_ascii_digit() && byte != b'.');
            (start..end, pick(NUMBERS, rng).to_vec())
        }
    };
    bytes.splice(range.start.min(bytes.len())..range.end.min(bytes.len()), new);
}

/// The index of the first such byte from `start` on, or the length.
fn next(bytes: &[u8], start: usize, is_such: impl Fn(u8) -> bool) -> usize {
    (start..bytes.len()).find(|&index| is_such(bytes[index])).unwrap_or(bytes.len())
}
