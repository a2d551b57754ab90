//! Reads JSON values, and blames a wrong one by its path.

use super::json::Json;
use crate::error::{Fault, Place};

/// A value that knows its path. What is missing reads as `null`.
pub(super) struct Node<'a> {
    pub(super) value: &'a Json,
    path: String,
}

impl<'a> Node<'a> {
    pub(super) fn root(value: &'a Json) -> Self {
        Self { value, path: String::new() }
    }

    pub(super) fn get(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { value: self.value.get(key), path: format!("{}{dot}{key}", self.path) }
    }

    pub(super) fn at(&self, index: usize) -> Self {
        Self { value: self.value.at(index), path: format!("{}[{index}]", self.path) }
    }

    pub(super) fn is_given(&self) -> bool {
        !matches!(self.value, Json::Null)
    }

    pub(super) fn list(&self) -> Result<impl Iterator<Item = Self>, Fault> {
        let Json::List(items) = self.value else { return Err(self.expected("a list")) };
        Ok((0..items.len()).map(|index| self.at(index)))
    }

    pub(super) fn number(&self) -> Result<f64, Fault> {
        let &Json::Number(number) = self.value else { return Err(self.expected("a number")) };
        Ok(number)
    }

    pub(super) fn boolean(&self) -> Result<bool, Fault> {
        let &Json::Bool(value) = self.value else { return Err(self.expected("true or false")) };
        Ok(value)
    }

    pub(super) fn optional_number(&self) -> Result<Option<f64>, Fault> {
        self.is_given().then(|| self.number()).transpose()
    }

    pub(super) fn place(&self) -> Place {
        Place::Key(self.path.clone())
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        self.place().fault(format!("expected {what}"))
    }
}
