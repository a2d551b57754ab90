//! Where the map looks, and what a press on it does.

use std::rc::Rc;

use kurbo::Size;
use reachbox_scenario::Pointer;
use reachbox_sim::Plan;

use super::camera::Camera;
use super::pointing;
use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::helm::Helm;
use crate::features::modes::{Mode, Modes};
use crate::features::playback::{Moment, Playback};
use crate::kit::watched::Watched;

pub(crate) struct Map {
    pub(super) editor: Rc<Editor>,
    pub(super) focus: Rc<Focus>,
    pub(super) playback: Rc<Playback>,
    pub(crate) helm: Rc<Helm>,
    modes: Rc<Modes>,
    camera: Watched<Camera>,
    /// The agents and sets that the camera keeps in sight, until the user moves it.
    framed: Watched<Vec<String>>,
    pub(crate) pointers: Watched<Vec<Pointer>>,
    tool: Watched<Tool>,
    /// What a drag in progress would make of the plan.
    preview: Watched<Option<Rc<Plan>>>,
    /// Leaves the truth's ghost out of a drone's point of view.
    pub(super) hides_truth: Watched<bool>,
}

/// What a press on the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Select,
    Drone,
    Waypoint,
    Region,
}

impl Map {
    pub(crate) fn new(
        editor: &Rc<Editor>,
        focus: &Rc<Focus>,
        playback: &Rc<Playback>,
        helm: &Rc<Helm>,
        modes: &Rc<Modes>,
    ) -> Rc<Self> {
        let map = Rc::new(Self {
            editor: editor.clone(),
            focus: focus.clone(),
            playback: playback.clone(),
            helm: helm.clone(),
            modes: modes.clone(),
            camera: Watched::default(),
            framed: Watched::default(),
            pointers: Watched::default(),
            tool: Watched::default(),
            preview: Watched::default(),
            hides_truth: Watched::default(),
        });
        map.fit();
        editor.when_opened(&map, |map| map.start_afresh());
        map
    }

    pub(crate) fn camera(&self) -> Camera {
        self.camera.get()
    }

    /// Only the whole page has tools.
    pub(crate) fn tool(&self) -> Tool {
        if self.modes.current() == Mode::Sandbox { self.tool.get() } else { Tool::Select }
    }

    pub(super) fn preview(&self) -> Option<Rc<Plan>> {
        self.preview.get()
    }

    pub(crate) fn take_tool(&self, tool: Tool) {
        self.tool.set(tool);
    }

    /// In a lesson, only its own control changes the scenario.
    pub(super) fn is_editable(&self) -> bool {
        self.modes.current() != Mode::Lesson
    }

    /// Shows everything.
    pub(crate) fn fit(&self) {
        self.aim(|camera| *camera = camera.fitted(&self.playback.plan()));
    }

    /// Keeps these agents and sets in sight as they move. With none, it shows everything.
    pub(crate) fn frame(&self, names: Vec<String>) {
        if names.is_empty() {
            self.fit();
        }
        self.framed.set(names);
    }

    /// Before each painting: takes the map's size, and moves the camera on towards what is framed.
    pub(super) fn follow(&self, size: Size, moment: Moment<'_>) {
        let mut camera = self.camera();
        if camera.size != size {
            camera.size = size;
            self.camera.set(camera);
        }
        let pinned = self.helm.trial(moment).map(|trial| trial.set);
        if let Some(frame) = pointing::frame(moment, &self.focus, &self.framed.borrow(), pinned) {
            self.camera.change_on_canvas(|camera| camera.glide_towards(frame));
        }
    }

    pub(super) fn zoom(&self, factor: f64) {
        self.aim(|camera| camera.zoom(factor, camera.centre()));
    }

    pub(super) fn aim(&self, change: impl FnOnce(&mut Camera)) {
        self.framed.set(Vec::new());
        self.camera.change(change);
    }

    /// The same, with every move of a pointer or a wheel.
    pub(super) fn drag_camera(&self, change: impl FnOnce(&mut Camera)) {
        self.follow_pointer(&self.framed, Vec::clear);
        self.follow_pointer(&self.camera, change);
    }

    pub(super) fn show_preview(&self, plan: Plan) {
        self.follow_pointer(&self.preview, |preview| *preview = Some(plan.into()));
    }

    pub(super) fn end_preview(&self) {
        self.preview.set(None);
    }

    /// In a crowd, only the map shows such a change at once.
    fn follow_pointer<T>(&self, state: &Watched<T>, change: impl FnOnce(&mut T)) {
        if self.playback.is_crowded() {
            state.change_on_canvas(change);
        } else {
            state.change(change);
        }
    }

    fn start_afresh(&self) {
        self.fit();
        self.take_tool(Tool::Select);
        self.end_preview();
        self.hides_truth.set(false);
        self.pointers.set(Vec::new());
    }
}
