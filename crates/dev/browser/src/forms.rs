//! Fields, menus and files.

use std::fs;
use std::path::{self, Path};

use crate::{Browser, Key};

/// The modifier of the "select all" shortcut.
const SHORTCUT: Key = if cfg!(target_os = "macos") { Key::Meta } else { Key::Control };

impl Browser {
    /// Selects all of a field's text and types over it.
    ///
    /// The field keeps the focus, so press Enter or Tab next if the page waits for `change`.
    #[track_caller]
    pub fn fill(&self, css: &str, text: &str) {
        // Sending no keys focuses the field, where a click could hit a number field's arrows.
        self.with_element("focus", css, |field| field.send_keys(""));
        self.press_with(&[SHORTCUT], 'a');
        match text {
            "" => self.press(Key::Backspace),
            text => self.type_text(text),
        }
    }

    /// Chooses the option of a `<select>` that has this `value` attribute.
    #[track_caller]
    pub fn select(&self, css: &str, value: &str) {
        let action = format!("choose `{value}` in");
        let option = format!("option[value='{value}']");
        self.with_element(&action, css, |menu| menu.find_inside(&option)?.click());
    }

    /// Gives a file to an `<input type="file">`, which may be hidden.
    #[track_caller]
    pub fn upload(&self, css: &str, file: impl AsRef<Path>) {
        let file = path::absolute(file).expect("the file's path is empty");
        let file = file.to_string_lossy();
        self.with_element("give a file to", css, |input| input.send_keys(&file));
    }

    /// Waits for a download that is not empty, and returns its text.
    #[track_caller]
    pub fn downloaded(&self, name: &str) -> String {
        let path = self.downloads().join(name);
        // Browsers reserve the name with an empty file, then move the finished download over it.
        self.wait_for_some(&format!("the download of {name}"), || {
            fs::read_to_string(&path).ok().filter(|text| !text.is_empty())
        })
    }
}
