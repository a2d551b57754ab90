//! The workers of a live run. It does what a [`Session`] asks, and tells it what they say.
//!
//! Both go through queues, which are worked off with rests between. So however much the workers say,
//! and however large their orders are, the page has time for its user.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use gloo_timers::callback::{Interval, Timeout};
use indexmap::{IndexMap, IndexSet};
use reachbox_agent::AgentId;
use reachbox_live::hosting::{FromHost, ToBridge, ToHost};
use reachbox_live::{Action, BEAT_MS, Session};

use crate::platform::browser::now_ms;
use crate::platform::later::later;
use crate::platform::pace::{Shift, watch_waits};
use crate::platform::worker::{self, Worker, Workers};

/// How many workers may load their script at once. More would crowd the page out.
const MAX_LOADING: usize = 8;

pub(crate) struct Fleet {
    starter: Workers,
    session: RefCell<Session>,
    workers: RefCell<IndexMap<AgentId, Worker>>,
    /// The worker that hosts the room, if there is one. It outlasts a run.
    host: RefCell<Option<Rc<Worker>>>,
    queues: RefCell<Queues>,
    _beat: Interval,
    _waits: Interval,
}

#[derive(Default)]
struct Queues {
    /// These go first.
    actions: VecDeque<Action>,
    news: VecDeque<News>,
    /// Agents whose worker waits to be started, and those whose worker has yet to say a word.
    unstarted: VecDeque<AgentId>,
    loading: IndexSet<AgentId>,
    /// When the last beat was queued, and whether it still waits.
    beat_ms: f64,
    is_beat_waiting: bool,
    shift: Shift,
    alarm: Option<Timeout>,
}

enum News {
    /// A worker's message, or why it failed.
    Heard(AgentId, Result<Vec<u8>, String>),
    /// What the host of the room says.
    Host(FromHost),
    /// It waits its turn, so that no worker is blamed for an answer that is still in the queue.
    Beat,
}

/// A channel name that no other run, in this tab or another, will use.
pub(crate) fn new_channel() -> String {
    format!("reachbox/{}/{}", js_sys::Date::now(), js_sys::Math::random())
}

/// A worker that cannot be told has failed, and says so by itself.
pub(crate) fn tell_host(host: &Worker, order: ToHost) {
    later(|| host.tell(&ToBridge { page_ms: now_ms(), order })).ok();
}

impl Fleet {
    pub(crate) fn new(starter: Workers, session: Session) -> Rc<Self> {
        Rc::new_cyclic(|me: &Weak<Self>| Self {
            starter,
            session: session.into(),
            workers: RefCell::default(),
            host: RefCell::default(),
            queues: RefCell::default(),
            _beat: Interval::new(BEAT_MS, waker(me.clone())),
            _waits: watch_waits({
                let me = me.clone();
                move |wait_ms| {
                    let Some(fleet) = me.upgrade() else { return };
                    fleet.drive(|session, now_ms| session.handle_wait(now_ms, wait_ms));
                }
            }),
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

    pub(crate) fn has_host(&self) -> bool {
        self.host.borrow().is_some()
    }

    /// For the next run, and those after it.
    pub(crate) fn set_host(&self, host: Option<Rc<Worker>>) {
        self.host.replace(host);
    }

    pub(crate) fn hear_host(self: &Rc<Self>, news: FromHost) {
        self.queues.borrow_mut().news.push_back(News::Host(news));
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
            return self.perform(action);
        }
        let agent = self.queues.borrow_mut().next_to_start();
        if let Some(agent) = agent {
            return self.start(agent);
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
            Some(News::Host(news)) => {
                self.consult(|session, now_ms| later(|| session.handle_host(now_ms, news)));
            }
            Some(News::Beat) => {
                self.queues.borrow_mut().is_beat_waiting = false;
                self.consult(Session::handle_beat);
            }
            None => {}
        }
    }

    fn perform(&self, action: Action) {
        match action {
            Action::Spawn(agent) => self.queues.borrow_mut().unstarted.push_back(agent),
            Action::Dismiss(agent) => {
                self.workers.borrow_mut().swap_remove(&agent);
                self.queues.borrow_mut().forget(agent);
            }
            Action::Host(order) => {
                if let Some(host) = &*self.host.borrow() {
                    tell_host(host, order);
                }
            }
            Action::Tell(agent, command) => {
                let order = self.session().order(now_ms(), agent, command);
                let told = self.workers.borrow().get(&agent).map(|worker| worker.tell(&order));
                if let Some(Err(reason)) = told {
                    self.give_up(agent, &reason);
                }
            }
        }
    }

    fn start(self: &Rc<Self>, agent: AgentId) {
        let me = Rc::downgrade(self);
        let started = Worker::new(self.starter.agent(), move |heard| {
            let Some(fleet) = me.upgrade() else { return };
            fleet.queues.borrow_mut().hear(agent, heard.map(Vec::from));
            fleet.drive(|_, _| ());
        });
        match started {
            Ok(worker) => _ = self.workers.borrow_mut().insert(agent, worker),
            Err(reason) => self.give_up(agent, &reason),
        }
    }

    fn give_up(&self, agent: AgentId, reason: &str) {
        self.consult(|session, now_ms| session.handle_failure(now_ms, agent, reason));
    }
}

impl Queues {
    fn has_work(&self) -> bool {
        !self.actions.is_empty() || self.can_start() || !self.news.is_empty()
    }

    fn can_start(&self) -> bool {
        !self.unstarted.is_empty() && self.loading.len() < MAX_LOADING
    }

    fn next_to_start(&mut self) -> Option<AgentId> {
        if !self.can_start() {
            return None;
        }
        let agent = self.unstarted.pop_front()?;
        self.loading.insert(agent);
        Some(agent)
    }

    fn hear(&mut self, agent: AgentId, heard: Result<Vec<u8>, String>) {
        self.loading.swap_remove(&agent);
        self.news.push_back(News::Heard(agent, heard));
    }

    fn forget(&mut self, agent: AgentId) {
        self.unstarted.retain(|&other| other != agent);
        self.loading.swap_remove(&agent);
        self.news.retain(|news| !matches!(news, News::Heard(from, _) if *from == agent));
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
