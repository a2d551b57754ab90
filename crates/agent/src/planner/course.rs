//! What the planner remembers. It travels with the vehicle, so a rewound run goes on as it did.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::chart::Clearance;
use super::crowd::Spacing;
use super::gears::Gearbox;
use super::rank::{PARKED, RETURNING, Rank};
use crate::{AgentId, Hazard};

/// Straight lines from wherever the agent is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Way {
    /// Those that lie ahead. The last is where it ends.
    pub(super) corners: Vec<DVec3>,
    /// Why it is not the route itself.
    pub(super) cause: Option<Hazard>,
    /// What it was found with. The step is zero if it took no search.
    pub(super) clearance: Clearance,
    pub(super) step: f64,
    pub(super) spacing: Spacing,
}

/// A way out of a peer's way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Retreat {
    pub(super) way: Way,
    pub(super) peer: AgentId,
    /// The rank that the agent has meanwhile.
    pub(super) rank: Rank,
    /// Whether the only way out is through peers, which must back off first.
    pub(super) is_forced: bool,
}

/// The plan for reaching one waypoint.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Course {
    /// The index and the place of the waypoint.
    pub(super) waypoint: Option<(usize, DVec3)>,
    /// Where the agent can stand that counts as being there or, with no way there, is nearest.
    pub(super) target: DVec3,
    pub(super) has_landing: bool,
    pub(super) is_cut_off: bool,
    /// Whether the agent has been at the end of its route, or as near as it can get.
    pub(super) is_done: bool,
    pub(super) way: Option<Way>,
    pub(super) retreat: Option<Retreat>,
    /// The level of its rank while it is under way.
    pub(super) level: i32,
    /// The waiting and the toll that were known when peers were last planned round.
    pub(super) waiting_s: f64,
    pub(super) toll: f64,
    /// Until when peers are not planned round again.
    pub(super) rests_until_s: f64,
    pub(super) gearbox: Gearbox,
    pub(super) headway: Headway,
    /// The time since the course was set, by the count of ticks.
    pub(super) time_s: f64,
    /// The usual age of the news of peers.
    pub(super) age_s: f64,
}

/// Whether an agent is getting anywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Headway {
    /// Where it last was when it had moved appreciably.
    pub(super) anchor: DVec3,
    /// For how long since then something that it had not planned for has stopped it.
    pub(super) thwarted_s: f64,
    /// How often since then it has taken the lead, so that peers would move over.
    pub(super) squeezes: u32,
    /// Whether the proof refused every input at the last tick.
    pub(super) was_refused: bool,
    /// How often it has given up its turn since it last came nearer.
    pub(super) setbacks: u32,
    /// The shortest that its way has been, and when.
    pub(super) best: Option<(f64, f64)>,
}

impl Course {
    /// The corners of the way that it is on.
    pub(crate) fn corners(&self) -> &[DVec3] {
        self.current_way().map_or(&[], |way| &way.corners)
    }

    /// Whether that way leaves the route.
    pub(crate) fn is_a_detour(&self) -> bool {
        self.current_way().is_some_and(|way| way.cause.is_some())
    }

    pub(crate) fn note_proof(&mut self, is_proved: bool) {
        self.headway.was_refused = !is_proved;
    }

    pub(super) fn current_way(&self) -> Option<&Way> {
        self.retreat.as_ref().map(|retreat| &retreat.way).or(self.way.as_ref())
    }

    /// For how long it has come no nearer.
    pub(super) fn stalled_s(&self) -> f64 {
        self.headway.best.map_or(0.0, |(_, since_s)| self.time_s - since_s)
    }

    /// Its rank, but for any that it has borrowed.
    pub(super) fn own_rank(&self, id: AgentId, is_at_target: bool) -> Rank {
        let level = match (self.is_done, is_at_target) {
            (false, _) => self.level,
            (true, true) => PARKED,
            (true, false) => RETURNING,
        };
        Rank::new(level, id)
    }

    /// An agent that keeps being stopped makes do with less room.
    pub(super) fn least_spacing(&self) -> Spacing {
        if self.headway.setbacks > 0 { Spacing::Tight } else { Spacing::Snug }
    }
}

pub(super) fn length_of(here: DVec3, corners: &[DVec3]) -> f64 {
    let starts = [&here].into_iter().chain(corners);
    starts.zip(corners).map(|(from, to)| from.distance(*to)).sum()
}
