//! A reach set as bytes: a version byte, a postcard body, and a CRC-32 of both.
//!
//! Bounds travel as `f32`, rounded outward. The checksum keeps a damaged message from being read
//! as a different, valid one. It is no defence against a peer that lies.

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

use crate::checksum::CRC;
use crate::planner::Intent;
use crate::{
    Assume, LocalTime, MAX_STATES, MotionBound, Owner, ReachSet, RuleId, SetId, Slice, Span,
};

const VERSION: u8 = 4;
const MAX_BYTES: usize = 4096;
/// Keeps sums of times far from overflow.
const MAX_TIME: Span = Span::from_secs(1e9);

/// Why bytes are not a reach set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum Malformed {
    /// Too long, cut short or changed on the way.
    #[error("it is damaged")]
    Damaged,
    /// Written by another release.
    #[error("its format version is unknown")]
    Version,
    /// Whole, but with a value that no agent sends, such as NaN.
    #[error("it holds impossible values")]
    Impossible,
}

#[derive(Serialize, Deserialize)]
struct Body {
    id: SetId,
    start: LocalTime,
    clock_bound: Span,
    assume: Assume,
    /// When each slice ends.
    ends: Vec<Span>,
    /// The bounds of each slice in turn.
    bounds: Vec<[f32; 2]>,
    /// The position, the velocity, and from zero to each acceleration and to the speed.
    motion_bound: Option<[[f32; 2]; 9]>,
    /// The checksum of the sender's states, and whether one is its height.
    layout: Option<(u32, bool)>,
    promise: Option<RuleId>,
    intent: Option<Box<Intent>>,
}

impl ReachSet {
    /// The message to broadcast.
    pub fn encode(&self) -> Vec<u8> {
        let Self { id, start, clock_bound, assume, ref slices, .. } = *self;
        let ends = slices.iter().map(|slice| slice.to).collect();
        let mut bounds = Vec::with_capacity(slices.iter().map(|slice| slice.bounds.len()).sum());
        bounds.extend(slices.iter().flat_map(|slice| &slice.bounds).map(narrow));
        let motion_bound = self.motion_bound().map(|bound| {
            let MotionBound { position: [x, y, z], velocity: [vx, vy, vz], .. } = bound;
            let limits = [bound.acceleration, bound.vertical_acceleration, bound.speed];
            let [level, vertical, speed] = limits.map(|limit| Interval::new(0.0, limit));
            [x, y, z, vx, vy, vz, level, vertical, speed].each_ref().map(narrow)
        });
        let layout = self.roaming.as_ref().map(|owner| (owner.layout, owner.has_height));
        let promise = self.promise();
        let intent = self.intent().cloned().map(Box::new);
        seal(
            VERSION,
            &Body {
                id,
                start,
                clock_bound,
                assume,
                ends,
                bounds,
                motion_bound,
                layout,
                promise,
                intent,
            },
        )
    }

    /// Reads a message. The result holds every state that the sender's set did.
    pub fn decode(bytes: &[u8]) -> Result<Self, Malformed> {
        let Body {
            id,
            start,
            clock_bound,
            assume,
            ends,
            bounds,
            motion_bound,
            layout,
            promise,
            intent,
        } = unseal(bytes)?;
        let spans = || [Span::ZERO].iter().chain(&ends).zip(&ends);
        let states = bounds.len() / ends.len().max(1);
        let possible = (2..=MAX_STATES).contains(&states)
            && bounds.len() == ends.len() * states
            && bounds
                .iter()
                .chain(motion_bound.iter().flatten())
                .all(|[lo, hi]| lo.is_finite() && hi.is_finite() && lo <= hi)
            && motion_bound.is_none_or(|[.., level, vertical, speed]| {
                [level[0], vertical[0], speed[0]] == [0.0; 3]
            })
            && intent.as_ref().is_none_or(|intent| intent.makes_sense())
            && spans().all(|(&from, &to)| from < to && to <= MAX_TIME)
            && (LocalTime::ZERO - MAX_TIME..=LocalTime::ZERO + MAX_TIME).contains(&start)
            && (Span::ZERO..=MAX_TIME).contains(&clock_bound);
        if !possible {
            return Err(Malformed::Impossible);
        }
        let slices = spans().zip(bounds.chunks(states)).map(|((&from, &to), bounds)| Slice {
            from,
            to,
            bounds: bounds.iter().copied().map(widen).collect(),
        });
        let motion_bound = motion_bound.map(|bounds| {
            let [x, y, z, vx, vy, vz, level, vertical, speed] = bounds.map(widen);
            MotionBound {
                position: [x, y, z],
                velocity: [vx, vy, vz],
                acceleration: level.hi(),
                vertical_acceleration: vertical.hi(),
                speed: speed.hi(),
            }
        });
        let owner = layout.map(|(layout, has_height)| Owner {
            layout,
            has_height,
            motion_bound,
            promise,
            intent,
        });
        Ok(Self { id, start, clock_bound, assume, slices: slices.collect(), roaming: owner })
    }
}

