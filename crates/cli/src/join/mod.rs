//! `reachbox join`: a guest of a room, with no browser.

mod machine;
mod narrator;
mod socket;

use std::sync::atomic::{AtomicBool, Ordering};

use reachbox_room::{Condition, Device, Ending, Guest, Link, Request, Station};

use self::machine::{Machine, random_seed};
use self::narrator::Narrator;
use self::socket::Socket;
use crate::io::Failure;

/// How long to wait for a first word from the host. After that, it never gives up.
const PATIENCE_MS: f64 = 15_000.0;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The room's link, in quotes.
    link: String,
    /// What the host and the others call this guest.
    #[arg(long)]
    name: Option<String>,
    /// Flies to this place, and then to the next, in place of the agent's own route.
    #[arg(long, value_name = "X,Y[,Z]", value_parser = place, allow_hyphen_values = true)]
    to: Vec<Place>,
    /// Turns the agent's guard on or off, if the host allows.
    #[arg(long, value_name = "on|off", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    guard: Option<bool>,
}

#[derive(Clone, Copy)]
struct Place {
    ground: [f64; 2],
    height: Option<f64>,
}

/// Flies until it is interrupted, or the room ends.
pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let link = Link::parse(&args.link)?;
    if args.to.len() > reachbox_room::MAX_WAYPOINTS {
        return Err(Failure::Room(format!(
            "a guest's route has at most {} places",
            reachbox_room::MAX_WAYPOINTS
        )));
    }
    let mut guest = Guest::new(link.invitation, &random_seed()?, &random_seed()?);
    guest.set_name(args.name.as_deref().unwrap_or_default());
    if let Some(is_on) = args.guard {
        guest.ask_guard(is_on);
    }
    // With no handler, the host finds the guest away, which is safe too.
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed)).ok();

    let machine = Machine::new();
    let mut station = Station::new(guest, &link.broker);
    let mut socket = Socket::new(link.broker.address());
    let mut narrator = Narrator::default();
    let mut route = Some(&args.to).filter(|places| !places.is_empty());
    loop {
        if IS_INTERRUPTED.load(Ordering::Relaxed) {
            station.party.leave(&machine);
        }
        station.handle_wake(&machine);
        obey(&mut station, &mut socket, &machine);
        narrator.tell(&station.party, &machine)?;
        match station.party.condition() {
            Condition::Ended(Ending::Left | Ending::Closed) => return Ok(()),
            Condition::Ended(ending) => return Err(Failure::Room(ending.to_string())),
            _ if !station.party.has_heard_the_host() && machine.steady_ms() > PATIENCE_MS => {
                return Err(Failure::Room(why_not_joined(&station, &socket)));
            }
            _ => {}
        }
        if let Some(places) = route
            && let Some(sight) = station.party.sight()
        {
            let route_from_here = at_heights(places, sight.position.z);
            station.party.ask_route(Some(route_from_here));
            route = None;
        }
        match socket.receive(station.next_wake_ms() - machine.steady_ms()) {
            Ok(Some(bytes)) => station.handle_bytes(&machine, &bytes),
            Ok(None) => {}
            Err(()) => station.handle_close(&machine),
        }
    }
}

/// A request may give rise to more.
fn obey(station: &mut Station<Guest>, socket: &mut Socket, machine: &Machine) {
    let requests = station.poll_requests();
    if requests.is_empty() {
        return;
    }
    for request in requests {
        let outcome = match request {
            Request::Dial => socket.dial().map(|()| station.handle_open(machine)),
            Request::Send(bytes) => socket.send(bytes),
            Request::HangUp => {
                socket.hang_up();
                Ok(())
            }
        };
        if outcome.is_err() {
            station.handle_close(machine);
        }
    }
    obey(station, socket, machine);
}

fn why_not_joined(station: &Station<Guest>, socket: &Socket) -> String {
    match (station.trouble(), socket.last_error()) {
        (Some(trouble), Some(error)) => format!("{trouble} at {}: {error}", socket.address()),
        (Some(trouble), None) => format!("{trouble} at {}", socket.address()),
        (None, _) => "the host does not answer: the room may be over".to_owned(),
    }
}

/// A place with no height is as high as the one before it.
fn at_heights(places: &[Place], mut z: f64) -> Vec<[f64; 3]> {
    let at_height = |&Place { ground: [x, y], height }: &Place| {
        z = height.unwrap_or(z);
        [x, y, z]
    };
    places.iter().map(at_height).collect()
}

fn place(text: &str) -> Result<Place, &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|at: &f64| at.abs() <= 1e6);
    match text.split(',').map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[x, y]) => Ok(Place { ground: [x, y], height: None }),
        Some(&[x, y, z]) => Ok(Place { ground: [x, y], height: Some(z) }),
        _ => Err("give two or three numbers of metres, up to a million, such as 120,-40"),
    }
}
