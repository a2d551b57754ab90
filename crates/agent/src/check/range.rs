//! How long two agents need to come within the safe distance, if both head for each other flat out.
//!
//! This looks far past the horizon of any reach set, so distant agents can hear each other seldom.

use reachbox_reach::Interval;

use super::Now;
use super::collision::least_distance;
use crate::news::Sighting;
use crate::{Limit, Span, Verdict};

/// No verdict on distant agents lasts longer. That is enough to bridge two fleet-wide messages.
pub const LONGEST_RANGE: Span = Span::from_secs(40.0);

/// The verdict, unless they could be too close already.
pub(crate) fn check(
    now: Now,
    safe_distance: f64,
    own: &Sighting,
    peer: &Sighting,
) -> Option<Verdict> {
    // Each term is linear in time, so any moment serves as the origin. The clock's reading is handy.
    let apart = Interval::point(least_distance(&own.position, &peer.position))
        - own.travel_by(now.reading)
        - peer.travel_by(now.reading);
    let closing = Interval::point(own.speed) + Interval::point(peer.speed);
    let micros = ((apart - Interval::point(safe_distance)) / closing * Interval::point(1e6)).lo();
    // The cast rounds a positive number down, and turns NaN into zero.
    let soonest = now.reading + Span::from_micros(micros as i64).clamp(Span::ZERO, LONGEST_RANGE);
    let until = now.least_reading_at(soonest);
    let limit = Limit::Range { apart: apart.lo() as f32, closing: closing.hi() as f32 };
    (until > now.reading).then_some(Verdict::Safe { until, limit, if_held: false })
}
