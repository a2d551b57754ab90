//! When a way can be travelled, and where to wait on it.
//!
//! This is worked out afresh at each tick, so an agent waits until a peer has really gone.

use glam::DVec3;

use super::intent::Stop;
use super::obstacles::Obstacles;
use crate::AgentId;

/// How many places of a way are looked at. The rest is taken to be free.
const MAX_SAMPLES: usize = 160;
/// A shorter wait is not worth telling peers of.
const BRIEF_S: f64 = 1.0;

/// How fast an agent can expect to go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) now: f64,
    pub(super) top: f64,
    pub(super) acceleration: f64,
}

impl Pace {
    /// How long it takes to go a distance.
    pub(super) fn time_to(self, length: f64) -> f64 {
        let now = self.now.min(self.top);
        let speeding = ((self.top * self.top - now * now) / (2.0 * self.acceleration)).min(length);
        let reached = (now * now + 2.0 * self.acceleration * speeding).sqrt();
        (reached - now) / self.acceleration + (length - speeding) / self.top
    }
}

/// The first place at which to wait.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hold {
    /// How far along the way it is.
    pub(super) length: f64,
    pub(super) until_s: f64,
    pub(super) peer: AgentId,
}

/// A peer that would be met by going on without waiting.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict {
    pub(super) time_s: f64,
    pub(super) peer: AgentId,
}

#[derive(Debug)]
pub(super) struct Timing {
    /// From where the agent is, as far as it can get.
    pub(super) stops: Vec<Stop>,
    /// Whether that is the end of the way.
    pub(super) gets_through: bool,
    pub(super) hold: Option<Hold>,
    /// How long it waits in all.
    pub(super) waiting_s: f64,
    pub(super) conflict: Option<Conflict>,
    /// What it costs to go through resting peers, and one of them.
    pub(super) toll: (f64, Option<AgentId>),
}

/// A place on a way.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) place: DVec3,
    /// How far along it is.
    pub(super) length: f64,
    is_corner: bool,
}

/// The earliest arrival in one window of one sample.
#[derive(Clone, Copy)]
struct Arrival {
    sample: usize,
    parent: usize,
    /// When the sample before is left.
    departure_s: f64,
    time_s: f64,
    until_s: f64,
    after: Option<AgentId>,
}

/// `here`, each corner, and places between them that are no more than `step` apart.
pub(super) fn samples(here: DVec3, corners: &[DVec3], step: f64) -> Vec<Sample> {
    let mut samples = vec![Sample { place: here, length: 0.0, is_corner: true }];
    for &corner in corners {
        let from = samples[samples.len() - 1];
        let length = from.place.distance(corner);
        let room = MAX_SAMPLES.saturating_sub(samples.len());
        for along in (1..=room).map(|count| count as f64 * step).take_while(|&along| along < length)
        {
            let place = from.place.lerp(corner, along / length);
            samples.push(Sample { place, length: from.length + along, is_corner: false });
        }
        samples.push(Sample { place: corner, length: from.length + length, is_corner: true });
    }
    samples
}

impl Timing {
    /// The end of the way must be free for `stay_s`. Failing that, the agent goes as far as a place
    /// that stays free. With no such place it goes on regardless, as waiting would not help.
    pub(super) fn of(
        here: DVec3,
        corners: &[DVec3],
        obstacles: &Obstacles,
        pace: Pace,
        stay_s: f64,
    ) -> Self {
        let samples = samples(here, corners, obstacles.grain() / 2.0);
        let last = samples.len() - 1;
        let arrivals = arrivals(&samples, obstacles, pace);
        let is_through = |arrival: &Arrival| {
            arrival.sample == last && arrival.time_s + stay_s <= arrival.until_s
        };
        let through = arrivals.iter().position(is_through);
        let end =
            through.or_else(|| arrivals.iter().rposition(|arrival| arrival.until_s.is_infinite()));

        let mut timing = Self {
            stops: Vec::new(),
            gets_through: through.is_some(),
            hold: None,
            waiting_s: 0.0,
            conflict: None,
            toll: (0.0, None),
        };
        for (index, pair) in samples.windows(2).enumerate().take(MAX_SAMPLES) {
            let (toll, peer) =
                obstacles.toll(pair[1].place, pace.time_to(samples[index + 1].length));
            timing.toll.0 += toll * (pair[1].length - pair[0].length);
            timing.toll.1 = timing.toll.1.or(peer);
        }
        match end {
            Some(end) => timing.trace(&samples, &arrivals, end),
            None => {
                let corners = samples.iter().filter(|sample| sample.is_corner);
                let stop = |sample: &Sample| Stop {
                    place: sample.place,
                    time_s: pace.time_to(sample.length),
                };
                timing.stops = corners.map(stop).collect();
            }
        }
        if !timing.gets_through || timing.hold.is_some() {
            timing.conflict = conflict(&samples, obstacles, pace, stay_s);
        }
        if let (false, Some(end), Some(conflict)) = (timing.gets_through, end, timing.conflict) {
            let length = samples[arrivals[end].sample].length;
            timing.hold.get_or_insert(Hold { length, until_s: f64::INFINITY, peer: conflict.peer });
        }
        timing
    }

