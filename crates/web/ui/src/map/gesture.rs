//! What presses, drags and pinches on the map do. Places are in pixels unless said otherwise.

use std::rc::Rc;

use indexmap::IndexMap;
use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{Property, Side};
use reachbox_scenario::Scenario;
use reachbox_sim::Plan;

use super::grip::{Grip, Kind};
use super::outline;
use crate::edits::Edits;
use crate::moment::{CROWD, Moment};
use crate::store::Store;
use crate::view::{Selection, Tool};

/// A press that moves less than this is a click.
const SLOP: f64 = 4.0;
/// How near a press must be to a point to take it.
const REACH: f64 = 14.0;
/// Half the side of a region that is placed by a click.
const REGION_HALF: Vec2 = Vec2::new(40.0, 40.0);

#[derive(Default)]
pub(super) struct Gestures {
    /// Where each pressed pointer is.
    pointers: IndexMap<i32, Point>,
    /// What one pointer is doing. Two pinch instead.
    drag: Option<Drag>,
}

struct Drag {
    from: Point,
    moved: bool,
    effect: Effect,
    /// The scenario that it began on. If an undo or a file replaces that, the drag is void.
    began_on: Rc<Scenario>,
    /// The scenario that letting go would give, and what it would select.
    draft: Option<(Scenario, Selection)>,
}

enum Effect {
    Pan,
    Move(Grip),
    Draw,
}

impl Gestures {
    pub(super) fn press(&mut self, store: &Store, pointer: i32, at: Point) {
        self.pointers.insert(pointer, at);
        let effect = match store.view().tool {
            Tool::Region => Effect::Draw,
            Tool::Drone => Effect::Pan,
            Tool::Select | Tool::Waypoint => grip_at(store, at).map_or(Effect::Pan, Effect::Move),
        };
        self.drag = (self.pointers.len() == 1).then_some(Drag {
            from: at,
            moved: false,
            effect,
            began_on: store.scenario(),
            draft: None,
        });
        store.change_view(|view| view.preview = None);
    }

    pub(super) fn drag(&mut self, store: &Store, pointer: i32, at: Point) {
        let Some(last) = self.pointers.get_mut(&pointer).map(|last| std::mem::replace(last, at))
        else {
            return;
        };
        if let Some((_, &other)) = self.pointers.iter().find(|&(&id, _)| id != pointer) {
            return store.change_map(|view| {
                view.camera.pan((at - last) / 2.0);
                let factor = at.distance(other).max(1.0) / last.distance(other).max(1.0);
                view.camera.zoom(factor, at.midpoint(other));
            });
        }
        let Some(drag) = self.drag.as_mut().filter(|d| d.moved || d.from.distance(at) > SLOP)
        else {
            return;
        };
        let last = if std::mem::replace(&mut drag.moved, true) { last } else { drag.from };
        let (camera, mut scenario) = (store.view().camera, store.scenario());
        let selection = match &drag.effect {
            Effect::Pan => return store.change_map(|view| view.camera.pan(at - last)),
            _ if !Rc::ptr_eq(&scenario, &drag.began_on) => return,
            Effect::Move(grip) => {
                let to = camera.snap(camera.to_screen(grip.at) + (at - drag.from));
                grip.move_to(Rc::make_mut(&mut scenario), to).map(|()| grip.selection.clone())
            }
            Effect::Draw => {
                let rect = Rect::from_points(camera.snap(drag.from), camera.snap(at));
                Some(Rc::make_mut(&mut scenario).add_region(Side::Inside, outline::rectangle(rect)))
            }
        };
        // A shape that is not allowed leaves the last one that was.
        let plan =
            Plan::following(Some(store.session().plan()), &scenario, &store.version().compiled);
        if let (Some(selection), Ok(plan)) = (selection, plan) {
            store.change_map(|view| {
                (view.preview, view.selection) = (Some(plan.into()), selection.clone())
            });
            drag.draft = Some((Rc::unwrap_or_clone(scenario), selection));
        }
    }

    pub(super) fn release(&mut self, store: &Store, pointer: i32, at: Point) {
        match self.drag.take() {
            Some(Drag { moved: false, .. }) => click(store, at),
            Some(Drag { draft: Some((draft, selection)), effect, began_on, .. })
                if Rc::ptr_eq(&began_on, &store.scenario()) =>
            {
                store.edit_and_select(|scenario| {
                    *scenario = draft;
                    selection
                });
                if matches!(effect, Effect::Draw) {
                    store.change_view(|view| view.tool = Tool::Select);
                }
            }
            _ => {}
        }
        self.cancel(store, pointer, at);
    }

