//! Asking for the page to be drawn again.

use std::cell::{Cell, RefCell};

use yew::Callback;

thread_local! {
    static DRAW: RefCell<Callback<()>> = RefCell::default();
    static CHANGES: Cell<u64> = const { Cell::new(0) };
}

/// Says how the page is drawn.
pub(crate) fn connect(draw: Callback<()>) {
    DRAW.set(draw);
}

/// Has all of the page drawn again, once the present event has been handled.
pub(crate) fn page() {
    canvases();
    DRAW.with_borrow(|draw| draw.emit(()));
}

/// Has only the canvases drawn at once. The rest follows at its next turn.
pub(crate) fn canvases() {
    CHANGES.set(CHANGES.get() + 1);
}

/// How many times a drawing has been asked for.
pub(crate) fn changes() -> u64 {
    CHANGES.get()
}
