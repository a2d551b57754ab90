//! The transport between workers. Nothing else knows that it is a BroadcastChannel.

use std::rc::Rc;

use gloo_events::EventListener;
use indexmap::IndexMap;
use js_sys::Uint8Array;
use reachbox_agent::{AgentId, Tier};
use reachbox_live::Packet;
use reachbox_sim::Envelope;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent};

/// The fleet's channel and, under tiered traffic, one for each faster tier of each sender.
pub(crate) struct Channels {
    name: String,
    receive: Rc<dyn Fn(Packet)>,
    fleet: Subscription,
    /// This worker's own faster tiers, once it has sent on them.
    own: Vec<BroadcastChannel>,
    subscriptions: IndexMap<AgentId, Subscription>,
}

struct Subscription {
    channel: BroadcastChannel,
    _listener: EventListener,
}

impl Channels {
    pub(crate) fn open(name: String, receive: impl Fn(Packet) + 'static) -> Result<Self, JsValue> {
        let receive: Rc<dyn Fn(Packet)> = Rc::new(receive);
        let fleet = Subscription::open(&name, receive.clone())?;
        Ok(Self { name, receive, fleet, own: Vec::new(), subscriptions: IndexMap::new() })
    }

    pub(crate) fn send(
        &mut self,
        envelope: Envelope,
        audience: Tier,
        page_ms: f64,
    ) -> Result<(), JsValue> {
        let sender = envelope.set.agent;
        let bytes = to_bytes(&Packet::Set(envelope, page_ms))?;
        if audience == Tier::Fleet {
            return self.fleet.channel.post_message(&bytes);
        }
        for tier in Tier::ALL.into_iter().take(audience as usize + 1).skip(self.own.len()) {
            self.own.push(BroadcastChannel::new(&self.name_of(sender, tier))?);
        }
        self.own[..=audience as usize].iter().try_for_each(|channel| channel.post_message(&bytes))
    }

    pub(crate) fn listen(&mut self, peer: AgentId, tier: Tier) -> Result<(), JsValue> {
        self.subscriptions.swap_remove(&peer);
        if tier != Tier::Fleet {
            let subscription = Subscription::open(&self.name_of(peer, tier), self.receive.clone())?;
            self.subscriptions.insert(peer, subscription);
        }
        Ok(())
    }

    /// A channel registers some time after it is opened, and has no replay. It never hears itself,
    /// so this speaks through a second one.
    pub(crate) fn probe(&self) -> Result<(), JsValue> {
        let twin = BroadcastChannel::new(&self.name)?;
        twin.post_message(&to_bytes(&Packet::Probe)?)?;
        twin.close();
        Ok(())
    }

    fn name_of(&self, sender: AgentId, tier: Tier) -> String {
        format!("{}/{}/{}", self.name, sender.0, tier as u32)
    }
}

impl Subscription {
    /// Whatever is not a packet is dropped, as a lossy link might have dropped it.
    fn open(name: &str, receive: Rc<dyn Fn(Packet)>) -> Result<Self, JsValue> {
        let channel = BroadcastChannel::new(name)?;
        let listener = EventListener::new(&channel, "message", move |event| {
            if let Some(packet) = from_bytes(event.unchecked_ref::<MessageEvent>().data()) {
                receive(packet);
            }
        });
        Ok(Self { channel, _listener: listener })
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        self.channel.close();
    }
}

pub(crate) fn to_bytes(value: &impl Serialize) -> Result<JsValue, JsValue> {
    let bytes = postcard::to_allocvec(value).map_err(|error| JsError::new(&error.to_string()))?;
    Ok(Uint8Array::from(&bytes[..]).into())
}

pub(crate) fn from_bytes<T: DeserializeOwned>(data: JsValue) -> Option<T> {
    postcard::from_bytes(&data.dyn_into::<Uint8Array>().ok()?.to_vec()).ok()
}
