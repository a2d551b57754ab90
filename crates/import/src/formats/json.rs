//! A JSON document that takes little memory.
//!
//! In `serde_json::Value`, an object with one short key takes a hundred times its size in the file.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::Body;
use crate::error::{Fault, Place};

pub(super) enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(Box<str>),
    List(Box<[Json]>),
    Object(Box<[(Box<str>, Json)]>),
}

pub(super) fn parse(body: Body<'_>) -> Result<Json, Fault> {
    serde_json::from_str(body.text).map_err(|fault| {
        let message = fault.to_string();
        let line = body.line + fault.line().saturating_sub(1);
        let cause = message.split(" at line ").next().unwrap_or_default();
        Place::Line(line)
            .fault(format!("this is not valid JSON: {cause}, at column {}", fault.column()))
    })
}

impl Json {
    /// The value of a key in any case, or else `null`. Of several, it is that of the spelling that
    /// sorts first, where it is last given.
    pub(super) fn get(&self, key: &str) -> &Self {
        let Self::Object(entries) = self else { return &Self::Null };
        let matching = entries.iter().rev().filter(|(typed, _)| typed.eq_ignore_ascii_case(key));
        matching.min_by_key(|(typed, _)| typed).map_or(&Self::Null, |(_, value)| value)
    }

    /// An item of a list, or else `null`.
    pub(super) fn at(&self, index: usize) -> &Self {
        let Self::List(items) = self else { return &Self::Null };
        items.get(index).unwrap_or(&Self::Null)
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        gathered(|| list.next_element()).map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Json, A::Error> {
        gathered(|| object.next_entry()).map(Json::Object)
    }
}

fn gathered<T, E>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Box<[T]>, E> {
    // Shrinking from a vector's usual first size, four, would leave a hole after each lone item.
    let mut items = Vec::with_capacity(1);
    while let Some(item) = next()? {
        items.push(item);
    }
    Ok(items.into())
}
