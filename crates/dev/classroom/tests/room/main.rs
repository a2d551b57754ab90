//! Rooms in virtual time, with every letter sealed.

mod clocks;
mod losing;
mod seats;
mod trust;

use std::ops::{Deref, DerefMut};

use reachbox_classroom::*;
use reachbox_live::hosting::{GuestEntry, ToHost};
use reachbox_room::Condition::{self, *};
use reachbox_room::{Ending, Letter, Message, Party};
use reachbox_scenario::{AgentSpec, Scenario};
use reachbox_sim::{Findings, GlobalTime};
use reachbox_topics::Topic;

/// Drones named from `a` on, which hover in a row.
fn hovering(agents: u8) -> Scenario {
    let agent = |index: u8| {
        AgentSpec::new(char::from(b'a' + index).to_string(), [200.0 * f64::from(index), 0.0])
    };
    let mut scenario = Scenario::default();
    scenario.agents = (0..agents).map(agent).collect();
    scenario.safe_distance = 30.0;
    scenario.duration_s = 600.0;
    scenario
}

/// A room that is judged when the test ends.
struct Room(Classroom);

impl Room {
    fn hovering(agents: u8) -> Self {
        Self::of(hovering(agents))
    }

    fn of(scenario: Scenario) -> Self {
        Self(Classroom::open(scenario, Clocks::starting_at(5e3), Line::GOOD))
    }

    /// Three drones, of which guest 0 flies `c` and guest 1 flies `b`.
    fn with_two_guests() -> Self {
        let mut room = Self::hovering(3);
        room.admit();
        room.admit();
        room.wait(1.0);
        assert!(room.is_safe(0) && room.is_safe(1));
        room
    }

    fn admit(&mut self) -> usize {
        let guest = self.join(Clocks::starting_at(77e6), Line::GOOD);
        self.wait(1.0);
        guest
    }

    fn conditions(&self) -> Vec<Condition> {
        self.open_tabs().map(|index| self.guest(index).condition()).collect()
    }

    fn is_safe(&self, guest: usize) -> bool {
        let sight = self.guest(guest).sight();
        sight.is_some_and(|sight| sight.outlooks.iter().all(|outlook| outlook.proof.is_ok()))
    }

    fn agent_of(&self, guest: usize) -> String {
        self.guest(guest).sight().unwrap().brief.member.name.clone()
    }

    fn time_of(&self, guest: usize) -> GlobalTime {
        self.guest(guest).sight().unwrap().time.unwrap().1
    }

    fn entries(&self) -> &[GuestEntry] {
        self.session().guests()
    }

    fn findings(&self) -> Findings {
        self.session().summary().referee
    }

    /// A guest's last letter on a topic.
    fn last_of(&self, guest: usize, topic: Topic) -> Letter {
        let key = self.guest(guest).identity().key();
        let mut letters = self.published().iter().map(|parcel| &*parcel.letter);
        letters.rfind(|letter| (letter.sender.key, letter.topic) == (key, topic)).unwrap().clone()
    }

    /// Publishes a letter that this guest signs.
    fn forge(&mut self, guest: usize, letter: Letter) {
        let parcel = Parcel::sealed(letter, self.guest(guest));
        self.publish(&parcel);
    }
}

impl Deref for Room {
    type Target = Classroom;
    fn deref(&self) -> &Classroom {
        &self.0
    }
}

impl DerefMut for Room {
    fn deref_mut(&mut self) -> &mut Classroom {
        &mut self.0
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.testimony().faults, [""; 0]);
            assert_eq!(self.findings().false_claims, 0);
        }
    }
}
