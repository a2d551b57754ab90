//! A sweep being run, by a worker for each core.

use std::cell::{Ref, RefCell};
use std::rc::Rc;
use std::vec;

use reachbox_live::Job;
use reachbox_sim::sweep::Sweep;

use crate::platform::browser::window;
use crate::platform::worker::{self, Worker, Workers};

/// With a full fleet, a browser has no room for more workers than this.
const MAX_WORKERS: usize = 12;

/// Dropping the last handle cancels the work.
#[derive(Clone)]
pub(super) struct Sweeper(Rc<RefCell<State>>);

pub(super) struct State {
    pub(super) sweep: Sweep,
    /// How many runs are in.
    pub(super) done: usize,
    pub(super) failure: Option<String>,
    waiting: vec::IntoIter<usize>,
    /// Each with the run that it is flying. Empty once the sweep is over.
    workers: Vec<(Worker, Option<usize>)>,
}

impl PartialEq for Sweeper {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Sweeper {
    pub(super) fn start(starter: &Workers, sweep: Sweep) -> Self {
        let count = (window().navigator().hardware_concurrency() as usize)
            .clamp(1, sweep.runs().min(MAX_WORKERS));
        let state = State {
            waiting: sweep.runs_to_fly().into_iter(),
            sweep,
            done: 0,
            failure: None,
            workers: Vec::new(),
        };
        let state = Rc::new(RefCell::new(state));
        let spawn = |index| {
            let state = Rc::downgrade(&state);
            let worker = Worker::new(starter.laboratory(), move |heard| {
                let Some(state) = state.upgrade() else { return };
                let mut state = state.borrow_mut();
                if let Err(reason) = state.hear(index, heard) {
                    state.fail(reason);
                }
            });
            Ok((worker?, None))
        };
        let started = (0..count).map(spawn).collect::<Result<_, _>>().and_then(|workers| {
            state.borrow_mut().workers = workers;
            (0..count).try_for_each(|index| state.borrow_mut().hand_out(index))
        });
        if let Err(reason) = started {
            state.borrow_mut().fail(reason);
        }
        Self(state)
    }

    pub(super) fn state(&self) -> Ref<'_, State> {
        self.0.borrow()
    }

    /// Ends the work at once, and keeps the points that are finished.
    pub(super) fn cancel(&self) {
        self.0.borrow_mut().workers.clear();
    }
}

impl State {
    pub(super) fn is_running(&self) -> bool {
        !self.workers.is_empty()
    }

    fn hear(&mut self, index: usize, heard: Result<&[u8], String>) -> Result<(), String> {
        let Some(&(_, Some(run))) = self.workers.get(index) else { return Ok(()) };
        self.sweep.record(run, worker::read(heard)?);
        self.done += 1;
        if self.done < self.sweep.runs() {
            return self.hand_out(index);
        }
        if !self.sweep.go_on() {
            self.workers.clear();
        }
        self.waiting = self.sweep.runs_to_fly().into_iter();
        (0..self.workers.len()).try_for_each(|index| self.hand_out(index))
    }

    /// Gives a worker the next run, if one is left.
    fn hand_out(&mut self, index: usize) -> Result<(), String> {
        let (worker, flying) = &mut self.workers[index];
        *flying = self.waiting.next();
        flying.map_or(Ok(()), |run| worker.tell(&Job::Simulate(self.sweep.scenario(run).into())))
    }

    fn fail(&mut self, reason: String) {
        self.failure = Some(reason);
        self.workers.clear();
    }
}
