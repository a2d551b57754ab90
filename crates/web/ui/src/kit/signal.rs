//! How a feature tells others what it did, without knowing of them.

use std::cell::RefCell;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Signal(RefCell<Vec<Box<dyn Fn()>>>);

impl Signal {
    /// Listeners are called in the order in which they began to listen.
    pub(crate) fn listen<Feature: 'static>(
        &self,
        feature: &Rc<Feature>,
        act: impl Fn(&Rc<Feature>) + 'static,
    ) {
        let feature = feature.clone();
        self.0.borrow_mut().push(Box::new(move || act(&feature)));
    }

    pub(crate) fn raise(&self) {
        for listener in self.0.borrow().iter() {
            listener();
        }
    }
}