    pub(super) fn cancel(&mut self, store: &Store, pointer: i32, _: Point) {
        self.pointers.swap_remove(&pointer);
        self.drag = None;
        store.change_view(|view| view.preview = None);
    }
}

/// Uses the chosen tool at one place.
pub(super) fn click(store: &Store, at: Point) {
    let (camera, tool, selection) = {
        let view = store.view();
        (view.camera, view.tool, view.selection.clone())
    };
    let next_tool = match tool {
        Tool::Drone => {
            store.edit_and_select(|scenario| scenario.add_agent(camera.snap(at)));
            Tool::Waypoint
        }
        Tool::Waypoint if selection.agent().is_some() => {
            store.edit_and_select(|scenario| scenario.add_waypoint(&selection, camera.snap(at)));
            Tool::Waypoint
        }
        Tool::Region => {
            let rect =
                Rect::from_points(camera.snap(at - REGION_HALF), camera.snap(at + REGION_HALF));
            store.edit_and_select(|scenario| {
                scenario.add_region(Side::Inside, outline::rectangle(rect))
            });
            Tool::Select
        }
        Tool::Select | Tool::Waypoint => {
            let picked = thing_at(store, at);
            store.change_view(|view| view.select(picked));
            tool
        }
    };
    store.change_view(|view| view.tool = next_tool);
}

/// The selected thing's grips come first, then any route's, then the inside of an unsafe region.
fn grip_at(store: &Store, at: Point) -> Option<Grip> {
    let (view, session) = (store.view(), store.session());
    let (camera, plan) = (view.camera, session.plan());
    let distance = |grip: &Grip| camera.to_screen(grip.at).distance(at);
    // Of grips that lie on one spot, a chosen waypoint wins, and a start loses.
    let rank = |grip: &Grip| {
        distance(grip) - f64::from(grip.is_chosen_in(&view.selection))
            + f64::from(grip.kind == Kind::Start) / 2.0
    };
    let nearest = |grips: Vec<Grip>| {
        grips
            .into_iter()
            .filter(|grip| distance(grip) <= REACH)
            .min_by(|a, b| rank(a).total_cmp(&rank(b)))
    };
    // A crowd's waypoints are not drawn, and would leave nowhere to take hold of the map.
    let routes = plan.members.iter().filter(|_| plan.members.len() <= CROWD);
    let body = || {
        let unsafe_sets = plan
            .properties
            .iter()
            .map(Rc::as_ref)
            .rev()
            .filter(|p| p.unsafe_side() == Side::Inside);
        let is_under = |p: &&Property| {
            outline::corners(p).is_some_and(|c| outline::contains(&c, camera.to_world(at)))
        };
        Grip::body(unsafe_sets.into_iter().find(is_under)?, camera.snap(at))
    };
    nearest(Grip::of_selection(plan, &view.selection))
        .or_else(|| nearest(routes.flat_map(Grip::of_route).collect()))
        .or_else(body)
}

fn thing_at(store: &Store, at: Point) -> Selection {
    let (camera, session) = (store.view().camera, store.session());
    let moment = Moment::exact(&session, &store.view());
    let drones =
        moment.plan.members.iter().map(|m| (camera.to_screen(moment.position(m)).distance(at), m));
    let drone =
        drones.filter(|&(distance, _)| distance <= 1.5 * REACH).min_by(|a, b| a.0.total_cmp(&b.0));
    let region = || {
        moment.plan.properties.iter().find(|property| {
            let polygons = (0..property.cast.len().max(1))
                .filter_map(|role| outline::polygon(property, role, camera.visible()));
            let mut inside =
                polygons.map(|polygon| outline::contains(&polygon, camera.to_world(at)));
            inside.any(|inside| inside == (property.unsafe_side() == Side::Inside))
        })
    };
    drone
        .map(|(_, member)| Selection::Agent(member.name.clone()))
        .or_else(|| grip_at(store, at).map(|grip| grip.selection))
        .or_else(|| region().map(|property| Selection::Region(property.name.clone())))
        .unwrap_or_default()
}
