//! What the first release stored. Never change the fixtures: every later release must open them whole.

use reachbox_scenario::{Scenario, link};
use toml::{Table, Value};

const SCENARIO: &str = include_str!("../../../../tests/fixtures/v1-scenario.toml");

/// Whether `read` has all that was `stored`, whatever it adds.
fn holds(read: &Value, stored: &Value) -> bool {
    match (read, stored) {
        (Value::Table(read), Value::Table(stored)) => {
            stored.iter().all(|(key, stored)| read.get(key).is_some_and(|read| holds(read, stored)))
        }
        (Value::Array(read), Value::Array(stored)) => {
            read.len() == stored.len()
                && read.iter().zip(stored).all(|(read, stored)| holds(read, stored))
        }
        (Value::Float(read), Value::Integer(stored)) => *read == *stored as f64,
        _ => read == stored,
    }
}

#[test]
fn a_scenario_file_keeps_every_value() {
    let read = Table::try_from(Scenario::parse(SCENARIO).unwrap()).unwrap();
    for (key, stored) in SCENARIO.parse::<Table>().unwrap() {
        assert!(holds(&read[&key], &stored), "{key}: {:?}", read[&key]);
    }
}

#[test]
fn a_link_gives_its_file() {
    let fragment = include_str!("../../../../tests/fixtures/v1-link.txt");
    assert_eq!(link::unpack(fragment.trim()).unwrap(), SCENARIO);
}
