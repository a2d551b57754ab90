//! A feature's state.

use std::cell::{Ref, RefCell};

use super::redraw;

/// A value whose every change has the page drawn again.
#[derive(Default)]
pub(crate) struct Watched<T>(RefCell<T>);

impl<T> Watched<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    pub(crate) fn borrow(&self) -> Ref<'_, T> {
        self.0.borrow()
    }

    pub(crate) fn get(&self) -> T
    where
        T: Clone,
    {
        self.borrow().clone()
    }

    pub(crate) fn set(&self, value: T) {
        self.change(|old| *old = value);
    }

    pub(crate) fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let outcome = change(&mut self.0.borrow_mut());
        redraw::page();
        outcome
    }

    /// For a change that comes with every move of a pointer, on a page that is dear to draw.
    pub(crate) fn change_on_canvas(&self, change: impl FnOnce(&mut T)) {
        change(&mut self.0.borrow_mut());
        redraw::canvases();
    }
}
