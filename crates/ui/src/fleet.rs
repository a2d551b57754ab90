//! The workers of a live run. It does what a [`Session`] asks, and tells it what they say.

use std::cell::{Ref, RefCell};
use std::rc::{Rc, Weak};

use gloo_timers::callback::Interval;
use indexmap::IndexMap;
use reachbox_agent::AgentId;
use reachbox_live::{Action, BEAT_MS, Order, Session};

use crate::browser::now_ms;
use crate::worker::{self, Worker, Workers};

pub(crate) struct Fleet {
    pub(crate) starter: Workers,
    session: RefCell<Session>,
    workers: RefCell<IndexMap<AgentId, Worker>>,
    _beat: Interval,
}

/// A channel name that no other run, in this tab or another, will use.
pub(crate) fn new_channel() -> String {
    format!("reachbox/{}/{}", js_sys::Date::now(), js_sys::Math::random())
}

impl Fleet {
    /// No worker starts before the first [`Self::drive`].
    pub(crate) fn new(starter: Workers, session: Session) -> Rc<Self> {
        Rc::new_cyclic(|me: &Weak<Self>| {
            let me = me.clone();
            let beat = move || me.upgrade().into_iter().for_each(|f| f.drive(Session::handle_beat));
            let (session, workers) = (session.into(), RefCell::default());
            Self { starter, session, workers, _beat: Interval::new(BEAT_MS, beat) }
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
            failures.extend(self.perform(action).err().map(|error| (agent, error)));
        }
        failures.iter().for_each(|(agent, reason)| self.fail(*agent, reason));
    }

    fn fail(self: &Rc<Self>, agent: AgentId, reason: &str) {
        self.drive(|session, now_ms| session.handle_failure(now_ms, agent, reason));
    }

    fn perform(self: &Rc<Self>, action: Action) -> Result<(), String> {
        let mut workers = self.workers.borrow_mut();
        match action {
            Action::Spawn(agent) => drop(workers.insert(agent, self.spawn(agent)?)),
            Action::Dismiss(agent) => drop(workers.swap_remove(&agent)),
            Action::Tell(agent, command) => workers
                .get(&agent)
                .map_or(Ok(()), |worker| worker.tell(&Order { page_ms: now_ms(), command }))?,
        }
        Ok(())
    }

    fn spawn(self: &Rc<Self>, agent: AgentId) -> Result<Worker, String> {
        let me = Rc::downgrade(self);
        Worker::new(self.starter.agent(), move |heard| match (me.upgrade(), worker::read(heard)) {
            (Some(fleet), Ok(report)) => {
                fleet.drive(|session, now_ms| session.handle_report(now_ms, agent, report))
            }
            (Some(fleet), Err(reason)) => fleet.fail(agent, &reason),
            (None, _) => {}
        })
    }
}
