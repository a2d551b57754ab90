//! Every feature, each given the others that it uses. No feature can see this.

use std::rc::Rc;

use js_sys::Function;
use reachbox_scenario::MAX_DURATION_S;
use reachbox_sim::GlobalTime;
use wasm_bindgen_futures::spawn_local;

use crate::features::autosave::Autosaver;
use crate::features::briefing::Briefing;
use crate::features::challenge::Marking;
use crate::features::classroom::Classroom;
use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::gallery::Gallery;
use crate::features::height::Height;
use crate::features::helm::Helm;
use crate::features::inspector::Inspector;
use crate::features::lessons::Lessons;
use crate::features::map::Map;
use crate::features::modes::{Mode, Modes};
use crate::features::notices::Notices;
use crate::features::opening::{Arrival, Opener};
use crate::features::playback::Playback;
use crate::features::plots::Plots;
use crate::features::refine::Refine;
use crate::features::share::Sharing;
use crate::features::sweep::Sweeps;
use crate::features::tabs::Tabs;
use crate::features::text::TextTab;
use crate::features::timeline::Timeline;
use crate::features::why::Why;
use crate::kit::watched::Watched;
use crate::platform::browser::{query, set_query};
use crate::platform::site::Site;
use crate::platform::storage::Storage;
use crate::platform::worker::Workers;

pub(crate) struct Features {
    pub(crate) notices: Rc<Notices>,
    pub(crate) playback: Rc<Playback>,
    pub(crate) opener: Rc<Opener>,
    pub(crate) classroom: Rc<Classroom>,
    pub(crate) tabs: Rc<Tabs>,
    pub(super) focus: Rc<Focus>,
    pub(super) modes: Rc<Modes>,
    pub(super) editor: Rc<Editor>,
    pub(super) autosaver: Rc<Autosaver>,
    pub(super) sharing: Rc<Sharing>,
    pub(super) map: Rc<Map>,
    pub(super) why: Rc<Why>,
    pub(super) inspector: Rc<Inspector>,
    pub(super) lessons: Rc<Lessons>,
    pub(super) briefing: Rc<Briefing>,
    pub(super) marking: Rc<Marking>,
    pub(super) gallery: Rc<Gallery>,
    pub(super) height: Rc<Height>,
    pub(super) timeline: Rc<Timeline>,
    pub(super) plots: Rc<Plots>,
    pub(super) sweeps: Rc<Sweeps>,
    pub(super) refine: Rc<Refine>,
    pub(super) text: Rc<TextTab>,
    pub(super) shows_help: Watched<bool>,
}

impl Features {
    /// Starts on the scenario that the address or the last visit names.
    ///
    /// Features hear of an edit or a new scenario in the order in which they are made here.
    pub(crate) async fn start(
        workers: &Workers,
        importer: Function,
        site: Site,
        storage: Option<Storage>,
    ) -> Rc<Self> {
        let mut arrival = Arrival::default();
        let version = arrival.choose(workers, &site, storage.as_ref()).await;

        let notices = Rc::<Notices>::default();
        let focus = Rc::<Focus>::default();
        let tabs = Rc::<Tabs>::default();
        let modes = Rc::<Modes>::default();
        let editor = Editor::new(version, &focus, &modes, &notices);
        let playback = Playback::new(workers, &editor, &focus);
        let autosaver = Autosaver::new(storage, workers, &editor, &notices);
        let opener = Opener::new(importer, site, workers, &editor, &autosaver, &notices);
        let helm = Helm::new(&editor, &playback);
        let map = Map::new(&editor, &focus, &playback, &helm, &modes);
        let why = Why::new(&focus, &playback);
        let lessons = Lessons::new(&editor, &focus, &playback, &map, &tabs, &modes);
        opener.welcome(arrival).await;
        follow_address(&lessons, &modes, &playback);

        Rc::new(Self {
            sharing: Sharing::new(&editor, &playback, &autosaver, &notices),
            inspector: Inspector::new(&editor, &focus, &playback, &map, &why, &tabs, &notices),
            briefing: Briefing::new(workers, &editor, &playback, &opener),
            marking: Marking::new(workers, &editor, &playback),
            classroom: Classroom::new(workers, &editor, &playback, &notices),
            gallery: Gallery::new(&editor, &opener),
            height: Height::new(&playback),
            timeline: Timeline::new(&editor, &focus, &playback),
            plots: Plots::new(&editor, &focus, &playback),
            sweeps: Sweeps::new(workers, &editor, &playback, &lessons, &notices),
            refine: Refine::new(workers, &editor, &focus, &playback),
            text: TextTab::new(&editor, &notices),
            shows_help: Watched::default(),
            notices,
            focus,
            tabs,
            modes,
            editor,
            playback,
            autosaver,
            opener,
            map,
            why,
            lessons,
        })
    }
}

/// Goes to the step, the view and the moment that the address names.
fn follow_address(lessons: &Lessons, modes: &Modes, playback: &Rc<Playback>) {
    let is_presented = query("present").is_some();
    let at_s = query("t").and_then(|at_s| at_s.parse().ok());
    let at_s = at_s.filter(|at_s| (0.0..=MAX_DURATION_S).contains(at_s));
    set_query("t", None);
    lessons.arrive();
    if is_presented || at_s.is_some() {
        lessons.let_go();
    }
    if is_presented {
        modes.enter(Mode::Presenter);
    }
    if let Some(at_s) = at_s {
        let playback = playback.clone();
        spawn_local(async move { _ = playback.skip_to(GlobalTime::from_secs(at_s)).await });
    }
}
