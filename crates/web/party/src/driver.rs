//! The worker's event loop: one station, its WebSocket and its timer.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::Uint8Array;
use reachbox_room::{Broker, Party, Request, Station};
use wasm_bindgen::prelude::*;
use web_sys::{BinaryType, MessageEvent, WebSocket};

use crate::device::{Browser, own_ms};

/// What stands between a party and its page.
pub(crate) trait Role: Sized + 'static {
    type Party: Party;

    /// Tells the page what the station has for it. Gives the time by which it wants to do so again.
    fn tell_page(&mut self, station: &mut Station<Self::Party>, device: &Browser) -> f64;
}

pub(crate) struct Driver<R: Role> {
    pub(crate) role: R,
    pub(crate) station: Station<R::Party>,
    pub(crate) device: Browser,
    me: Handle<R>,
    address: String,
    socket: Option<Socket>,
    /// When it is set for.
    alarm: Option<(f64, Timeout)>,
}

/// Leads an event to the driver.
pub(crate) struct Handle<R: Role>(Weak<RefCell<Driver<R>>>);

/// It closes when it is dropped, after it has sent all that it was given.
struct Socket {
    socket: WebSocket,
    _listeners: [EventListener; 3],
}

impl<R: Role> Driver<R> {
    /// Runs for as long as the worker does.
    pub(crate) fn start(party: R::Party, broker: &Broker, role: R) -> Handle<R> {
        let driver = Rc::new_cyclic(|me| {
            RefCell::new(Self {
                role,
                station: Station::new(party, broker),
                device: Browser::measured(),
                me: Handle(me.clone()),
                address: broker.address(),
                socket: None,
                alarm: None,
            })
        });
        let handle = Handle(Rc::downgrade(&driver));
        std::mem::forget(driver);
        handle.enter(|_| ());
        handle
    }

    fn wake(&mut self) {
        self.station.handle_wake(&self.device);
        for request in self.station.poll_requests() {
            match (request, &self.socket) {
                (Request::Dial, _) => self.dial(),
                // A socket that has closed says so by itself.
                (Request::Send(bytes), Some(open)) => _ = open.socket.send_with_u8_array(&bytes),
                (Request::Send(_), None) => {}
                (Request::HangUp, _) => self.socket = None,
            }
        }
        let page_ms = self.role.tell_page(&mut self.station, &self.device);
        let due_ms = self.station.next_wake_ms().min(page_ms);
        if self.alarm.as_ref().is_none_or(|&(set_ms, _)| due_ms < set_ms) {
            let me = self.me.clone();
            let delay_ms = (due_ms - own_ms()).max(0.0).ceil() as u32;
            let timeout = Timeout::new(delay_ms, move || me.enter(|driver| driver.alarm = None));
            self.alarm = Some((due_ms, timeout));
        }
    }

    fn dial(&mut self) {
        let Ok(socket) = WebSocket::new_with_str(&self.address, "mqtt") else {
            return self.station.handle_close(&self.device);
        };
        socket.set_binary_type(BinaryType::Arraybuffer);
        let on = |name, act: fn(&mut Self, &web_sys::Event)| {
            let me = self.me.clone();
            EventListener::new(&socket, name, move |event| me.enter(|driver| act(driver, event)))
        };
        let listeners = [
            on("open", |driver, _| driver.station.handle_open(&driver.device)),
            on("close", |driver, _| driver.station.handle_close(&driver.device)),
            on("message", |driver, event| {
                let data = event.unchecked_ref::<MessageEvent>().data();
                if data.is_object() {
                    driver.station.handle_bytes(&driver.device, &Uint8Array::new(&data).to_vec());
                }
            }),
        ];
        self.socket = Some(Socket { socket, _listeners: listeners });
    }
}

impl<R: Role> Handle<R> {
    /// Acts on the driver, and then does all that is due.
    pub(crate) fn enter(&self, act: impl FnOnce(&mut Driver<R>)) {
        let Some(driver) = self.0.upgrade() else { return };
        let mut driver = driver.borrow_mut();
        act(&mut driver);
        driver.wake();
    }
}

impl<R: Role> Clone for Handle<R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.socket.close().ok();
    }
}
