//! The page's state, and the ways in which it changes.

mod autosaving;
mod editing;
mod files;
mod opening;
mod time;

use std::cell::{Cell, Ref, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use reachbox_live::{Session, Study};
use reachbox_scenario::Scenario;
use reachbox_sim::sweep::Sweep;
use yew::Callback;

pub(crate) use self::opening::Source;
use crate::browser::now_ms;
use crate::document::Document;
use crate::fleet::{Fleet, new_channel};
use crate::lab::Lab;
use crate::moment::CROWD;
use crate::storage::{Autosaves, Listed, Visit};
use crate::sweeper::Sweeper;
use crate::version::Version;
use crate::view::View;
use crate::worker::Workers;

/// A cheap handle on the state.
#[derive(Clone)]
pub(crate) struct Store(Rc<State>);

struct State {
    document: RefCell<Document>,
    view: RefCell<View>,
    fleet: Rc<Fleet>,
    importer: js_sys::Function,
    /// `None` if the page is a frame in someone's slide, and leaves storage and its address alone.
    storage: Option<Storage>,
    /// From the newest.
    autosaves: RefCell<Vec<Listed>>,
    /// For each scenario whose last autosave failed, the version that it failed on.
    unsaved: RefCell<Vec<Version>>,
    /// Versions to autosave once their files are written. The first is being written.
    unwritten: RefCell<VecDeque<Version>>,
    /// How many scenarios have been asked for, and whether the last is still being read.
    openings: Cell<u32>,
    is_reading: Cell<bool>,
    on_change: RefCell<Callback<()>>,
    changes: Cell<u64>,
}

pub(crate) struct Storage {
    pub(crate) autosaves: Autosaves,
    pub(crate) visit: Visit,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Store {
    fn new(
        version: Version,
        starter: Workers,
        importer: js_sys::Function,
        storage: Option<Storage>,
    ) -> Self {
        Self(Rc::new(State {
            storage,
            importer,
            autosaves: RefCell::default(),
            unsaved: RefCell::default(),
            unwritten: RefCell::default(),
            openings: Cell::default(),
            is_reading: Cell::default(),
            fleet: Fleet::new(starter, new_session(&version)),
            document: Document::new(version).into(),
            view: RefCell::default(),
            on_change: RefCell::default(),
            changes: Cell::default(),
        }))
    }

    pub(crate) fn subscribe(&self, on_change: Callback<()>) {
        self.0.on_change.replace(on_change);
    }

    pub(crate) fn scenario(&self) -> Rc<Scenario> {
        self.document().current.scenario.clone()
    }

    pub(crate) fn version(&self) -> Version {
        self.document().current.clone()
    }

    pub(crate) fn document(&self) -> Ref<'_, Document> {
        self.0.document.borrow()
    }

    pub(crate) fn autosaves(&self) -> Ref<'_, Vec<Listed>> {
        self.0.autosaves.borrow()
    }

    pub(crate) fn is_embedded(&self) -> bool {
        self.0.storage.is_none()
    }

    pub(crate) fn view(&self) -> Ref<'_, View> {
        self.0.view.borrow()
    }

    pub(crate) fn session(&self) -> Ref<'_, Session> {
        self.0.fleet.session()
    }

    /// An event handler that acts on the store.
    pub(crate) fn on<E, R>(&self, act: impl Fn(&Self, E) -> R + 'static) -> Callback<E, R> {
        let store = self.clone();
        Callback::from(move |event| act(&store, event))
    }

    /// An event handler that changes the view.
    pub(crate) fn on_view<E>(&self, change: impl Fn(&mut View) + 'static) -> Callback<E> {
        self.on(move |store, _| store.change_view(&change))
    }

    pub(crate) fn change_view(&self, change: impl FnOnce(&mut View)) {
        change(&mut self.0.view.borrow_mut());
        self.announce_change();
    }

    /// A change that comes with every move of a pointer. In a crowd, only the map shows it at once.
    pub(crate) fn change_map(&self, change: impl FnOnce(&mut View)) {
        if self.scenario().agents.len() <= CROWD {
            return self.change_view(change);
        }
        change(&mut self.0.view.borrow_mut());
        self.0.changes.set(self.changes() + 1);
    }

    /// Hands the session and the page's time to `act`.
    pub(crate) fn drive(&self, act: impl FnOnce(&mut Session, f64)) {
        self.0.fleet.drive(act);
        self.announce_change();
    }

    /// How many times the user has changed anything.
    pub(crate) fn changes(&self) -> u64 {
        self.0.changes.get()
    }

    fn announce_change(&self) {
        self.0.changes.set(self.changes() + 1);
        self.0.on_change.borrow().emit(());
    }

    pub(crate) fn tell(&self, notice: String) {
        self.change_view(|view| view.notice = Some(notice));
    }

    fn workers(&self) -> &Workers {
        &self.0.fleet.starter
    }

    /// Hands a sweep to a worker for each core.
    pub(crate) fn sweep(&self, sweep: Sweep) -> Sweeper {
        Sweeper::start(self.workers(), sweep)
    }

    /// Hands a problem to a worker of its own.
    pub(crate) fn study(&self, title: String, study: Study) -> Lab {
        Lab::start(self.workers(), title, study)
    }
}

fn new_session(version: &Version) -> Session {
    Session::new(version.plan(None), new_channel(), now_ms)
}
