//! Carries an edit of a scenario into its file, and leaves the rest as it was written.

mod lists;

use toml::{Table, Value};
use toml_edit::{ArrayOfTables, DocumentMut, Item, RawString, TableLike};

use self::lists::{Step, align};
use crate::Scenario;
use crate::print::{Document, agent_defaults, inline};

impl Scenario {
    /// This scenario's file, made from the `text` that `old` was read from. Comments, order and
    /// spelling are kept, but for those of what was removed.
    pub fn rewrite(&self, old: &Self, text: &str) -> String {
        self.merged_into(old, text).unwrap_or_else(|| self.to_string())
    }

    fn merged_into(&self, old: &Self, text: &str) -> Option<String> {
        let (heading, body) = split_heading(text);
        let mut document: DocumentMut = body.parse().ok()?;
        let [old, new] = [old, self].map(|scenario| Table::try_from(scenario).ok());
        let mut orphans = String::new();
        merge_table(document.as_table_mut(), &old?, &new?, true, &mut orphans)?;
        let trailing = orphans + text_of(Some(document.trailing()));
        document.set_trailing(trailing);

        let merged = heading.to_owned() + &document.to_string();
        let merged = merged.replace("\r\n", "\n");
        Some(if text.contains("\r\n") { merged.replace('\n', "\r\n") } else { merged })
    }
}

/// The comments and blank lines at the top of a file, and the rest. These are about the whole file,
/// so they stay there whatever comes to follow them.
fn split_heading(text: &str) -> (&str, &str) {
    let is_heading = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    text.split_at(text.split_inclusive('\n').take_while(is_heading).map(str::len).sum())
}

/// Makes what is `written`, which reads as `old` with its defaults, read as `new`. Comments that
/// lose their place go to `orphans`.
fn merge_table(
    written: &mut dyn TableLike,
    old: &Table,
    new: &Table,
    is_root: bool,
    orphans: &mut String,
) -> Option<()> {
    for key in old.keys().filter(|&key| !new.contains_key(key)) {
        if let Some(key) = spelling(written, key) {
            written.remove(&key);
        }
    }
    for (key, value) in new.iter().filter(|&(key, value)| old.get(key) != Some(value)) {
        match (spelling(written, key), old.get(key)) {
            (Some(typed), Some(before)) => {
                merge(written.get_mut(&typed)?, key, before, value, orphans)?
            }
            (_, before) => {
                let value = changed_part(before, value);
                let item =
                    if is_root { section(key, value)? } else { inline_value(&value)?.into() };
                written.insert(key, item);
            }
        }
    }
    Some(())
}

fn merge(
    written: &mut Item,
    key: &str,
    old: &Value,
    new: &Value,
    orphans: &mut String,
) -> Option<()> {
    match (written, old, new) {
        (Item::Table(table), Value::Table(old), Value::Table(new)) => {
            merge_table(table, old, new, false, orphans)
        }
        (Item::ArrayOfTables(sections), Value::Array(old), Value::Array(new)) => {
            merge_sections(sections, key, old, new, orphans)
        }
        (Item::Value(value), ..) => merge_value(value, key, old, new),
        (written, ..) => {
            *written = inline_value(new)?.into();
            Some(())
        }
    }
}

fn merge_value(written: &mut toml_edit::Value, key: &str, old: &Value, new: &Value) -> Option<()> {
    match (written, old, new) {
        (toml_edit::Value::InlineTable(table), Value::Table(old), Value::Table(new)) => {
            let keys = table.len();
            merge_table(table, old, new, false, &mut String::new())?;
            // The space before the closing brace belongs to the value that was last.
            if let Some((_, last)) = table.iter_mut().take(keys).last().filter(|_| keys > 0)
                && text_of(last.decor().suffix()) == " "
            {
                let prefix = text_of(last.decor().prefix()).to_owned();
                last.decor_mut().clear();
                last.decor_mut().set_prefix(prefix);
            }
        }
        (toml_edit::Value::Array(items), Value::Array(old), Value::Array(new)) => {
            let mut place = 0;
            for step in align(old, new) {
                match step {
                    Step::Keep(old, new) if old == new => {}
                    Step::Keep(old, new) => merge_value(items.get_mut(place)?, "", old, new)?,
                    Step::Insert(new) => {
                        lists::insert(items, place, inline_value(&brief(key, new))?)
                    }
                    Step::Remove => lists::remove(items, place)?,
                }
                place += usize::from(step != Step::Remove);
            }
        }
        (written, ..) => {
            let decor = written.decor().clone();
            *written = inline_value(new)?;
            *written.decor_mut() = decor;
        }
    }
    Some(())
}

