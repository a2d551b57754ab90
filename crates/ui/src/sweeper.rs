//! A sweep being run, by a worker for each core.

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use reachbox_live::Command;
use reachbox_sim::sweep::Sweep;

use crate::browser::window;
use crate::worker::{self, Worker, WorkerKit};

/// Dropping the last handle cancels the work.
#[derive(Clone)]
pub(crate) struct Sweeper(Rc<RefCell<State>>);

pub(crate) struct State {
    pub(crate) sweep: Sweep,
    /// How many runs are in.
    pub(crate) done: usize,
    pub(crate) failure: Option<String>,
    waiting: Range<usize>,
    /// Each with the run that it is flying. Empty once the sweep is over.
    workers: Vec<(Worker, Option<usize>)>,
}

impl PartialEq for Sweeper {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Sweeper {
    pub(crate) fn start(kit: &WorkerKit, sweep: Sweep) -> Self {
        let count = (window().navigator().hardware_concurrency() as usize).clamp(1, sweep.runs());
        let state =
            State { waiting: 0..sweep.runs(), sweep, done: 0, failure: None, workers: Vec::new() };
        let state = Rc::new(RefCell::new(state));
        let spawn = |index| {
            let state = Rc::downgrade(&state);
            let worker = Worker::spawn(kit, move |heard| {
                let Some(state) = state.upgrade() else { return };
                let mut state = state.borrow_mut();
                state.hear(index, heard).unwrap_or_else(|reason| state.fail(reason));
            });
            Ok((worker?, None))
        };
        match (0..count).map(spawn).collect() {
            Ok(workers) => state.borrow_mut().workers = workers,
            Err(reason) => state.borrow_mut().fail(reason),
        }
        Self(state)
    }

    pub(crate) fn state(&self) -> Ref<'_, State> {
        self.0.borrow()
    }

    /// Ends the work at once, and keeps the points that are finished.
    pub(crate) fn cancel(&self) {
        self.0.borrow_mut().workers.clear();
    }
}

impl State {
    pub(crate) fn is_running(&self) -> bool {
        !self.workers.is_empty()
    }

    /// A worker's first message says that it is ready, and each later one is an outcome.
    fn hear(&mut self, index: usize, heard: Result<&[u8], String>) -> Result<(), String> {
        let Some((worker, flying)) = self.workers.get_mut(index) else { return Ok(()) };
        let bytes = heard?;
        if let Some(run) = std::mem::replace(flying, self.waiting.next()) {
            self.sweep.record(run, worker::read(Ok(bytes))?);
            self.done += 1;
        }
        if let Some(run) = *flying {
            worker.tell(Command::Simulate(self.sweep.plan(run).into()))?;
        }
        if self.done == self.sweep.runs() {
            self.workers.clear();
        }
        Ok(())
    }

    fn fail(&mut self, reason: String) {
        (self.failure, self.workers) = (Some(reason), Vec::new());
    }
}
