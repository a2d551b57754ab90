//! A user's control laws for a built-in vehicle.

use std::cell::OnceCell;

use reachbox_reach::{Formulas, RateError};
use serde::{Deserialize, Serialize};

use crate::Model;

/// An expression for each of a model's inputs, over the names that a user's model may use in its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Laws {
    texts: Vec<String>,
    #[serde(skip)]
    compiled: OnceCell<Formulas>,
}

impl PartialEq for Laws {
    fn eq(&self, other: &Self) -> bool {
        self.texts == other.texts
    }
}

impl Laws {
    /// `texts` are in the order of the model's inputs. The error's index is that of an input.
    pub fn new(texts: Vec<String>, model: &Model) -> Result<Self, RateError> {
        let compiled = model.compile_control(&texts)?.into();
        Ok(Self { texts, compiled })
    }

    pub(crate) fn formulas(&self, model: &Model) -> &Formulas {
        self.compiled
            .get_or_init(|| model.compile_control(&self.texts).expect("they compiled before"))
    }
}
