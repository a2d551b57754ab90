//! Real key presses, which go to whatever has the focus.

use serde_json::{Value, json};

use crate::Browser;

/// A key that types no character. Its value is the code point that WebDriver gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the key of that name")]
pub enum Key {
    Backspace = 0xE003,
    Tab = 0xE004,
    Return = 0xE006,
    Enter = 0xE007,
    Shift = 0xE008,
    Control = 0xE009,
    Alt = 0xE00A,
    Escape = 0xE00C,
    End = 0xE010,
    Home = 0xE011,
    Left = 0xE012,
    Up = 0xE013,
    Right = 0xE014,
    Down = 0xE015,
    Delete = 0xE017,
    Meta = 0xE03D,
}

impl From<Key> for char {
    fn from(key: Key) -> Self {
        Self::from_u32(key as u32).expect("WebDriver's keys are characters for private use")
    }
}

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
        self.send_keys(keys.clone().map(down));
        action();
        self.send_keys(keys.rev().map(up));
    }

    /// Types `text`, one key at a time. A line break presses Enter.
    #[track_caller]
    pub fn type_text(&self, text: &str) {
        let keys = text.chars().map(|c| if c == '\n' { Key::Return.into() } else { c });
        self.send_keys(keys.flat_map(stroke));
    }

    #[track_caller]
    fn send_keys(&self, actions: impl IntoIterator<Item = Value>) {
        let keyboard =
            json!({ "type": "key", "id": "keyboard", "actions": Value::from_iter(actions) });
        self.must("press keys", self.session.post("actions", json!({ "actions": [keyboard] })));
    }
}

fn stroke(key: char) -> [Value; 2] {
    [down(key), up(key)]
}

fn down(key: char) -> Value {
    json!({ "type": "keyDown", "value": key })
}

fn up(key: char) -> Value {
    json!({ "type": "keyUp", "value": key })
}
