//! The transport between workers. Nothing else knows that it is a BroadcastChannel.

use gloo_events::EventListener;
use js_sys::Uint8Array;
use reachbox_sim::Envelope;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent};

/// What travels on the channel.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Packet {
    /// Shows whoever hears it that they have joined.
    Probe,
    /// A reach set, and the page time at which it was posted.
    Set(Envelope, f64),
}

#[derive(Debug)]
pub(crate) struct Channel {
    channel: BroadcastChannel,
    _listener: EventListener,
}

impl Channel {
    /// Whatever is not a packet is dropped, as a lossy link might have dropped it.
    pub(crate) fn open(name: &str, receive: impl Fn(Packet) + 'static) -> Result<Self, JsValue> {
        let channel = BroadcastChannel::new(name)?;
        let listener = EventListener::new(&channel, "message", move |event| {
            from_bytes(event.unchecked_ref::<MessageEvent>().data()).into_iter().for_each(&receive);
        });
        Ok(Self { channel, _listener: listener })
    }

    pub(crate) fn send(&self, packet: &Packet) -> Result<(), JsValue> {
        self.channel.post_message(&to_bytes(packet)?)
    }

    /// A channel registers some time after it is opened, and has no replay. It never hears itself,
    /// so this speaks through a second one.
    pub(crate) fn probe(&self) -> Result<(), JsValue> {
        let twin = BroadcastChannel::new(&self.channel.name())?;
        twin.post_message(&to_bytes(&Packet::Probe)?)?;
        twin.close();
        Ok(())
    }
}

pub(crate) fn to_bytes(value: &impl Serialize) -> Result<JsValue, JsValue> {
    let bytes = postcard::to_allocvec(value).map_err(|error| JsError::new(&error.to_string()))?;
    Ok(Uint8Array::from(&bytes[..]).into())
}

pub(crate) fn from_bytes<T: DeserializeOwned>(data: JsValue) -> Option<T> {
    postcard::from_bytes(&data.dyn_into::<Uint8Array>().ok()?.to_vec()).ok()
}
