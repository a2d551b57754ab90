//! A copy of the part of the map that does not move. Without a GPU, it is most of a frame's work.

use std::rc::Rc;

use reachbox_sim::Plan;
use web_sys::HtmlCanvasElement;

use super::{Camera, scene};
use crate::moment::Moment;
use crate::pen::Pen;
use crate::view::{Selection, View};

#[derive(Default)]
pub(super) struct Ground(Option<(Look, Rc<Plan>, HtmlCanvasElement)>);

/// All that the ground depends on.
#[derive(PartialEq)]
struct Look {
    /// The plan, by identity, which is quick to compare.
    plan: *const Plan,
    camera: Camera,
    selection: Selection,
    viewpoint: Option<String>,
    paper: String,
    pixels: u32,
}

impl Ground {
    /// In a hurry, as when a crowd's map is being dragged, the crowd's routes are left for a later frame.
    pub(super) fn draw(&mut self, pen: &Pen, view: &View, moment: Moment<'_>, in_a_hurry: bool) {
        // The past is shown under its own plan, but what is edited is always the present one.
        let past = view.past.filter(|_| view.selection == Selection::Nothing);
        let plan = past.map_or(moment.session.plan(), |at| moment.history().plan_at(at));
        let plan = view.preview.as_ref().unwrap_or(plan);
        let look = Look {
            plan: Rc::as_ptr(plan),
            camera: view.camera,
            selection: view.selection.clone(),
            viewpoint: view.viewpoint.clone(),
            paper: pen.theme.paper.clone(),
            pixels: pen.canvas.width(),
        };
        match &self.0 {
            Some((kept, _, copy)) if *kept == look => pen.paste(copy),
            _ if in_a_hurry => scene::draw_ground(pen, view, moment, plan, false),
            _ => {
                scene::draw_ground(pen, view, moment, plan, true);
                let spare = self.0.take().map(|(.., copy)| copy);
                // Holding the plan keeps another from taking its address.
                self.0 = pen.copy(spare).map(|copy| (look, plan.clone(), copy));
            }
        }
    }
}
