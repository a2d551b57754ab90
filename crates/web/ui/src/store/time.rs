//! Playing, pausing, and going back in time.

use reachbox_live::Session;
use reachbox_sim::GlobalTime;

use super::{Store, new_session};
use crate::browser::now_ms;
use crate::fleet::new_channel;
use crate::view::Why;

impl Store {
    pub(crate) fn play_or_pause(&self) {
        let playing = self.session().is_playing(now_ms());
        self.run(if playing { Session::pause } else { Session::play });
    }

    pub(crate) fn step(&self) {
        self.run(Session::step);
    }

    pub(crate) fn step_back(&self) {
        let shown = self.view().past.unwrap_or_else(|| self.session().present(now_ms()));
        let period = self.session().plan().shortest_period();
        self.look_at(shown - period);
    }

    /// Pauses, and shows a past moment. Nothing is undone until the user goes on from there.
    pub(crate) fn look_at(&self, at: GlobalTime) {
        self.drive(Session::pause);
        let past = self.session().past();
        self.change_view(|view| view.past = (at < *past.end()).then(|| at.max(*past.start())));
    }

    /// Starts the run again from time zero, at the same speed.
    pub(crate) fn reset(&self) {
        let speed = self.session().timebase().speed;
        self.0.fleet.replace(new_session(&self.version()));
        self.drive(|session, now_ms| session.set_speed(now_ms, speed));
        self.leave_the_past();
    }

    /// If the past is on show, makes it the present, under the scenario as it now stands.
    pub(super) fn go_on_from_here(&self) {
        let Some(at) = self.view().past else { return };
        self.drive(|session, now_ms| {
            session.rewind(at, new_channel());
            let plan = self.version().plan(Some(session.plan()));
            session.handle_plan(now_ms, plan);
        });
        self.leave_the_past();
    }

    fn run(&self, act: fn(&mut Session, f64)) {
        self.go_on_from_here();
        self.drive(act);
    }

    fn leave_the_past(&self) {
        self.change_view(|view| {
            view.past = None;
            view.why.take_if(|why| matches!(why, Why::Logged(_)));
        });
    }
}
