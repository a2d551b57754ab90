//! Autosaves, in the browser's local storage.
//!
//! Each scenario that the user edits gets a key of its own, `reachbox/draft/ID`, so none overwrites
//! another. The id is the time of its first save in milliseconds, and the value is the scenario file.
//! `reachbox/latest` holds the id last saved. Later releases must go on reading both.

use std::rc::Rc;

use reachbox_scenario::Scenario;
use web_sys::Storage;

use crate::browser::window;
use crate::order::sorted;

const PREFIX: &str = "reachbox/draft/";
/// Holds the text of the Equations tab.
const EQUATIONS: &str = "reachbox/equations";
const LATEST: &str = "reachbox/latest";

/// A scenario as this tab last read or wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) id: u64,
    pub(crate) text: Rc<str>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn key(id: u64) -> String {
    format!("{PREFIX}{id}")
}

pub(crate) fn read(id: u64) -> Option<Draft> {
    Some(Draft { id, text: storage()?.get_item(&key(id)).ok()??.into() })
}

pub(crate) fn latest() -> Option<Draft> {
    read(storage()?.get_item(LATEST).ok()??.parse().ok()?)
}

/// Each draft's id and a label for it, newest first.
pub(crate) fn list() -> Vec<(u64, String)> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let drafts = keys.filter_map(|key| read(key.strip_prefix(PREFIX)?.parse().ok()?));
    let listed: Vec<_> = drafts
        .map(|Draft { id, text }| {
            (id, label(id, &Scenario::parse(&text).map_or("Unreadable".into(), |s| s.name)))
        })
        .collect();
    sorted(&listed, |&(id, _)| std::cmp::Reverse(id))
}

pub(crate) fn label(id: u64, name: &str) -> String {
    let date = js_sys::Date::new(&(id as f64).into());
    let (year, month, day) = (date.get_full_year(), date.get_month() + 1, date.get_date());
    format!(
        "Yours: {name} ({year}-{month:02}-{day:02} {:02}:{:02})",
        date.get_hours(),
        date.get_minutes()
    )
}

/// Saves over `old`, unless another tab has changed that since; then it makes a new draft.
pub(crate) fn save(old: Option<&Draft>, text: Rc<str>) -> Result<Draft, &'static str> {
    let storage = storage().ok_or("this browser blocks storage")?;
    let own = old.filter(|old| read(old.id).is_none_or(|stored| stored.text == old.text));
    let unused = || (js_sys::Date::now() as u64..).find(|&id| read(id).is_none());
    let id = own.map(|old| old.id).or_else(unused).unwrap_or_default();
    let written =
        storage.set_item(&key(id), &text).and_then(|()| storage.set_item(LATEST, &id.to_string()));
    written.or(Err("this browser’s storage is full"))?;
    Ok(Draft { id, text })
}

pub(crate) fn forget(id: u64) {
    if let Some(storage) = storage() {
        storage.remove_item(&key(id)).ok();
    }
}

pub(crate) fn equations() -> Option<String> {
    storage()?.get_item(EQUATIONS).ok()?
}

pub(crate) fn save_equations(text: &str) -> Option<()> {
    storage()?.set_item(EQUATIONS, text).ok()
}
