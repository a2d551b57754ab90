//! What the planner makes of its peers' messages.

use glam::DVec3;
use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use super::intent::Stop;
use super::rank::Rank;
use crate::guard::Situation;
use crate::{AgentId, MotionBound, ReachSet, Span};

/// For how long a peer that tells of no plan is taken to keep its course.
const COASTING_S: f64 = 12.0;
/// A peer whose newest message is older than this is taken to stand still.
pub(crate) const SILENCE: Span = Span::from_secs(3.0);

/// How much room is kept from peers. With less, the proof allows less speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Spacing {
    /// Enough to creep.
    Tight,
    /// Enough to go slowly.
    #[default]
    Snug,
    /// Enough to go nearly at full speed.
    Wide,
}

/// A peer, as far as planning goes.
#[derive(Debug)]
pub(super) struct Neighbour {
    pub(super) id: AgentId,
    /// `None` if it will not give way.
    pub(super) rank: Option<Rank>,
    /// At least one, and the first is where it is.
    pub(super) stops: Vec<Stop>,
    /// Whether it stays at the last.
    pub(super) stays: bool,
    /// Where it would be after braking gently.
    pub(super) halt: DVec3,
    /// How old the news of it is.
    pub(super) age_s: f64,
    /// For each [`Spacing`], how far to keep from it beyond what the rules ask.
    room: [f64; 3],
}

impl Neighbour {
    pub(super) fn place(&self) -> DVec3 {
        self.stops[0].place
    }

    pub(super) fn last(&self) -> Stop {
        self.stops[self.stops.len() - 1]
    }

    pub(super) fn room(&self, spacing: Spacing) -> f64 {
        self.room[spacing as usize]
    }

    pub(super) fn outranks(&self, rank: Rank) -> bool {
        self.rank.is_none_or(|own| own > rank)
    }

    /// Where it means to be at a time. `None` once its plan has ended, unless it stays.
    pub(super) fn place_at(&self, time_s: f64) -> Option<DVec3> {
        match self.stops.windows(2).find(|pair| time_s < pair[1].time_s) {
            Some(&[from, to]) => {
                let share = (time_s - from.time_s) / (to.time_s - from.time_s);
                Some(from.place.lerp(to.place, share.max(0.0)))
            }
            _ => self.stays.then(|| self.last().place),
        }
    }
}

/// How an agent's own vehicle and network bear on the room that it needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Needs {
    /// How wrong its own reading may be.
    pub(super) error: f64,
    /// The usual age of news.
    pub(super) age_s: f64,
    /// How long it takes to stop from its pace.
    pub(super) braking_s: f64,
    /// How fast its peers must take it to speed up, and up to what speed.
    pub(super) agility: Agility,
}

/// What a motion bound allows a vehicle at rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Agility {
    /// Infinite for a vehicle that has no momentum.
    pub(super) acceleration: f64,
    pub(super) speed: f64,
}

/// Every peer that is near enough to be heard whole.
pub(super) fn neighbours(situation: &Situation<'_>, needs: Needs) -> Vec<Neighbour> {
    situation.sets().map(|set| neighbour(situation, set, needs)).collect()
}

fn neighbour(situation: &Situation<'_>, set: &ReachSet, needs: Needs) -> Neighbour {
    let middle = |bounds: &[Interval]| DVec3::from_array(set.extent(bounds).map(Interval::mid));
    let first = &set.slices[0];
    let last = &set.slices[set.slices.len() - 1];
    let bound = set.motion_bound();
    let place = bound.map_or(middle(&first.bounds), |bound| {
        DVec3::from_array(bound.position.map(Interval::mid))
    });
    let drift_s = (last.from.secs() + last.to.secs() - first.to.secs()) / 2.0;
    let age = situation.stamp - set.start;
    let velocity = match set.slices.len() {
        _ if age > SILENCE => DVec3::ZERO,
        1 => (middle(&first.bounds) - place) / set.horizon().secs(),
        _ => (middle(&last.bounds) - middle(&first.bounds)) / drift_s,
    };
    let acceleration = bound.map_or(0.0, |bound| bound.acceleration);
    let braking_s = if acceleration > 0.0 { velocity.length() / acceleration } else { 0.0 };

    let here = Stop { place, time_s: 0.0 };
    let is_moving = velocity.length() > 0.1 * bound.map_or(1.0, |bound| bound.speed);
    let intent = set.intent().filter(|_| age <= SILENCE);
    let (stops, stays) = match intent {
        Some(intent) => (intent.stops().collect(), intent.stays),
        None if is_moving => {
            (vec![here, Stop { place: place + velocity * COASTING_S, time_s: COASTING_S }], false)
        }
        None => (vec![here], true),
    };

    let blur = |bounds: &[Interval]| bounds[0].width().max(bounds[1].width()) / 2.0;
    let error = bound.map_or(blur(&first.bounds), |bound| blur(&bound.position));
    let clocks_s = (situation.config.clock_bound + set.clock_bound).secs();
    let reaction_s = needs.age_s + clocks_s + 2.0 * situation.mission.period.secs();
    let room = [(1.3, 0.04), (1.7, 0.22), (2.0, 0.7)].map(|(errors, share_of_pace)| {
        let time_s = reaction_s + share_of_pace * needs.braking_s;
        let spread = match bound {
            Some(bound) => Agility::of(bound).spread(time_s),
            None => (blur(&last.bounds) - error) * (time_s / set.horizon().secs()).min(1.0),
        };
        // The peer must be left room to prove that it can move, too.
        let spread = spread.max(needs.agility.spread(reaction_s));
        errors * (needs.error + error) + (1.2 + share_of_pace / 2.0) * spread
    });
    Neighbour {
        id: set.id.agent,
        rank: intent.map(|intent| intent.rank),
        halt: stops[0].place + velocity * braking_s,
        stops,
        stays,
        age_s: age.secs().clamp(0.0, SILENCE.secs()),
        room,
    }
}

impl Agility {
    fn of(MotionBound { acceleration, speed, .. }: MotionBound) -> Self {
        Self { acceleration: if acceleration > 0.0 { acceleration } else { f64::INFINITY }, speed }
    }

    /// How far a proof takes it to be able to go.
    fn spread(self, time_s: f64) -> f64 {
        (self.speed * time_s).min(self.acceleration * time_s * time_s / 2.0)
    }
}
