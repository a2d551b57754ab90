//! Verdicts and incidents in plain sentences, for the page and the command line alike.

use reachbox_agent::{
    AgentId, Doubt, Hazard, Intervention, Manoeuvre, Property, RuleId, Side, Span, Subject, Verdict,
};

use reachbox_scenario::FaultKind;

use crate::{
    Approach, Claim, Delay, FalseClaim, Fault, GlobalTime, Highlights, Incident, Obscurity, Plan,
    Premise, Topic,
};

/// A sentence names no more agents than this.
const MOST_NAMED: usize = 6;

/// Sets an agent's name off from the words round it. No name has a control character.
pub const NAME_TAG: char = '\u{1f}';

/// Knows agents and rules by their ids.
pub trait Names {
    /// An agent's name, unless it has been removed.
    fn of_agent(&self, id: AgentId) -> Option<&str>;
    /// A property, unless it has been edited or removed.
    fn of_rule(&self, id: RuleId) -> Option<&Property>;
}

impl Names for Plan {
    fn of_agent(&self, id: AgentId) -> Option<&str> {
        Some(&self.member(id)?.name)
    }

    fn of_rule(&self, id: RuleId) -> Option<&Property> {
        self.property(id)
    }
}

/// Speaks of agents and rules by name.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    names: &'a dyn Names,
    tags_names: bool,
}

impl<'a> Words<'a> {
    /// For sentences in plain text.
    pub fn plain(plan: &'a Plan) -> Self {
        Self::with(plan)
    }

    /// The same, for one who has no plan.
    pub fn with(names: &'a dyn Names) -> Self {
        Self { names, tags_names: false }
    }

    /// For sentences with a [`NAME_TAG`] on each side of every agent's name.
    pub fn tagged(plan: &'a Plan) -> Self {
        Self { names: plan, tags_names: true }
    }

    /// An agent's name, as it stands in a sentence.
    pub fn named(self, id: AgentId) -> String {
        match self.names.of_agent(id) {
            Some(name) if self.tags_names => tag(name),
            _ => self.agent(id).to_owned(),
        }
    }

