//! Real mouse, touch and wheel input. Points are CSS pixels from the viewport's top left.

use kurbo::Point;
use serde_json::{Value, json};

use crate::Browser;

/// The number of moves in each leg of a drag.
const DRAG_STEPS: u8 = 8;

/// What touches the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointer {
    /// The mouse, with its left button.
    Mouse,
    /// One finger.
    Touch,
}

impl Browser {
    /// Scrolls to the first match and clicks it, once nothing covers it.
    #[track_caller]
    pub fn click(&self, css: &str) {
        self.with_element("click", css, |element| element.click());
    }

    /// Clicks whatever is at `point`.
    #[track_caller]
    pub fn click_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Mouse, [move_to(point.into()), down(), up()]);
    }

    /// Double-clicks whatever is at `point`.
    #[track_caller]
    pub fn double_click_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Mouse, [move_to(point.into()), down(), up(), down(), up()]);
    }

    /// Taps `point` with a finger.
    #[track_caller]
    pub fn tap_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Touch, [move_to(point.into()), down(), up()]);
    }

    /// Moves the mouse to `point`.
    #[track_caller]
    pub fn hover_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Mouse, [move_to(point.into())]);
    }

    /// Drags with the mouse in a straight line.
    #[track_caller]
    pub fn drag(&self, from: impl Into<Point>, to: impl Into<Point>) {
        self.drag_along(Pointer::Mouse, &[from.into(), to.into()]);
    }

    /// Presses at the first point of `path`, moves through the rest in small steps, and lets go.
    #[track_caller]
    pub fn drag_along(&self, pointer: Pointer, path: &[Point]) {
        assert!(path.len() >= 2, "a drag needs at least two points");
        let moves = path.windows(2).flat_map(|leg| {
            let fractions = (1..=DRAG_STEPS).map(|step| f64::from(step) / f64::from(DRAG_STEPS));
            fractions.map(|fraction| move_to(leg[0].lerp(leg[1], fraction)))
        });
        self.perform(pointer, [move_to(path[0]), down()].into_iter().chain(moves).chain([up()]));
    }

    /// Turns the wheel over `point`. Positive `pixels` scroll down.
    #[track_caller]
    pub fn wheel(&self, point: impl Into<Point>, pixels: i64) {
        let Point { x, y } = point.into().round();
        let scroll = json!({ "type": "scroll", "x": x as i64, "y": y as i64, "deltaX": 0, "deltaY": pixels });
        let wheel = json!({ "type": "wheel", "id": "wheel", "actions": [scroll] });
        self.must("turn the wheel", self.session.post("actions", json!({ "actions": [wheel] })));
        // Browsers deliver wheel events with the next frame, after the driver has answered.
        self.eval("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    }

    #[track_caller]
    fn perform(&self, pointer: Pointer, actions: impl IntoIterator<Item = Value>) {
        let kind = match pointer {
            Pointer::Mouse => "mouse",
            Pointer::Touch => "touch",
        };
        let source = json!({
            "type": "pointer",
            "id": kind,
            "parameters": { "pointerType": kind },
            "actions": Value::from_iter(actions),
        });
        let performed = self.session.post("actions", json!({ "actions": [source] }));
        self.must(&format!("point by {kind}"), performed);
    }
}

fn move_to(point: Point) -> Value {
    let Point { x, y } = point.round();
    json!({ "type": "pointerMove", "origin": "viewport", "x": x as i64, "y": y as i64 })
}

fn down() -> Value {
    json!({ "type": "pointerDown", "button": 0 })
}

fn up() -> Value {
    json!({ "type": "pointerUp", "button": 0 })
}
