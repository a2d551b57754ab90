//! A value of a TOML document, read as what it is expected to be.

use reachbox_reach::Interval;
use reachbox_scenario::reading::hint;
use toml::Spanned;
use toml::de::DeValue;

use crate::snippet::{Slip, Snippet};

#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub(super) value: &'a Spanned<DeValue<'a>>,
    /// The whole file.
    pub(super) text: &'a str,
}

/// A table whose keys are the format's own, and so may be in any letter case.
pub(super) struct Fields<'a> {
    table: Item<'a>,
    given: Vec<(&'static str, Item<'a>)>,
}

impl<'a> Item<'a> {
    pub(super) fn offset(self) -> usize {
        self.value.span().start
    }

    pub(super) fn slip(self, cause: impl Into<String>) -> Slip {
        Slip { offset: self.offset(), cause: cause.into() }
    }

    fn expected(self, what: &str) -> Slip {
        let kind = match self.value.get_ref() {
            DeValue::String(_) => "text in quotes",
            DeValue::Integer(_) | DeValue::Float(_) => "a number",
            DeValue::Boolean(_) => "true or false",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        self.slip(format!("expected {what}, found {kind}"))
    }

    pub(super) fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub(super) fn list(self) -> Option<Vec<Self>> {
        let values = self.value.get_ref().as_array()?;
        Some(values.iter().map(|value| Self { value, ..self }).collect())
    }

    /// The entries of a list, or else just itself.
    pub(super) fn one_or_many(self) -> Vec<Self> {
        self.list().unwrap_or_else(|| vec![self])
    }

    /// The entries of a table whose keys are the user's names.
    pub(super) fn entries(self, expected: &str) -> Result<Vec<(Snippet, Self)>, Slip> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected(expected))?;
        let entries = table.iter().map(|(key, value)| {
            (Snippet::standing_for(key.get_ref(), key.span().start), Self { value, ..self })
        });
        Ok(entries.collect())
    }

    pub(super) fn fields(self, expected: &str, known: &[&'static str]) -> Result<Fields<'a>, Slip> {
        let mut fields = Fields { table: self, given: Vec::new() };
        for (typed, item) in self.entries(expected)? {
            let Some(key) = known.iter().find(|key| key.eq_ignore_ascii_case(&typed)) else {
                let is_misplaced = super::is_top_key(&typed);
                let advice = if is_misplaced {
                    format!("; it {}", super::MISPLACED)
                } else {
                    hint(&typed, known)
                };
                return Err(typed.slip(format!("unknown key `{typed}`{advice}")));
            };
            if fields.get(key).is_some() {
                return Err(typed.slip(format!("the key `{key}` is given twice")));
            }
            fields.given.push((key, item));
        }
        Ok(fields)
    }

    pub(super) fn string(self) -> Result<Snippet, Slip> {
        let string =
            self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))?;
        // Escapes shift offsets, so point inside a string only where it is written as it reads.
        let inside = self.offset() + 1;
        Ok(match self.text.get(inside..self.value.span().end) {
            Some(written) if written.starts_with(string) => Snippet::verbatim(string, inside),
            _ => Snippet::standing_for(string, self.offset()),
        })
    }

    /// An expression in quotes, or a bare number with the digits that it is written in.
    pub(super) fn formula(self) -> Result<Snippet, Slip> {
        let digits = match self.value.get_ref() {
            DeValue::String(_) => return self.string(),
            DeValue::Float(float) => Some(float.as_str()),
            DeValue::Integer(integer) if integer.radix() == 10 => Some(integer.as_str()),
            DeValue::Integer(_) => None,
            _ => return Err(self.expected("a number, or an expression in quotes")),
        };
        let digits = digits.filter(|digits| digits.parse::<Interval>().is_ok());
        let digits = digits.ok_or_else(|| self.slip("expected a finite decimal number"))?;
        // The digits have lost their underscores, so the end is placed by itself.
        let mut number = Snippet::standing_for(digits, self.offset());
        number.push(&Snippet::standing_for("", self.value.span().end));
        Ok(number)
    }
}

impl<'a> Fields<'a> {
    pub(super) fn get(&self, key: &str) -> Option<Item<'a>> {
        self.given.iter().find(|(given, _)| *given == key).map(|(_, item)| *item)
    }

    pub(super) fn require(&self, key: &str) -> Result<Item<'a>, Slip> {
        self.get(key).ok_or_else(|| self.table.slip(format!("missing key `{key}`")))
    }

    /// The entries of a table that may be left out.
    pub(super) fn entries(&self, key: &str) -> Result<Vec<(Snippet, Item<'a>)>, Slip> {
        self.get(key).map_or(Ok(Vec::new()), |item| item.entries("a table"))
    }

    /// A list of conditions that may be left out, or be a lone one.
    pub(super) fn conditions(&self, key: &str) -> Result<Vec<Snippet>, Slip> {
        self.get(key).into_iter().flat_map(Item::one_or_many).map(Item::string).collect()
    }
}
