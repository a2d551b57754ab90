//! How far the user has got with each built-in lesson and challenge, kept in local storage.

use reachbox_scenario::BuiltIn;

use super::browser::{is_embedded, window};

/// The percentage of it that is done.
pub(crate) fn of(built_in: BuiltIn) -> usize {
    let kept = storage().and_then(|storage| storage.get_item(&key(built_in)).ok()?);
    kept.and_then(|percent| percent.parse().ok()).unwrap_or(0)
}

/// Keeps the greatest percentage so far. Where storage is blocked or full, none is kept.
pub(crate) fn note(built_in: BuiltIn, percent: usize) {
    if let Some(storage) = storage().filter(|_| percent > of(built_in)) {
        storage.set_item(&key(built_in), &percent.to_string()).ok();
    }
}

fn key(built_in: BuiltIn) -> String {
    format!("reachbox/progress/{}", built_in.id)
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?.filter(|_| !is_embedded())
}
