//! The broker of rooms, as seen over a socket by a client that shares no codec with it.

mod access;
mod caps;
mod client;
mod delivery;
mod hosts;
mod misbehaviour;
mod upgrade;

use std::thread;
use std::time::{Duration, Instant};

use reachbox_serve::{BrokerLimits, Server, Site};
use reachbox_topics::{HostPass, Topic};

const PASS: HostPass = HostPass([1; 16]);
const OTHER_PASS: HostPass = HostPass([2; 16]);

/// How long a test waits for anything before it fails.
const PATIENCE: Duration = Duration::from_secs(60);
/// A deadline that a test waits out.
const SHORT: Duration = Duration::from_millis(100);

fn site() -> Site {
    Site::embedded(|_| Some(b"home"))
}

/// The usual caps, with deadlines that no test meets.
fn patient() -> BrokerLimits {
    let never = PATIENCE * 100;
    BrokerLimits {
        connect_within: never,
        enter_within: never,
        write_within: never,
        host_grace: never,
        ..BrokerLimits::default()
    }
}

fn serve(limits: BrokerLimits) -> Server {
    site().with_rooms_within(limits).serve().unwrap()
}

/// A topic's name in the room of [`PASS`].
fn name(topic: Topic) -> String {
    topic.name(PASS.room())
}

/// A filter in the room of [`PASS`].
fn filter(path: &str) -> String {
    format!("reachbox/{}/{path}", PASS.room())
}

#[track_caller]
fn wait_for(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "it did not happen");
        thread::sleep(Duration::from_millis(20));
    }
}
