//! What must hold of each parser on any input: it refuses it clearly, or makes something well formed.
//!
//! Each public module is one fuzz target. Its `check` panics if a property fails, and otherwise says
//! whether the input was accepted. `cargo xtask fuzz` calls it from libFuzzer, and `cargo test` calls
//! it on every seed and finding.

mod conditions;
pub mod expressions;
pub mod importers;
pub mod links;
pub mod messages;
pub mod problems;
pub mod scenarios;
mod text_file;

use std::alloc::System;

use cap::Cap;

const MAX_HEAP_BYTES: usize = 256 << 20;

/// Aborts on an allocation that would pass the limit, even if its pages are never touched.
/// libFuzzer's own `-malloc_limit_mb` does nothing without a sanitizer.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, MAX_HEAP_BYTES);
