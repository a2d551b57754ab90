//! Playing, pausing, going back in time, and carrying edits to the run.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use glam::DVec3;
use reachbox_agent::AgentId;
use reachbox_live::hosting::{FromHost, GuestEntry, MAX_ROOM_AGENTS, Tidings};
use reachbox_live::{Job, Session, Wishes};
use reachbox_sim::{GlobalTime, Plan, Vehicle};
use yew::Html;

use super::fleet::{Fleet, new_channel};
use super::moment::{CROWD, Moment};
use super::palette::Palette;
use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::kit::chart::chart;
use crate::kit::pen::Pen;
use crate::kit::redraw;
use crate::kit::watched::Watched;
use crate::platform::browser::now_ms;
use crate::platform::later::later;
use crate::platform::worker::{self, Worker, Workers};

pub(crate) struct Playback {
    editor: Rc<Editor>,
    focus: Rc<Focus>,
    workers: Workers,
    fleet: Rc<Fleet>,
    /// An agent that is steered by hand, and where it heads in place of its route.
    heading: Watched<Option<(String, DVec3)>>,
    /// What the guests of a room have asked of their agents.
    wishes: RefCell<Wishes>,
    /// How many runs have been started, and whether the last is being flown ahead to a moment.
    runs: Cell<u32>,
    is_seeking: Watched<bool>,
    /// The moment on show, if it is not the present.
    past: Watched<Option<GlobalTime>>,
    palette: Watched<Palette>,
    /// The warnings that the user has closed. The list of rules still marks their sets.
    pub(super) closed_warnings: Watched<Vec<String>>,
}

impl Playback {
    /// Starts the open scenario.
    pub(crate) fn new(workers: &Workers, editor: &Rc<Editor>, focus: &Rc<Focus>) -> Rc<Self> {
        let playback = Rc::new(Self {
            editor: editor.clone(),
            focus: focus.clone(),
            workers: workers.clone(),
            heading: Watched::default(),
            wishes: RefCell::default(),
            runs: Cell::default(),
            is_seeking: Watched::default(),
            fleet: Fleet::new(workers.clone(), new_session(editor)),
            past: Watched::default(),
            palette: Watched::default(),
            closed_warnings: Watched::default(),
        });
        playback.assign_colours();
        playback.drive(|_, _| ());
        editor.when_edited(&playback, |playback| playback.follow_edit());
        editor.when_opened(&playback, |playback| playback.start_afresh());
        playback
    }

