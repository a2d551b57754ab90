//! The limits and timings of a live run that depend on its traffic.

use reachbox_agent::{Span, Traffic};

/// Each agent takes a wasm instance, and Chromium has room for 124 in each of the page's two processes.
pub const MAX_AGENTS: usize = 220;
/// If every agent hears every set, a browser's channel collapses soon after this many.
pub(crate) const MAX_PLAIN_AGENTS: usize = 64;

/// How a live run is tuned: for a small fleet that hears everything, or for a large one.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most agents that the page flies.
    pub most_agents: usize,
    /// For how long messages may wait for a worker's next tick, if at all. Waking a thread costs far
    /// more than a check.
    pub nap: Option<Span>,
    /// The page shows the run this far behind, by when the workers' reports have come.
    pub(crate) lag_ms: f64,
    /// Judging has a cost for each agent, so it waits until this much is due.
    pub(crate) stride: Span,
    /// A worker in another process may send sets for this long after it is dismissed.
    pub(crate) dismissal: Span,
    /// How many messages an agent gets in a period, unless it is one from each.
    pub(crate) typically_heard: Option<usize>,
    /// Whether a rewind sends agents the sets that they held. In a large fleet, most of those are
    /// older than the past that is kept.
    pub(crate) resends_backlog: bool,
}

impl Tuning {
    /// That of a run with this traffic.
    pub fn of(traffic: Traffic) -> Self {
        match traffic {
            Traffic::Plain => Self {
                most_agents: MAX_PLAIN_AGENTS,
                nap: None,
                lag_ms: 60.0,
                stride: Span::ZERO,
                dismissal: Span::ZERO,
                typically_heard: None,
                resends_backlog: true,
            },
            Traffic::Tiered => Self {
                most_agents: MAX_AGENTS,
                nap: Some(Span::from_ms(200.0)),
                lag_ms: 250.0,
                stride: Span::from_ms(150.0),
                dismissal: Span::from_secs(2.0),
                typically_heard: Some(6),
                resends_backlog: false,
            },
        }
    }
}
