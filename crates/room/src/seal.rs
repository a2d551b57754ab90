//! A letter as an MQTT payload: encrypted under the room's secret, and signed by its sender.
//!
//! | Bytes | Hold |
//! |---|---|
//! | 1 | The version |
//! | 32 | The sender's key |
//! | 8 + 4 | Its stream, and the sequence number. Together they are the nonce |
//! | any | The message, in ChaCha20-Poly1305 with the 45 bytes above as associated data |
//! | 64 | The Ed25519 signature of the topic's name, a zero, and all of the above |
//!
//! Every version keeps the header and the signature, so that a guest can trust a host that says it
//! is of another.

use chacha20poly1305::aead::{Aead, Payload};
use reachbox_topics::{RoomId, Topic};

use crate::keys::is_signed_by;
use crate::{Bytes, Identity, Letter, Message, Party, Sender, VERSION};

const HEADER_BYTES: usize = 45;
const NONCE_BYTES: usize = 12;

/// The payload of a letter that `identity` has written.
pub fn seal(letter: &Letter, room: RoomId, identity: &Identity) -> Vec<u8> {
    let Sender { key, stream } = letter.sender;
    let version = if let Message::Foreign(version) = letter.message { version } else { VERSION };
    let mut payload = [&[version][..], &key.0, &stream.0, &letter.sequence.to_be_bytes()].concat();
    let mut body = letter.message.encode();
    if let Some(secret) = letter.secret {
        let plain = Payload { msg: &body, aad: &payload };
        body =
            secret.cipher().encrypt(&nonce(&payload).into(), plain).expect("it is not gigabytes");
    }
    payload.extend(body);
    payload.extend(identity.sign(&signed_part(&letter.topic.name(room), &payload)));
    payload
}

/// The letter in a payload, if `party` expects it and it is whole. Cheap checks come first.
pub fn open(topic_name: &str, payload: &[u8], party: &impl Party) -> Option<Letter> {
    let invitation = party.invitation();
    let (_, topic) = Topic::parse(topic_name).filter(|&(room, _)| room == invitation.room)?;
    let (frame, signature) = payload.split_last_chunk()?;
    let (header, body) = frame.split_first_chunk::<HEADER_BYTES>()?;
    let (&version, rest) = header.split_first()?;
    let (&key, rest) = rest.split_first_chunk()?;
    let (&stream, sequence) = rest.split_first_chunk()?;
    let sender = Sender { key: Bytes(key), stream: Bytes(stream) };
    if !party.expects(topic, sender) {
        return None;
    }

    let (secret, body) = if version != VERSION || topic == Topic::Keys {
        (None, body.to_vec())
    } else {
        let mut secrets = [invitation.secret].into_iter().chain(party.last_secret());
        secrets.find_map(|secret| {
            let sealed = Payload { msg: body, aad: header };
            Some((Some(secret), secret.cipher().decrypt(&nonce(header).into(), sealed).ok()?))
        })?
    };
    if !is_signed_by(sender.key, &signed_part(topic_name, frame), signature) {
        return None;
    }
    let message = match version {
        VERSION => Message::decode(topic, &body)?,
        other => Message::Foreign(other),
    };
    let sequence = u32::from_be_bytes(sequence.try_into().ok()?);
    Some(Letter { topic, sender, sequence, secret, size: payload.len(), message })
}

fn nonce(header: &[u8]) -> [u8; NONCE_BYTES] {
    std::array::from_fn(|index| header[HEADER_BYTES - NONCE_BYTES + index])
}

fn signed_part(topic_name: &str, frame: &[u8]) -> Vec<u8> {
    [topic_name.as_bytes(), &[0], frame].concat()
}
