//! Making the files and the links.

use std::rc::Rc;

use reachbox_scenario::link;
use reachbox_sim::csv;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;
use web_sys::HtmlCanvasElement;

use crate::features::autosave::Autosaver;
use crate::features::editing::Editor;
use crate::features::notices::Notices;
use crate::features::playback::Playback;
use crate::kit::watched::Watched;
use crate::platform::browser::{bare_address, find, query};
use crate::platform::download::{download, download_text, file_stem};
use crate::platform::later::later;

pub(crate) struct Sharing {
    pub(super) editor: Rc<Editor>,
    pub(super) playback: Rc<Playback>,
    pub(super) autosaver: Rc<Autosaver>,
    notices: Rc<Notices>,
    pub(super) shows_dialog: Watched<bool>,
}

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Scenario,
    Picture,
    JsonLines,
    Csv,
}

/// Each carries the whole scenario.
pub(crate) struct Links {
    pub(crate) page: String,
    pub(crate) embedded: String,
    /// Opens paused at the moment on show.
    pub(crate) moment: String,
}

impl Sharing {
    pub(crate) fn new(
        editor: &Rc<Editor>,
        playback: &Rc<Playback>,
        autosaver: &Rc<Autosaver>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        let sharing = Rc::new(Self {
            editor: editor.clone(),
            playback: playback.clone(),
            autosaver: autosaver.clone(),
            notices: notices.clone(),
            shows_dialog: Watched::default(),
        });
        editor.when_opened(&sharing, |sharing| sharing.shows_dialog.set(false));
        sharing
    }

    pub(crate) fn show_dialog(&self) {
        self.shows_dialog.set(true);
    }

    pub(crate) fn links(&self) -> Result<Links, String> {
        let fragment = later(|| link::pack(&self.editor.version().text()))
            .map_err(|error| error.to_string())?;
        let address = bare_address();
        // Rounded up, so that what has just happened has happened there too.
        let at_s = self.playback.with_moment(|moment| (moment.at.secs() * 100.0).ceil() / 100.0);
        let step = query("step").and_then(|step| step.parse::<usize>().ok());
        let step = step.map(|step| format!("&step={step}")).unwrap_or_default();
        Ok(Links {
            page: format!("{address}#{fragment}"),
            moment: format!("{address}?t={at_s}{step}#{fragment}"),
            embedded: format!("{address}?embed#{fragment}"),
        })
    }

    pub(crate) fn save(&self, format: Format) {
        self.notices.tell_if_unsaved(later(|| self.try_save(format)));
    }

    fn try_save(&self, format: Format) -> Result<(), JsValue> {
        let session = self.playback.session();
        let stem = file_stem(&self.editor.scenario().name);
        let trace = || session.history().trace(*session.past().end());
        match format {
            Format::Scenario => {
                download_text(&(stem + ".toml"), "application/toml", &self.editor.version().text())
            }
            Format::Picture => {
                let map: HtmlCanvasElement = find("#map canvas").ok_or("there is no map")?;
                download(&(stem + ".png"), &map.to_data_url()?)
            }
            Format::JsonLines => {
                let mut lines = String::new();
                for record in trace() {
                    let object = record.serialize(&Serializer::json_compatible())?;
                    lines += &String::from(js_sys::JSON::stringify(&object)?);
                    lines.push('\n');
                }
                download_text(&(stem + ".jsonl"), "application/jsonl", &lines)
            }
            Format::Csv => download_text(&(stem + ".csv"), "text/csv", &csv::table(trace())),
        }
    }
}
