//! Files that the user chooses or drops: one scenario, or any number of waypoint files.

use std::rc::Rc;

use js_sys::{Array, Promise, Uint8Array};
use reachbox_scenario::{MAX_ARCHIVE_BYTES, check_size, decode_text};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, FileList};

use super::state::Opener;
use crate::features::editing::read_aside;
use crate::platform::browser::describe;

/// A notice has no room for more of an import's notes.
const MAX_NOTES: usize = 5;
/// Files that may be larger than a scenario.
const ARCHIVES: [&str; 3] = [".zip", ".kmz", ".skyc"];

#[wasm_bindgen]
extern "C" {
    type Imported;
    #[wasm_bindgen(method, getter)]
    fn text(this: &Imported) -> String;
    #[wasm_bindgen(method, getter)]
    fn notes(this: &Imported) -> Vec<String>;
}

impl Opener {
    /// If they are bad, the user is told, and the open scenario runs on.
    pub(crate) fn open_files(self: &Rc<Self>, list: &FileList) {
        let files: Vec<_> = (0..list.length()).filter_map(|index| list.get(index)).collect();
        let opener = self.clone();
        spawn_local(async move {
            if let Err(complaint) = opener.try_open(&files).await {
                opener.notices.tell(complaint);
            }
        });
    }

    async fn try_open(&self, files: &[File]) -> Result<(), String> {
        let mut contents = Vec::new();
        for file in files {
            contents.push(read(file).await.map_err(|cause| refusal(file, cause))?);
        }
        if let ([file], [bytes]) = (files, &contents[..])
            && self.is_scenario(file, bytes).await
        {
            let text = decode_text(&bytes.to_vec()).map_err(|error| refusal(file, error))?;
            if self.open_text(&text).await.map_err(|cause| refusal(file, cause))? {
                self.autosaver.autosave();
            }
        } else if !files.is_empty() {
            let failure = |cause| format!("Nothing was imported. {cause}");
            let made =
                self.import(files, contents).await.map_err(|error| failure(describe(&error)))?;
            if self.open_text(&made.text()).await.map_err(failure)? {
                self.tell_notes(made.notes());
                self.imported.raise();
                self.autosaver.autosave();
            }
        }
        Ok(())
    }

    /// By its name, so that a faulty scenario is told its own fault, or else by its content.
    async fn is_scenario(&self, file: &File, bytes: &Uint8Array) -> bool {
        file.name().to_ascii_lowercase().contains(".toml")
            || match decode_text(&bytes.to_vec()) {
                Ok(text) => read_aside(&text, &self.workers).await.is_ok(),
                Err(_) => false,
            }
    }

    async fn import(&self, files: &[File], contents: Vec<Uint8Array>) -> Result<Imported, JsValue> {
        let names: Array = files.iter().map(|file| JsValue::from(file.name())).collect();
        let made = self.importer.call2(&JsValue::NULL, &names, &Array::from_iter(contents))?;
        Ok(JsFuture::from(made.unchecked_into::<Promise>()).await?.unchecked_into())
    }

    fn tell_notes(&self, mut notes: Vec<String>) {
        if notes.len() > MAX_NOTES {
            let rest = format!("The Text tab has all {} notes.", notes.len());
            notes.splice(MAX_NOTES - 1.., [rest]);
        }
        if !notes.is_empty() {
            self.notices.tell(format!("Imported.\n{}", notes.join("\n")));
        }
    }
}

async fn read(file: &File) -> Result<Uint8Array, String> {
    let size = file.size() as usize;
    let name = file.name().to_ascii_lowercase();
    if !ARCHIVES.iter().any(|extension| name.ends_with(extension)) {
        check_size(size).map_err(|error| error.to_string())?;
    } else if size > MAX_ARCHIVE_BYTES {
        return Err(format!("the archive is larger than {} MiB", MAX_ARCHIVE_BYTES >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|error| describe(&error))?;
    Ok(Uint8Array::new(&buffer))
}

fn refusal(file: &File, cause: impl std::fmt::Display) -> String {
    format!("{} was not opened: {cause}", file.name())
}
