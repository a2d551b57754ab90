//! How long two agents need to come within the safe distance, if both head for each other flat out.
//!
//! This looks far past the horizon of any reach set, so distant agents can hear each other seldom.

use reachbox_reach::Interval;

use super::Now;
use crate::news::Sighting;
use crate::{Separation, Verdict};

/// The verdict, unless they could be too close already.
pub(crate) fn check(
    now: Now,
    separation: Separation,
    own: &Sighting,
    peer: &Sighting,
) -> Option<Verdict> {
    // Each term is linear in time, so any moment serves as the origin. The clock's reading is handy.
    let apart = Interval::point(separation.least_distance(&own.position, &peer.position))
        - own.travel_by(now.reading)
        - peer.travel_by(now.reading);
    let closing = Interval::point(own.speed) + Interval::point(peer.speed);
    now.conclude_by_range(separation.distance, apart, closing)
}
