//! A guest beside its page, `seat.html`. The page gives orders and asks for views, both in JSON.

mod chart;
mod helm;
mod regions;
mod status;
mod steady;
mod verdict;
mod view;

use glam::DVec2;
use gloo_events::EventListener;
use kurbo::Rect;
use reachbox_room::{Guest, Invitation, Link, Party, Station};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, MessagePort};

use self::helm::{Craft, Helm, Steering};
use self::view::{View, Viewer};
use crate::device::{Browser, own_ms, random_seed};
use crate::driver::{Driver, Role};

/// From the page. `www/party/messages.d.ts` has the same types.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Order {
    /// Asks for one view, with the regions cut to this part of the world.
    Look([f64; 4]),
    Name(String),
    Guard(bool),
    Steer(Steering),
    Leave,
}

/// To the page.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum News<'a> {
    View(&'a View),
    /// The link that now opens the room.
    Link(String),
}

struct Seat {
    page: MessagePort,
    link: Link,
    helm: Helm,
    viewer: Viewer,
    /// The part of the world that the page waits to see.
    wanted: Option<Rect>,
}

/// The name of the room that a link opens. Fails, in plain words, if this page cannot follow the link.
#[wasm_bindgen(js_name = roomOf)]
pub fn room_of(link: &str) -> Result<String, JsError> {
    let Link { broker, invitation: Invitation { room, .. }, .. } = Link::parse(link)?;
    if link.starts_with("https:") && broker.address().starts_with("ws:") {
        return Err(JsError::new("a page on https: can reach only a wss: broker"));
    }
    Ok(room.to_string())
}

/// Makes the calling worker a guest of the room that `link` opens. `page` is the worker's global scope.
/// A guest that comes again with the same 32 bytes of `seed` gets its seat back.
#[wasm_bindgen(js_name = serveGuest)]
pub fn serve_guest(
    #[wasm_bindgen(unchecked_param_type = "EventTarget")] page: MessagePort,
    link: &str,
    seed: &[u8],
    name: &str,
) -> Result<(), JsError> {
    let link = Link::parse(link)?;
    let mut guest = Guest::new(link.invitation, seed.try_into()?, &random_seed());
    guest.set_name(name);
    let broker = link.broker.clone();
    let seat = Seat {
        page: page.clone(),
        link,
        helm: Helm::default(),
        viewer: Viewer::default(),
        wanted: None,
    };
    let handle = Driver::start(guest, &broker, seat);
    EventListener::new(&page, "message", move |event| {
        let text = event.unchecked_ref::<MessageEvent>().data().as_string();
        if let Some(order) = text.and_then(|text| serde_json::from_str(&text).ok()) {
            handle.enter(|driver| take_order(driver, order));
        }
    })
    .forget();
    Ok(())
}

fn take_order(driver: &mut Driver<Seat>, order: Order) {
    let guest = &mut driver.station.party;
    let seat = &mut driver.role;
    match order {
        Order::Look([x0, y0, x1, y1]) => {
            seat.wanted = Some(Rect::new(x0, y0, x1, y1));
            seat.helm.follow(Craft::of(guest), own_ms());
        }
        Order::Name(name) => guest.set_name(&name),
        Order::Guard(is_on) => guest.ask_guard(is_on),
        Order::Steer(steering) => seat.helm.steer(steering, own_ms()),
        Order::Leave => guest.leave(&driver.device),
    }
    if let Some(route) = seat.helm.poll_request() {
        guest.ask_route(route);
    }
}

impl Role for Seat {
    type Party = Guest;

    /// A view is made only after the page has asked for it, and straight after a wake. So the page
    /// bounds its age by its own clocks, and views never queue for a page that is frozen.
    fn tell_page(&mut self, station: &mut Station<Guest>, device: &Browser) -> f64 {
        if self.link.invitation != station.party.invitation() {
            self.link.invitation = station.party.invitation();
            self.tell(&News::Link(self.link.to_string()));
        }
        if let Some(area) = self.wanted.take() {
            let view = self.viewer.view(station, device, &self.helm, area);
            self.tell(&News::View(&view));
        }
        f64::INFINITY
    }
}

impl Seat {
    fn tell(&self, news: &News<'_>) {
        let text = serde_json::to_string(news).expect_throw("every key is a string");
        self.page.post_message(&text.into()).expect_throw("text can be posted");
    }
}

/// A place on the ground, to the centimetre, which is short in JSON.
fn rounded(place: DVec2) -> [f64; 2] {
    ((place * 100.0).round() / 100.0).to_array()
}
