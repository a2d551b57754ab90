//! The map's canvas, with a button over each point that can be dragged.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use kurbo::{Point, Vec2};
use web_sys::{Element, HtmlCanvasElement};
use yew::prelude::*;

use super::gesture::{self, Gestures};
use super::grip::Grip;
use super::ground::Ground;
use super::scene::Scene;
use super::state::Map;
use super::{layers, pointing};
use crate::features::playback::Moment;
use crate::kit::handler::{Handler, Same};
use crate::kit::pen::Pen;
use crate::kit::redraw;
use crate::platform::browser::{is_embedded, now_ms, on_each_frame};
use crate::platform::pace::Pace;

/// How far an arrow key moves the map, and a handle, in pixels.
const PAN_STEP: f64 = 60.0;
const NUDGE_STEP: f64 = 8.0;
/// A route with more points than this in sight is too dense for buttons.
const MAX_HANDLES: usize = 200;

pub(crate) fn view(map: &Rc<Map>, moment: Moment<'_>) -> Html {
    html! { <Canvas map={Same(map.clone())}>{ handles(map, moment) }</Canvas> }
}

#[derive(PartialEq, Properties)]
struct CanvasProps {
    map: Same<Map>,
    children: Html,
}

#[component]
fn Canvas(CanvasProps { map, children }: &CanvasProps) -> Html {
    let area = use_node_ref();
    let canvas = use_node_ref();
    let gestures = use_mut_ref(Gestures::default);
    use_effect_with((Same(Rc::clone(map)), canvas.clone(), area.clone()), |(map, canvas, area)| {
        keep_painting(Rc::clone(map), canvas.clone());
        let listener = area.cast().map(|area| zoom_on_wheel(Rc::clone(map), area));
        move || drop(listener)
    });

    let pointer = |act: fn(&mut Gestures, &Map, i32, Point)| {
        let area = area.clone();
        let gestures = gestures.clone();
        map.on(move |map, event: PointerEvent| {
            let Some(area) = area.cast::<Element>().filter(|_| event.button() <= 0) else { return };
            if event.type_() == "pointerdown" {
                area.set_pointer_capture(event.pointer_id()).ok();
            }
            act(&mut gestures.borrow_mut(), map, event.pointer_id(), place(&area, &event));
        })
    };
    html! {
        <div
            id="map"
            ref={area.clone()}
            tabindex="0"
            role="application"
            aria-label="Map. Arrow keys pan, plus and minus zoom, and Enter uses the chosen tool at the centre."
            onpointerdown={pointer(Gestures::press)}
            onpointermove={pointer(Gestures::drag)}
            onpointerup={pointer(Gestures::release)}
            onpointercancel={pointer(Gestures::cancel)}
            onkeydown={map.on(|map, event| key_on_map(map, &event))}
        >
            <canvas ref={canvas} />
            { children.clone() }
        </div>
    }
}

/// The buttons on the selected thing. The map handles a pointer on them, and they handle keys.
fn handles(map: &Rc<Map>, moment: Moment<'_>) -> Html {
    let camera = map.camera();
    let selection = map.focus.selection();
    let plan = map.preview().unwrap_or_else(|| map.playback.plan());
    let grips = if map.is_editable() { Grip::of_selection(&plan, &selection) } else { Vec::new() };
    let in_sight = grips.into_iter().filter(|grip| camera.visible().contains(grip.at));
    let handle = |grip: Grip| {
        let Point { x, y } = camera.to_screen(grip.at);
        let colour = match grip.selection.agent() {
            Some(name) => format!("var(--agent-{})", moment.colour(name)),
            None => "var(--violated)".to_owned(),
        };
        let label = grip.label();
        let class = classes!("handle", grip.kind.class());
        let is_chosen = grip.is_chosen_in(&selection);
        let held = grip.selection.clone();
        html! {
            <button
                key={label.clone()}
                {class}
                style={format!("left: {x:.1}px; top: {y:.1}px; color: {colour}")}
                aria-label={label}
                aria-current={is_chosen.then_some("true")}
                onfocus={map.focus.on(move |focus, _| focus.select(held.clone()))}
                onkeydown={map.on(move |map, event| key_on_handle(map, &grip, &event))}
            />
        }
    };
    in_sight.take(MAX_HANDLES).map(handle).collect()
}

