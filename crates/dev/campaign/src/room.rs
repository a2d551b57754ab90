//! Flies a scenario in a room, has mishaps befall it, and holds it to every promise.

use std::fmt;

use reachbox_classroom::{Classroom, Clocks, Line, Testimony, Way, Who};
use reachbox_live::hosting::ToHost;
use reachbox_room::{Condition, Ending};
use reachbox_scenario::{AgentSpec, Scenario};
use serde::{Deserialize, Serialize};

use crate::draw;

/// How long the room is left in peace at the end: longer than any mishap, and than rejoining.
const CALM_S: f64 = 4.0;
const MAX_REPLAYED: usize = 300;

/// The host's machine and line, and each mishap with its true time in seconds.
pub(crate) struct Script {
    pub(crate) host: (Clocks, Line),
    pub(crate) mishaps: Vec<(f64, Mishap)>,
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# The host: {:?}", self.host)?;
        self.mishaps
            .iter()
            .try_for_each(|(at_s, mishap)| writeln!(f, "# At {at_s:.3} s: {mishap:?}"))
    }
}

/// A guest is counted round the tabs that are open, and an agent round the fleet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Victim {
    Host,
    Guest(usize),
}

/// Lengths are in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mishap {
    Cut(Victim, Way, f64),
    Hold(Victim, Way, f64),
    BrokerDown(f64),
    /// With whether the steady clock stops.
    Sleep(Victim, f64, bool),
    SetDate(Victim, f64),
    Reconnect(Victim, Line),
    Join(Clocks, Line),
    Reload(usize),
    Duplicate(usize),
    Close(usize),
    Leave(usize),
    Steer(usize, [f64; 2]),
    Guard(usize, bool),
    Remove(usize),
    TakeBack(usize),
    Pause,
    Play,
    Step,
    Restart,
    AddSeat([f64; 2]),
    Move(usize, [f64; 2]),
    SafeDistance(f64),
    /// Someone publishes old letters again.
    Replay,
}

/// What rooms that passed have shown.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    mishaps: usize,
    pub(crate) seen: Testimony,
    pub(crate) unjudged: u64,
}

impl crate::Tally for Tally {
    const KIND: &str = "rooms1";

    fn of(seed: u32) -> Result<Self, String> {
        let scenario = draw::scenario(seed);
        run(&scenario, &draw::script(seed, &scenario))
    }

    fn hint(seed: u32) -> String {
        draw::script(seed, &draw::scenario(seed)).to_string()
    }

    fn add(&mut self, other: &Self) {
        self.mishaps += other.mishaps;
        self.unjudged += other.unjudged;
        self.seen.claims += other.seen.claims;
        self.seen.violations += other.seen.violations;
        self.seen.clock_checks += other.seen.clock_checks;
        self.seen.worst_error_ms = self.seen.worst_error_ms.max(other.seen.worst_error_ms);
        self.seen.worst_share = self.seen.worst_share.max(other.seen.worst_share);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Testimony { claims, violations, clock_checks, worst_error_ms, worst_share, .. } =
            self.seen;
        writeln!(f, "{:>12} joinings, mishaps and edits", self.mishaps)?;
        writeln!(f, "{claims:>12} safe verdicts judged by a witness who misses nothing")?;
        writeln!(f, "{:>12} that the hosts' own referees left unjudged", self.unjudged)?;
        writeln!(f, "{violations:>12} violations that no guard had promised to prevent")?;
        write!(
            f,
            "{clock_checks:>12} looks at a guest's clock: off by {worst_error_ms:.0} ms at most, \
             and by {:.3}% of its bound",
            100.0 * worst_share
        )
    }
}

/// Fails with the first promise that is broken.
pub(crate) fn run(scenario: &Scenario, script: &Script) -> Result<Tally, String> {
    let mut room = Classroom::open(scenario.clone(), script.host.0, script.host.1);
    room.seals = false;
    let mut now_s = 0.0;
    let mut troubled_until_s = scenario.duration_s;
    for &(at_s, mishap) in &script.mishaps {
        room.wait(at_s - now_s);
        now_s = at_s;
        befall(&mut room, mishap);
        if let Mishap::Cut(_, _, secs)
        | Mishap::Hold(_, _, secs)
        | Mishap::BrokerDown(secs)
        | Mishap::Sleep(_, secs, _) = mishap
        {
            // Sleeps add up.
            troubled_until_s += secs;
        }
    }
    room.wait(troubled_until_s - now_s);
    for who in parties(&room) {
        room.connect(who, Line::GOOD);
    }
    room.wait(CALM_S);

    let mut seen = room.testimony();
    let findings = room.session().summary().referee;
    if findings.false_claims > 0 {
        seen.faults.push("the host's referee counts a false claim".to_owned());
    }
    for index in room.open_tabs() {
        let condition = room.guest(index).condition();
        if !is_settled(condition, script) {
            seen.faults.push(format!("after a calm, guest {index} is {condition:?}"));
        }
    }
    match seen.faults.first() {
        Some(fault) => Err(fault.clone()),
        None => Ok(Tally { mishaps: script.mishaps.len(), seen, unjudged: findings.unjudged }),
    }
}

