//! Which tier of each peer an agent listens to.

use super::tier::Tier;
use crate::{AgentId, LocalTime, Span};

/// A message is taken for lost when it is this late.
pub(super) const PATIENCE: Span = Span::from_secs(1.0);
/// The most peers that a whole fleet follows on the fastest tier, but for a least number for each
/// agent. So traffic stays bounded in a crush, or when all messages are lost.
const CLOSE_PLACES: usize = 2_400;
const LEAST_CLOSE_PLACES: usize = 12;
/// The places on each tier that is chosen, for each place on the fastest.
const PLACES: [usize; 3] = [1, 3, 8];

/// What a peer's last message showed of how soon the next is needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeadTime {
    /// When it came.
    heard: LocalTime,
    /// For how many microseconds after that the speed limits keep the two apart.
    lasts: i32,
    /// Their distance, by which places are given out.
    pub(crate) apart: f32,
}

impl LeadTime {
    /// That of a message that has yet to be looked at.
    pub(crate) fn unknown(heard: LocalTime) -> Self {
        Self { heard, lasts: 0, apart: f32::MAX }
    }

    /// Takes their distance, and the time until which speed limits keep them apart, if any.
    pub(crate) fn measure(&mut self, apart: f32, until: Option<LocalTime>) {
        let lasts = until.map_or(0, |until| (until - self.heard).micros().max(0));
        self.lasts = lasts.try_into().unwrap_or(i32::MAX);
        self.apart = apart;
    }

    /// Whether the peer's boxes can matter before its next message.
    pub(crate) fn is_near(self) -> bool {
        slowest_within(self.lasts()) <= Tier::Near
    }

    /// The slowest tier whose next message comes in time.
    pub(crate) fn tier(self, now: LocalTime) -> Tier {
        let usual = slowest_within(self.lasts());
        let age = now - self.heard;
        if age > usual.interval() + PATIENCE { slowest_within(self.lasts() - age) } else { usual }
    }

    fn lasts(self) -> Span {
        Span::from_micros(self.lasts.into())
    }
}

fn slowest_within(time: Span) -> Tier {
    let fits = |tier: &Tier| tier.interval() * 5 / 4 + PATIENCE <= time;
    Tier::ALL.into_iter().rfind(fits).unwrap_or(Tier::Close)
}

/// Gives each peer the tier that is wanted of it, or the next with a place left, the nearest first.
pub(crate) fn choose(
    mut wanted: Vec<(f32, AgentId, Tier)>,
    agents: usize,
) -> impl Iterator<Item = (AgentId, Tier)> {
    let mut places =
        PLACES.map(|share| share * LEAST_CLOSE_PLACES.max(CLOSE_PLACES / agents.max(1)));
    wanted.sort_unstable_by_key(|&(apart, id, _)| (apart as u32, id));
    wanted.into_iter().filter_map(move |(_, id, tier)| {
        let given = (tier as usize..places.len()).find(|&tier| places[tier] > 0)?;
        places[given] -= 1;
        Some((id, Tier::ALL[given]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peer_is_heard_more_often_the_nearer_it_is_and_the_longer_it_is_silent() {
        let tier = |lasts_s, now_s| {
            let lead =
                LeadTime { heard: LocalTime::ZERO, lasts: (lasts_s * 1e6) as i32, apart: 0.0 };
            lead.tier(LocalTime::from_secs(now_s))
        };
        assert_eq!([2.9, 3.0, 9.0, 33.0].map(|lasts_s| tier(lasts_s, 0.0)), Tier::ALL);
        assert_eq!([37.5, 32.0, 27.0, 26.0].map(|now_s| tier(40.0, now_s)), Tier::ALL);
    }

    #[test]
    fn in_a_crush_the_nearest_get_the_places() {
        let wanted = (0..200).rev().map(|id| (id as f32, AgentId(id), Tier::Close)).collect();
        let tiers: Vec<_> = choose(wanted, 200).collect();
        assert_eq!(tiers.len(), 12 + 36 + 96);
        assert_eq!(tiers[11..13], [(AgentId(11), Tier::Close), (AgentId(12), Tier::Near)]);
    }
}
