//! Rooms, with a browser or a process for each party, through both brokers.

mod following;
mod hosting;
mod losing;

use std::ops::Deref;

use reachbox_browser::{Browser, Engine, Mosquitto, Program};
use serde_json::{Value, json};

use crate::page::Page;

/// Four drones that hover well apart for an hour.
const SQUARE: &str = "
name = 'Square'
duration_s = 3600
safe_distance = 30
[[agents]]
name = 'a'
start = [-150, 150]
[[agents]]
name = 'b'
start = [150, 150]
[[agents]]
name = 'c'
start = [150, -150]
[[agents]]
name = 'd'
start = [-150, -150]
";

enum Broker {
    /// `reachbox serve --rooms`, and the address of its page.
    Embedded(Option<Program>, String),
    /// The page then comes from a static host.
    Outside(Mosquitto),
}

impl Broker {
    fn embedded() -> Self {
        let (server, address) = Program::serve_rooms(0);
        Self::Embedded(Some(server), address)
    }

    fn outside() -> Self {
        Self::Outside(Mosquitto::start())
    }

    fn port(&self) -> u16 {
        let address = match self {
            Self::Embedded(_, address) => address.clone(),
            Self::Outside(mosquitto) => mosquitto.url(),
        };
        address.trim_end_matches('/').rsplit(':').next().unwrap().parse().unwrap()
    }

    fn stop(&mut self) {
        match self {
            Self::Embedded(server, _) => *server = None,
            Self::Outside(mosquitto) => mosquitto.stop(),
        }
    }

    fn start_again(&mut self) {
        let port = self.port();
        match self {
            Self::Embedded(server, _) => *server = Some(Program::serve_rooms(port).0),
            Self::Outside(mosquitto) => mosquitto.restart(),
        }
    }
}

/// The page that hosts a room.
struct Host {
    page: Page,
    link: String,
}

impl Deref for Host {
    type Target = Page;
    fn deref(&self) -> &Page {
        &self.page
    }
}

impl Host {
    fn open(engine: Engine, broker: &Broker, scenario: &str) -> Self {
        let (site, options) = match broker {
            Broker::Embedded(_, address) => (address.as_str(), json!({})),
            Broker::Outside(mosquitto) => ("", json!({ "broker": mosquitto.url() })),
        };
        let page = Page::open_in(engine, &format!("{site}?scenario=head-on"));
        page.load(scenario);
        let link = page.call("options => reachbox.host(options)", &[options]);
        Self { link: link.as_str().unwrap().to_owned(), page }
    }

    fn seats(&self) -> Vec<Value> {
        serde_json::from_value(self.summary()["seats"].take()).unwrap()
    }

    /// Waits until the guest who flies this agent is as described, and gives its entry.
    #[track_caller]
    fn sees_seat(&self, agent: &str, what: &str, is_so: impl Fn(&Value) -> bool) -> Value {
        self.wait_for_some(&format!("the guest of {agent} to be {what}"), || {
            self.seats().into_iter().find(|seat| seat["agents"] == json!([agent]) && is_so(seat))
        })
    }

    /// Waits until this many agents have proved all that they check.
    #[track_caller]
    fn sees_safe(&self, agents: usize) {
        self.wait_for(&format!("{agents} safe agents"), || {
            self.count("#agents .verdict.safe") == agents
        });
    }

    fn join_natively(&self, args: &[&str]) -> Program {
        let guest = Program::reachbox(&[&["join", &self.link], args].concat());
        guest.wait_for_line("Flying");
        guest
    }
}

/// A guest's page, in a browser of its own.
struct Seat(Browser);

impl Deref for Seat {
    type Target = Browser;
    fn deref(&self) -> &Browser {
        &self.0
    }
}

impl Seat {
    fn open(engine: Engine, link: &str) -> Self {
        let seat = Self(Browser::open(engine));
        seat.goto(link);
        seat
    }

    /// Waits for a condition and a verdict together.
    #[track_caller]
    fn sees(&self, condition: &str, tone: &str) {
        let both = format!("body[data-condition={condition}] #verdict[data-tone={tone}]");
        self.wait_for(&format!("a seat that is {condition} and {tone}"), || self.count(&both) == 1);
    }

    #[track_caller]
    fn is_told(&self, condition: &str, words: &str) {
        self.wait_for(&format!("a seat that is {condition}, and “{words}”"), || {
            let said = self.texts(&format!("body[data-condition={condition}] #status"));
            said.iter().any(|text| text.contains(words))
        });
    }
}