/// Whether a guest is back in the room, or out of it for a reason in the script.
fn is_settled(condition: Condition, script: &Script) -> bool {
    let Condition::Ended(ending) = condition else {
        return matches!(condition, Condition::Flying | Condition::Paused | Condition::Waiting);
    };
    script.mishaps.iter().any(|&(_, mishap)| {
        matches!(
            (ending, mishap),
            (Ending::Left, Mishap::Leave(_))
                | (Ending::Uninvited, Mishap::Remove(_))
                | (Ending::Replaced, Mishap::Duplicate(_))
        )
    })
}

fn parties(room: &Classroom) -> Vec<Who> {
    room.open_tabs().map(Who::Guest).chain([Who::Host]).collect()
}

/// `None` if it found no guest to befall.
fn befall(room: &mut Classroom, mishap: Mishap) -> Option<()> {
    let tabs = Vec::from_iter(room.open_tabs());
    let tab = |count: usize| Some(tabs[count.checked_rem(tabs.len())?]);
    let who = |victim| match victim {
        Victim::Host => Some(Who::Host),
        Victim::Guest(count) => tab(count).map(Who::Guest),
    };
    let entries = room.session().guests();
    let number = |count: usize| Some(entries[count.checked_rem(entries.len())?].number);
    match mishap {
        Mishap::Cut(victim, way, secs) => room.cut(who(victim)?, way, secs),
        Mishap::Hold(victim, way, secs) => room.hold(who(victim)?, way, secs),
        Mishap::BrokerDown(secs) => {
            for who in parties(room) {
                room.cut(who, Way::Both, secs);
            }
        }
        Mishap::Sleep(victim, secs, stops_clock) => room.sleep(who(victim)?, secs, stops_clock),
        Mishap::SetDate(victim, secs) => room.set_date(who(victim)?, secs),
        Mishap::Reconnect(victim, line) => room.connect(who(victim)?, line),
        Mishap::Join(clocks, line) => _ = room.join(clocks, line),
        Mishap::Reload(guest) => {
            room.close(Who::Guest(tab(guest)?));
            room.duplicate(tab(guest)?, Line::GOOD);
        }
        Mishap::Duplicate(guest) => _ = room.duplicate(tab(guest)?, Line::GOOD),
        Mishap::Close(guest) => room.close(Who::Guest(tab(guest)?)),
        Mishap::Leave(guest) => room.as_guest(tab(guest)?, |guest, device| guest.leave(device)),
        Mishap::Steer(guest, [x, y]) => {
            room.as_guest(tab(guest)?, |guest, _| guest.ask_route(Some(vec![[x, y, 5.0]])));
        }
        Mishap::Guard(guest, is_on) => {
            room.as_guest(tab(guest)?, |guest, _| guest.ask_guard(is_on))
        }
        Mishap::Remove(guest) => room.tell_host(ToHost::Remove(number(guest)?)),
        Mishap::TakeBack(guest) => room.tell_host(ToHost::Forget(number(guest)?)),
        Mishap::Pause => room.as_host(|session, now_ms| session.pause(now_ms)),
        Mishap::Play => room.as_host(|session, now_ms| session.play(now_ms)),
        Mishap::Step => room.as_host(|session, now_ms| session.step(now_ms)),
        Mishap::Restart => room.restart(),
        Mishap::AddSeat(place) => room.edit(|scenario| {
            scenario.agents.push(AgentSpec::new(format!("seat{}", scenario.agents.len()), place));
        }),
        Mishap::Move(agent, place) => room.edit(|scenario| {
            let agent = agent % scenario.agents.len();
            scenario.agents[agent].start.ground = place;
        }),
        Mishap::SafeDistance(distance) => room.edit(|scenario| scenario.safe_distance = distance),
        Mishap::Replay => {
            let said = room.published();
            let some = said.iter().step_by(said.len() / MAX_REPLAYED + 1).cloned();
            for parcel in Vec::from_iter(some) {
                room.publish(&parcel);
            }
        }
    }
    Some(())
}
