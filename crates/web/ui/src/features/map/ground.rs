//! A copy of the part of the map that does not move. Without a GPU, it is most of a frame's work.

use std::rc::Rc;

use kurbo::Rect;
use reachbox_agent::AgentId;
use reachbox_sim::Plan;
use web_sys::HtmlCanvasElement;

use super::camera::Camera;
use super::layers::draw_ground;
use super::scene::Scene;
use crate::features::focus::Selection;
use crate::kit::handler::Same;

#[derive(Default)]
pub(super) struct Ground {
    kept: Option<(Look, HtmlCanvasElement)>,
    /// Where it has labels, which others keep off.
    labels: Vec<Rect>,
}

/// All that the ground depends on.
#[derive(PartialEq)]
struct Look {
    plan: Same<Plan>,
    camera: Camera,
    selection: Selection,
    viewer: Option<AgentId>,
    paper: String,
    pixels: u32,
    type_size: f64,
}

impl Ground {
    /// In a hurry, as when a crowd's map is being dragged, the crowd's routes are left for a later frame.
    pub(super) fn draw(&mut self, scene: &Scene<'_>, preview: Option<Rc<Plan>>, in_a_hurry: bool) {
        let Scene { pen, camera, moment, .. } = *scene;
        // The past is shown under its own plan, but what is edited is always the present one.
        let plan = match preview {
            Some(preview) => preview,
            None if moment.is_past && scene.selection == Selection::Nothing => {
                moment.history().plan_at(moment.at).clone()
            }
            None => moment.session.plan().clone(),
        };
        let look = Look {
            plan: Same(plan.clone()),
            camera,
            selection: scene.selection.clone(),
            viewer: scene.viewer.map(|viewer| viewer.id),
            paper: pen.theme.paper.clone(),
            pixels: pen.canvas.width(),
            type_size: pen.theme.type_size,
        };
        match &self.kept {
            Some((kept, copy)) if *kept == look => {
                pen.paste(copy);
                scene.labels.replace(self.labels.clone());
            }
            _ if in_a_hurry => draw_ground(scene, &plan, false),
            _ => {
                draw_ground(scene, &plan, true);
                let spare = self.kept.take().map(|(_, copy)| copy);
                self.labels = scene.labels.borrow().clone();
                self.kept = pen.copy(spare).map(|copy| (look, copy));
            }
        }
    }
}
