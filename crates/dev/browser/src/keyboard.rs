//! Real key presses, which go to whatever has the focus.

use fantoccini::actions::{InputSource, KeyAction, KeyActions};
use fantoccini::key::Key;

use crate::Browser;

impl Browser {
    /// Presses and releases a character's key or a [`Key`].
    #[track_caller]
    pub fn press(&self, key: impl Into<char>) {
        self.send_keys(stroke(key.into()));
    }

    /// Presses `key` with `modifiers` held, as in `press_with(&[Key::Control], 'z')`.
    #[track_caller]
    pub fn press_with(&self, modifiers: &[Key], key: impl Into<char>) {
        self.holding(modifiers, || self.press(key));
    }

    /// Holds `modifiers` down during `action`, which may use the keyboard or the mouse.
    #[track_caller]
    pub fn holding(&self, modifiers: &[Key], action: impl FnOnce()) {
        let keys = modifiers.iter().map(|&key| char::from(key));
        self.send_keys(keys.clone().map(|value| KeyAction::Down { value }));
        action();
        self.send_keys(keys.rev().map(|value| KeyAction::Up { value }));
    }

    /// Types `text`, one key at a time. A line break presses Enter.
    #[track_caller]
    pub fn type_text(&self, text: &str) {
        let keys = text.chars().map(|c| if c == '\n' { Key::Return.into() } else { c });
        self.send_keys(keys.flat_map(stroke));
    }

    #[track_caller]
    fn send_keys(&self, actions: impl IntoIterator<Item = KeyAction>) {
        let keyboard = KeyActions::new("keyboard".to_owned());
        let keyboard = actions.into_iter().fold(keyboard, InputSource::then);
        self.must("press keys", self.client().perform_actions(keyboard));
    }
}

fn stroke(value: char) -> [KeyAction; 2] {
    [KeyAction::Down { value }, KeyAction::Up { value }]
}
