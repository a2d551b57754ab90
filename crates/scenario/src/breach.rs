//! Whether an answer to a challenge has changed only what it may.
//!
//! The two scenarios are compared as tables, so any key that the format gains is locked.

use toml::{Table, Value};

use crate::print::inline;
use crate::{AgentSpec, Challenge, Scenario};

impl Scenario {
    /// The first way in which this differs from `original` that the challenge of `original` does
    /// not allow, in a sentence. Anything is allowed if that has no challenge.
    ///
    /// A chain of allowed edits is allowed as a whole. A value that is left alone may lie outside
    /// its range.
    pub fn breach_of(&self, original: &Self) -> Option<String> {
        let challenge = original.challenge.as_ref()?;
        let deed = forbidden_deed(challenge, original, self)?;
        Some(format!("The challenge does not allow {deed}."))
    }
}

/// Such as `deleting the rule "tower"`.
fn forbidden_deed(challenge: &Challenge, old: &Scenario, new: &Scenario) -> Option<String> {
    let (Some(before), Some(after)) = (essence(old, challenge), essence(new, challenge)) else {
        return Some("a number that large".to_owned());
    };
    let fleet_before = items(before.get("agents"));
    let fleet_after = items(after.get("agents"));
    if let Some(deed) = change_of_names("drone", fleet_before, fleet_after) {
        return Some(deed);
    }
    if let Some(deed) = (Comparison { challenge, agent: None }).of_tables("", &before, &after) {
        return Some(deed);
    }
    for (index, (old, new)) in old.agents.iter().zip(&new.agents).enumerate() {
        let comparison = Comparison { challenge, agent: Some(&old.name) };
        let deed = comparison.of_values("", fleet_before.get(index), fleet_after.get(index));
        if let Some(deed) = deed.or_else(|| change_of_errand(challenge, old, new)) {
            return Some(deed);
        }
    }
    None
}

/// A scenario's table, without what is only read, and with defaults spelt out.
///
/// A default that follows a key which may change is left as it is. To spell that out is to pin it.
fn essence(scenario: &Scenario, challenge: &Challenge) -> Option<Table> {
    let mut scenario = scenario.clone();
    scenario.name.clear();
    scenario.description.clear();
    scenario.lesson.clear();
    scenario.sliders.clear();

    let if_locked = |key, default: f64| (!challenge.allows(None, key)).then_some(default);
    if let Some(goals) = &mut scenario.challenge {
        goals.hint.clear();
        goals.arrive_by_s = goals.arrive_by_s.or(if_locked("duration_s", scenario.duration_s));
        if goals.seeds.is_empty() && !challenge.allows(None, "seed") {
            goals.seeds.push(scenario.seed);
        }
    }
    for fault in &mut scenario.faults {
        fault.amount = fault.amount.or(fault.kind.amount().map(|amount| amount.default));
    }
    let horizon_s = if_locked("verifier.horizon_s", scenario.verifier.horizon_s);
    let budget_ms = if_locked("verifier.budget_ms", scenario.verifier.budget_ms);
    for agent in &mut scenario.agents {
        agent.horizon_s = agent.horizon_s.or(horizon_s);
        agent.budget_ms = agent.budget_ms.or(budget_ms);
        let mut height =
            agent.start.height.filter(|_| !challenge.allows(Some(&agent.name), "start"));
        for waypoint in &mut agent.waypoints {
            height = waypoint.at.height.or(height);
            waypoint.at.height = height;
            waypoint.hold_s = waypoint.hold_s.filter(|&hold_s| hold_s != 0.0);
        }
    }
    Table::try_from(&scenario).ok()
}

/// Compares the keys of one agent, or else of the scenario.
#[derive(Clone, Copy)]
struct Comparison<'a> {
    challenge: &'a Challenge,
    agent: Option<&'a str>,
}