/// The same for a list of `[[sections]]`.
fn merge_sections(
    sections: &mut ArrayOfTables,
    key: &str,
    old: &[Value],
    new: &[Value],
    orphans: &mut String,
) -> Option<()> {
    let mut written = std::mem::take(sections).into_iter();
    let mut unplaced = String::new();
    for step in align(old, new) {
        let mut table = match step {
            Step::Keep(old, new) => {
                let mut table = written.next()?;
                merge_table(&mut table, old.as_table()?, new.as_table()?, false, orphans)?;
                table
            }
            Step::Insert(new) => {
                let added = section(key, Value::Array(vec![new.clone()]))?;
                added.into_array_of_tables().ok()?.into_iter().next()?
            }
            Step::Remove => {
                unplaced += detached(text_of(written.next()?.decor().prefix()));
                continue;
            }
        };
        if !unplaced.is_empty() {
            let prefix = std::mem::take(&mut unplaced) + text_of(table.decor().prefix());
            table.decor_mut().set_prefix(prefix);
        }
        sections.push(table);
    }
    *orphans += &unplaced;
    Some(())
}

/// The comments above a section that a blank line sets apart from it, and so are not about it alone.
fn detached(prefix: &str) -> &str {
    let blank = prefix.rfind("\n\n").max(prefix.rfind("\n\r\n"));
    blank.map(|end| &prefix[..=end]).filter(|above| above.contains('#')).unwrap_or("")
}

/// A key as it was typed, if it was.
fn spelling(written: &dyn TableLike, key: &str) -> Option<String> {
    let mut keys = written.iter().map(|(typed, _)| typed);
    let typed = written
        .contains_key(key)
        .then_some(key)
        .or_else(|| keys.find(|typed| typed.eq_ignore_ascii_case(key)));
    typed.map(str::to_owned)
}

/// Of a table that was left out, only the keys that are no longer at their defaults.
fn changed_part(default: Option<&Value>, new: &Value) -> Value {
    let mut changed = new.clone();
    if let (Some(Value::Table(default)), Value::Table(changed)) = (default, &mut changed) {
        changed.retain(|key, value| default.get(key) != Some(value));
    }
    changed
}

/// An item of the list `key`, without the keys that need not be written.
fn brief(key: &str, item: &Value) -> Value {
    changed_part((key == "agents").then(|| agent_defaults().into()).as_ref(), item)
}

/// A key at the top of a file, as a printed file has it.
fn section(key: &str, value: Value) -> Option<Item> {
    let table = Table::from_iter([(key.to_owned(), value)]);
    let mut printed: DocumentMut = Document(&table, &agent_defaults()).to_string().parse().ok()?;
    let mut item = printed.remove(key)?;
    forget_positions(&mut item);
    Some(item)
}

/// Tables with no position of their own follow the one before them.
fn forget_positions(item: &mut Item) {
    let tables = match item {
        Item::Table(table) => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().collect(),
        Item::None | Item::Value(_) => Vec::new(),
    };
    for table in tables {
        table.set_position(None);
        for (_, item) in table.iter_mut() {
            forget_positions(item);
        }
    }
}

fn inline_value(value: &Value) -> Option<toml_edit::Value> {
    inline(value).parse().ok()
}

fn text_of(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or("")
}
