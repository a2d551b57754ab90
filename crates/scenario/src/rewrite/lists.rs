//! Changes to lists, which leave each comment beside the item that it was written for.
//!
//! toml_edit counts a comment after an item's comma as the start of the next item.

use toml::Value;
use toml_edit::Array;

use super::text_of;

/// One step on the way from an old list to a new one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step<'a> {
    /// The next old item becomes this new one.
    Keep(&'a Value, &'a Value),
    Insert(&'a Value),
    Remove,
}

/// The steps that keep the items that are equal, or have one name.
pub(super) fn align<'a>(mut old: &'a [Value], mut new: &'a [Value]) -> Vec<Step<'a>> {
    let is_same = |a: &Value, b: &Value| {
        a == b || a.get("name").is_some_and(|name| b.get("name") == Some(name))
    };
    let mut steps = Vec::new();
    loop {
        let step = match (old.first(), new.first()) {
            (None, None) => return steps,
            (Some(a), Some(b)) if old.len() == new.len() || is_same(a, b) => Step::Keep(a, b),
            (_, Some(b)) if old.len() < new.len() => Step::Insert(b),
            _ => Step::Remove,
        };
        if !matches!(step, Step::Insert(_)) {
            old = &old[1..];
        }
        if !matches!(step, Step::Remove) {
            new = &new[1..];
        }
        steps.push(step);
    }
}

/// Adds an item, on a line of its own if its neighbour has one.
pub(super) fn insert(items: &mut Array, place: usize, mut item: toml_edit::Value) {
    move_last_suffix(items);
    let neighbour = space_before(items, place.min(items.len().saturating_sub(1)));
    let space = space_before(items, place);
    let (own, next) = match neighbour.rsplit_once('\n') {
        Some((_, indent)) => {
            let (after_previous, rest) = split_line(&space);
            (format!("{after_previous}\n{indent}"), rest.to_owned())
        }
        None if place == items.len() && space.contains('\n') => (" ".to_owned(), space),
        None if items.is_empty() => (String::new(), space),
        None if place == 0 => (space, " ".to_owned()),
        None => (" ".to_owned(), space),
    };
    item.decor_mut().set_prefix(own);
    items.insert_formatted(place, item);
    set_space_before(items, place + 1, next);
}

/// Removes an item with its comments.
pub(super) fn remove(items: &mut Array, place: usize) -> Option<()> {
    items.get(place)?;
    move_last_suffix(items);
    let [own, next] = [place, place + 1].map(|place| space_before(items, place));
    items.remove(place);
    let space = match (own.contains('\n'), next.contains('\n')) {
        (true, true) => split_line(&own).0.to_owned() + split_line(&next).1,
        (true, false) => own,
        (false, false) if place == 0 => own,
        (false, _) => next,
    };
    set_space_before(items, place, space);
    Some(())
}

/// The rest of the line that the item before is on, and all from that line's end.
fn split_line(space: &str) -> (&str, &str) {
    let (line, rest) = space.split_at(space.find('\n').unwrap_or(0));
    (line.trim_end(), rest)
}

/// What stands before an item or, after the last, before the closing bracket.
fn space_before(items: &Array, place: usize) -> String {
    text_of(items.get(place).map_or(Some(items.trailing()), |item| item.decor().prefix()))
        .to_owned()
}

fn set_space_before(items: &mut Array, place: usize, space: String) {
    match items.get_mut(place) {
        Some(item) => item.decor_mut().set_prefix(space),
        None => items.set_trailing(space),
    }
}

/// What follows a last item with no comma is the item's own. It must come after any new comma.
fn move_last_suffix(items: &mut Array) {
    let has_comma = items.trailing_comma();
    let Some(last) = items.iter_mut().last().filter(|_| !has_comma) else { return };
    let suffix = text_of(last.decor().suffix()).to_owned();
    last.decor_mut().set_suffix("");
    let trailing = suffix + text_of(Some(items.trailing()));
    items.set_trailing(trailing);
}
