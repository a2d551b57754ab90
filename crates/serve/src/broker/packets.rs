//! MQTT packets from and to bytes, with rumqttd's codec.

use bytes::{Buf, Bytes, BytesMut};
use rumqttd::protocol::v4::V4;
use rumqttd::protocol::{Error, Packet, Protocol, Publish, QoS, qos};

/// What a PUBLISH holds besides its payload, at most: a room's topic and a packet id.
const PUBLISH_HEAD_BYTES: usize = 128;

/// Takes a packet off `bytes` if all of it is there, and gives the size that it counts for.
pub(super) fn read(
    bytes: &mut BytesMut,
    max_payload_bytes: usize,
) -> Result<Option<(Packet, usize)>, Error> {
    let Some(&first_byte) = bytes.first() else { return Ok(None) };
    if !has_valid_flags(first_byte) {
        return Err(Error::MalformedPacket);
    }
    let length_before = bytes.len();
    let packet = match V4.read_mut(bytes, max_payload_bytes + PUBLISH_HEAD_BYTES) {
        Err(Error::InsufficientBytes(_)) => return Ok(None),
        outcome => outcome?,
    };
    let size = match &packet {
        Packet::Publish(publish, _) => publish.payload.len(),
        _ => length_before - bytes.len(),
    };
    Ok(Some((packet, size)))
}

/// Appends a packet to `bytes`.
pub(super) fn write(packet: Packet, bytes: &mut BytesMut) {
    V4.write(packet, bytes).expect("the broker's packets are short, and need no id");
}

/// The QoS and the packet id of a PUBLISH, which rumqttd shows only in its serialised form.
pub(super) fn qos_and_id(publish: &Publish) -> (QoS, u16) {
    let mut head = publish.clone();
    head.payload = Bytes::new();
    let mut head = head.serialize();
    let flags = head.get_u8();
    (qos((flags >> 1) & 0b11).unwrap_or_default(), head.get_u16())
}

/// The codec does not check the flags that MQTT reserves.
fn has_valid_flags(first_byte: u8) -> bool {
    const PUBLISH: u8 = 3;
    const PUBREL: u8 = 6;
    const SUBSCRIBE: u8 = 8;
    const UNSUBSCRIBE: u8 = 10;
    let flags = first_byte & 0x0f;
    match first_byte >> 4 {
        PUBLISH => true,
        PUBREL | SUBSCRIBE | UNSUBSCRIBE => flags == 0b0010,
        _ => flags == 0,
    }
}
