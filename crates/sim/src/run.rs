//! Drives a whole fleet in virtual time.
//!
//! Computing takes no time here, and a budget counts work. So a plan always gives the same run,
//! natively and in wasm.

use std::collections::{BTreeMap, BTreeSet};

use reachbox_agent::{AgentId, State, Tier};
use reachbox_reach::{Budget, WorkBudget};

use crate::{
    Envelope, Event, FRAME, GlobalTime, Highlights, Host, Incident, Node, Plan, Referee, Summary,
    Vehicle,
};

/// A run in virtual time, as an iterator over its frames.
#[derive(Debug)]
pub struct Run {
    nodes: Vec<Node>,
    /// Each node's next wake, with its index.
    agenda: BTreeSet<(GlobalTime, usize)>,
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
            agenda: (0..plan.members.len()).map(|index| (start, index)).collect(),
            listeners: BTreeMap::new(),
            referee: Referee::new(plan, start),
            next_frame: start,
            end: plan.end,
        }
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

    /// Wakes nodes in order of time until `stop`.
    fn run_until(&mut self, stop: GlobalTime) -> Vec<(AgentId, Event)> {
        let mut events = Vec::new();
        while let Some(&(now, sender)) = self.agenda.first().filter(|&&(due, _)| due < stop) {
            let sent =
                self.drive(sender, now, &mut events, |node, host| node.handle_wake(stop, host));
            for (envelope, audience) in &sent {
                for index in self.hearers(sender, *audience) {
                    self.drive(index, now, &mut events, |node, host| {
                        node.handle_envelope(envelope, host)
                    });
                }
            }
        }
        events
    }

    /// Lets one node act, keeps its place in the agenda, and gives what it broadcast.
    fn drive(
        &mut self,
        index: usize,
        now: GlobalTime,
        events: &mut Vec<(AgentId, Event)>,
        act: impl FnOnce(&mut Node, &mut VirtualHost<'_>),
    ) -> Vec<(Envelope, Tier)> {
        let node = &mut self.nodes[index];
        let listeners = &mut self.listeners;
        let mut host =
            VirtualHost { now, agent: node.id(), index, events, listeners, sent: Vec::new() };
        let before = node.next_wake();
        act(node, &mut host);
        let after = node.next_wake();
        if before != after {
            self.agenda.remove(&(before, index));
            self.agenda.insert((after, index));
        }
        host.sent
    }
}

impl Iterator for Run {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let at = Some(self.next_frame).filter(|&at| at <= self.end)?;
        self.next_frame = at + FRAME;
        let stop = self.next_frame.min(self.end);
        let states =
            self.nodes.iter().map(|node| (node.id(), node.vehicle().leg.state_at(at))).collect();
        let events = self.run_until(stop);
        for (agent, event) in &events {
            self.referee.handle_event(*agent, event);
        }
        Some(Frame { at, states, events, incidents: self.referee.judge_until(stop) })
    }
}

struct VirtualHost<'a> {
    now: GlobalTime,
    agent: AgentId,
    index: usize,
    events: &'a mut Vec<(AgentId, Event)>,
    listeners: &'a mut BTreeMap<AgentId, BTreeMap<usize, Tier>>,
    sent: Vec<(Envelope, Tier)>,
}

impl<'a> Host for VirtualHost<'a> {
    fn now(&self) -> GlobalTime {
        self.now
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
        self.events.push((self.agent, event));
    }
}
