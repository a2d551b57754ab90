//! What to vary, and running it. This outlasts the scenario, so that one point after another can be opened.

use std::rc::Rc;

use reachbox_scenario::Scenario;
use reachbox_sim::sweep::{Axis, Demand, Measure, Setting, Sweep};

use super::sweeper::Sweeper;
use crate::features::editing::{Editor, Version};
use crate::features::lessons::Lessons;
use crate::features::notices::Notices;
use crate::features::playback::Playback;
use crate::kit::watched::Watched;
use crate::platform::download::{download_text, file_stem};
use crate::platform::worker::Workers;

const USUAL_SEEDS: usize = 3;

pub(crate) struct Sweeps {
    editor: Rc<Editor>,
    playback: Rc<Playback>,
    lessons: Rc<Lessons>,
    notices: Rc<Notices>,
    workers: Workers,
    /// One or two.
    pub(super) axes: Watched<Vec<Axis>>,
    pub(super) seeds: Watched<usize>,
    /// The measure on show, and what a search asks of it.
    pub(super) demand: Watched<Demand>,
    pub(super) sweeper: Watched<Option<Sweeper>>,
}

impl Sweeps {
    pub(crate) fn new(
        workers: &Workers,
        editor: &Rc<Editor>,
        playback: &Rc<Playback>,
        lessons: &Rc<Lessons>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        Rc::new(Self {
            editor: editor.clone(),
            playback: playback.clone(),
            lessons: lessons.clone(),
            notices: notices.clone(),
            workers: workers.clone(),
            axes: Watched::new(vec![Axis::usual(Setting::Bound)]),
            seeds: Watched::new(USUAL_SEEDS),
            demand: Watched::new(Demand::usual(Measure::ProvedSafe)),
            sweeper: Watched::default(),
        })
    }

    pub(super) fn is_running(&self) -> bool {
        self.sweeper.get().is_some_and(|sweeper| sweeper.state().is_running())
    }

    /// Gives the first or second axis a setting, or drops the second.
    pub(super) fn vary(&self, place: usize, setting: Option<Setting>) {
        self.axes.change(|axes| {
            axes.splice(place..axes.len().min(place + 1), setting.map(Axis::usual));
        });
    }

    pub(super) fn start(&self) {
        self.fly(self.sweep());
    }

    pub(super) fn find_edge(&self) {
        self.fly(self.sweep().and_then(|sweep| sweep.seeking(self.demand.get())));
    }

    fn sweep(&self) -> Result<Sweep, String> {
        Sweep::new(Scenario::clone(&self.editor.scenario()), self.axes.get(), self.seeds.get())
    }

    fn fly(&self, sweep: Result<Sweep, String>) {
        match sweep {
            Ok(sweep) => {
                // The live run would compete for the cores.
                self.playback.pause();
                self.sweeper.set(Some(Sweeper::start(&self.workers, sweep)));
                self.notices.dismiss();
            }
            Err(cause) => self.notices.tell(format!("The sweep was not run: {cause}.")),
        }
    }

    pub(super) fn cancel(&self) {
        if let Some(sweeper) = self.sweeper.get() {
            sweeper.cancel();
        }
    }

    pub(super) fn save(&self) {
        let Some(sweeper) = self.sweeper.get() else { return };
        let sweep = &sweeper.state().sweep;
        let name = file_stem(sweep.name()) + "-sweep.csv";
        self.notices.tell_if_unsaved(download_text(&name, "text/csv", &sweep.csv()));
    }

    /// Opens a point's worst run.
    pub(super) fn open(&self, point: usize) {
        let Some(sweeper) = self.sweeper.get() else { return };
        let sweep = &sweeper.state().sweep;
        let scenario = sweep.scenario(sweep.worst_run(point, self.demand.get().measure));
        let seed = scenario.seed;
        match Version::new(scenario, &self.editor.version().compiled) {
            Ok(version) => {
                self.lessons.open_in_place(version);
                let values = sweep.describe(point);
                self.notices.tell(format!(
                    "This is the run at {values}, with seed {seed}. Undo goes back."
                ));
            }
            Err(cause) => self.notices.tell(format!("That run was not opened: {cause}")),
        }
    }
}
