//! The workers of a live run. It does what a [`Session`] asks, and tells it what they say.
//!
//! Both go through queues, which are worked off with rests between. So however much the workers say,
//! and however large their orders are, the page has time for its user.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use gloo_timers::callback::{Interval, Timeout};
use indexmap::IndexMap;
use reachbox_agent::AgentId;
use reachbox_live::{Action, BEAT_MS, Order, Session};

use crate::browser::now_ms;
use crate::pace::Shift;
use crate::worker::{self, Worker, Workers};

pub(crate) struct Fleet {
    pub(crate) starter: Workers,
    session: RefCell<Session>,
    workers: RefCell<IndexMap<AgentId, Worker>>,
    queues: RefCell<Queues>,
    _beat: Interval,
}

#[derive(Default)]
struct Queues {
    /// These go first.
    actions: VecDeque<Action>,
    news: VecDeque<News>,
    /// When the last beat was queued, and whether it still waits.
    beat_ms: f64,
    is_beat_waiting: bool,
    shift: Shift,
    alarm: Option<Timeout>,
}

enum News {
    /// A worker's message, or why it failed.
    Heard(AgentId, Result<Vec<u8>, String>),
    /// It waits its turn, so that no worker is blamed for an answer that is still in the queue.
    Beat,
}

/// A channel name that no other run, in this tab or another, will use.
pub(crate) fn new_channel() -> String {
    format!("reachbox/{}/{}", js_sys::Date::now(), js_sys::Math::random())
}

impl Fleet {
    pub(crate) fn new(starter: Workers, session: Session) -> Rc<Self> {
        Rc::new_cyclic(|me: &Weak<Self>| Self {
            starter,
            session: session.into(),
            workers: RefCell::default(),
            queues: RefCell::default(),
            _beat: Interval::new(BEAT_MS, waker(me.clone())),
        })
    }

    pub(crate) fn session(&self) -> Ref<'_, Session> {
        self.session.borrow()
    }

    /// Ends this run, and starts another.
    pub(crate) fn replace(self: &Rc<Self>, session: Session) {
        self.workers.borrow_mut().clear();
        self.queues.take();
        self.session.replace(session);
        self.drive(|_, _| ());
    }

    /// Hands the session and the time to `act`, then sets about what the session asks.
    pub(crate) fn drive(self: &Rc<Self>, act: impl FnOnce(&mut Session, f64)) {
        self.consult(act);
        self.work();
    }

    /// The same, but only queues what it asks.
    fn consult(&self, act: impl FnOnce(&mut Session, f64)) {
        let mut session = self.session.borrow_mut();
        let now_ms = now_ms();
        session.handle_clocks(now_ms, js_sys::Date::now());
        act(&mut session, now_ms);
        self.queues.borrow_mut().actions.extend(session.poll_actions());
    }

    /// Works off the queues until they are empty, or it is time for a rest.
    fn work(self: &Rc<Self>) {
        self.queues.borrow_mut().add_beat_if_due();
        while self.queues.borrow().has_work() {
            let start_ms = now_ms();
            if self.queues.borrow().shift.is_resting(start_ms) {
                let alarm = || Timeout::new(0, waker(Rc::downgrade(self)));
                self.queues.borrow_mut().alarm.get_or_insert_with(alarm);
                return;
            }
            self.do_next();
            self.queues.borrow_mut().shift.note_work(start_ms, now_ms());
        }
    }

    fn do_next(self: &Rc<Self>) {
        let action = self.queues.borrow_mut().actions.pop_front();
        if let Some(action) = action {
            let (Action::Spawn(agent) | Action::Tell(agent, _) | Action::Dismiss(agent)) = action;
            if let Err(reason) = self.perform(action) {
                self.consult(|session, now_ms| session.handle_failure(now_ms, agent, &reason));
            }
            return;
        }
        let news = self.queues.borrow_mut().news.pop_front();
        match news {
            Some(News::Heard(agent, heard)) => {
                let report = worker::read(heard.as_deref().map_err(String::clone));
                self.consult(|session, now_ms| match report {
                    Ok(report) => session.handle_report(now_ms, agent, report),
                    Err(reason) => session.handle_failure(now_ms, agent, &reason),
                });
            }
            Some(News::Beat) => {
                self.queues.borrow_mut().is_beat_waiting = false;
                self.consult(Session::handle_beat);
            }
            None => {}
        }
    }

    fn perform(self: &Rc<Self>, action: Action) -> Result<(), String> {
        let mut workers = self.workers.borrow_mut();
        match action {
            Action::Spawn(agent) => drop(workers.insert(agent, self.spawn(agent)?)),
            Action::Dismiss(agent) => {
                workers.swap_remove(&agent);
                let is_its = |news: &News| matches!(news, News::Heard(from, _) if *from == agent);
                self.queues.borrow_mut().news.retain(|news| !is_its(news));
            }
            Action::Tell(agent, command) => workers
                .get(&agent)
                .map_or(Ok(()), |worker| worker.tell(&Order { page_ms: now_ms(), command }))?,
        }
        Ok(())
    }

    fn spawn(self: &Rc<Self>, agent: AgentId) -> Result<Worker, String> {
        let me = Rc::downgrade(self);
        Worker::new(self.starter.agent(), move |heard| {
            let Some(fleet) = me.upgrade() else { return };
            fleet.queues.borrow_mut().news.push_back(News::Heard(agent, heard.map(Vec::from)));
            fleet.drive(|_, _| ());
        })
    }
}

impl Queues {
    fn has_work(&self) -> bool {
        !self.actions.is_empty() || !self.news.is_empty()
    }

    /// A hidden tab's timers are throttled, so its workers' messages keep the beat as well.
    fn add_beat_if_due(&mut self) {
        /// The share of a beat by which its timer may be early, when the one before was late.
        const LEEWAY: f64 = 0.05;
        if !self.is_beat_waiting && now_ms() >= self.beat_ms + (1.0 - LEEWAY) * f64::from(BEAT_MS) {
            self.beat_ms = now_ms();
            self.is_beat_waiting = true;
            self.news.push_back(News::Beat);
        }
    }
}

/// What a timer calls to have the fleet look at the time and go on with its work.
fn waker(fleet: Weak<Fleet>) -> impl Fn() {
    move || {
        let Some(fleet) = fleet.upgrade() else { return };
        fleet.queues.borrow_mut().alarm = None;
        fleet.queues.borrow_mut().shift.note_timer();
        fleet.drive(|_, _| ());
    }
}
