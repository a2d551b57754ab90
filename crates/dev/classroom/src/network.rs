//! A broker that trusts everyone, and each party's line to it.

use std::collections::BTreeMap;
use std::rc::Rc;

use reachbox_room::{Letter, Party, open, seal};
use reachbox_sim::KeyedRng;
use reachbox_topics::Topic;

use crate::Who;

/// A party's connection to the broker. It keeps the order of what it carries.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// The least and the most time to the broker.
    pub up_ms: [f64; 2],
    /// The same, from it.
    pub down_ms: [f64; 2],
    /// The share of messages that never come.
    pub loss: f64,
}

impl Line {
    /// A cable in one building.
    pub const GOOD: Self = Self { up_ms: [0.5, 2.0], down_ms: [0.5, 2.0], loss: 0.0 };
}

/// The directions of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// To the broker.
    Up,
    /// From it.
    Down,
    /// Both.
    Both,
}

/// A letter on its way.
#[derive(Clone, Debug)]
pub struct Parcel {
    /// As it was written.
    pub letter: Rc<Letter>,
    /// As it travels. With none, the letter is taken as if its seal had been checked.
    pub payload: Option<Vec<u8>>,
}

impl Parcel {
    /// A letter that this party signs, whoever it says that it is from.
    pub fn sealed(letter: Letter, party: &impl Party) -> Self {
        let payload = seal(&letter, party.invitation().room, party.identity());
        Self { letter: letter.into(), payload: Some(payload) }
    }

    pub(crate) fn opened_by(&self, party: &impl Party) -> Option<Letter> {
        let Letter { topic, sender, secret, .. } = *self.letter;
        let invitation = party.invitation();
        if let Some(payload) = &self.payload {
            return open(&topic.name(invitation.room), payload, party);
        }
        let can_read = [None, Some(invitation.secret), party.last_secret()].contains(&secret);
        (can_read && party.expects(topic, sender)).then(|| Letter::clone(&self.letter))
    }
}

/// All times are true ones.
pub(crate) struct Network {
    rng: KeyedRng,
    subscribers: BTreeMap<Who, Subscriber>,
    /// By arrival in microseconds, and then in the order of posting. `None` stands for the broker.
    under_way: BTreeMap<(u64, u64), (Option<Who>, Parcel)>,
    posted: u64,
}

struct Subscriber {
    line: Line,
    topics: Vec<Topic>,
    up: Lane,
    down: Lane,
}

#[derive(Default)]
struct Lane {
    cut_until_ms: f64,
    /// Nothing that enters it now arrives sooner.
    busy_until_ms: f64,
}

impl Network {
    pub(crate) fn new(seed: u64) -> Self {
        let rng = KeyedRng::new(seed, &[]);
        Self { rng, subscribers: BTreeMap::new(), under_way: BTreeMap::new(), posted: 0 }
    }

    pub(crate) fn subscribe(&mut self, who: Who, line: Line, topics: Vec<Topic>) {
        let [up, down] = Default::default();
        self.subscribers.insert(who, Subscriber { line, topics, up, down });
    }

    pub(crate) fn set_line(&mut self, who: Who, line: Line) {
        self.subscriber(who).line = line;
    }

    pub(crate) fn cut(&mut self, who: Who, way: Way, until_ms: f64) {
        for lane in self.lanes(who, way) {
            lane.cut_until_ms = lane.cut_until_ms.max(until_ms);
        }
    }

    pub(crate) fn hold(&mut self, who: Who, way: Way, until_ms: f64) {
        for lane in self.lanes(who, way) {
            lane.busy_until_ms = lane.busy_until_ms.max(until_ms);
        }
    }

    pub(crate) fn send(&mut self, now_ms: f64, from: Who, parcel: Parcel) {
        if let Some(at_ms) = self.cross(now_ms, from, Way::Up) {
            self.post(at_ms, None, parcel);
        }
    }

    /// The broker passes a parcel on.
    pub(crate) fn fan_out(&mut self, now_ms: f64, parcel: &Parcel) {
        let hears = |subscriber: &Subscriber| subscriber.topics.contains(&parcel.letter.topic);
        let hearers = self.subscribers.iter().filter(|(_, subscriber)| hears(subscriber));
        for who in Vec::from_iter(hearers.map(|(&who, _)| who)) {
            if let Some(at_ms) = self.cross(now_ms, who, Way::Down) {
                self.post(at_ms, Some(who), parcel.clone());
            }
        }
    }

    pub(crate) fn next_arrival_ms(&self) -> f64 {
        let first = self.under_way.keys().next();
        first.map_or(f64::INFINITY, |&(micros, _)| micros as f64 / 1e3)
    }

    /// The next parcel that has reached a party.
    pub(crate) fn take_arrival(&mut self, now_ms: f64) -> Option<(Who, Parcel)> {
        while self.next_arrival_ms() <= now_ms {
            match self.under_way.pop_first()?.1 {
                (Some(who), parcel) => return Some((who, parcel)),
                (None, parcel) => self.fan_out(now_ms, &parcel),
            }
        }
        None
    }

    /// When something that enters a lane now leaves it, if it does.
    fn cross(&mut self, now_ms: f64, who: Who, way: Way) -> Option<f64> {
        let line = self.subscriber(who).line;
        let [least_ms, most_ms] = if way == Way::Up { line.up_ms } else { line.down_ms };
        let delay_ms = self.rng.between(least_ms, most_ms);
        let is_lost = self.rng.between(0.0, 1.0) < line.loss;
        let lane = self.lanes(who, way).find(|lane| lane.cut_until_ms <= now_ms && !is_lost)?;
        lane.busy_until_ms = lane.busy_until_ms.max(now_ms + delay_ms);
        Some(lane.busy_until_ms)
    }

    fn post(&mut self, at_ms: f64, to: Option<Who>, parcel: Parcel) {
        self.posted += 1;
        self.under_way.insert(((at_ms * 1e3).ceil() as u64, self.posted), (to, parcel));
    }

    fn subscriber(&mut self, who: Who) -> &mut Subscriber {
        self.subscribers.get_mut(&who).expect("each party has subscribed")
    }

    fn lanes(&mut self, who: Who, way: Way) -> impl Iterator<Item = &mut Lane> {
        let Subscriber { up, down, .. } = self.subscriber(who);
        [(way != Way::Down).then_some(up), (way != Way::Up).then_some(down)].into_iter().flatten()
    }
}
