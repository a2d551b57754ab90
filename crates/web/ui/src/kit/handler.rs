//! From events to a feature's actions.

use std::ops::Deref;
use std::rc::Rc;

use gloo_timers::callback::Interval;
use yew::{Callback, KeyboardEvent};

pub(crate) trait Handler: Clone + 'static {
    /// An event handler that acts on this feature.
    fn on<E, R>(&self, act: impl Fn(&Self, E) -> R + 'static) -> Callback<E, R> {
        let feature = self.clone();
        Callback::from(move |event| act(&feature, event))
    }

    /// Acts on this feature ten times a second, for as long as the page is open.
    fn keep_doing(&self, act: fn(&Self)) {
        let feature = self.clone();
        Interval::new(100, move || act(&feature)).forget();
    }

    /// A key handler that acts on Ctrl+Enter.
    fn on_submit(&self, act: impl Fn(&Self) + 'static) -> Callback<KeyboardEvent> {
        self.on(move |feature, event: KeyboardEvent| {
            if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
                act(feature);
            }
        })
    }
}

impl<Feature: 'static> Handler for Rc<Feature> {}

/// A shared value that equals only itself. As a component's property, it never causes a redraw.
pub(crate) struct Same<Feature>(pub(crate) Rc<Feature>);

impl<Feature> PartialEq for Same<Feature> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<Feature> Deref for Same<Feature> {
    type Target = Rc<Feature>;

    fn deref(&self) -> &Rc<Feature> {
        &self.0
    }
}
