//! An agent's own control laws for a built-in vehicle.

use reachbox_agent::{Laws, Model};
use reachbox_reach::RateError;

use crate::error::{Path, suggestion};
use crate::{AgentSpec, Error};

impl AgentSpec {
    /// Its laws for its `model`, if it has any and they are valid.
    pub fn laws(&self, model: &Model) -> Option<Laws> {
        self.compile_laws(model, &Path::default()).ok()?
    }

    pub(crate) fn compile_laws(&self, model: &Model, path: &Path) -> Result<Option<Laws>, Error> {
        if self.control.is_empty() {
            return Ok(None);
        }
        let blame = |path: &Path, fault: String| {
            path.error(format!("`control` of agent {:?} {fault}", self.name))
        };
        if model.kind().is_none() {
            let fault = "needs a built-in model: a defined one has its laws under `inputs`";
            return Err(blame(path, fault.to_owned()));
        }
        let inputs = Vec::from_iter(model.inputs.iter().map(|input| input.name.as_str()));
        let listed = inputs.join("`, `");
        if let Some(name) = self.control.keys().find(|name| !inputs.contains(&name.as_str())) {
            let hint = suggestion(name, inputs);
            let fault = format!("has a law for `{name}`, but its inputs are `{listed}`{hint}");
            return Err(blame(&path.key(name), fault));
        }
        let texts = inputs.iter().map(|&name| self.control.get(name).cloned());
        let texts = texts
            .collect::<Option<_>>()
            .ok_or_else(|| blame(path, format!("needs a law for each of `{listed}`")))?;
        Laws::new(texts, model).map(Some).map_err(|RateError { state, error, .. }| {
            let name = inputs[state];
            let cause = format!("in the control of `{name}`: {}", error.message);
            path.key(name).error(cause).at_offset(error.span.start)
        })
    }
}
