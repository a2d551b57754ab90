//! Hands a parsed TOML document to serde.
//!
//! The toml crate can do this itself, but compiles every kind of value into every visitor, which
//! is a twentieth of the page's download, and it words its faults in Rust's types.

use std::fmt::{self, Display};

use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Error;
use crate::error::hint;

/// Reads TOML into `T`.
pub(crate) fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    read(&parse(text)?, text)
}

/// Reads the `document` that was parsed from `text` into `T`.
pub(crate) fn read<T: DeserializeOwned>(
    document: &Spanned<DeValue>,
    text: &str,
) -> Result<T, Error> {
    T::deserialize(Reader(document)).map_err(|Fault { cause, offset }| match offset {
        Some(offset) => Error::new(cause).placed(text, offset),
        None => Error::new(cause),
    })
}

/// Parses TOML into values that know their places.
pub fn parse(text: &str) -> Result<Spanned<DeValue<'_>>, Error> {
    let whole = |table: Spanned<_>| Spanned::new(0..0, DeValue::Table(table.into_inner()));
    DeTable::parse(text).map(whole).map_err(|fault| {
        let offset = fault.span().map_or(0, |span| span.start);
        // Text pasted from a page or a word processor has characters that only look right.
        let cause = match text.get(offset..).and_then(|rest| rest.chars().next()) {
            Some('“' | '”' | '‘' | '’') => "curly quotes must be straight ones".to_owned(),
            Some(blank) if blank.is_whitespace() && !blank.is_ascii() => {
                format!("the space U+{:04X} must be a plain one", u32::from(blank))
            }
            _ => fault.message().trim().to_owned(),
        };
        Error::new(cause).placed(text, offset)
    })
}

#[derive(Debug)]
struct Fault {
    cause: String,
    offset: Option<usize>,
}

impl Fault {
    /// The innermost value that a fault passes through gets the blame.
    fn at<T>(self, spanned: &Spanned<T>) -> Self {
        Self { offset: self.offset.or(Some(spanned.span().start)), ..self }
    }

    fn unknown(what: &str, typed: &str, known: &[&str]) -> Self {
        de::Error::custom(format_args!("unknown {what} `{typed}`{}", hint(typed, known)))
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: Display>(cause: T) -> Self {
        Self { cause: cause.to_string(), offset: None }
    }

    fn unknown_field(typed: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("key", typed, known)
    }

    fn unknown_variant(typed: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("choice", typed, known)
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom(format_args!("missing key `{key}`"))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Spanned<DeValue<'a>>);

impl<'a> Reader<'a> {
    fn expect<T>(self, expected: &dyn de::Expected, found: Option<T>) -> Result<T, Fault> {
        let kind = match self.0.get_ref() {
            DeValue::String(_) => "text in quotes",
            DeValue::Integer(_) | DeValue::Float(_) => "a number",
            DeValue::Boolean(_) => "true or false",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        found.ok_or_else(|| {
            <Fault as de::Error>::custom(format_args!("expected {expected}, found {kind}"))
                .at(self.0)
        })
    }

    fn integer(self) -> Option<i64> {
        self.0
            .get_ref()
            .as_integer()
            .and_then(|integer| i64::from_str_radix(integer.as_str(), integer.radix()).ok())
    }

    fn number(self) -> Option<f64> {
        let float = self.0.get_ref().as_float().and_then(|float| float.as_str().parse().ok());
        float.or(self.integer().map(|integer| integer as f64))
    }

    fn entries(self, expected: &dyn de::Expected, known: Names) -> Result<Entries<'a>, Fault> {
        let table = self.expect(expected, self.0.get_ref().as_table())?;
        Ok(Entries { rest: table.iter(), known, seen: Vec::new(), value: self })
    }

    fn text(self) -> Result<&'a str, Fault> {
        self.expect(&"text in quotes", self.0.get_ref().as_str())
    }
}

/// Implements each method by `$read`, and blames the value for any fault.
macro_rules! read {
    ($($($method:ident($($argument:tt)*))|+ => |$reader:ident, $visitor:ident| $read:expr;)+) => {$(
        read!(@each ($reader, $visitor, $read) $($method($($argument)*))+);
    )+};
    (@each $body:tt $($method:ident $arguments:tt)+) => {$( read!(@one $body $method $arguments); )+};
    (@one ($reader:ident, $visitor:ident, $read:expr) $method:ident($($name:tt: $kind:ty),*)) => {
        fn $method<V: Visitor<'de>>(self, $($name: $kind,)* $visitor: V) -> Result<V::Value, Fault> {
            let $reader = self;
            let outcome: Result<_, Fault> = $read;
            outcome.map_err(|fault| fault.at(self.0))
        }
    };
}

type Names = &'static [&'static str];

/// The format's own keys and choices may be in any letter case. Users' names are left as typed.
fn spelt(typed: &str, known: Names) -> &str {
    known.iter().copied().find(|name| name.eq_ignore_ascii_case(typed)).unwrap_or(typed)
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    read! {
        deserialize_bool() => |r, v| v.visit_bool(r.expect(&"true or false", r.0.get_ref().as_bool())?);
        deserialize_f64() => |r, v| v.visit_f64(r.expect(&"a number", r.number())?);
        deserialize_u32() | deserialize_u64() => |r, v| {
            v.visit_u64(r.expect(&"a whole number, 0 or more", r.integer().and_then(|n| n.try_into().ok()))?)
        };
        deserialize_string() => |r, v| v.visit_str(r.text()?);
        deserialize_enum(_: &'static str, known: Names) => |r, v| v.visit_enum(spelt(r.text()?, known).into_deserializer());
        deserialize_option() => |r, v| v.visit_some(r);
        deserialize_ignored_any() => |_r, v| v.visit_unit();
        deserialize_seq() => |r, v| v.visit_seq(Items(r.expect(&"a list", r.0.get_ref().as_array())?.iter()));
        deserialize_map() => |r, v| r.entries(&v, &[]).and_then(|entries| v.visit_map(entries));
        deserialize_struct(_: &'static str, known: Names) => |r, v| {
            r.entries(&v, known).and_then(|entries| v.visit_map(entries))
        };
        deserialize_any() => |r, v| match r.0.get_ref() {
            DeValue::Boolean(_) => r.deserialize_bool(v),
            DeValue::Integer(_) => v.visit_i64(r.expect(&"a smaller number", r.integer())?),
            DeValue::Float(_) => r.deserialize_f64(v),
            DeValue::String(_) | DeValue::Datetime(_) => r.deserialize_string(v),
            DeValue::Array(_) => r.deserialize_seq(v),
            DeValue::Table(_) => r.deserialize_map(v),
        };
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple tuple_struct identifier
    }
}

struct Items<'a>(std::slice::Iter<'a, Spanned<DeValue<'a>>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.0.next().map(|item| seed.deserialize(Reader(item))).transpose()
    }
}

struct Entries<'a> {
    rest: toml::map::Iter<'a, Spanned<toml::de::DeString<'a>>, Spanned<DeValue<'a>>>,
    known: Names,
    /// Those of the known keys that have come up.
    seen: Vec<&'a str>,
    /// That of the last key.
    value: Reader<'a>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.value = Reader(value);
        let name = spelt(key.get_ref(), self.known);
        if self.seen.contains(&name) {
            return Err(
                Fault { cause: format!("the key `{name}` is given twice"), offset: None }.at(key)
            );
        }
        self.seen.extend(self.known.contains(&name).then_some(name));
        seed.deserialize(name.into_deserializer()).map(Some).map_err(|fault: Fault| fault.at(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self.value).map_err(|fault| fault.at(self.value.0))
    }
}
