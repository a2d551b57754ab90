//! One client's MQTT session: what it may do, and what it is told. It has no socket.

use std::future;
use std::sync::Arc;
use std::time::Duration;

use bytes::{Bytes, BytesMut};
use reachbox_topics::{Allowance, GUEST_LIMITS, HOST_LIMITS, HostPass, Limits, RoomId, Topic};
use rumqttd::protocol::{
    ConnAck, Connect, ConnectReturnCode, Error, Packet, PingResp, PubAck, PubAckReason, PubComp,
    PubCompReason, PubRec, PubRecReason, Publish, QoS, SubAck, Subscribe, SubscribeReasonCode,
    UnsubAck, Unsubscribe,
};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::Instant;

use super::rooms::{Membership, Rooms};
use super::router::{Link, RouterError};
use super::subscriptions::{self, Subscriptions};
use super::{BrokerLimits, packets};

/// A client with this much waiting for it loses further messages, as QoS 0 allows.
const MAX_BACKLOG_BYTES: usize = 2 << 20;

/// The connection must close.
pub(super) struct End;

impl From<RouterError> for End {
    fn from(_: RouterError) -> Self {
        Self
    }
}

/// A client, from its upgrade on.
pub(super) struct Session {
    rooms: Arc<Rooms>,
    broker_limits: BrokerLimits,
    limits: Limits,
    allowance: Allowance,
    opened_at: Instant,
    heard_at: Instant,
    /// The client's CONNECT, once it has come.
    connect: Option<Connect>,
    /// Held until the client is in a room.
    lobby_permit: Option<OwnedSemaphorePermit>,
    binding: Option<Binding>,
    /// The start of a packet.
    inbox: BytesMut,
    /// Whole packets.
    outbox: BytesMut,
}

/// What a client has once it is in a room.
struct Binding {
    /// First, so that the router has all that it published before the room's slot is freed.
    link: Link,
    membership: Membership,
    subscriptions: Subscriptions,
}

impl Session {
    pub(super) fn new(
        rooms: Arc<Rooms>,
        broker_limits: BrokerLimits,
        lobby_permit: OwnedSemaphorePermit,
    ) -> Self {
        let now = Instant::now();
        Self {
            rooms,
            broker_limits,
            limits: GUEST_LIMITS,
            allowance: Allowance::new(GUEST_LIMITS),
            opened_at: now,
            heard_at: now,
            connect: None,
            lobby_permit: Some(lobby_permit),
            binding: None,
            inbox: BytesMut::new(),
            outbox: BytesMut::new(),
        }
    }

    /// When the session ends, unless the client does something first.
    pub(super) fn deadline(&self) -> Option<Instant> {
        let Some(connect) = &self.connect else {
            return Some(self.opened_at + self.broker_limits.connect_within);
        };
        // MQTT allows a silence of one and a half keep-alives, and zero turns that off.
        let silence = Duration::from_secs(connect.keep_alive.into()) * 3 / 2;
        let speak_by = (!silence.is_zero()).then(|| self.heard_at + silence);
        let enter_by =
            self.binding.is_none().then(|| self.opened_at + self.broker_limits.enter_within);
        speak_by.into_iter().chain(enter_by).min()
    }

    pub(super) fn has_output(&self) -> bool {
        !self.outbox.is_empty()
    }

    /// All that is ready for the client.
    pub(super) fn take_output(&mut self) -> Bytes {
        std::mem::take(&mut self.outbox).freeze()
    }

    /// Waits for the room's messages, and adds them to the output. Cancelling it loses none.
    pub(super) async fn hear_room(&mut self) -> Result<(), End> {
        let Some(binding) = &mut self.binding else { return future::pending().await };
        let messages = tokio::select! {
            biased;
            _ = &mut binding.membership.eviction => return Err(End),
            messages = binding.link.receive() => messages?,
        };
        for message in messages {
            if binding.subscriptions.wants(&message) && self.outbox.len() < MAX_BACKLOG_BYTES {
                self.outbox.extend_from_slice(&message.packet);
            }
        }
        Ok(())
    }

    /// Counts something that the client sent against its allowance.
    pub(super) fn charge(&mut self, bytes: usize) -> Result<(), End> {
        let now_s = self.opened_at.elapsed().as_secs_f64();
        if self.allowance.spend(now_s, bytes) { Ok(()) } else { Err(End) }
    }

    /// Takes the next bytes from the client, which may start and end anywhere in a packet.
    pub(super) async fn handle_bytes(&mut self, bytes: &[u8]) -> Result<(), End> {
        self.inbox.extend_from_slice(bytes);
        loop {
            let (packet, size) = match packets::read(&mut self.inbox, self.limits.message_bytes) {
                Ok(Some(read)) => read,
                Ok(None) => return Ok(()),
                Err(Error::InvalidProtocol | Error::InvalidProtocolLevel(_))
                    if self.connect.is_none() =>
                {
                    return self.answer_connect(ConnectReturnCode::RefusedProtocolVersion);
                }
                Err(_) => return Err(End),
            };
            self.charge(size)?;
            self.heard_at = Instant::now();
            self.handle_packet(packet).await?;
        }
    }

