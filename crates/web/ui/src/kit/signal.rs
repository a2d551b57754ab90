//! How a room tells others what it did, without knowing of them.

use std::cell::RefCell;
use std::rc::Rc;

#[derive(Default)]
pub(crate) struct Signal(RefCell<Vec<Box<dyn Fn()>>>);

impl Signal {
    /// Listeners are called in the order in which they began to listen.
    pub(crate) fn listen<Room: 'static>(&self, room: &Rc<Room>, act: impl Fn(&Rc<Room>) + 'static) {
        let room = room.clone();
        self.0.borrow_mut().push(Box::new(move || act(&room)));
    }

    pub(crate) fn raise(&self) {
        for listener in self.0.borrow().iter() {
            listener();
        }
    }
}
