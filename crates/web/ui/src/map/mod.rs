//! The map: a canvas, with a button over each point that can be dragged.

mod camera;
mod crowd;
mod evidence;
mod gesture;
mod grip;
mod ground;
mod knowledge;
mod outline;
mod route;
mod scene;

use kurbo::{Point, Vec2};
use web_sys::{Element, HtmlCanvasElement};
use yew::prelude::*;

pub(crate) use self::camera::Camera;
pub(crate) use self::evidence::draw as draw_evidence;
use self::gesture::Gestures;
use self::grip::Grip;
use self::ground::Ground;
pub(crate) use self::outline::{clip, rectangle};
use crate::browser::{now_ms, on_each_frame};
use crate::moment::Moment;
use crate::pace::Pace;
use crate::pen::Pen;
use crate::store::Store;

/// How far an arrow key moves the map, and a handle, in pixels.
const PAN_STEP: f64 = 60.0;
const NUDGE_STEP: f64 = 8.0;
/// A route with more points than this in sight is too dense for buttons.
const MAX_HANDLES: usize = 200;

#[derive(PartialEq, Properties)]
pub(crate) struct MapProps {
    pub(crate) store: Store,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Map(MapProps { store, children }: &MapProps) -> Html {
    let (area, canvas) = (use_node_ref(), use_node_ref());
    let gestures = use_mut_ref(Gestures::default);
    use_effect_with((store.clone(), canvas.clone(), area.clone()), |(store, canvas, area)| {
        let (painter, canvas) = (store.clone(), canvas.clone());
        let (mut ground, mut pace, mut changes) = (Ground::default(), Pace::default(), 0);
        on_each_frame(move || {
            let canvas = canvas.cast()?;
            let has_changed = changes != painter.changes();
            if pace.is_due(&painter, has_changed) {
                let start_ms = now_ms();
                changes = painter.changes();
                paint(&painter, &canvas, &mut ground, has_changed);
                pace.note_drawing(start_ms);
            }
            Some(())
        });
        let listener = area.cast().map(|area| zoom_on_wheel(store.clone(), area));
        move || drop(listener)
    });

    let pointer = |act: fn(&mut Gestures, &Store, i32, Point)| {
        let (area, gestures) = (area.clone(), gestures.clone());
        store.on(move |store, event: PointerEvent| {
            let Some(area) = area.cast::<Element>().filter(|_| event.button() <= 0) else { return };
            if event.type_() == "pointerdown" {
                area.set_pointer_capture(event.pointer_id()).ok();
            }
            act(&mut gestures.borrow_mut(), store, event.pointer_id(), place(&area, &event));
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
            onkeydown={store.on(key_on_map)}
        >
            <canvas ref={canvas} />
            { children.clone() }
        </div>
    }
}

/// The buttons on the selected thing. The map handles a pointer on them, and they handle keys.
pub(crate) fn handles(store: &Store) -> Html {
    let (view, session) = (store.view(), store.session());
    let grips =
        Grip::of_selection(view.preview.as_deref().unwrap_or(session.plan()), &view.selection);
    let in_sight = grips.into_iter().filter(|grip| view.camera.visible().contains(grip.at));
    let handle = |grip: Grip| {
        let Point { x, y } = view.camera.to_screen(grip.at);
        let colour = grip.selection.agent().map_or("var(--violated)".to_owned(), |name| {
            format!("var(--agent-{})", view.colour(name))
        });
        let (label, class) = (grip.label(), classes!("handle", grip.kind.class()));
        let (selection, chosen) = (grip.selection.clone(), grip.is_chosen_in(&view.selection));
        html! {
            <button
                key={label.clone()}
                {class}
                style={format!("left: {x:.1}px; top: {y:.1}px; color: {colour}")}
                aria-label={label}
                aria-current={chosen.then_some("true")}
                onfocus={store.on_view(move |view| view.select(selection.clone()))}
                onkeydown={store.on(move |store, event| key_on_handle(store, &grip, &event))}
            />
        }
    };
    in_sight.take(MAX_HANDLES).map(handle).collect()
}

fn paint(store: &Store, canvas: &HtmlCanvasElement, ground: &mut Ground, has_changed: bool) {
    let Some(pen) = Pen::new(canvas) else { return };
    if store.view().camera.size != pen.size {
        store.change_view(|view| view.camera.size = pen.size);
    }
    let (view, session) = (store.view(), store.session());
    let moment = Moment::exact(&session, &view);
    ground.draw(&pen, &view, moment, has_changed && moment.is_crowded());
    scene::draw_fleet(&pen, &view, moment);
}

/// Yew listens passively, and so cannot keep a wheel from scrolling the page.
fn zoom_on_wheel(store: Store, area: Element) -> gloo_events::EventListener {
    let options = gloo_events::EventListenerOptions::enable_prevent_default();
    gloo_events::EventListener::new_with_options(&area.clone(), "wheel", options, move |event| {
        let event: &WheelEvent = wasm_bindgen::JsCast::unchecked_ref(event);
        // A reader scrolling past an embedded map must not be caught in it.
        if store.is_embedded() && !event.ctrl_key() {
            return;
        }
        event.prevent_default();
        let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        let factor = libm::exp(-pixels.clamp(-300.0, 300.0) / 500.0);
        store.change_map(|view| view.camera.zoom(factor, place(&area, event)));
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

fn key_on_map(store: &Store, event: KeyboardEvent) {
    let (centre, selection) = (store.view().camera.centre(), store.view().selection.clone());
    if event.ctrl_key() || event.meta_key() || event.alt_key() || event.default_prevented() {
        return;
    }
    match (event.key().as_str(), arrow(&event)) {
        (_, Some(direction)) => store.change_view(|view| view.camera.pan(-PAN_STEP * direction)),
        ("+" | "=", _) => store.change_view(|view| view.camera.zoom(1.4, centre)),
        ("-", _) => store.change_view(|view| view.camera.zoom(1.0 / 1.4, centre)),
        ("Enter", _) => gesture::click(store, centre),
        ("Delete" | "Backspace", _) => store.remove(&selection),
        _ => return,
    }
    event.prevent_default();
}

fn key_on_handle(store: &Store, grip: &Grip, event: &KeyboardEvent) {
    if let Some(direction) = arrow(event) {
        event.prevent_default();
        let camera = store.view().camera;
        let to = camera.snap(camera.to_screen(grip.at) + NUDGE_STEP * direction);
        store.edit_and_select(|scenario| {
            grip.move_to(scenario, to);
            grip.selection.clone()
        });
    }
}