/// Paints on each frame, for as long as the canvas is on the page.
fn keep_painting(map: Rc<Map>, canvas: NodeRef) {
    let mut ground = Ground::default();
    let mut pace = Pace::default();
    let mut changes_painted = 0;
    on_each_frame(move || {
        let canvas = canvas.cast()?;
        let has_changed = changes_painted != redraw::changes();
        let is_crowded = map.playback.is_crowded();
        if pace.is_due(is_crowded && !has_changed) {
            let start_ms = now_ms();
            changes_painted = redraw::changes();
            paint(&map, &canvas, &mut ground, is_crowded && has_changed);
            pace.note_drawing(start_ms);
        }
        Some(())
    });
}

fn paint(map: &Map, canvas: &HtmlCanvasElement, ground: &mut Ground, in_a_hurry: bool) {
    let Some(pen) = Pen::new(canvas) else { return };
    map.playback.with_moment(|moment| {
        map.follow(pen.size, moment);
        let scene = Scene::new(&pen, map.camera(), moment, &map.focus);
        ground.draw(&scene, map.preview(), in_a_hurry);
        layers::draw_fleet(&scene, !map.hides_truth.get(), map.helm.trial(moment));
        for pointer in &*map.pointers.borrow() {
            pointing::point(&scene, pointer);
        }
    });
}

/// Yew listens passively, and so cannot keep a wheel from scrolling the page.
fn zoom_on_wheel(map: Rc<Map>, area: Element) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&area.clone(), "wheel", options, move |event| {
        let event: &WheelEvent = wasm_bindgen::JsCast::unchecked_ref(event);
        // A reader scrolling past an embedded map must not be caught in it.
        if is_embedded() && !event.ctrl_key() {
            return;
        }
        event.prevent_default();
        let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        let factor = (-pixels.clamp(-300.0, 300.0) / 500.0).exp();
        map.drag_camera(|camera| camera.zoom(factor, place(&area, event)));
    })
}

fn place(area: &Element, event: &MouseEvent) -> Point {
    let bounds = area.get_bounding_client_rect();
    Point::new(
        f64::from(event.client_x()) - bounds.left(),
        f64::from(event.client_y()) - bounds.top(),
    )
}

fn arrow(event: &KeyboardEvent) -> Option<Vec2> {
    let direction = match event.key().as_str() {
        "ArrowLeft" => (-1.0, 0.0),
        "ArrowRight" => (1.0, 0.0),
        "ArrowUp" => (0.0, -1.0),
        "ArrowDown" => (0.0, 1.0),
        _ => return None,
    };
    Some(direction.into())
}

fn key_on_map(map: &Map, event: &KeyboardEvent) {
    if event.ctrl_key() || event.meta_key() || event.alt_key() || event.default_prevented() {
        return;
    }
    match (event.key().as_str(), arrow(event)) {
        (_, Some(_)) if map.helm.steered().is_some() => return,
        (_, Some(direction)) => map.aim(|camera| camera.pan(-PAN_STEP * direction)),
        ("+" | "=", _) => map.zoom(1.4),
        ("-", _) => map.zoom(1.0 / 1.4),
        ("Enter", _) => gesture::click(map, map.camera().centre()),
        ("Delete" | "Backspace", _) if map.is_editable() => {
            map.editor.remove(&map.focus.selection())
        }
        _ => return,
    }
    event.prevent_default();
}

fn key_on_handle(map: &Map, grip: &Grip, event: &KeyboardEvent) {
    let Some(direction) = arrow(event) else { return };
    event.prevent_default();
    let camera = map.camera();
    let to = camera.snap(camera.to_screen(grip.at) + NUDGE_STEP * direction);
    map.editor.edit_and_select(|scenario| {
        grip.move_to(scenario, to);
        grip.selection.clone()
    });
}
