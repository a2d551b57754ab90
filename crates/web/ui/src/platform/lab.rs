//! A reach problem being refined in a worker of its own.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use reachbox_live::{Job, Progress, Refinement, Study};

use super::worker::{self, Worker, Workers};

/// Dropping it cancels the work.
pub(crate) struct Lab {
    pub(crate) study: Study,
    /// What the problem is of, in a few words.
    pub(crate) title: String,
    state: Rc<RefCell<State>>,
}

#[derive(Default)]
pub(crate) struct State {
    /// From the least budget to the greatest.
    pub(crate) refinements: Vec<Refinement>,
    pub(crate) failure: Option<String>,
    worker: Option<Worker>,
}

impl Lab {
    pub(crate) fn start(starter: &Workers, title: String, study: Study) -> Self {
        let state = Rc::<RefCell<State>>::default();
        let weak = Rc::downgrade(&state);
        let spawned = Worker::new(starter.laboratory(), move |heard| {
            let Some(state) = weak.upgrade() else { return };
            let mut state = state.borrow_mut();
            if let Err(reason) = state.hear(heard) {
                state.failure = Some(reason);
                state.worker = None;
            }
        });
        let job = Job::Study(study.clone().into());
        let spawned = spawned.and_then(|worker| worker.tell(&job).map(|()| worker));
        let failure = spawned.as_ref().err().cloned();
        state.replace(State { worker: spawned.ok(), failure, ..State::default() });
        Self { study, title, state }
    }

    pub(crate) fn state(&self) -> Ref<'_, State> {
        self.state.borrow()
    }
}

impl State {
    fn hear(&mut self, heard: Result<&[u8], String>) -> Result<(), String> {
        match worker::read(heard)? {
            Progress::Refined(refinement) => self.refinements.push(refinement),
            Progress::Done => self.worker = None,
        }
        Ok(())
    }
}