    pub(crate) fn session(&self) -> Ref<'_, Session> {
        self.fleet.session()
    }

    /// The plan as last edited.
    pub(crate) fn plan(&self) -> Rc<Plan> {
        self.session().plan().clone()
    }

    pub(crate) fn is_crowded(&self) -> bool {
        self.plan().members.len() > CROWD
    }

    /// Lends the moment on show.
    pub(crate) fn with_moment<T>(&self, look: impl FnOnce(Moment<'_>) -> T) -> T {
        look(Moment::new(&self.session(), &self.palette.borrow(), self.past.get()))
    }

    /// A drawing of the moment on show. See [`chart`].
    pub(crate) fn chart(
        self: &Rc<Self>,
        id: &'static str,
        label: String,
        draw: impl Fn(&Pen, Moment<'_>) -> Option<()> + 'static,
    ) -> Html {
        let playback = self.clone();
        chart(id, label, self.is_crowded(), move |pen| {
            later(|| playback.with_moment(|moment| draw(pen, moment)))
        })
    }

    pub(crate) fn play_or_pause(&self) {
        let is_playing = self.session().is_playing(now_ms());
        self.go_on_from_here();
        self.drive(if is_playing { Session::pause } else { Session::play });
    }

    pub(crate) fn pause(&self) {
        self.drive(Session::pause);
    }

    /// Plays on from the present, with nothing undone, and pauses at `stop`.
    pub(crate) fn play_until(&self, stop: GlobalTime) {
        self.leave_the_past();
        self.drive(|session, now_ms| session.play_until(now_ms, stop));
    }

    /// Has an agent head for a place, or gives it its route back. The scenario stays as it is.
    pub(crate) fn steer(&self, heading: Option<(String, DVec3)>) {
        if *self.heading.borrow() != heading {
            self.heading.set(heading);
            self.follow_edit();
        }
    }

    pub(crate) fn is_steered(&self) -> bool {
        self.heading.borrow().is_some()
    }

    pub(crate) fn set_speed(&self, speed: f64) {
        self.drive(|session, now_ms| session.set_speed(now_ms, speed));
    }

    pub(crate) fn step(&self) {
        self.go_on_from_here();
        self.drive(Session::step);
    }

    pub(crate) fn step_back(&self) {
        let shown = self.with_moment(|moment| moment.at);
        self.look_at(shown - self.plan().shortest_period());
    }

    /// Pauses, and shows a past moment. Nothing is undone until the user goes on from there.
    pub(crate) fn look_at(&self, at: GlobalTime) {
        self.pause();
        let past = self.session().past();
        self.past.set((at < *past.end()).then(|| at.max(*past.start())));
    }

    /// Starts the run again from time zero, at the same speed.
    pub(crate) fn reset(&self) {
        self.wishes.borrow_mut().forget();
        let guests = self.session().guests().to_vec();
        self.start_with(guests);
    }

    fn start_with(&self, guests: Vec<GuestEntry>) {
        if !self.fleet.has_host() || self.editor.scenario().agents.len() > MAX_ROOM_AGENTS {
            return self.run(new_session(&self.editor));
        }
        let plan = self.editor.version().plan(None);
        self.run(later(|| Session::in_room(plan, new_channel(), now_ms, guests)));
    }

    /// Starts the run again, in the room that this worker hosts, or in none.
    pub(crate) fn move_to(&self, host: Option<Rc<Worker>>) {
        self.fleet.set_host(host);
        self.wishes.take();
        self.start_with(Vec::new());
    }

    /// Takes what that worker says, and grants what its guests ask.
    pub(crate) fn hear_host(&self, news: FromHost) {
        let has_new_wish = match &news.1 {
            Tidings::Roll { guests, .. } => {
                self.wishes.borrow_mut().follow(guests, &self.editor.scenario())
            }
            Tidings::Report { .. } | Tidings::Slept => false,
        };
        self.fleet.hear_host(news);
        if has_new_wish {
            self.fleet.drive(|session, now_ms| self.replan(session, now_ms));
        }
    }

    /// Gives every guest's agent the guard that the scenario has for it.
    pub(crate) fn restore_guards(&self) {
        self.wishes.borrow_mut().forget_guards();
        self.follow_edit();
    }

    /// Flies the scenario ahead in virtual time, starts the run again shortly before a moment, and
    /// pauses there. `None` if it could not be flown, as in a room.
    pub(crate) async fn skip_to(&self, moment: GlobalTime) -> Option<()> {
        if self.fleet.has_host() {
            return None;
        }
        self.pause();
        self.is_seeking.set(true);
        let run = self.runs.get();
        let scenario = self.editor.scenario();
        let job = Job::RunUp(scenario.clone(), moment);
        let vehicles: Option<Vec<Vehicle>> = worker::ask(&self.workers, &job).await;
        self.is_seeking.set(false);
        if self.runs.get() == run && Rc::ptr_eq(&scenario, &self.editor.scenario()) {
            let mut session = new_session(&self.editor);
            session.skip_to(vehicles?, moment);
            self.run(session);
        }
        Some(())
    }

    pub(crate) fn is_seeking(&self) -> bool {
        self.is_seeking.get()
    }

    fn run(&self, session: Session) {
        self.runs.set(self.runs.get() + 1);
        self.heading.set(None);
        self.is_seeking.set(false);
        let speed = self.session().speed();
        self.fleet.replace(session);
        self.set_speed(speed);
        self.leave_the_past();
    }

    /// Starts a new worker for an agent whose worker failed.
    pub(crate) fn restart(&self, agent: AgentId) {
        self.drive(|session, _| session.restart(agent));
    }

    fn start_afresh(&self) {
        self.reset();
        self.closed_warnings.set(Vec::new());
        self.assign_colours();
    }

    fn follow_edit(&self) {
        self.go_on_from_here();
        self.drive(|session, now_ms| self.replan(session, now_ms));
        self.assign_colours();
    }

    /// If the past is on show, makes it the present, under the scenario as it now stands. A room
    /// can only go on from where it is.
    fn go_on_from_here(&self) {
        let Some(at) = self.past.get() else { return };
        if !self.fleet.has_host() {
            self.drive(|session, now_ms| {
                session.rewind(at, new_channel());
                self.replan(session, now_ms);
            });
        }
        self.leave_the_past();
    }

    fn replan(&self, session: &mut Session, now_ms: f64) {
        let version = self.editor.version();
        let old = Some(&**session.plan());
        let mut plan = match session.has_room() {
            true => {
                later(|| self.wishes.borrow_mut().plan(old, &version.scenario, &version.compiled))
            }
            false => version.plan(old),
        };
        if let Some((name, place)) = self.heading.get()
            && let Some(member) = plan.members.iter_mut().find(|member| member.name == name)
        {
            member.mission.waypoints = vec![place.into()];
        }
        session.handle_plan(now_ms, plan);
    }

    fn leave_the_past(&self) {
        self.past.set(None);
        self.focus.drop_logged_question();
    }

    fn assign_colours(&self) {
        self.palette.set(Palette::of(&self.editor.scenario()));
    }

    /// Hands the session and the page's time to `act`.
    fn drive(&self, act: impl FnOnce(&mut Session, f64)) {
        self.fleet.drive(act);
        redraw::page();
    }
}

fn new_session(editor: &Editor) -> Session {
    Session::new(editor.version().plan(None), new_channel(), now_ms)
}
