//! A whole room in virtual time: the real host, session and guests, on made-up machines and lines.
//!
//! ```
//! use reachbox_classroom::{Classroom, Clocks, Line};
//! use reachbox_room::Condition;
//! use reachbox_scenario::{BuiltIn, Scenario};
//!
//! let scenario = Scenario::parse(BuiltIn::find("head-on").unwrap().text())?;
//! let mut room = Classroom::open(scenario, Clocks::starting_at(1e3), Line::GOOD);
//! let guest = room.join(Clocks::starting_at(9e6), Line::GOOD);
//! room.wait(1.0);
//! assert_eq!(room.guest(guest).condition(), Condition::Flying);
//! assert!(room.testimony().faults.is_empty());
//! # Ok::<(), reachbox_scenario::Error>(())
//! ```

mod epoch;
mod machine;
mod network;
mod page;
mod witness;

use reachbox_live::Session;
use reachbox_live::hosting::ToHost;
use reachbox_room::{Device, Guest, Host, Invitation, Letter, Party};
use reachbox_scenario::Scenario;

use self::machine::Machine;
pub use self::machine::{Clocks, Look};
use self::network::Network;
pub use self::network::{Line, Parcel, Way};
use self::page::Page;
pub use self::witness::Testimony;
use self::witness::Witness;

/// A party.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Who {
    /// The host, with its page.
    Host,
    /// A guest's tab. They count from zero.
    Guest(usize),
}

/// A room. Nothing in it happens but during [`Self::wait`].
pub struct Classroom {
    /// Whether letters are really encrypted and signed, which takes most of the time.
    pub seals: bool,
    /// True time.
    now_ms: f64,
    page: Page,
    host: Tab<Host>,
    guests: Vec<Tab<Guest>>,
    /// The number from which each guest's key derives.
    identities: Vec<u32>,
    seeds_used: u32,
    /// The last epoch in which the host's clock stood still.
    slept_epoch: Option<u32>,
    network: Network,
    published: Vec<Parcel>,
    witness: Witness,
}

struct Tab<P> {
    party: P,
    machine: Machine,
    /// What has come since it last ran.
    inbox: Vec<Parcel>,
    timer_ms: f64,
    is_open: bool,
}

impl Classroom {
    /// A room with no guests, whose host has these clocks and this line.
    pub fn open(scenario: Scenario, clocks: Clocks, line: Line) -> Self {
        let host = Host::new(seed(0));
        let mut network = Network::new(scenario.seed);
        network.subscribe(Who::Host, line, host.topics());
        Self {
            seals: true,
            now_ms: 0.0,
            page: Page::new(scenario),
            host: Tab::new(host, Machine::new(clocks)),
            guests: Vec::new(),
            identities: Vec::new(),
            seeds_used: 0,
            slept_epoch: None,
            network,
            published: Vec::new(),
            witness: Witness::default(),
        }
    }

    /// Lets true time pass.
    pub fn wait(&mut self, secs: f64) {
        let end_ms = self.now_ms + 1e3 * secs;
        loop {
            while let Some((who, parcel)) = self.network.take_arrival(self.now_ms) {
                match who {
                    Who::Host => self.host.inbox.push(parcel),
                    Who::Guest(index) => self.guests[index].inbox.push(parcel),
                }
            }
            if self.host.due_ms() <= self.now_ms {
                self.run_host();
            }
            for index in 0..self.guests.len() {
                if self.guests[index].due_ms() <= self.now_ms {
                    self.run_guest(index);
                }
            }
            if self.now_ms >= end_ms {
                return;
            }
            let others_ms = [self.host.due_ms(), self.network.next_arrival_ms()];
            let due_ms = self.guests.iter().map(Tab::due_ms).chain(others_ms);
            self.now_ms = due_ms.fold(end_ms, f64::min).max(self.now_ms);
        }
    }

