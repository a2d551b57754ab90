//! An MQTT 3.1.1 client that keeps dialling. Everything goes at QoS 0, as loss is already safe.

use mqtt_protocol_core::mqtt::common::Cursor;
use mqtt_protocol_core::mqtt::connection::Event;
use mqtt_protocol_core::mqtt::packet::v3_1_1::{Connect, Pingreq, Publish, Subscribe};
use mqtt_protocol_core::mqtt::packet::{Packet, Qos, SubEntry, SubOpts};
use mqtt_protocol_core::mqtt::prelude::*;
use mqtt_protocol_core::mqtt::result_code::{ConnectReturnCode, MqttError, SubackReturnCode};
use mqtt_protocol_core::mqtt::{Connection, Version, role};

const PING_MS: f64 = 2_000.0;
/// A broker that has been silent for this long is given up, as a dead link may never close.
const PATIENCE_MS: f64 = 5_000.0;
const REDIAL_MS: f64 = 500.0;
const FRAME_BYTES: usize = 16 << 10;
const KEEP_ALIVE_S: u16 = 20;

/// What a client asks of its WebSocket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Open one, with the subprotocol `mqtt`.
    Dial,
    /// Send this in a binary frame.
    Send(Vec<u8>),
    /// Close it, and pass on nothing more from it.
    HangUp,
}

/// Why the last connection ended, or never began.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trouble {
    /// The WebSocket failed or closed.
    #[error("the broker cannot be reached")]
    Unreachable,
    /// Nothing came over it.
    #[error("the broker does not answer")]
    Silent,
    /// The broker refused the connection.
    #[error("the broker refused the connection: it may be full, or want a name and a password")]
    Refused,
    /// It refused a subscription.
    #[error("the room is not open on the broker")]
    NoRoom,
    /// What came was not MQTT.
    #[error("what answers is no MQTT broker")]
    Garbled,
}

/// A topic's name, and a payload.
pub(crate) type Publication = (String, Vec<u8>);

pub(crate) struct Client {
    id: String,
    login: Option<[String; 2]>,
    topics: Vec<String>,
    /// `None` between two tries.
    connection: Option<Connection<role::Client>>,
    is_subscribed: bool,
    trouble: Option<Trouble>,
    /// When the broker was last heard or dialled, or the last try ended.
    heard_ms: f64,
    pinged_ms: f64,
    requests: Vec<Request>,
}

impl Client {
    pub(crate) fn new(id: String, login: Option<[String; 2]>, topics: Vec<String>) -> Self {
        Self {
            id,
            login,
            topics,
            connection: None,
            is_subscribed: false,
            trouble: None,
            heard_ms: f64::NEG_INFINITY,
            pinged_ms: 0.0,
            requests: Vec::new(),
        }
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.is_subscribed
    }

    pub(crate) fn trouble(&self) -> Option<Trouble> {
        self.trouble
    }

    pub(crate) fn handle_open(&mut self, now_ms: f64) {
        match self.connect_packet() {
            Ok(connect) => self.send(connect),
            Err(_) => self.hang_up(now_ms, Trouble::Refused),
        }
    }

    pub(crate) fn handle_close(&mut self, now_ms: f64) {
        self.hang_up(now_ms, Trouble::Unreachable);
    }

    pub(crate) fn handle_bytes(&mut self, now_ms: f64, bytes: &[u8]) -> Vec<Publication> {
        let mut publications = Vec::new();
        let mut cursor = Cursor::new(bytes);
        while let Some(connection) = &mut self.connection
            && (cursor.position() as usize) < bytes.len()
        {
            self.heard_ms = now_ms;
            for event in connection.recv(&mut cursor) {
                match self.handle_event(event) {
                    Ok(publication) => publications.extend(publication),
                    Err(trouble) => self.hang_up(now_ms, trouble),
                }
            }
        }
        publications
    }

