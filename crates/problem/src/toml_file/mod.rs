//! Reads a problem that is written in TOML.

mod item;

use reachbox_scenario::reading::parse_toml;
use toml::Spanned;
use toml::de::DeValue;

use crate::draft::{
    Assignment, Draft, InputDraft, JumpDraft, ModeDraft, Notation, ParameterDraft, StateDraft,
    Value,
};
use crate::snippet::{Slip, Snippet};
use crate::words::name_length;
use item::{Fields, Item};

const KEYS: [&str; 9] = [
    "horizon_s",
    "unsafe",
    "states",
    "inputs",
    "parameters",
    "modes",
    "initial_mode",
    "jumps",
    "while",
];
const MISPLACED: &str = "belongs at the top of the file, above every table";

/// Whether a text is meant as TOML. Every such problem has a table of states, in some spelling.
pub(crate) fn is_toml(text: &str) -> bool {
    let lines = || text.split(['\n', '\r']);
    let has_key = |key: &str| {
        lines().map(str::trim_start).any(|line| {
            let (name, rest) = line.split_at(name_length(line));
            name.eq_ignore_ascii_case(key) && rest.trim_start().starts_with(['=', '.'])
        })
    };
    let has_header = lines().any(|line| line.trim_start().starts_with('['));
    let is_quoted_key = |line: &str| line.trim_start().starts_with(['"', '\'']);
    let is_likely = has_key("horizon_s") || lines().any(is_quoted_key);
    has_header || has_key("states") || (is_likely && parse_toml(text).is_ok())
}

fn is_top_key(name: &str) -> bool {
    matches!(name, "unsafe" | "horizon_s" | "initial_mode")
}

pub(crate) fn read<'a>(document: &'a Spanned<DeValue<'a>>, text: &'a str) -> Result<Draft, Slip> {
    let file = Item { value: document, text }.fields("a table", &KEYS)?;
    let states = named(&file, "states")?;
    let inputs = named(&file, "inputs")?;
    let parameters = named(&file, "parameters")?;
    let mut draft = Draft::new(Notation::Toml, horizon(file.require("horizon_s")?)?);
    if states.is_empty() {
        return Err(file.require("states")?.slip("a problem needs at least one state"));
    }
    for (name, item) in file.entries("modes")? {
        draft.modes.push(mode(name, item)?);
    }
    for (name, item) in states {
        draft.states.push(state(name, item, !draft.modes.is_empty())?);
    }
    for (name, item) in parameters {
        draft.parameters.push(ParameterDraft { name, value: value(item)? });
    }
    for (name, item) in inputs {
        draft.inputs.push(InputDraft { name, schedule: schedule(item)? });
    }
    for item in file.get("jumps").into_iter().flat_map(Item::one_or_many) {
        draft.jumps.push(jump(item)?);
    }
    draft.initial_mode = file.get("initial_mode").map(Item::string).transpose()?;
    draft.invariant = file.conditions("while")?;
    draft.unsafe_set = file.conditions("unsafe")?;
    Ok(draft)
}

/// The entries of a table of variables. A fault in one's name is blamed on its value.
fn named<'a>(file: &Fields<'a>, table: &str) -> Result<Vec<(Snippet, Item<'a>)>, Slip> {
    let mut entries = Vec::new();
    for (name, item) in file.entries(table)? {
        // A variable may be called `initial_mode`, as one always could.
        let is_variable = name.text() == "initial_mode"
            && item
                .string()
                .ok()
                .is_none_or(|text| text.parse::<reachbox_reach::Interval>().is_ok());
        if is_top_key(&name) && !is_variable {
            return Err(item.slip(format!("`{name}` {MISPLACED}")));
        }
        entries.push((Snippet::standing_for(&name, item.offset()), item));
    }
    Ok(entries)
}

fn horizon(item: Item) -> Result<Snippet, Slip> {
    let horizon_s = match item.value.get_ref() {
        DeValue::Float(float) => float.as_str().parse().ok(),
        DeValue::Integer(integer) => {
            i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(|whole| whole as f64)
        }
        _ => return item.formula(),
    };
    match horizon_s.filter(|horizon_s: &f64| horizon_s.is_finite()) {
        Some(horizon_s) => Ok(Snippet::standing_for(&format!("{horizon_s:e}"), item.offset())),
        None => Err(item.slip("`horizon_s` must be finite and above 0")),
    }
}

fn state(name: Snippet, item: Item, has_modes: bool) -> Result<StateDraft, Slip> {
    let fields = item.fields("a table with `initial` and `rate`", &["initial", "rate"])?;
    let initial = value(fields.require("initial")?)?;
    let rate = if has_modes { fields.get("rate") } else { Some(fields.require("rate")?) };
    Ok(StateDraft { name, initial, rate: rate.map(Item::formula).transpose()? })
}

/// `[lo, hi]`, or a lone number.
fn value(item: Item) -> Result<Value, Slip> {
    match item.list().as_deref() {
        Some([lo, hi]) => {
            Ok(Value::Between { offset: item.offset(), lo: lo.formula()?, hi: hi.formula()? })
        }
        None if !item.is_table() => item.formula().map(Value::Single),
        _ => Err(item.slip("expected a range such as `[0.9, 1.1]`, or one number")),
    }
}

/// A list of tables, or else one range for all time.
fn schedule(item: Item) -> Result<Vec<(Snippet, Value)>, Slip> {
    let zero = |item: Item| Snippet::standing_for("0", item.offset());
    let stages = item.one_or_many();
    if !stages.iter().any(|stage| stage.is_table()) {
        return Ok(vec![(zero(item), value(item)?)]);
    }
    let mut schedule = Vec::new();
    let mut last_end = Some(zero(item));
    for (index, stage) in stages.iter().enumerate() {
        let fields =
            stage.fields("a table with `from_s` and `value`", &["from_s", "until_s", "value"])?;
        let from = match (fields.get("from_s"), last_end.take()) {
            (Some(from), Some(_)) if index > 0 => {
                return Err(from.slip("the value before has `until_s`, so leave this out"));
            }
            (None, Some(end)) => end,
            _ => fields.require("from_s")?.formula()?,
        };
        schedule.push((from, value(fields.require("value")?)?));
        last_end = fields.get("until_s").map(Item::formula).transpose()?;
    }
    match last_end {
        Some(end) => Err(end.slip("the last value holds to the horizon, so leave `until_s` out")),
        None => Ok(schedule),
    }
}

fn mode(name: Snippet, item: Item) -> Result<ModeDraft, Slip> {
    let fields = item.fields("a table", &["rates", "while", "unsafe"])?;
    Ok(ModeDraft {
        name,
        rates: assignments(&fields, "rates")?,
        invariant: fields.conditions("while")?,
        unsafe_set: fields.conditions("unsafe")?,
    })
}

fn jump(item: Item) -> Result<JumpDraft, Slip> {
    let fields =
        item.fields("a table with `from`, `to` and `when`", &["from", "to", "when", "reset"])?;
    fields.require("when")?;
    Ok(JumpDraft {
        offset: item.offset(),
        from: fields.get("from").map(Item::string).transpose()?,
        to: fields.get("to").map(Item::string).transpose()?,
        guard: fields.conditions("when")?,
        reset: assignments(&fields, "reset")?,
    })
}

fn assignments(fields: &Fields, key: &str) -> Result<Vec<Assignment>, Slip> {
    let entries = fields.entries(key)?.into_iter();
    entries.map(|(state, item)| Ok(Assignment { state, formula: item.formula()? })).collect()
}