    /// Follows the arrivals back from the one at which the agent ends.
    fn trace(&mut self, samples: &[Sample], arrivals: &[Arrival], end: usize) {
        let mut arrival = arrivals[end];
        self.stops.push(Stop { place: samples[arrival.sample].place, time_s: arrival.time_s });
        while arrival.sample > 0 {
            let before = arrivals[arrival.parent];
            let Sample { place, length, is_corner } = samples[before.sample];
            let wait_s = arrival.departure_s - before.time_s;
            self.waiting_s += wait_s;
            if let Some(peer) = arrival.after.filter(|_| wait_s > 0.0) {
                self.hold = Some(Hold { length, until_s: arrival.departure_s, peer });
            }
            if wait_s > BRIEF_S {
                self.stops.push(Stop { place, time_s: arrival.departure_s });
            }
            if wait_s > BRIEF_S || is_corner {
                self.stops.push(Stop { place, time_s: before.time_s });
            }
            arrival = before;
        }
        self.stops.reverse();
    }
}

/// In order of their samples.
fn arrivals(samples: &[Sample], obstacles: &Obstacles, pace: Pace) -> Vec<Arrival> {
    let mut arrivals: Vec<Arrival> = Vec::new();
    let mut latest = 0..0;
    let nothing = Obstacles::default();
    for (sample, Sample { place, length, .. }) in samples.iter().copied().enumerate() {
        let obstacles = if sample < MAX_SAMPLES { obstacles } else { &nothing };
        let travel_s =
            pace.time_to(length) - pace.time_to(samples[sample.saturating_sub(1)].length);
        for window in obstacles.windows(place, None) {
            let until_s = window.until_s;
            let first = Arrival {
                sample,
                parent: 0,
                departure_s: 0.0,
                time_s: 0.0,
                until_s,
                after: window.after,
            };
            let from =
                |parent: usize| {
                    let departure_s = arrivals[parent].time_s.max(window.from_s - travel_s);
                    let time_s = departure_s + travel_s;
                    (departure_s <= arrivals[parent].until_s && time_s <= until_s)
                        .then_some(Arrival { parent, departure_s, time_s, ..first })
                };
            let earliest = match sample {
                0 => (window.from_s == 0.0).then_some(first),
                _ => latest.clone().find_map(from),
            };
            arrivals.extend(earliest);
        }
        latest = latest.end..arrivals.len();
        if latest.is_empty() {
            break;
        }
    }
    arrivals
}

fn conflict(
    samples: &[Sample],
    obstacles: &Obstacles,
    pace: Pace,
    stay_s: f64,
) -> Option<Conflict> {
    samples.iter().enumerate().take(MAX_SAMPLES).find_map(|(index, sample)| {
        let time_s = pace.time_to(sample.length);
        let leaves_s =
            samples.get(index + 1).map_or(time_s + stay_s, |next| pace.time_to(next.length));
        let mut closures = obstacles.closures(sample.place, None).into_iter();
        let met =
            closures.find(|closure| closure.from_s <= leaves_s && time_s <= closure.until_s)?;
        Some(Conflict { time_s: met.from_s.max(time_s), peer: met.by })
    })
}
