//! What presses, drags and pinches on the map do. Places are in pixels unless said otherwise.

use std::rc::Rc;

use glam::DVec2;
use indexmap::IndexMap;
use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{Property, Side};
use reachbox_scenario::Scenario;
use reachbox_shapes::Cutter;
use reachbox_shapes::polygon::contains;
use reachbox_sim::Plan;

use super::camera::Camera;
use super::grip::{Grip, Kind};
use super::outline;
use super::state::{Map, Tool};
use crate::features::editing::Edits;
use crate::features::focus::Selection;
use crate::features::playback::{CROWD, Moment};
use crate::kit::space::ground;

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
    Steer,
}

impl Gestures {
    pub(super) fn press(&mut self, map: &Map, pointer: i32, at: Point) {
        self.pointers.insert(pointer, at);
        let effect = match map.tool() {
            _ if map.helm.steered().is_some() => {
                steer(map, at);
                Effect::Steer
            }
            _ if !map.is_editable() => Effect::Pan,
            Tool::Region => Effect::Draw,
            Tool::Drone => Effect::Pan,
            Tool::Select | Tool::Waypoint => grip_at(map, at).map_or(Effect::Pan, Effect::Move),
        };
        self.drag = (self.pointers.len() == 1).then_some(Drag {
            from: at,
            moved: false,
            effect,
            began_on: map.editor.scenario(),
            draft: None,
        });
        map.end_preview();
    }

    pub(super) fn drag(&mut self, map: &Map, pointer: i32, at: Point) {
        let Some(&last) = self.pointers.get(&pointer) else { return };
        self.pointers.insert(pointer, at);
        if let Some((_, &other)) = self.pointers.iter().find(|&(&id, _)| id != pointer) {
            return map.drag_camera(|camera| {
                camera.pan((at - last) / 2.0);
                let factor = at.distance(other).max(1.0) / last.distance(other).max(1.0);
                camera.zoom(factor, at.midpoint(other));
            });
        }
        let Some(drag) = self.drag.as_mut().filter(|d| d.moved || d.from.distance(at) > SLOP)
        else {
            return;
        };
        let last = if drag.moved { last } else { drag.from };
        drag.moved = true;
        let camera = map.camera();
        let mut scenario = map.editor.scenario();
        let selection = match &drag.effect {
            Effect::Steer => return steer(map, at),
            Effect::Pan => return map.drag_camera(|camera| camera.pan(at - last)),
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
            Plan::following(Some(&map.playback.plan()), &scenario, &map.editor.version().compiled);
        if let (Some(selection), Ok(plan)) = (selection, plan) {
            map.show_preview(plan);
            if map.focus.selection() != selection {
                map.focus.select(selection.clone());
            }
            drag.draft = Some((Rc::unwrap_or_clone(scenario), selection));
        }
    }

    pub(super) fn release(&mut self, map: &Map, pointer: i32, at: Point) {
        match self.drag.take() {
            Some(Drag { effect: Effect::Steer, .. }) => {}
            Some(Drag { moved: false, .. }) if map.is_editable() => click(map, at),
            Some(Drag { draft: Some((draft, selection)), effect, began_on, .. })
                if Rc::ptr_eq(&began_on, &map.editor.scenario()) =>
            {
                map.editor.edit_and_select(|scenario| {
                    *scenario = draft;
                    selection
                });
                if matches!(effect, Effect::Draw) {
                    map.take_tool(Tool::Select);
                }
            }
            _ => {}
        }
        self.cancel(map, pointer, at);
    }

    pub(super) fn cancel(&mut self, map: &Map, pointer: i32, _: Point) {
        self.pointers.swap_remove(&pointer);
        self.drag = None;
        map.end_preview();
    }
}

fn steer(map: &Map, at: Point) {
    let Point { x, y } = map.camera().to_world(at);
    map.helm.head_for(DVec2::new(x, y));
}

/// Uses the chosen tool at one place.
pub(super) fn click(map: &Map, at: Point) {
    let camera = map.camera();
    let tool = map.tool();
    let selection = map.focus.selection();
    let next_tool = match tool {
        Tool::Drone => {
            map.editor.edit_and_select(|scenario| scenario.add_agent(camera.snap(at)));
            Tool::Waypoint
        }
        Tool::Waypoint if selection.agent().is_some() => {
            map.editor
                .edit_and_select(|scenario| scenario.add_waypoint(&selection, camera.snap(at)));
            Tool::Waypoint
        }
        Tool::Region => {
            let rect =
                Rect::from_points(camera.snap(at - REGION_HALF), camera.snap(at + REGION_HALF));
            map.editor.edit_and_select(|scenario| {
                scenario.add_region(Side::Inside, outline::rectangle(rect))
            });
            Tool::Select
        }
        Tool::Select | Tool::Waypoint => {
            let picked = map.playback.with_moment(|moment| thing_at(map, moment, at));
            map.focus.select(picked);
            tool
        }
    };
    map.take_tool(next_tool);
}

/// The selected thing's grips come first, then any route's, then the inside of an unsafe region.
fn grip_at(map: &Map, at: Point) -> Option<Grip> {
    let camera = map.camera();
    let plan = map.playback.plan();
    let selection = map.focus.selection();
    let distance = |grip: &Grip| camera.to_screen(grip.at).distance(at);
    // Of grips that lie on one spot, a chosen waypoint wins, and a start loses.
    let rank = |grip: &Grip| {
        distance(grip) - f64::from(grip.is_chosen_in(&selection))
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
        let mut under =
            unsafe_sets.filter(|property| covers(property, 0, camera, at) == Some(true));
        under.find_map(|property| Grip::body(property, camera.snap(at)))
    };
    nearest(Grip::of_selection(&plan, &selection))
        .or_else(|| nearest(routes.flat_map(Grip::of_route).collect()))
        .or_else(body)
}

fn thing_at(map: &Map, moment: Moment<'_>, at: Point) -> Selection {
    let camera = map.camera();
    let drones = moment
        .plan
        .members
        .iter()
        .map(|m| (camera.to_screen(ground(moment.position(m))).distance(at), m));
    let drone =
        drones.filter(|&(distance, _)| distance <= 1.5 * REACH).min_by(|a, b| a.0.total_cmp(&b.0));
    let region = || {
        moment.plan.properties.iter().find(|property| {
            let is_inside_unsafe = property.unsafe_side() == Side::Inside;
            let mut roles = 0..property.cast.len().max(1);
            roles.any(|role| covers(property, role, camera, at) == Some(is_inside_unsafe))
        })
    };
    drone
        .map(|(_, member)| Selection::Agent(member.name.clone()))
        .or_else(|| grip_at(map, at).map(|grip| grip.selection))
        .or_else(|| region().map(|property| Selection::Region(property.name.clone())))
        .unwrap_or_default()
}

/// Whether a place is in a set as the map shows it, if it does.
fn covers(property: &Property, role: usize, camera: Camera, at: Point) -> Option<bool> {
    let prisms = Cutter::for_the_map(property, role, camera.visible()).footprint()?;
    Some(prisms.iter().any(|prism| contains(&prism.corners, camera.to_world(at))))
}
