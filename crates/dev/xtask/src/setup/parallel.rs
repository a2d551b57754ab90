//! GNU parallel, which the tests spread a sweep's shards with.

use std::path::PathBuf;

use anyhow::Result;

use super::program::Program;

/// `PARALLEL` itself holds that program's options.
const PARALLEL: Program =
    Program { variable: "GNU_PARALLEL", candidates: &["parallel"], debian_package: "parallel" };

/// Gives the variable that points the tests at it, with its value.
pub(crate) fn ensure_parallel() -> Result<(&'static str, PathBuf)> {
    Ok((PARALLEL.variable, PARALLEL.ensure()?))
}
