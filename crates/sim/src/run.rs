//! Drives a whole fleet in virtual time.
//!
//! Computing takes no time here, and a budget counts work. So a plan always gives the same run,
//! natively and in wasm.

use std::collections::BTreeSet;
use std::rc::Rc;

use reachbox_agent::{AgentId, State};
use reachbox_reach::{Budget, WorkBudget};

use crate::referee::FRAME;
use crate::{Envelope, Event, GlobalTime, Host, Incident, Node, Plan, Referee, Summary, Vehicle};

/// A run in virtual time, as an iterator over its frames.
#[derive(Debug)]
pub struct Run {
    nodes: Vec<Node>,
    /// Each node's next wake, with its index.
    agenda: BTreeSet<(GlobalTime, usize)>,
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
        let plan = &Rc::new(plan.clone());
        let members = plan.members.iter();
        Self {
            nodes: members
                .map(|member| Node::new(plan, member, Vehicle::new(member, start)))
                .collect(),
            agenda: (0..plan.members.len()).map(|index| (start, index)).collect(),
            referee: Referee::new(plan, start),
            next_frame: start,
            end: plan.end,
        }
    }

    /// The outcome so far.
    pub fn summary(&self) -> Summary {
        self.referee.summary()
    }

    /// Wakes nodes in order of time until `stop`.
    fn run_until(&mut self, stop: GlobalTime) -> Vec<(AgentId, Event)> {
        let mut events = Vec::new();
        while let Some(&(now, sender)) = self.agenda.first().filter(|&&(due, _)| due < stop) {
            let sent =
                self.drive(sender, now, &mut events, |node, host| node.handle_wake(stop, host));
            for envelope in &sent {
                for index in (0..self.nodes.len()).filter(|&index| index != sender) {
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
    ) -> Vec<Envelope> {
        let node = &mut self.nodes[index];
        let mut host = VirtualHost { now, agent: node.id(), events, sent: Vec::new() };
        self.agenda.remove(&(node.next_wake(), index));
        act(node, &mut host);
        self.agenda.insert((node.next_wake(), index));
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
    events: &'a mut Vec<(AgentId, Event)>,
    sent: Vec<Envelope>,
}

impl<'a> Host for VirtualHost<'a> {
    fn now(&self) -> GlobalTime {
        self.now
    }

    fn budget(&self, ms: f64) -> impl Budget + use<'a> {
        WorkBudget::from_ms(ms)
    }

    fn broadcast(&mut self, envelope: Envelope) {
        self.sent.push(envelope);
    }

    fn report(&mut self, event: Event) {
        self.events.push((self.agent, event));
    }
}
