//! Drives a whole fleet in virtual time.
//!
//! Computing takes no time here, and a budget counts work. So a plan always gives the same run,
//! natively and in wasm.

use std::collections::BTreeMap;

use reachbox_agent::{AgentId, State, Tier};
use reachbox_reach::{Budget, WorkBudget};

use crate::agenda::Agenda;
use crate::{
    Envelope, Event, FRAME, GlobalTime, Highlights, Host, Incident, Node, Plan, Referee, Summary,
    Vehicle,
};

/// Puts events in order: by time, and then by node where nodes did not act in that order.
type Turn = (GlobalTime, usize);
type See<'a> = dyn FnMut(Turn, AgentId, Event) + 'a;

/// A run in virtual time, as an iterator over its frames.
#[derive(Debug)]
pub struct Run {
    nodes: Vec<Node>,
    wakes: Agenda,
    ticks: Agenda,
    /// For each sender, the nodes that listen to it on a faster tier than the fleet's.
    listeners: BTreeMap<AgentId, BTreeMap<usize, Tier>>,
    referee: Referee,
    next_frame: GlobalTime,
    end: GlobalTime,
}

/// 20 ms of a run. A last frame at the very end has states only.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// When it starts.
    pub at: GlobalTime,
    /// Each agent's true state then.
    pub states: Vec<(AgentId, State)>,
    /// What happened during it, in order of time.
    pub events: Vec<(AgentId, Event)>,
    /// What the referee saw during it.
    pub incidents: Vec<Incident>,
}

impl Run {
    /// A run at time zero.
    pub fn new(plan: &Plan) -> Self {
        let start = GlobalTime::ZERO;

        let members = plan.members.iter();
        Self {
            nodes: members
                .map(|member| Node::new(plan.brief(member), Vehicle::new(member, start)))
                .collect(),
            wakes: Agenda::new(plan.members.len(), start),
            ticks: Agenda::new(plan.members.len(), start),
            listeners: BTreeMap::new(),
            referee: Referee::new(plan, start),
            next_frame: start,
            end: plan.end,
        }
    }

    /// The next frame, whose events go to `see` and are not kept: a large fleet has hundreds of
    /// thousands in one frame. Only each agent's own come in order.
    pub fn next_with(&mut self, mut see: impl FnMut(AgentId, Event)) -> Option<Frame> {
        self.fly_frame(&mut |_, agent, event| see(agent, event))
    }

    /// The outcome so far.
    pub fn summary(&self) -> Summary {
        self.referee.summary()
    }

    /// Each vehicle as it is now, in the plan's order.
    pub fn vehicles(&self) -> impl Iterator<Item = &Vehicle> {
        self.nodes.iter().map(Node::vehicle)
    }

    /// What stands out so far.
    pub fn highlights(&self) -> &Highlights {
        self.referee.highlights()
    }

    /// Whether every agent has flown its route.
    pub(crate) fn has_arrived(&self) -> bool {
        self.referee.arrived() == self.nodes.len()
    }

    /// The nodes that a message reaches.
    fn hearers(&self, sender: usize, audience: Tier) -> Vec<usize> {
        if audience == Tier::Fleet {
            return (0..self.nodes.len()).filter(|&index| index != sender).collect();
        }
        let listeners = self.listeners.get(&self.nodes[sender].id()).into_iter().flatten();
        listeners.filter(|&(_, &tier)| tier <= audience).map(|(&index, _)| index).collect()
    }

    fn fly_frame(&mut self, see: &mut See<'_>) -> Option<Frame> {
        let at = Some(self.next_frame).filter(|&at| at <= self.end)?;
        self.next_frame = at + FRAME;
        let stop = self.next_frame.min(self.end);
        let states =
            self.nodes.iter().map(|node| (node.id(), node.vehicle().leg.state_at(at))).collect();
        while let Some((now, index)) = self.wakes.first().filter(|&(due, _)| due < stop) {
            match self.ticks.first().map_or(stop, |(tick, _)| tick.min(stop)) {
                next_tick if now < next_tick => self.catch_up(index, next_tick, see),
                _ => self.wake_at_tick(index, now, stop, see),
            }
        }
        Some(Frame { at, states, events: Vec::new(), incidents: self.referee.judge_until(stop) })
    }

    /// Nothing is sent between ticks, so each node can do all that is due while it is in the cache.
    fn catch_up(&mut self, index: usize, until: GlobalTime, see: &mut See<'_>) {
        let mut now = self.nodes[index].next_wake();
        while now < until {
            self.drive(index, (now, index), see, |node, host| node.handle_wake(until, host));
            now = self.nodes[index].next_wake();
        }
        self.wakes.set(index, now);
    }

    /// At a moment when some node ticks, what one sends may reach the next before that wakes.
    fn wake_at_tick(
        &mut self,
        sender: usize,
        now: GlobalTime,
        stop: GlobalTime,
        see: &mut See<'_>,
    ) {
        let sent = self.drive(sender, (now, 0), see, |node, host| node.handle_wake(stop, host));
        self.wakes.set(sender, self.nodes[sender].next_wake());
        self.ticks.set(sender, self.nodes[sender].next_tick());
        for (envelope, audience) in &sent {
            for index in self.hearers(sender, *audience) {
                self.drive(index, (now, 0), see, |node, host| node.handle_envelope(envelope, host));
                if let Some(arrival) = self.nodes[index].next_arrival() {
                    self.wakes.hasten(index, arrival);
                }
            }
        }
    }

    /// Lets one node act, and gives what it broadcast.
    fn drive(
        &mut self,
        index: usize,
        turn: Turn,
        see: &mut See<'_>,
        act: impl FnOnce(&mut Node, &mut VirtualHost<'_>),
    ) -> Vec<(Envelope, Tier)> {
        let Self { nodes, listeners, referee, .. } = self;
        let node = &mut nodes[index];
        let agent = node.id();
        let mut host =
            VirtualHost { turn, agent, index, referee, see, listeners, sent: Vec::new() };
        act(node, &mut host);
        host.sent
    }
}

impl Iterator for Run {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let mut events = Vec::new();
        let frame =
            self.fly_frame(&mut |turn, agent, event| events.push((turn, (agent, event))))?;
        events.sort_by_key(|&(turn, _)| turn);
        Some(Frame { events: events.into_iter().map(|(_, event)| event).collect(), ..frame })
    }
}

struct VirtualHost<'a> {
    turn: Turn,
    agent: AgentId,
    index: usize,
    referee: &'a mut Referee,
    see: &'a mut See<'a>,
    listeners: &'a mut BTreeMap<AgentId, BTreeMap<usize, Tier>>,
    sent: Vec<(Envelope, Tier)>,
}

impl<'a> Host for VirtualHost<'a> {
    fn now(&self) -> GlobalTime {
        self.turn.0
    }

    fn budget(&self, ms: f64) -> impl Budget + use<'a> {
        WorkBudget::from_ms(ms)
    }

    fn broadcast(&mut self, envelope: Envelope, audience: Tier) {
        self.sent.push((envelope, audience));
    }

    fn listen(&mut self, peer: AgentId, tier: Tier) {
        let listeners = self.listeners.entry(peer).or_default();
        match tier {
            Tier::Fleet => listeners.remove(&self.index),
            _ => listeners.insert(self.index, tier),
        };
    }

    fn report(&mut self, event: Event) {
        self.referee.handle_event(self.agent, &event);
        (self.see)(self.turn, self.agent, event);
    }
}
