//! Long computations for the page, as a wasm module of its own that a worker loads on first use.

use js_sys::{Function, Uint8Array};
use reachbox_live::{Job, Preview, read};
use reachbox_sim::sweep::Outcome;
use reachbox_sim::{Plan, marking};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Does an encoded [`Job`], and calls `answer` with each encoded result.
#[wasm_bindgen]
pub fn work(job: &[u8], answer: &Function) -> Result<(), JsValue> {
    let plan_of = |scenario: &_| Plan::new(scenario).map_err(|error| error.to_string());
    match postcard::from_bytes(job).or(Err("a job made no sense"))? {
        Job::Study(study) => study.run(|progress| send(answer, &progress))?,
        Job::Simulate(scenario) => send(answer, &Outcome::of(&plan_of(&scenario)?)),
        Job::Preview(scenario) => send(answer, &Preview::of(plan_of(&scenario)?)),
        Job::RunUp(scenario, at) => send(answer, &Preview::run_up(plan_of(&scenario)?, at)),
        Job::Read(text) => send(answer, &read(&text, &Default::default())),
        Job::Rewrite { new, old, text } => send(answer, &new.rewrite(&old, &text)),
        Job::Mark(scenario) => {
            send(answer, &marking::goals(&scenario).map_err(|error| error.to_string())?)
        }
    }
    Ok(())
}

fn send(answer: &Function, result: &impl Serialize) {
    let bytes = postcard::to_allocvec(result).unwrap_throw();
    answer.call1(&JsValue::NULL, &Uint8Array::from(&bytes[..])).unwrap_throw();
}
