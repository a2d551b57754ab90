//! A room's name, and the pass that shows a broker who its host is.

use std::fmt;

use data_encoding::HEXLOWER;
use sha2::{Digest, Sha256};

const HOST_PREFIX: &str = "reachbox-host-";

/// Names a room in its topics. It cannot be guessed, and only the room's link tells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoomId(pub [u8; 16]);

/// A secret whose hash is a room's id. So a broker can tell the host without being told of it.
#[derive(Clone, Copy)]
pub struct HostPass(pub [u8; 16]);

impl RoomId {
    /// Reads what [`Display`](fmt::Display) writes.
    pub fn parse(hex: &str) -> Option<Self> {
        from_hex(hex).map(Self)
    }
}

impl fmt::Display for RoomId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&HEXLOWER.encode(&self.0))
    }
}

impl HostPass {
    /// The room that it is the pass of.
    pub fn room(&self) -> RoomId {
        let hash = Sha256::digest(self.0);
        RoomId(std::array::from_fn(|index| hash[index]))
    }

    /// The MQTT client id of that room's host.
    pub fn client_id(&self) -> String {
        format!("{HOST_PREFIX}{}", HEXLOWER.encode(&self.0))
    }

    /// The pass in a host's client id.
    pub fn from_client_id(client_id: &str) -> Option<Self> {
        from_hex(client_id.strip_prefix(HOST_PREFIX)?).map(Self)
    }
}

fn from_hex(hex: &str) -> Option<[u8; 16]> {
    HEXLOWER.decode(hex.as_bytes()).ok()?.try_into().ok()
}
