//! Files and links made from what is open.

use reachbox_scenario::link;
use reachbox_sim::csv;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;
use web_sys::HtmlCanvasElement;

use crate::browser::{bare_address, describe, download, download_text, find};
use crate::store::Store;

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Scenario,
    Picture,
    JsonLines,
    Csv,
    Sweep,
}

pub(crate) fn save(store: &Store, format: Format) {
    if let Err(error) = try_save(store, format) {
        store.tell(format!("Nothing was saved: {}", describe(&error)));
    }
}

fn try_save(store: &Store, format: Format) -> Result<(), JsValue> {
    let (session, stem) = (store.session(), file_stem(&store.scenario().name));
    let trace = || session.history().trace(*session.past().end());
    match format {
        Format::Scenario => {
            download_text(&(stem + ".toml"), "application/toml", &store.document().current.text())
        }
        Format::Picture => {
            let map: HtmlCanvasElement = find("#map canvas").ok_or("there is no map")?;
            download(&(stem + ".png"), &map.to_data_url()?)
        }
        Format::JsonLines => {
            let mut lines = String::new();
            for record in trace() {
                lines += &String::from(js_sys::JSON::stringify(
                    &record.serialize(&Serializer::json_compatible())?,
                )?);
                lines.push('\n');
            }
            download_text(&(stem + ".jsonl"), "application/jsonl", &lines)
        }
        Format::Sweep => {
            let sweeper = store.view().sweep.sweeper.clone().ok_or("no sweep has been run")?;
            let sweep = &sweeper.state().sweep;
            download_text(&(file_stem(sweep.name()) + "-sweep.csv"), "text/csv", &sweep.csv())
        }
        Format::Csv => download_text(&(stem + ".csv"), "text/csv", &csv::table(trace())),
    }
}

/// A link that carries the whole scenario, and one that shows it for embedding.
pub(crate) fn links(store: &Store) -> Result<[String; 2], String> {
    let fragment =
        link::pack(&store.document().current.text()).map_err(|error| error.to_string())?;
    Ok(["", "?embed"].map(|query| format!("{}{query}#{fragment}", bare_address())))
}

fn file_stem(name: &str) -> String {
    let words: Vec<_> = name
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() { "scenario".to_owned() } else { words.join("-").to_lowercase() }
}
