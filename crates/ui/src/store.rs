//! The page's state, and the ways in which it changes.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use reachbox_live::Session;
use reachbox_scenario::{BUILT_IN, BuiltIn, Scenario};
use reachbox_sim::Plan;
use yew::Callback;

use crate::browser;
use crate::document::Document;
use crate::edits::Edits;
use crate::fleet::{Fleet, WorkerKit, new_channel};
use crate::view::{Selection, View};

/// A cheap handle on the state.
#[derive(Clone)]
pub(crate) struct Store(Rc<State>);

struct State {
    document: RefCell<Document>,
    view: RefCell<View>,
    fleet: Rc<Fleet>,
    on_change: RefCell<Callback<()>>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Store {
    /// A store whose run has yet to be started, by opening a scenario.
    pub(crate) fn new(kit: WorkerKit) -> Self {
        let scenario = Scenario::parse(BUILT_IN[0].text).expect("built-in scenarios are valid");
        let plan = Plan::new(&scenario).expect("built-in scenarios are valid");
        Self(Rc::new(State {
            document: Document::new(scenario).into(),
            view: RefCell::default(),
            fleet: Fleet::new(kit, Session::new(plan, new_channel())),
            on_change: RefCell::default(),
        }))
    }

    pub(crate) fn subscribe(&self, on_change: Callback<()>) {
        self.0.on_change.replace(on_change);
    }

    pub(crate) fn scenario(&self) -> Rc<Scenario> {
        self.0.document.borrow().scenario()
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
        self.0.on_change.borrow().emit(());
    }

    /// Hands the session and the page's time to `act`.
    pub(crate) fn drive(&self, act: impl FnOnce(&mut Session, f64)) {
        self.0.fleet.drive(act);
        self.0.on_change.borrow().emit(());
    }

    pub(crate) fn tell(&self, notice: String) {
        self.change_view(|view| view.notice = Some(notice));
    }

    /// Opens the scenario that the page's address names, or else the default.
    pub(crate) fn open_from_address(&self) {
        let id = browser::query("scenario");
        let named = id.as_deref().and_then(BuiltIn::find);
        self.open_built_in(named.unwrap_or(BUILT_IN[0]));
        if let (Some(id), None) = (id, named) {
            self.tell(format!("There is no built-in scenario “{id}”. This is the default one."));
        }
    }

    pub(crate) fn open_built_in(&self, built_in: BuiltIn) {
        self.open_text(built_in.id, built_in.text).ok();
    }

    /// Starts a scenario file. If it is bad, the user is told, and the last one runs on.
    pub(crate) fn open_text(&self, source: &str, text: &str) -> Result<(), String> {
        let scenario = Scenario::parse(text).map_err(|error| error.to_string());
        let committed = scenario.and_then(|scenario| self.0.document.borrow_mut().commit(scenario));
        committed.inspect_err(|cause| self.tell(format!("{source} was not opened: {cause}")))?;
        self.reset();
        self.change_view(|view| {
            view.open(self.session().plan());
            view.assign_colours(&self.scenario());
        });
        Ok(())
    }

    /// Starts the run again from time zero, at the same speed.
    pub(crate) fn reset(&self) {
        let plan = Plan::new(&self.scenario()).expect("the document is always valid");
        let speed = self.session().timebase().speed;
        self.0.fleet.replace(Session::new(plan, new_channel()));
        self.drive(|session, now_ms| session.set_speed(now_ms, speed));
    }

    /// Changes the scenario in flight, or says why not and changes nothing.
    pub(crate) fn edit<T>(&self, change: impl FnOnce(&mut Scenario) -> T) -> Result<T, String> {
        let mut scenario = Scenario::clone(&self.scenario());
        let outcome = change(&mut scenario);
        self.0.document.borrow_mut().commit(scenario)?;
        let scenario = self.scenario();
        let plan = self.session().plan().revised(&scenario).expect("the document is always valid");
        self.drive(|session, now_ms| session.handle_plan(now_ms, plan));
        self.change_view(|view| view.assign_colours(&scenario));
        Ok(outcome)
    }

    /// An edit that has no field to show its error in, and gives what to select next.
    pub(crate) fn edit_and_select(&self, change: impl FnOnce(&mut Scenario) -> Selection) {
        match self.edit(change) {
            Ok(selection) => self.change_view(|view| view.selection = selection),
            Err(cause) => self.tell(format!("That was not changed: {cause}")),
        }
    }

    pub(crate) fn remove(&self, selection: &Selection) {
        if matches!(selection, Selection::Agent(_)) && self.scenario().agents.len() == 1 {
            return self.tell("A scenario needs at least one drone.".to_owned());
        }
        let mut with_it = Vec::new();
        self.edit_and_select(|scenario| {
            with_it = scenario.remove(selection);
            match selection {
                Selection::Waypoint(agent, _) => Selection::Agent(agent.clone()),
                _ => Selection::Nothing,
            }
        });
        if !with_it.is_empty() {
            self.tell(format!("Also removed, for naming that drone: “{}”.", with_it.join("”, “")));
        }
    }
}