    async fn handle_packet(&mut self, packet: Packet) -> Result<(), End> {
        if self.connect.is_none() {
            // A will and a login are ignored.
            let Packet::Connect(connect, ..) = packet else { return Err(End) };
            return self.handle_connect(connect);
        }
        match packet {
            Packet::Publish(publish, _) => self.handle_publish(publish)?,
            Packet::Subscribe(subscribe, _) => self.handle_subscribe(subscribe).await?,
            Packet::Unsubscribe(unsubscribe, _) => self.handle_unsubscribe(&unsubscribe),
            Packet::PubRel(release, _) => {
                let done = PubComp { pkid: release.pkid, reason: PubCompReason::Success };
                self.send(Packet::PubComp(done, None));
            }
            Packet::PingReq(_) => self.send(Packet::PingResp(PingResp)),
            // DISCONNECT, or a packet that has no place here.
            _ => return Err(End),
        }
        Ok(())
    }

    fn handle_connect(&mut self, connect: Connect) -> Result<(), End> {
        if let Some(pass) = HostPass::from_client_id(&connect.client_id) {
            let Some(membership) = self.rooms.host(pass.room()) else {
                return self.answer_connect(ConnectReturnCode::ServiceUnavailable);
            };
            self.bind(membership)?;
            self.limits = HOST_LIMITS;
            self.allowance = Allowance::new(HOST_LIMITS);
        }
        self.connect = Some(connect);
        self.answer_connect(ConnectReturnCode::Success)
    }

    fn answer_connect(&mut self, code: ConnectReturnCode) -> Result<(), End> {
        self.send(Packet::ConnAck(ConnAck { session_present: false, code }, None));
        if code == ConnectReturnCode::Success { Ok(()) } else { Err(End) }
    }

    /// MQTT 3.1.1 can refuse a PUBLISH only by closing the connection.
    fn handle_publish(&mut self, publish: Publish) -> Result<(), End> {
        let (room, topic) =
            str::from_utf8(&publish.topic).ok().and_then(Topic::parse).ok_or(End)?;
        let binding = self.binding_to(room)?.ok_or(End)?;
        if topic.is_the_hosts() && !binding.membership.is_host {
            return Err(End);
        }
        let (qos, pkid) = packets::qos_and_id(&publish);
        binding.link.publish(&binding.membership.slot, topic, publish)?;
        match qos {
            QoS::AtMostOnce => {}
            QoS::AtLeastOnce => {
                self.send(Packet::PubAck(PubAck { pkid, reason: PubAckReason::Success }, None));
            }
            QoS::ExactlyOnce => {
                self.send(Packet::PubRec(PubRec { pkid, reason: PubRecReason::Success }, None));
            }
        }
        Ok(())
    }

    async fn handle_subscribe(&mut self, subscribe: Subscribe) -> Result<(), End> {
        let mut return_codes = Vec::new();
        for filter in &subscribe.filters {
            // A filter costs more work than a message, so each counts as one.
            self.charge(0)?;
            return_codes.push(self.subscribe(&filter.path).await?);
        }
        self.send(Packet::SubAck(SubAck { pkid: subscribe.pkid, return_codes }, None));
        Ok(())
    }

    async fn subscribe(&mut self, filter: &str) -> Result<SubscribeReasonCode, End> {
        const REFUSED: Result<SubscribeReasonCode, End> = Ok(SubscribeReasonCode::Failure);
        let Some(room) = subscriptions::room_of(filter) else { return REFUSED };
        let Some(binding) = self.binding_to(room)? else { return REFUSED };
        let Some(topics) = binding.subscriptions.add(room, filter) else { return REFUSED };
        for &topic in topics {
            binding.link.follow(&binding.membership.slot, topic).await?;
        }
        Ok(SubscribeReasonCode::QoS0)
    }

    fn handle_unsubscribe(&mut self, unsubscribe: &Unsubscribe) {
        if let Some(binding) = &mut self.binding {
            for filter in &unsubscribe.filters {
                binding.subscriptions.remove(filter);
            }
        }
        self.send(Packet::UnsubAck(UnsubAck { pkid: unsubscribe.pkid, reasons: Vec::new() }, None));
    }

    /// The client's binding, if it is to `room`. A client that is in no room tries to enter.
    fn binding_to(&mut self, room: RoomId) -> Result<Option<&mut Binding>, End> {
        if self.binding.is_none()
            && let Some(connect) = &self.connect
            && let Some(membership) = self.rooms.enter(room, &connect.client_id)
        {
            self.bind(membership)?;
        }
        Ok(self.binding.as_mut().filter(|binding| binding.membership.room == room))
    }

    fn bind(&mut self, membership: Membership) -> Result<(), End> {
        let link = Link::take()?;
        self.binding = Some(Binding { link, membership, subscriptions: Subscriptions::default() });
        drop(self.lobby_permit.take());
        Ok(())
    }

    fn send(&mut self, packet: Packet) {
        packets::write(packet, &mut self.outbox);
    }
}