    pub(crate) fn handle_wake(&mut self, now_ms: f64) {
        if now_ms < self.next_wake_ms() {
            return;
        }
        if self.connection.is_none() {
            self.connection = Some(Connection::new(Version::V3_1_1));
            self.heard_ms = now_ms;
            self.requests.push(Request::Dial);
        } else if now_ms >= self.heard_ms + PATIENCE_MS {
            self.hang_up(now_ms, Trouble::Silent);
        } else {
            self.pinged_ms = now_ms;
            self.send(Pingreq::new());
        }
    }

    pub(crate) fn next_wake_ms(&self) -> f64 {
        match self.connection {
            None => self.heard_ms + REDIAL_MS,
            Some(_) if !self.is_subscribed => self.heard_ms + PATIENCE_MS,
            Some(_) => (self.heard_ms + PATIENCE_MS).min(self.pinged_ms + PING_MS),
        }
    }

    pub(crate) fn publish(&mut self, topic: String, payload: Vec<u8>) {
        let publish = Publish::builder().topic_name(topic);
        if let Ok(publish) =
            publish.and_then(|with| with.qos(Qos::AtMostOnce).payload(payload).build())
        {
            self.send(publish);
        }
    }

    pub(crate) fn poll_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    fn handle_event(&mut self, event: Event) -> Result<Option<Publication>, Trouble> {
        let packet = match event {
            Event::NotifyPacketReceived(packet) => packet,
            Event::NotifyError(_) | Event::RequestClose => return Err(Trouble::Garbled),
            _ => return Ok(None),
        };
        match packet {
            Packet::V3_1_1Publish(publish) => {
                let payload = publish.payload().as_slice().to_vec();
                return Ok(Some((publish.topic_name().to_owned(), payload)));
            }
            Packet::V3_1_1Connack(ack) if ack.return_code() != ConnectReturnCode::Accepted => {
                return Err(Trouble::Refused);
            }
            Packet::V3_1_1Connack(_) => {
                let subscribe = self.subscribe_packet().ok_or(Trouble::Garbled)?;
                self.send(subscribe);
            }
            Packet::V3_1_1Suback(ack)
                if ack.return_codes().contains(&SubackReturnCode::Failure) =>
            {
                return Err(Trouble::NoRoom);
            }
            Packet::V3_1_1Suback(_) => {
                self.is_subscribed = true;
                self.trouble = None;
            }
            _ => {}
        }
        Ok(None)
    }

    fn connect_packet(&self) -> Result<Connect, MqttError> {
        let mut connect = Connect::builder().client_id(&self.id)?.clean_session(true);
        if let Some([user, password]) = &self.login {
            connect = connect.user_name(user)?.password(password.clone().into_bytes())?;
        }
        connect.keep_alive(KEEP_ALIVE_S).build()
    }

    fn subscribe_packet(&mut self) -> Option<Subscribe> {
        let entry = |topic| SubEntry::new(topic, SubOpts::new().set_qos(Qos::AtMostOnce)).ok();
        let entries = self.topics.iter().map(entry).collect::<Option<Vec<_>>>()?;
        let id = self.connection.as_mut()?.acquire_packet_id().ok()?;
        Subscribe::builder().packet_id(id).entries(entries).build().ok()
    }

    /// Packets that follow each other share a frame.
    fn send(&mut self, packet: impl Into<Packet>) {
        let events = self.connection.as_mut().map(|connection| connection.send(packet.into()));
        for event in events.into_iter().flatten() {
            let Event::RequestSendPacket { packet, .. } = event else { continue };
            let bytes = packet.to_continuous_buffer();
            match self.requests.last_mut() {
                Some(Request::Send(frame)) if frame.len() + bytes.len() <= FRAME_BYTES => {
                    frame.extend(bytes)
                }
                _ => self.requests.push(Request::Send(bytes)),
            }
        }
    }

    fn hang_up(&mut self, now_ms: f64, trouble: Trouble) {
        if self.connection.take().is_some() {
            self.is_subscribed = false;
            self.trouble = Some(trouble);
            self.heard_ms = now_ms;
            self.requests.push(Request::HangUp);
        }
    }
}