    /// Opens the room's link on a new machine, and gives the guest's index.
    pub fn join(&mut self, clocks: Clocks, line: Line) -> usize {
        self.join_by(self.host.party.invitation(), clocks, line)
    }

    /// The same, with any link.
    pub fn join_by(&mut self, invitation: Invitation, clocks: Clocks, line: Line) -> usize {
        self.seeds_used += 1;
        self.open_tab(invitation, self.seeds_used, Machine::new(clocks), line)
    }

    /// Opens a second tab with a guest's key, and gives its index. Close the first for a reload.
    pub fn duplicate(&mut self, index: usize, line: Line) -> usize {
        let Tab { party, machine, .. } = &self.guests[index];
        self.open_tab(party.invitation(), self.identities[index], machine.clone(), line)
    }

    /// Ends a party without a word.
    pub fn close(&mut self, who: Who) {
        match who {
            Who::Host => self.host.is_open = false,
            Who::Guest(index) => self.guests[index].is_open = false,
        }
        self.network.cut(who, Way::Down, f64::INFINITY);
    }

    /// Some machines stop their steady clock while they sleep.
    pub fn sleep(&mut self, who: Who, secs: f64, stops_clock: bool) {
        if who == Who::Host && stops_clock {
            self.slept_epoch = Some(self.host.party.time_at(0.0).0);
        }
        let now_ms = self.now_ms;
        self.machine(who).sleep(now_ms, 1e3 * secs, stops_clock);
    }

    /// Sets a machine's calendar forward, or back.
    pub fn set_date(&mut self, who: Who, by_secs: f64) {
        self.machine(who).date_lead_ms += 1e3 * by_secs;
    }

    /// Gives a party another line.
    pub fn connect(&mut self, who: Who, line: Line) {
        self.network.set_line(who, line);
    }

    /// Has a line lose all that enters it for a time.
    pub fn cut(&mut self, who: Who, way: Way, secs: f64) {
        self.network.cut(who, way, self.now_ms + 1e3 * secs);
    }

    /// Has it keep all for a time, and then deliver it at once.
    pub fn hold(&mut self, who: Who, way: Way, secs: f64) {
        self.network.hold(who, way, self.now_ms + 1e3 * secs);
    }

    /// Has the broker pass something on, as its operator could.
    pub fn publish(&mut self, parcel: &Parcel) {
        self.network.fan_out(self.now_ms, parcel);
    }

    /// Acts as a guest's user. Nobody can use a tab that is closed or asleep, so then nothing happens.
    pub fn as_guest(&mut self, index: usize, act: impl FnOnce(&mut Guest, &Look)) {
        let tab = &mut self.guests[index];
        if tab.is_open && tab.machine.is_awake(self.now_ms) {
            act(&mut tab.party, &tab.machine.look(self.now_ms));
            self.run_guest(index);
        }
    }

    /// The same, as the host's. `act` also gets the page's time.
    pub fn as_host(&mut self, act: impl FnOnce(&mut Session, f64)) {
        self.use_page(|page, _, look| act(&mut page.session, look.steady_ms()));
    }

    /// Gives the host an order, as the Room tab does.
    pub fn tell_host(&mut self, order: ToHost) {
        self.use_page(|_, host, look| host.handle_session(look, order));
    }

    /// Edits the scenario, unless that makes it invalid.
    pub fn edit(&mut self, change: impl FnOnce(&mut Scenario)) {
        self.use_page(|page, _, look| page.edit(look.steady_ms(), change));
    }

    /// Starts the run again from time zero.
    pub fn restart(&mut self) {
        self.use_page(|page, _, _| page.restart());
    }

    /// The host's session.
    pub fn session(&self) -> &Session {
        &self.page.session
    }

    /// The host.
    pub fn host(&self) -> &Host {
        &self.host.party
    }

    /// A guest.
    pub fn guest(&self, index: usize) -> &Guest {
        &self.guests[index].party
    }

