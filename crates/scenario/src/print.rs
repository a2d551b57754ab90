//! Writes a scenario as a person would: short lines, and no agent key that is at its default.

use std::fmt::{self, Display, Formatter};

use toml::{Table, Value};

use crate::{AgentSpec, Scenario};

/// Lists longer than this get a line for each item.
const LINE_CHARS: usize = 90;

impl Display for Scenario {
    /// The scenario file, which [`Scenario::parse`] reads back unchanged.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let document = Table::try_from(self).map_err(|_| fmt::Error)?;
        Document(&document, &agent_defaults()).fmt(f)
    }
}

/// The agent keys that may be left out, with their values then.
pub(crate) fn agent_defaults() -> Table {
    let mut defaults = Table::try_from(AgentSpec::new("", [0.0; 2])).unwrap_or_default();
    defaults.remove("start");
    defaults
}

/// A scenario's table, and the agent keys to leave out of it.
pub(crate) struct Document<'a>(pub(crate) &'a Table, pub(crate) &'a Table);

impl Display for Document<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_table(f, "", self.0, self.1)
    }
}

/// Writes plain keys, then tables, as TOML demands.
fn write_table(f: &mut Formatter<'_>, path: &str, table: &Table, skip: &Table) -> fmt::Result {
    let is_section = |value: &Value| match value {
        // An agent's own tables, and its waypoints, each fit on a line.
        Value::Array(items) => path != "agents" && items.iter().any(Value::is_table),
        Value::Table(table) => path.is_empty() || table.values().any(Value::is_table),
        _ => false,
    };
    let entries = || {
        table
            .iter()
            .filter(|&(key, value)| skip.get(key) != Some(value))
            .map(|(key, value)| (quoted(key), value))
    };
    for (key, value) in entries().filter(|(_, value)| !is_section(value)) {
        match value {
            Value::Array(items) if items.is_empty() => {}
            Value::Table(table) if table.is_empty() => {}
            Value::String(text) if text.is_empty() && (key == "description" || key == "hint") => {}
            Value::Array(items) if inline(value).len() > LINE_CHARS => {
                writeln!(f, "{key} = [")?;
                items.iter().try_for_each(|item| writeln!(f, "  {},", inline(item)))?;
                writeln!(f, "]")?;
            }
            _ => writeln!(f, "{key} = {}", inline(value))?,
        }
    }
    for (key, value) in entries().filter(|(_, value)| is_section(value)) {
        let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
        let skip = if key == "agents" { skip } else { &Table::new() };
        if let Value::Table(section) = value {
            writeln!(f, "\n[{path}]")?;
            write_table(f, &path, section, skip)?;
        }
        for section in value.as_array().into_iter().flatten().filter_map(Value::as_table) {
            writeln!(f, "\n[[{path}]]")?;
            write_table(f, &path, section, skip)?;
        }
    }
    Ok(())
}

pub(crate) fn inline(value: &Value) -> String {
    match value {
        // Rust's own form leaves the ".0" off whole numbers, and reads back exactly.
        Value::Float(number) if number.abs() < 1e15 => number.to_string(),
        Value::Array(items) => format!("[{}]", commas(items.iter().map(inline))),
        Value::Table(table) => {
            let entries =
                table.iter().map(|(key, value)| format!("{} = {}", quoted(key), inline(value)));
            format!("{{ {} }}", commas(entries))
        }
        other => other.to_string(),
    }
}

fn quoted(key: &str) -> String {
    let is_bare = !key.is_empty()
        && key.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_bare { key.to_owned() } else { Value::from(key).to_string() }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
