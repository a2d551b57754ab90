//! A room's topics. `docs/room-protocol.md` tells what each carries.

use crate::RoomId;

const ROOT: &str = "reachbox";
const ORDERS: &str = "host/orders/";

/// One topic of a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Topic {
    /// The host's time, and its answers to hellos.
    Beat,
    /// Who flies which agent.
    Seats,
    /// The room's secret, once its link has changed.
    Keys,
    /// Where everyone is, for those who follow the room.
    State,
    /// The reach sets of the agents that the host flies.
    HostSets,
    /// What to fly, for the guests whose keys start with this byte.
    Orders(u8),
    /// A guest's name, wishes and half of a clock exchange.
    Hello,
    /// A guest's true motion and verdicts.
    Report,
    /// The reach sets of the agents that guests fly.
    GuestSets,
}

/// All topics but those of orders, with their names within a room.
const PATHS: [(Topic, &str); 8] = [
    (Topic::Beat, "host/beat"),
    (Topic::Seats, "host/seats"),
    (Topic::Keys, "host/keys"),
    (Topic::State, "host/state"),
    (Topic::HostSets, "host/sets"),
    (Topic::Hello, "guest/hello"),
    (Topic::Report, "guest/report"),
    (Topic::GuestSets, "guest/sets"),
];

impl Topic {
    /// Every topic that a room has.
    pub fn all() -> impl Iterator<Item = Self> {
        PATHS.into_iter().map(|(topic, _)| topic).chain((0..=u8::MAX).map(Self::Orders))
    }

    /// Whether only the host may publish on it.
    pub fn is_the_hosts(self) -> bool {
        !matches!(self, Self::Hello | Self::Report | Self::GuestSets)
    }

    /// Its name in MQTT.
    pub fn name(self, room: RoomId) -> String {
        format!("{ROOT}/{room}/{}", self.path())
    }

    /// Reads what [`Self::name`] writes, and nothing else.
    pub fn parse(name: &str) -> Option<(RoomId, Self)> {
        let (room, path) = Self::split(name)?;
        let topic = match path.strip_prefix(ORDERS) {
            Some(byte) => Self::Orders(byte.parse().ok()?),
            None => PATHS.iter().find(|&&(_, known)| known == path)?.0,
        };
        (topic.path() == path).then_some((room, topic))
    }

    /// The room that a name or a filter spells out, and the rest of it.
    pub fn split(name: &str) -> Option<(RoomId, &str)> {
        let (room, path) = name.strip_prefix(ROOT)?.strip_prefix('/')?.split_once('/')?;
        Some((RoomId::parse(room)?, path))
    }

    fn path(self) -> String {
        match self {
            Self::Orders(byte) => format!("{ORDERS}{byte}"),
            _ => PATHS.iter().filter(|&&(topic, _)| topic == self).map(|&(_, path)| path).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOM: RoomId = RoomId([0xab; 16]);

    #[test]
    fn every_name_reads_back() {
        for topic in Topic::all() {
            assert_eq!(Topic::parse(&topic.name(ROOM)), Some((ROOM, topic)));
        }
    }

    #[test]
    fn a_topic_has_one_spelling() {
        for path in ["host/orders/+7", "host/orders/07", "host/orders/256", "host/beat/", "#", ""] {
            assert_eq!(Topic::parse(&format!("reachbox/{ROOM}/{path}")), None, "{path}");
        }
        assert_eq!(Topic::split("reachbox/+/host/beat"), None);
        assert_eq!(Topic::split(&Topic::Beat.name(ROOM).replace("ab", "AB")), None);
    }
}
