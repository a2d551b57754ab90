//! Finding places for new seats.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};
use kurbo::Point;
use reachbox_agent::{Property, SensorBound, Side, Term};
use reachbox_live::hosting::{GuestEntry, LEAST_SEAT_PERIOD};
use reachbox_reach::Interval;
use reachbox_scenario::Scenario;
use reachbox_sim::Plan;

use super::state::is_waiting;
use crate::features::editing::Edits;
use crate::features::playback::Moment;

/// Two drones that hover can prove that they stay apart with about this much to spare, beyond their
/// sensors' errors. In a tight scene, a share of it must do.
const SPARE: f64 = 40.0;
const SHARES: [f64; 3] = [1.0, 0.25, 0.02];
const TRIES: usize = 2_000;

/// How many seats the guests lack, counting those that are free and not yet taken.
pub(super) fn lacking(plan: &Plan, guests: &[GuestEntry]) -> usize {
    let seats = plan.members.iter().filter(|member| member.mission.period >= LEAST_SEAT_PERIOD);
    let wanted = guests.iter().filter(|guest| guest.seat.is_some() || is_waiting(guest));
    wanted.count().saturating_sub(seats.count())
}

/// Up to `count` places that break no rule, away from every agent and, if possible, every route.
pub(super) fn free_places(moment: Moment<'_>, count: usize) -> Vec<Point> {
    let plan = moment.plan;
    let mut taken = Vec::from_iter(plan.members.iter().map(|member| moment.position(member)));
    let height = plan.members.last().map_or(0.0, |last| last.mission.start.z);
    let middle = taken.iter().sum::<DVec3>().truncate() / taken.len() as f64;
    taken.extend(plan.members.iter().map(|member| member.mission.start));
    let mut places = Vec::new();
    for share in SHARES {
        let step = (plan.spacing.distance + share * SPARE) / 2.0;
        // The seeds of a sunflower: evenly spread, from the middle outwards.
        let seed = |number: usize| {
            let turn = PI * (3.0 - 5f64.sqrt()) * number as f64;
            (middle + step * (number as f64).sqrt() * DVec2::from_angle(turn)).round()
        };
        for place in (0..TRIES).map(seed) {
            let error = SensorBound::default().relative * place.length();
            let clearance = plan.spacing.distance + share * (SPARE + 2.0 * error);
            let is_free = places.len() < count
                && taken.iter().all(|other| other.truncate().distance(place) > clearance)
                && (share < 1.0 || !is_near_a_route(plan, place, clearance))
                && plan
                    .properties
                    .iter()
                    .all(|rule| allows(rule, place.extend(height), share * SPARE / 2.0));
            if is_free {
                taken.push(place.extend(height));
                places.push(Point::new(place.x, place.y));
            }
        }
    }
    places
}

pub(super) fn add(scenario: &mut Scenario, places: &[Point]) {
    for &place in places {
        scenario.add_agent(place);
    }
}

fn is_near_a_route(plan: &Plan, place: DVec2, clearance: f64) -> bool {
    let point = |at: DVec3| Point::new(at.x, at.y);
    plan.members.iter().any(|member| {
        let mut legs = member.mission.places().zip(member.mission.places().skip(1));
        legs.any(|(from, to)| {
            let leg = kurbo::Line::new(point(from), point(to));
            let nearest =
                kurbo::ParamCurveNearest::nearest(&leg, Point::new(place.x, place.y), 1.0);
            nearest.distance_sq < clearance * clearance
        })
    })
}

/// Whether a drone at rest within `margin` of a place keeps a rule. One that names agents is not its.
fn allows(rule: &Property, place: DVec3, margin: f64) -> bool {
    let bounds = |term: &Term| match &*term.state {
        "x" => Interval::new(place.x - margin, place.x + margin),
        "y" => Interval::new(place.y - margin, place.y + margin),
        "z" => Interval::point(place.z),
        _ => Interval::point(0.0),
    };
    let bounds = Vec::from_iter(rule.terms.iter().map(bounds));
    !rule.cast.is_empty()
        || match rule.unsafe_side() {
            Side::Inside => rule.zone().misses(&bounds),
            Side::Outside => rule.zone().surrounds(&bounds),
        }
}
