//! Real mouse, touch and wheel input. Points are CSS pixels from the viewport's top left.

use fantoccini::actions::{
    InputSource, MOUSE_BUTTON_LEFT, MouseActions, PointerAction, TouchActions, WheelAction,
    WheelActions,
};
use kurbo::Point;

use crate::Browser;

const DOWN: PointerAction = PointerAction::Down { button: MOUSE_BUTTON_LEFT };
const UP: PointerAction = PointerAction::Up { button: MOUSE_BUTTON_LEFT };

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
        self.with_element("click", css, async |element| element.click().await);
    }

    /// Clicks whatever is at `point`.
    #[track_caller]
    pub fn click_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Mouse, [move_to(point.into()), DOWN, UP]);
    }

    /// Double-clicks whatever is at `point`.
    #[track_caller]
    pub fn double_click_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Mouse, [move_to(point.into()), DOWN, UP, DOWN, UP]);
    }

    /// Taps `point` with a finger.
    #[track_caller]
    pub fn tap_at(&self, point: impl Into<Point>) {
        self.perform(Pointer::Touch, [move_to(point.into()), DOWN, UP]);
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
        self.perform(pointer, [move_to(path[0]), DOWN].into_iter().chain(moves).chain([UP]));
    }

    /// Turns the wheel over `point`. Positive `pixels` scroll down.
    #[track_caller]
    pub fn wheel(&self, point: impl Into<Point>, pixels: i64) {
        let Point { x, y } = point.into().round();
        let (x, y) = (x as i64, y as i64);
        let scroll = WheelAction::Scroll { duration: None, x, y, delta_x: 0, delta_y: pixels };
        let wheel = WheelActions::new("wheel".to_owned()).then(scroll);
        self.must("turn the wheel", self.client().perform_actions(wheel));
        // Browsers deliver wheel events with the next frame, after the driver has answered.
        self.eval("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    }

    #[track_caller]
    fn perform(&self, pointer: Pointer, actions: impl IntoIterator<Item = PointerAction>) {
        let actions = actions.into_iter();
        match pointer {
            Pointer::Mouse => {
                let mouse = actions.fold(MouseActions::new("mouse".to_owned()), InputSource::then);
                self.must("use the mouse", self.client().perform_actions(mouse));
            }
            Pointer::Touch => {
                let touch = actions.fold(TouchActions::new("touch".to_owned()), InputSource::then);
                self.must("touch the page", self.client().perform_actions(touch));
            }
        }
    }
}

fn move_to(point: Point) -> PointerAction {
    let Point { x, y } = point.round();
    PointerAction::MoveTo { duration: None, x, y }
}