fn seal(version: u8, body: &Body) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(512);
    bytes.push(version);
    let mut bytes = postcard::to_extend(body, bytes).expect("writing to a Vec cannot fail");
    bytes.extend(CRC.checksum(&bytes).to_le_bytes());
    bytes
}

fn unseal(bytes: &[u8]) -> Result<Body, Malformed> {
    let (sealed, _) = bytes
        .split_last_chunk()
        .filter(|_| bytes.len() <= MAX_BYTES)
        .filter(|&(sealed, checksum)| CRC.checksum(sealed).to_le_bytes() == *checksum)
        .ok_or(Malformed::Damaged)?;
    let [VERSION, body @ ..] = sealed else { return Err(Malformed::Version) };
    match postcard::take_from_bytes(body) {
        Ok((body, [])) => Ok(body),
        _ => Err(Malformed::Impossible),
    }
}

/// The least `f32` bounds that hold the interval.
fn narrow(bounds: &Interval) -> [f32; 2] {
    let lo = bounds.lo() as f32;
    let hi = bounds.hi() as f32;
    [
        if f64::from(lo) > bounds.lo() { lo.next_down() } else { lo },
        if f64::from(hi) < bounds.hi() { hi.next_up() } else { hi },
    ]
}

fn widen([lo, hi]: [f32; 2]) -> Interval {
    Interval::new(lo.into(), hi.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::AgentId;

    fn body() -> Body {
        Body {
            id: SetId { agent: AgentId(1), tick: 7 },
            start: LocalTime::from_secs(1.4),
            clock_bound: Span::from_ms(3.0),
            assume: Assume::Bounded,
            ends: [1.0, 2.0].map(Span::from_secs).into(),
            bounds: vec![[0.0, 1.0]; 8],
            motion_bound: Some([[0.0, 1.0]; 9]),
            layout: Some((7, false)),
            promise: Some(RuleId(3)),
            intent: None,
        }
    }

    #[test]
    fn every_flipped_bit_and_every_cut_is_noticed() {
        let bytes = seal(VERSION, &body());
        assert!(ReachSet::decode(&bytes).is_ok());
        for bit in 0..bytes.len() * 8 {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(ReachSet::decode(&damaged), Err(Malformed::Damaged));
            assert!(ReachSet::decode(&bytes[..bit / 8]).is_err());
        }
    }

    #[test]
    fn impossible_values_are_refused() {
        let faults: [fn(&mut Body); 12] = [
            |body| body.motion_bound = Some([[f32::NAN; 2]; 9]),
            |body| body.motion_bound = Some([[-2.0, -1.0]; 9]),
            |body| body.ends.clear(),
            |body| body.ends.reverse(),
            |body| body.ends[0] = Span::ZERO,
            |body| body.ends[1] = Span::from_micros(i64::MAX),
            |body| body.bounds.truncate(7),
            |body| body.bounds[0] = [f32::NAN, 1.0],
            |body| body.bounds[0] = [2.0, 1.0],
            |body| body.bounds[0] = [0.0, f32::INFINITY],
            |body| body.clock_bound = Span::from_micros(-1),
            |body| body.start = LocalTime::after_zero(Span::from_micros(i64::MIN)),
        ];
        for (index, plant) in faults.into_iter().enumerate() {
            let mut body = body();
            plant(&mut body);
            let decoded = ReachSet::decode(&seal(VERSION, &body));
            assert_eq!(decoded, Err(Malformed::Impossible), "fault {index}");
        }
        assert_eq!(ReachSet::decode(&seal(VERSION + 1, &body())), Err(Malformed::Version));
    }

    proptest! {
        #[test]
        fn bounds_narrow_only_outward(lo in -1e7..1e7f64, width in 0.0..1e3f64) {
            let mut set = ReachSet::decode(&seal(VERSION, &body())).unwrap();
            set.slices[1].bounds[2] = Interval::new(lo, lo + width);
            let got = ReachSet::decode(&set.encode()).unwrap().slices[1].bounds[2];
            prop_assert!(got.lo() <= lo && lo + width <= got.hi());
            prop_assert!(got.width() <= width + 2.0);
        }

        #[test]
        fn any_body_with_a_good_checksum_is_refused_or_well_formed(
            edits in prop::collection::vec((1..80usize, any::<u8>()), 1..6),
        ) {
            let mut bytes = seal(VERSION, &body());
            bytes.truncate(bytes.len() - 4);
            for (index, byte) in edits {
                bytes[index] = byte;
            }
            bytes.extend(CRC.checksum(&bytes).to_le_bytes());
            if let Ok(set) = ReachSet::decode(&bytes) {
                prop_assert!(set.horizon() > Span::ZERO);
                prop_assert!(set.hull().iter().all(|bounds| bounds.is_finite()));
            }
        }
    }
}
