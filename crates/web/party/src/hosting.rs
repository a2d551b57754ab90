//! A host beside the page: it takes the session's orders, and bridges the run's BroadcastChannel.

use gloo_events::EventListener;
use js_sys::Uint8Array;
use qrcodegen::{QrCode, QrCodeEcc};
use reachbox_live::hosting::{Door, FromBridge, FromHost, Tidings, ToBridge, ToHost};
use reachbox_live::{Packet, PageClock};
use reachbox_room::{Broker, Host, HostOutput, Invitation, Link, Party, Station, Trouble};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, Event, MessageEvent, MessagePort};

use crate::device::{Browser, own_ms, random_seed};
use crate::driver::{Driver, Handle, Role};

struct Bridge {
    page: MessagePort,
    /// The page's address.
    address: String,
    broker: Broker,
    clock: PageClock,
    channel: Option<Channel>,
    /// What the page was last told of the door.
    told: Option<(Invitation, bool, Option<Trouble>)>,
}

struct Channel {
    channel: BroadcastChannel,
    _listener: EventListener,
}

/// Makes the calling worker the host of a new room. `page` is the worker's global scope, and `address`
/// that of the page. With no `broker`, it is the one of the page's server.
#[wasm_bindgen(js_name = serveHost)]
pub fn serve_host(
    #[wasm_bindgen(unchecked_param_type = "EventTarget")] page: MessagePort,
    address: String,
    broker: Option<String>,
) -> Result<(), JsError> {
    let broker = broker.map_or_else(|| Broker::beside(&address), |url| Broker::parse(&url))?;
    if address.starts_with("https:") && broker.address().starts_with("ws:") {
        return Err(JsError::new("a page on https: can reach only a wss: broker"));
    }
    let clock = PageClock::new(own_ms);
    let bridge = Bridge {
        page: page.clone(),
        address,
        broker: broker.clone(),
        clock,
        channel: None,
        told: None,
    };
    let handle = Driver::start(Host::new(random_seed()), &broker, bridge);
    EventListener::new(&page, "message", move |event| {
        if let Some(order) = read(event) {
            handle.enter(|driver| take_order(driver, &handle, order));
        }
    })
    .forget();
    Ok(())
}

fn take_order(driver: &mut Driver<Bridge>, handle: &Handle<Bridge>, order: ToBridge) {
    driver.role.clock.set_by(order.page_ms);
    if let ToHost::Begin { run, .. } = &order.order {
        driver.role.channel = Channel::open(run.clone(), handle.clone());
    }
    driver.station.party.handle_session(&driver.device, order.order);
}

impl Role for Bridge {
    type Party = Host;

    fn tell_page(&mut self, station: &mut Station<Host>, _: &Browser) -> f64 {
        let door = (station.party.invitation(), station.is_connected(), station.trouble());
        if self.told.replace(door) != Some(door) {
            let (invitation, is_connected, trouble) = door;
            let link = Link::new(&self.address, self.broker.clone(), invitation).to_string();
            let trouble = trouble.map(|trouble| trouble.to_string());
            let broker = self.broker.address();
            self.tell(&FromBridge::Door(Door {
                qr: qr_code(&link),
                link,
                broker,
                is_connected,
                trouble,
            }));
        }
        for output in station.party.poll_outputs() {
            match (output, &self.channel) {
                (HostOutput::Session(FromHost(run, mut tidings)), _) => {
                    if let Tidings::Roll { timebase, .. } = &mut tidings {
                        *timebase = timebase.shifted(self.clock.lead_ms());
                    }
                    self.tell(&FromBridge::Host(FromHost(run, tidings)));
                }
                (HostOutput::Set(envelope), Some(Channel { channel, .. })) => {
                    channel.post_message(&bytes(&Packet::Set(envelope, self.clock.page_ms()))).ok();
                }
                (HostOutput::Set(_), None) => {}
            }
        }
        f64::INFINITY
    }
}

impl Bridge {
    fn tell(&self, news: &FromBridge) {
        self.page.post_message(&bytes(news)).expect_throw("bytes can be posted");
    }
}

impl Channel {
    fn open(run: String, handle: Handle<Bridge>) -> Option<Self> {
        let channel = BroadcastChannel::new(&run).ok()?;
        let listener = EventListener::new(&channel, "message", move |event| {
            if let Some(Packet::Set(envelope, _)) = read(event) {
                handle.enter(|driver| driver.station.party.handle_own_set(&run, envelope));
            }
        });
        Some(Self { channel, _listener: listener })
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.channel.close();
    }
}

/// Its rows, with `true` for dark. Empty if the link is too long for one.
fn qr_code(link: &str) -> Vec<Vec<bool>> {
    let Ok(code) = QrCode::encode_text(link, QrCodeEcc::Low) else { return Vec::new() };
    let row = |y| (0..code.size()).map(|x| code.get_module(x, y)).collect();
    (0..code.size()).map(row).collect()
}

fn bytes(value: &impl Serialize) -> JsValue {
    Uint8Array::from(&postcard::to_allocvec(value).expect_throw("a Vec takes any bytes")[..]).into()
}

fn read<T: DeserializeOwned>(event: &Event) -> Option<T> {
    let data = event.unchecked_ref::<MessageEvent>().data();
    postcard::from_bytes(&data.dyn_into::<Uint8Array>().ok()?.to_vec()).ok()
}
