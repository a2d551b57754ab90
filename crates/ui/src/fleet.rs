//! The workers of a live run. It does what a [`Session`] asks, and tells it what they say.

use std::cell::{Ref, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use gloo_events::EventListener;
use gloo_timers::callback::Interval;
use js_sys::Uint8Array;
use js_sys::WebAssembly::Module;
use reachbox_agent::AgentId;
use reachbox_live::{Action, BEAT_MS, Order, Session};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::browser::{describe, now_ms};

/// What a worker is made from. The verifier is compiled once for all of them.
pub(crate) struct WorkerKit {
    pub(crate) url: String,
    pub(crate) verifier: Module,
}

pub(crate) struct Fleet {
    kit: WorkerKit,
    session: RefCell<Session>,
    workers: RefCell<BTreeMap<AgentId, Hired>>,
    _beat: Interval,
}

/// A worker, which ends when this is dropped.
struct Hired {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Drop for Hired {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// A channel name that no other run, in this tab or another, will use.
pub(crate) fn new_channel() -> String {
    format!("reachbox/{}/{}", js_sys::Date::now(), js_sys::Math::random())
}

impl Fleet {
    /// No worker starts before the first [`Self::drive`].
    pub(crate) fn new(kit: WorkerKit, session: Session) -> Rc<Self> {
        Rc::new_cyclic(|me: &Weak<Self>| {
            let me = me.clone();
            let beat = move || me.upgrade().into_iter().for_each(|f| f.drive(Session::handle_beat));
            let (session, workers) = (session.into(), RefCell::default());
            Self { kit, session, workers, _beat: Interval::new(BEAT_MS, beat) }
        })
    }

    pub(crate) fn session(&self) -> Ref<'_, Session> {
        self.session.borrow()
    }

    /// Ends this run, and starts another.
    pub(crate) fn replace(self: &Rc<Self>, session: Session) {
        self.workers.borrow_mut().clear();
        self.drive(|old, _| *old = session);
    }

    /// Hands the session and the time to `act`, then does what the session asks.
    pub(crate) fn drive(self: &Rc<Self>, act: impl FnOnce(&mut Session, f64)) {
        act(&mut self.session.borrow_mut(), now_ms());
        let actions = self.session.borrow_mut().poll_actions();
        let mut failures = Vec::new();
        for action in actions {
            let (Action::Spawn(agent) | Action::Tell(agent, _) | Action::Dismiss(agent)) = action;
            failures.extend(self.perform(action).err().map(|error| (agent, describe(&error))));
        }
        failures.iter().for_each(|(agent, reason)| self.fail(*agent, reason));
    }

    fn fail(self: &Rc<Self>, agent: AgentId, reason: &str) {
        self.drive(|session, now_ms| session.handle_failure(now_ms, agent, reason));
    }

    fn perform(self: &Rc<Self>, action: Action) -> Result<(), JsValue> {
        let mut workers = self.workers.borrow_mut();
        match action {
            Action::Spawn(agent) => drop(workers.insert(agent, self.hire(agent)?)),
            Action::Dismiss(agent) => drop(workers.remove(&agent)),
            Action::Tell(agent, command) => {
                if let Some(Hired { worker, .. }) = workers.get(&agent) {
                    // A seed may be too large for a JavaScript number.
                    let serializer =
                        Serializer::new().serialize_large_number_types_as_bigints(true);
                    worker.post_message(
                        &Order { page_ms: now_ms(), command }.serialize(&serializer)?,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn hire(self: &Rc<Self>, agent: AgentId) -> Result<Hired, JsValue> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&self.kit.url, &options)?;
        let listen = |name, handle: fn(&Rc<Self>, AgentId, &Event) -> Result<(), JsValue>| {
            let me = Rc::downgrade(self);
            EventListener::new(&worker, name, move |event| {
                if let Some(fleet) = me.upgrade()
                    && let Err(error) = handle(&fleet, agent, event)
                {
                    fleet.fail(agent, &describe(&error));
                }
            })
        };
        let _listeners =
            [listen("message", Self::handle_message), listen("error", Self::handle_error)];
        Ok(Hired { worker, _listeners })
    }

    fn handle_message(self: &Rc<Self>, agent: AgentId, event: &Event) -> Result<(), JsValue> {
        let Ok(bytes) = event.unchecked_ref::<MessageEvent>().data().dyn_into::<Uint8Array>()
        else {
            // The worker's script speaks first, and in words.
            let worker: Worker = event.target().ok_or("no sender")?.unchecked_into();
            return worker.post_message(&self.kit.verifier);
        };
        let report = postcard::from_bytes(&bytes.to_vec()).or(Err("its report made no sense"))?;
        self.drive(|session, now_ms| session.handle_report(now_ms, agent, report));
        Ok(())
    }

    fn handle_error(self: &Rc<Self>, _: AgentId, event: &Event) -> Result<(), JsValue> {
        let message = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message);
        Err(message.as_deref().unwrap_or("its script did not load").into())
    }
}
