//! From events to a room's actions.

use std::ops::Deref;
use std::rc::Rc;

use gloo_timers::callback::Interval;
use yew::{Callback, KeyboardEvent};

pub(crate) trait Handler: Clone + 'static {
    /// An event handler that acts on this room.
    fn on<E, R>(&self, act: impl Fn(&Self, E) -> R + 'static) -> Callback<E, R> {
        let room = self.clone();
        Callback::from(move |event| act(&room, event))
    }

    /// Acts on this room ten times a second, for as long as the page is open.
    fn keep_doing(&self, act: fn(&Self)) {
        let room = self.clone();
        Interval::new(100, move || act(&room)).forget();
    }

    /// A key handler that acts on Ctrl+Enter.
    fn on_submit(&self, act: impl Fn(&Self) + 'static) -> Callback<KeyboardEvent> {
        self.on(move |room, event: KeyboardEvent| {
            if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
                act(room);
            }
        })
    }
}

impl<Room: 'static> Handler for Rc<Room> {}

/// A shared value that equals only itself. As a component's property, it never causes a redraw.
pub(crate) struct Same<Room>(pub(crate) Rc<Room>);

impl<Room> PartialEq for Same<Room> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<Room> Deref for Same<Room> {
    type Target = Rc<Room>;

    fn deref(&self) -> &Rc<Room> {
        &self.0
    }
}
