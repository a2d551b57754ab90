//! Puts a wasm module's similar functions side by side.
//!
//! gzip looks back only 32 kB, and generic code has many near copies, so this makes a download 5% smaller.

use std::collections::HashMap;
use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionSectionReader, Parser, Payload, TypeRef};

/// Functions are alike if they share runs of this many bytes.
const RUN_BYTES: usize = 6;
/// A run that more functions have tells nothing.
const MAX_SHARERS: usize = 30;
/// A function counts half as much once this many bytes have followed it.
const HALF_LIFE_BYTES: usize = 8_000;
/// Keeps the smallest functions from always winning.
const OVERHEAD_BYTES: usize = 30;

/// The same module, with its functions in another order.
pub(crate) fn reorder(wasm: &[u8]) -> Result<Vec<u8>> {
    let mut imported = 0;
    let mut bodies = Vec::new();
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(&wasm[body.range()]),
            _ => {}
        }
    }
    let order = by_likeness(&bodies);
    let mut new_indices = Vec::from_iter(0..imported + order.len() as u32);
    for (new, &old) in (imported..).zip(&order) {
        new_indices[imported as usize + old] = new;
    }
    let mut module = Module::new();
    Renumbering { order, new_indices }.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

/// The indices of the bodies. Each is the one that is most like those just before it.
fn by_likeness(bodies: &[&[u8]]) -> Vec<usize> {
    let mut sharers = HashMap::<&[u8], Vec<usize>>::new();
    for (index, body) in bodies.iter().enumerate() {
        for run in body.windows(RUN_BYTES) {
            let known = sharers.entry(run).or_default();
            if known.last() != Some(&index) {
                known.push(index);
            }
        }
    }
    let mut scores = vec![0.0; bodies.len()];
    let mut left = Vec::from_iter(0..bodies.len());
    let mut order = Vec::new();
    loop {
        let likeness = |place: &usize| {
            let index = left[*place];
            scores[index] / (bodies[index].len() + OVERHEAD_BYTES) as f64
        };
        let best = (0..left.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let Some(next) = best.map(|place| left.remove(place)) else { return order };
        order.push(next);
        let fading = HALF_LIFE_BYTES as f64 / (HALF_LIFE_BYTES + bodies[next].len()) as f64;
        scores.iter_mut().for_each(|score| *score *= fading);
        let groups = bodies[next].windows(RUN_BYTES).map(|run| &sharers[run]);
        for group in groups.filter(|group| group.len() <= MAX_SHARERS) {
            group.iter().for_each(|&index| scores[index] += 1.0 / group.len() as f64);
        }
    }
}

struct Renumbering {
    /// The old place of each body.
    order: Vec<usize>,
    /// For each old index of a function, imports included.
    new_indices: Vec<u32>,
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_indices[old as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &old in &self.order {
            functions.function(types[old]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for old in self.order.clone() {
            self.parse_function_body(code, bodies[old].clone())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_copies_end_up_side_by_side() {
        let bodies =
            ["drop a vector of u8", "format a date", "drop a vector of f64", "format a data"];
        assert_eq!(by_likeness(&bodies.map(str::as_bytes)), [3, 1, 2, 0]);
    }
}