impl Comparison<'_> {
    fn of_tables(self, path: &str, old: &Table, new: &Table) -> Option<String> {
        for key in old.keys().chain(new.keys()) {
            let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
            // Each agent has a comparison of its own.
            if path != "agents"
                && let Some(deed) = self.of_values(&path, old.get(key), new.get(key))
            {
                return Some(deed);
            }
        }
        None
    }

    fn of_values(self, key: &str, old: Option<&Value>, new: Option<&Value>) -> Option<String> {
        if old == new {
            return None;
        }
        if key == "challenge" {
            return Some("editing its goals, or what may change".to_owned());
        }
        if let (Some(Value::Table(old)), Some(Value::Table(new))) = (old, new) {
            return self.of_tables(key, old, new);
        }
        let owner = self.agent.map_or_else(String::new, |name| format!(" of {name}"));
        let setting = format!("`{key}`{owner}");
        if self.challenge.allows(self.agent, key) {
            let [least, most] = self.range_left(key, old, new)?;
            let value = new.map_or_else(|| "its default".to_owned(), inline);
            return Some(format!(
                "setting {setting} to {value}: it must be from {least} to {most}"
            ));
        }
        let noun = match key {
            "unsafe" | "keep_in" => "rule",
            "models" => "model",
            _ => return Some(format!("changing {setting}")),
        };
        change_of_names(noun, items(old), items(new)).or_else(|| {
            let (edited, _) = items(old).iter().zip(items(new)).find(|(old, new)| old != new)?;
            Some(format!("changing the {noun} {}", name_of(edited)))
        })
    }

    /// One of a key's ranges, if it has any and its new value is in none.
    fn range_left(self, key: &str, old: Option<&Value>, new: Option<&Value>) -> Option<[f64; 2]> {
        let mut left = None;
        for allowance in &self.challenge.may_change {
            if let Some(range) = allowance.range.filter(|_| allowance.covers(self.agent, key)) {
                if stays_within(range, old, new) {
                    return None;
                }
                left = Some(range);
            }
        }
        left
    }
}

/// Whether each number that has changed is in a range.
fn stays_within(range: [f64; 2], old: Option<&Value>, new: Option<&Value>) -> bool {
    let [least, most] = range;
    match new {
        _ if old == new => true,
        Some(Value::Float(number)) => (least..=most).contains(number),
        Some(Value::Integer(number)) => (least..=most).contains(&(*number as f64)),
        Some(Value::Array(numbers)) => (0..numbers.len().max(items(old).len()))
            .all(|index| stays_within(range, items(old).get(index), numbers.get(index))),
        _ => false,
    }
}

/// How a list of named things has lost one, gained one or changed its order.
fn change_of_names(noun: &str, old: &[Value], new: &[Value]) -> Option<String> {
    let old = Vec::from_iter(old.iter().map(name_of));
    let new = Vec::from_iter(new.iter().map(name_of));
    if old == new {
        return None;
    }
    for (verb, list, other) in [("deleting", &old, &new), ("adding", &new, &old)] {
        if let Some(name) = list.iter().find(|name| !other.contains(name)) {
            return Some(format!("{verb} the {noun} {name}"));
        }
    }
    Some(format!("repeating or reordering the {noun}s"))
}

/// How a route that may change has lost a place that it must keep.
fn change_of_errand(challenge: &Challenge, old: &AgentSpec, new: &AgentSpec) -> Option<String> {
    let name = &old.name;
    let destination = old.destination();
    if challenge.allows(Some(name), "waypoints") && !new.destination().is_same_place(destination) {
        return Some(format!(
            "moving the destination of {name}: its route must end at {destination}"
        ));
    }
    if let Some(far) = challenge.turning_point_of(old)
        && challenge.allows(Some(name), "waypoints")
        && !new.places().any(|place| place.is_same_place(far))
    {
        return Some(format!(
            "moving or skipping the far point of the round trip of {name}, at {far}"
        ));
    }
    let via = challenge.via_missing_from(new)?;
    Some(format!("moving or skipping the stop of {name} at {via}"))
}

fn items(list: Option<&Value>) -> &[Value] {
    list.and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// In quotes.
fn name_of(item: &Value) -> String {
    format!("“{}”", item.get("name").and_then(Value::as_str).unwrap_or_default())
}
