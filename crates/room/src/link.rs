//! The link that joins a room. All that is secret is in its fragment, which a browser sends nowhere.
//!
//! ```text
//! http://192.168.1.5:8080/seat.html#room1=<room, secret and host's key>&broker=<URL>
//! ```

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use reachbox_topics::RoomId;

use crate::{Bytes, Key, Secret};

const PAGE: &str = "seat.html";
const ROOM: &str = "room1=";
/// Where a server that has a broker has it, beside the pages.
const BROKER_PATH: &str = "mqtt";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b':').remove(b'/').remove(b'.').remove(b'-');

/// What lets a guest in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invitation {
    /// Names the topics.
    pub room: RoomId,
    /// Opens the payloads.
    pub secret: Secret,
    /// Tells the host's messages from any other's.
    pub host: Key,
}

/// An MQTT broker that takes WebSockets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Broker {
    /// As it was given.
    url: String,
}

/// An invitation, with where to take it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The address of the site's folder, which ends with a slash.
    site: String,
    /// The broker.
    pub broker: Broker,
    /// The invitation.
    pub invitation: Invitation,
}

/// Why a text is no link, or no broker's address.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadLink {
    /// It has no invitation.
    #[error(
        "this is not the link of a room: ask the host for the whole link, with the part after #"
    )]
    NoRoom,
    /// Its invitation has another version.
    #[error("this link is from another release of Reachbox")]
    Release,
    /// Its invitation cannot be read.
    #[error("this link is cut short or damaged: ask the host for it again")]
    Damaged,
    /// It is not a WebSocket's.
    #[error("a broker's address starts with ws:// or wss://, and names a machine")]
    Broker,
}

impl Broker {
    /// A `ws:` or `wss:` URL, which may have a user name and a password.
    pub fn parse(url: &str) -> Result<Self, BadLink> {
        let (scheme, rest) = url.trim().split_once("://").ok_or(BadLink::Broker)?;
        let broker = Self { url: format!("{}://{rest}", scheme.to_ascii_lowercase()) };
        let (scheme, _, place) = broker.parts();
        let is_plain = |letter: char| letter.is_ascii_graphic() && letter != '#';
        let is_valid = matches!(scheme, "ws" | "wss")
            && place.starts_with(|letter: char| letter.is_ascii_alphanumeric() || letter == '[')
            && broker.url.chars().all(is_plain);
        if is_valid { Ok(broker) } else { Err(BadLink::Broker) }
    }

    /// The one that the server of a page has, if it has any.
    pub fn beside(page: &str) -> Result<Self, BadLink> {
        Self::parse(&format!("{}{BROKER_PATH}", site_of(page).replacen("http", "ws", 1)))
    }

    /// What to open a WebSocket to.
    pub fn address(&self) -> String {
        let (scheme, _, place) = self.parts();
        format!("{scheme}://{place}")
    }

    /// The user name and password to log in with.
    pub(crate) fn login(&self) -> Option<[String; 2]> {
        let login = self.parts().1?;
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        Some([user, password].map(unescape))
    }

    /// Its scheme, its login and the rest.
    fn parts(&self) -> (&str, Option<&str>, &str) {
        let (scheme, rest) = self.url.split_once("://").expect("it was parsed");
        let authority = rest.split(['/', '?']).next().unwrap_or(rest);
        match authority.rfind('@') {
            Some(at) => (scheme, Some(&rest[..at]), &rest[at + 1..]),
            None => (scheme, None, rest),
        }
    }
}

impl Link {
    /// The link to a room that is hosted on the page at this address.
    pub fn new(page: &str, broker: Broker, invitation: Invitation) -> Self {
        Self { site: site_of(page).to_owned(), broker, invitation }
    }

    /// Reads what [`Display`](fmt::Display) writes.
    pub fn parse(text: &str) -> Result<Self, BadLink> {
        let (page, fragment) = text.trim().split_once('#').ok_or(BadLink::NoRoom)?;
        let value_of = |name| fragment.split('&').find_map(|part| part.strip_prefix(name));
        let Some(packed) = value_of(ROOM) else {
            return Err(if value_of("room").is_some() {
                BadLink::Release
            } else {
                BadLink::NoRoom
            });
        };
        let Bytes(bytes) = Bytes::<64>::parse(packed).ok_or(BadLink::Damaged)?;
        let invitation = Invitation {
            room: RoomId(std::array::from_fn(|index| bytes[index])),
            secret: Secret(Bytes(std::array::from_fn(|index| bytes[16 + index]))),
            host: Bytes(std::array::from_fn(|index| bytes[32 + index])),
        };
        let broker = match value_of("broker=") {
            Some(url) => Broker::parse(&unescape(url)),
            None => Broker::beside(page),
        };
        Ok(Self::new(page, broker.map_err(|_| BadLink::Damaged)?, invitation))
    }
}

impl fmt::Display for Link {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Invitation { room, secret, host } = self.invitation;
        let packed = [&room.0[..], &secret.0.0, &host.0].concat();
        let packed = Bytes::<64>(packed.try_into().expect("the parts have 64 bytes"));
        write!(out, "{}{PAGE}#{ROOM}{packed}", self.site)?;
        if Broker::beside(&self.site).as_ref() != Ok(&self.broker) {
            write!(out, "&broker={}", utf8_percent_encode(&self.broker.url, ESCAPED))?;
        }
        Ok(())
    }
}

fn site_of(page: &str) -> &str {
    let path = page.split(['?', '#']).next().unwrap_or(page);
    path.rfind('/').map_or(path, |slash| &path[..=slash])
}

fn unescape(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    const INVITATION: Invitation =
        Invitation { room: RoomId([1; 16]), secret: Secret(Bytes([2; 16])), host: Bytes([3; 32]) };

    #[test]
    fn a_link_names_its_broker_only_if_that_is_another() {
        let page = "https://example.org/lab/index.html?step=2#a/b";
        let own = Link::new(page, Broker::beside(page).unwrap(), INVITATION);
        assert_eq!(own.broker.address(), "wss://example.org/lab/mqtt");
        assert!(own.to_string().starts_with("https://example.org/lab/seat.html#room1="));
        assert!(!own.to_string().contains("broker"));
        assert_eq!(Link::parse(&format!(" {own}\n")), Ok(own));

        let broker = Broker::parse("WSS://lab:p%40ss&@[::1]:9001/mqtt?a=b&c=@").unwrap();
        assert_eq!(broker.address(), "wss://[::1]:9001/mqtt?a=b&c=@");
        assert_eq!(broker.login(), Some(["lab".into(), "p@ss&".into()]));
        let other = Link::new(page, broker, INVITATION);
        assert_eq!(Link::parse(&other.to_string()), Ok(other));
    }

    #[test]
    fn what_is_no_link_is_told_why() {
        let page = "http://localhost/";
        let link = Link::new(page, Broker::beside(page).unwrap(), INVITATION).to_string();
        assert_eq!(Link::parse("http://localhost/seat.html"), Err(BadLink::NoRoom));
        assert_eq!(Link::parse(&link[..link.len() - 1]), Err(BadLink::Damaged));
        assert_eq!(Link::parse(&link.replace("room1", "room2")), Err(BadLink::Release));
        assert_eq!(Link::parse(&format!("{link}&broker=tcp://a")), Err(BadLink::Damaged));
        for url in ["", "localhost:1883", "mqtt://a", "ws://", "ws://a b", "ws://u@", "ws:///a"] {
            assert_eq!(Broker::parse(url), Err(BadLink::Broker), "{url}");
        }
    }
}