    /// An agent's name.
    pub fn agent(self, id: AgentId) -> &'a str {
        self.names.of_agent(id).unwrap_or("a removed agent")
    }

    /// The name of a peer or of a set.
    pub fn subject(self, subject: Subject) -> &'a str {
        match subject {
            Subject::Collision { peer, .. } => self.agent(peer),
            Subject::Local(rule) | Subject::Global(rule) => self.rule(rule).0,
        }
    }

    /// What a safe verdict promises, such as "stay clear of b".
    pub fn promise(self, subject: Subject) -> String {
        match subject {
            Subject::Collision { peer, .. } => format!("stay clear of {}", self.named(peer)),
            Subject::Local(rule) | Subject::Global(rule) => match self.rule(rule) {
                (name, Side::Inside) => format!("avoid “{name}”"),
                (name, Side::Outside) => format!("stay inside “{name}”"),
            },
        }
    }

    /// A verdict as it stands at `now`, such as "a will stay clear of b for 1.64 s."
    pub fn claim(self, agent: AgentId, claim: &Claim, now: GlobalTime) -> String {
        let subject = claim.finding.subject;
        let name = self.named(agent);
        let promise = self.promise(subject);
        match claim.finding.verdict {
            Verdict::Safe { if_held, .. } => {
                let condition = if if_held { ", if inputs are held" } else { "" };
                format!("{name} will {promise} for {}{condition}.", seconds(claim.until - now))
            }
            Verdict::Uncertain(doubt) => {
                let reason = self.doubt(agent, subject, doubt);
                format!("{name} cannot prove that it will {promise}: {reason}.")
            }
        }
    }

    /// Why `agent` is uncertain.
    pub fn doubt(self, agent: AgentId, subject: Subject, doubt: Doubt) -> String {
        match doubt {
            Doubt::NoSet(id) if id == agent => "it has not computed a reach set yet".to_owned(),
            Doubt::NoSet(id) => format!("it has not heard from {}", self.named(id)),
            Doubt::Expired(id) if id == agent => "its own reach set may have run out".to_owned(),
            Doubt::Expired(id) => format!("the last set from {} may have run out", self.named(id)),
            Doubt::FromTheFuture(id) if id == agent => {
                "its own set is dated in the future, so its clock is wrong".to_owned()
            }
            Doubt::FromTheFuture(id) => {
                format!(
                    "the set from {} is dated in the future, so a clock is wrong",
                    self.named(id)
                )
            }
            Doubt::Unfinished(shortfall) => {
                format!("its own reach set is unfinished ({shortfall})")
            }
            Doubt::Conflict => match subject {
                Subject::Collision { .. } => "their reach sets come within the safe distance",
                Subject::Local(_) => "its reach set touches the boundary",
                Subject::Global(_) => "together, the reach sets allow it to be broken",
            }
            .to_owned(),
            _ => "it has no proof".to_owned(),
        }
    }

    /// What a guard does and why, such as "waits for b".
    pub fn intervention(self, Intervention { manoeuvre, hazard }: Intervention) -> String {
        let does = match manoeuvre {
            Manoeuvre::Search => "looks for a way round",
            Manoeuvre::Detour => "goes round",
            Manoeuvre::Wait => "waits for",
            Manoeuvre::MakeWay => "makes way for",
            Manoeuvre::Slow => "slows for",
            Manoeuvre::Overrule => "overrules its controller for",
            Manoeuvre::Brake => "brakes for",
            Manoeuvre::Stuck => "is blocked by",
        };
        match (manoeuvre, hazard) {
            (_, Hazard::Peer(peer)) => format!("{does} {}", self.named(peer)),
            (Manoeuvre::Stuck, Hazard::Silent(peer)) => {
                format!("cannot go on, as {} is silent", self.named(peer))
            }
            (_, Hazard::Silent(peer)) => format!("{does} want of news of {}", self.named(peer)),
            (Manoeuvre::Search | Manoeuvre::Detour, Hazard::Rule(rule))
                if self.rule(rule).1 == Side::Outside =>
            {
                format!("{does} the edge of “{}”", self.rule(rule).0)
            }
            (_, Hazard::Rule(rule)) => format!("{does} “{}”", self.rule(rule).0),
            (_, Hazard::NoWay { waypoint }) => format!("finds no way to waypoint {}", waypoint + 1),
            (_, Hazard::Unprovable) => "brakes, as it cannot bound its own way to rest".to_owned(),
        }
    }

    /// A fault in a few words, such as "link cut: a, b".
    pub fn fault(self, fault: &Fault) -> String {
        let amount = fault.amount;
        let what = match fault.kind {
            FaultKind::Cut => "link cut".to_owned(),
            FaultKind::Partition => "cut off from the rest".to_owned(),
            FaultKind::Loss => format!("{:.0}% loss", amount * 100.0),
            FaultKind::Repeat => "messages repeated".to_owned(),
            FaultKind::Reorder => "messages reordered".to_owned(),
            FaultKind::Silence => "radio silent".to_owned(),
            FaultKind::Crash => "verifier down".to_owned(),
            FaultKind::ClockStep => format!("clock stepped {amount} ms"),
            FaultKind::Sensor => format!("sensor off by {amount} m"),
        };
        let (named, rest) = fault.agents.split_at(fault.agents.len().min(MOST_NAMED));
        let names = Vec::from_iter(named.iter().map(|&agent| self.named(agent))).join(", ");
        match (named.len(), rest.len()) {
            (0, _) => format!("{what}: everyone"),
            (_, 0) => format!("{what}: {names}"),
            (_, more) => format!("{what}: {names} and {more} more"),
        }
    }

    /// What the referee saw.
    pub fn incident(self, incident: &Incident) -> String {
        match incident {
            Incident::Violation { topic, warning, .. } => {
                let warned = match warning {
                    Some(span) => format!("after {} of warning", seconds(*span)),
                    None => "without warning".to_owned(),
                };
                format!("Violation: {}, {warned}.", self.breach(*topic))
            }
            Incident::Recovery { topic: Topic::Pair(_, [a, b]), .. } => {
                format!(
                    "{} and {} are a safe distance apart again.",
                    self.named(*a),
                    self.named(*b)
                )
            }
            Incident::Recovery { topic: Topic::Local(rule, agent), .. } => {
                format!("{} no longer violates “{}”.", self.named(*agent), self.rule(*rule).0)
            }
            Incident::Recovery { topic: Topic::Global(rule), .. } => {
                format!("“{}” is no longer violated.", self.rule(*rule).0)
            }
            Incident::Unjudged { agent, cause: Obscurity::Stalled, .. } => format!(
                "Not judged: the motion of {} could not be worked out, so it stands still.",
                self.named(*agent)
            ),
            Incident::Unjudged { agent, cause: Obscurity::Unreported, .. } => format!(
                "Not judged: the guest who flies {} has not reported its motion.",
                self.named(*agent)
            ),
            Incident::Unjudged { agent, cause: Obscurity::Rough, .. } => format!(
                "Not judged: {} moves too fast to tell on which side of a boundary it is.",
                self.named(*agent)
            ),
            Incident::FalseClaim(FalseClaim { agent, claim, broken, .. }) => {
                let name = self.named(*agent);
                let promise = self.promise(claim.finding.subject);
                let until = claim.until.secs();
                let why = self.blame(broken);
                format!(
                    "False claim: {name} said it would {promise} until {until:.2} s, true time. {why}"
                )
            }
        }
    }

    /// The closest approach, then each crossing, each with its moment.
    pub fn highlights(self, highlights: &Highlights) -> Vec<(GlobalTime, String)> {
        let closest = highlights.closest.map(|Approach { at, agents: [a, b], distance }| {
            let [a, b] = [a, b].map(|agent| self.named(agent));
            let decimals = if distance < 1.0 { 2 } else { 1 };
            (at, format!("{a} and {b} came closest, {distance:.decimals$} m apart."))
        });
        let crossings =
            highlights.crossings.iter().map(|(&topic, &at)| (at, self.breach(topic) + "."));
        closest.into_iter().chain(crossings).collect()
    }

    /// Where an agent fell behind its schedule.
    pub fn delay(self, agent: AgentId, Delay { first, worst }: Delay) -> String {
        format!(
            "{} fell behind its schedule at waypoint {}, due at {:.1} s. At worst it was {:.2} m from \
             waypoint {}, at {:.1} s.",
            self.named(agent),
            first.waypoint + 1,
            first.at.secs(),
            worst.distance,
            worst.waypoint + 1,
            worst.at.secs()
        )
    }

    /// Which premises broke.
    pub fn blame(self, broken: &[Premise]) -> String {
        if broken.is_empty() {
            return "No premise was broken, so this is a bug in Reachbox.".to_owned();
        }
        let sentence = |premise: &Premise| match *premise {
            Premise::Clock(id) => format!("The clock of {} broke its bound.", self.named(id)),
            Premise::Sensor(id) => format!("The sensor of {} broke its bound.", self.named(id)),
            Premise::HeldInputs => "The inputs were not held.".to_owned(),
        };
        broken.iter().map(sentence).collect::<Vec<_>>().join(" ")
    }

    fn breach(self, topic: Topic) -> String {
        let (who, rule) = match topic {
            Topic::Pair(_, [a, b]) => {
                let (a, b) = (self.named(a), self.named(b));
                return format!("{a} and {b} came closer than the safe distance");
            }
            Topic::Local(rule, agent) => (self.named(agent), rule),
            Topic::Global(rule) => ("the fleet".to_owned(), rule),
        };
        match self.rule(rule) {
            (name, Side::Inside) => format!("{who} entered “{name}”"),
            (name, Side::Outside) => format!("{who} left “{name}”"),
        }
    }

    fn rule(self, id: RuleId) -> (&'a str, Side) {
        let gone = ("a set since edited", Side::Inside);
        self.names.of_rule(id).map_or(gone, |property| (&property.name, property.unsafe_side()))
    }
}

/// A span to the hundredth of a second, rounded down, so that a promise is never overstated.
pub fn seconds(span: Span) -> String {
    format!("{:.2} s", (span.micros() / 10_000) as f64 / 100.0)
}

/// A name between its tags.
pub fn tag(name: &str) -> String {
    format!("{NAME_TAG}{name}{NAME_TAG}")
}