    /// The indices of the guests' tabs that are open.
    pub fn open_tabs(&self) -> impl Iterator<Item = usize> {
        (0..self.guests.len()).filter(|&index| self.guests[index].is_open)
    }

    /// All that the parties have published, in order.
    pub fn published(&self) -> &[Parcel] {
        &self.published
    }

    /// Judges all that has happened.
    pub fn testimony(&self) -> Testimony {
        self.witness.testimony()
    }

    fn open_tab(&mut self, link: Invitation, identity: u32, machine: Machine, line: Line) -> usize {
        self.seeds_used += 1;
        let guest = Guest::new(link, &seed(identity), &seed(self.seeds_used));
        let index = self.guests.len();
        self.network.subscribe(Who::Guest(index), line, guest.topics());
        self.guests.push(Tab::new(guest, machine));
        self.identities.push(identity);
        index
    }

    fn machine(&mut self, who: Who) -> &mut Machine {
        match who {
            Who::Host => &mut self.host.machine,
            Who::Guest(index) => &mut self.guests[index].machine,
        }
    }

    fn use_page(&mut self, act: impl FnOnce(&mut Page, &mut Host, &Look)) {
        if self.host.is_open && self.host.machine.is_awake(self.now_ms) {
            self.run_host();
            act(&mut self.page, &mut self.host.party, &self.host.machine.look(self.now_ms));
            self.run_host();
        }
    }

    fn run_host(&mut self) {
        let look = self.host.take_inbox(self.now_ms);
        let Tab { party: host, machine, timer_ms, .. } = &mut self.host;
        self.page.wake(&look, host, &mut self.witness);
        host.handle_wake(&look);
        self.page.wake(&look, host, &mut self.witness);
        *timer_ms = machine.timer_ms(self.now_ms, host.next_wake_ms().min(self.page.step_ms));
        for letter in host.poll_letters() {
            self.send(Who::Host, letter);
        }
    }

    fn run_guest(&mut self, index: usize) {
        let look = self.guests[index].take_inbox(self.now_ms);
        let Tab { party: guest, machine, timer_ms, .. } = &mut self.guests[index];
        guest.handle_wake(&look);
        *timer_ms = machine.timer_ms(self.now_ms, guest.next_wake_ms());
        let truth = self.host.party.time_at(self.host.machine.exact_ms(self.now_ms));
        let truth = Some(truth).filter(|&(epoch, _)| self.slept_epoch != Some(epoch));
        self.witness.watch(guest, &look, truth);
        for letter in guest.poll_letters() {
            self.send(Who::Guest(index), letter);
        }
    }

    fn send(&mut self, from: Who, letter: Letter) {
        self.witness.note_letter(&letter);
        let parcel = match from {
            _ if !self.seals => Parcel { letter: letter.into(), payload: None },
            Who::Host => Parcel::sealed(letter, self.host()),
            Who::Guest(index) => Parcel::sealed(letter, self.guest(index)),
        };
        self.published.push(parcel.clone());
        self.network.send(self.now_ms, from, parcel);
    }
}

impl<P: Party> Tab<P> {
    fn new(party: P, machine: Machine) -> Self {
        Self { party, machine, inbox: Vec::new(), timer_ms: 0.0, is_open: true }
    }

    /// When it next runs.
    fn due_ms(&self) -> f64 {
        match (self.is_open, self.inbox.is_empty()) {
            (false, _) => f64::INFINITY,
            (true, true) => self.timer_ms.max(self.machine.wakes_ms),
            (true, false) => self.machine.wakes_ms,
        }
    }

    fn take_inbox(&mut self, now_ms: f64) -> Look {
        let look = self.machine.look(now_ms);
        for parcel in std::mem::take(&mut self.inbox) {
            if let Some(letter) = parcel.opened_by(&self.party) {
                self.party.handle_letter(&look, letter);
            }
        }
        look
    }
}

fn seed(number: u32) -> [u8; 32] {
    std::array::from_fn(|index| number.to_le_bytes()[index % 4])
}
