//! Playing, pausing, going back in time, and carrying edits to the run.

use std::cell::Ref;
use std::rc::Rc;

use reachbox_agent::AgentId;
use reachbox_live::Session;
use reachbox_sim::{GlobalTime, Plan, Vehicle};
use yew::Html;

use super::fleet::{Fleet, new_channel};
use super::moment::{CROWD, Moment};
use super::palette::Palette;
use crate::kit::chart::chart;
use crate::kit::pen::Pen;
use crate::kit::redraw;
use crate::kit::watched::Watched;
use crate::platform::browser::now_ms;
use crate::platform::worker::Workers;
use crate::rooms::editing::Editor;
use crate::rooms::focus::Focus;

pub(crate) struct Playback {
    editor: Rc<Editor>,
    focus: Rc<Focus>,
    fleet: Rc<Fleet>,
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
            playback.with_moment(|moment| draw(pen, moment))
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
        self.run(new_session(&self.editor));
    }

    /// Starts it again from these vehicles, and pauses at a moment.
    pub(crate) fn skip_to(&self, vehicles: Vec<Vehicle>, moment: GlobalTime) {
        let mut session = new_session(&self.editor);
        session.skip_to(vehicles, moment);
        self.run(session);
    }

    fn run(&self, session: Session) {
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
        self.palette.set(Palette::default());
        self.assign_colours();
    }

    fn follow_edit(&self) {
        self.go_on_from_here();
        self.drive(|session, now_ms| self.replan(session, now_ms));
        self.assign_colours();
    }

    /// If the past is on show, makes it the present, under the scenario as it now stands.
    fn go_on_from_here(&self) {
        let Some(at) = self.past.get() else { return };
        self.drive(|session, now_ms| {
            session.rewind(at, new_channel());
            self.replan(session, now_ms);
        });
        self.leave_the_past();
    }

    fn replan(&self, session: &mut Session, now_ms: f64) {
        let plan = self.editor.version().plan(Some(session.plan()));
        session.handle_plan(now_ms, plan);
    }

    fn leave_the_past(&self) {
        self.past.set(None);
        self.focus.drop_logged_question();
    }

    fn assign_colours(&self) {
        self.palette.change(|palette| palette.assign(&self.editor.scenario()));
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
