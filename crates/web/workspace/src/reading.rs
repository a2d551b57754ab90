//! What the editor shows of a text before it is solved.

use reachbox_problem::{ReachProblem, Slider};
use reachbox_scenario::{MAX_FILE_BYTES, decode_text};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = "
export type Fault = { cause: string, line: number, column: number };
export type Slider = { label: string, value: number, start: number, end: number, least?: number, most?: number };
export type Reading = { fault?: Fault, sliders: Slider[], model: string };
";

#[derive(Default, Serialize)]
struct Reading {
    fault: Option<Fault>,
    sliders: Vec<PageSlider>,
    /// The same for two texts just if they have the same answer.
    model: String,
}

#[derive(Serialize)]
struct Fault {
    cause: String,
    line: usize,
    column: usize,
}

/// Its place is in UTF-16, as JavaScript counts.
#[derive(Serialize)]
struct PageSlider {
    label: String,
    value: f64,
    start: usize,
    end: usize,
    least: Option<f64>,
    most: Option<f64>,
}

/// Checks a problem's text.
#[wasm_bindgen(unchecked_return_type = "Reading")]
pub fn read(text: &str) -> JsValue {
    let on_page = |&Slider { ref label, value, ref span, least, most }: &Slider| {
        let [start, end] = [span.start, span.end].map(|byte| text[..byte].encode_utf16().count());
        PageSlider { label: label.clone(), value, start, end, least, most }
    };
    crate::to_js(&match ReachProblem::parse(text) {
        Ok(problem) => Reading {
            fault: None,
            sliders: problem.sliders.iter().map(on_page).collect(),
            model: format!("{:?}", (problem.model(), &problem.states, &problem.warnings)),
        },
        Err(error) => {
            let (line, column) = error.place().map_or((1, 1), |place| (place.line, place.column));
            let fault = Fault { cause: error.cause().to_owned(), line, column };
            Reading { fault: Some(fault), ..Reading::default() }
        }
    })
}

/// The text of a file, in any encoding that a scenario may have.
#[wasm_bindgen(js_name = decodeFile)]
pub fn decode_file(bytes: &[u8]) -> Result<String, JsError> {
    Ok(decode_text(bytes)?)
}

/// No more of a file than this, and one byte, need be read.
#[wasm_bindgen(js_name = maxFileBytes)]
pub fn max_file_bytes() -> usize {
    MAX_FILE_BYTES
}
