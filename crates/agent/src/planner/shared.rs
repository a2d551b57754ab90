//! Global properties, as they bear on where one agent of the cast may go.

use glam::DVec3;

use super::chart::{extent, holds_at, is_plannable};
use super::crowd::{Neighbour, Spacing};
use super::obstacles::{Closure, Regard, SETTLING_S, Scene};
use crate::{AgentId, Extent, Rule};

/// Into how many spans the peers' plans are cut.
const SPANS: usize = 40;

/// A global property, with where the rest of its cast mean to be.
#[derive(Debug)]
pub(super) struct SharedRule {
    rule: Rule,
    /// This agent's place in the cast.
    role: usize,
    /// A peer to name as the cause.
    pub(super) peer: AgentId,
    /// How far every agent is to keep from breaking it.
    room: f64,
    spans: Vec<Span>,
    /// Each role's box over all the spans.
    whole: Vec<Extent>,
}

#[derive(Debug)]
struct Span {
    from_s: f64,
    until_s: f64,
    boxes: Vec<Extent>,
}

impl SharedRule {
    /// Those that it falls to this agent to keep, as the rest of the cast all go first.
    pub(super) fn all(scene: Scene<'_>, regard: Regard) -> Vec<Self> {
        let of_rule = |(rule, role, peers): (&Rule, usize, Vec<&Neighbour>)| {
            if !peers.iter().all(|peer| peer.outranks(regard.rank)) {
                return None;
            }
            let end_s = peers.iter().map(|peer| peer.last().time_s).fold(0.0, f64::max);
            let is_fixed = peers.iter().all(|peer| regard.is_fixed(peer));
            let mut times: Vec<_> =
                (0..=SPANS).map(|cut| end_s * cut as f64 / SPANS as f64).collect();
            times.dedup();
            times.push(if is_fixed { f64::INFINITY } else { end_s + SETTLING_S });
            let span = |pair: &[f64]| {
                let places =
                    |peer: &Neighbour| Some([peer.place_at(pair[0])?, peer.place_at(pair[1])?]);
                Some((
                    pair[0],
                    pair[1],
                    peers.iter().map(|peer| places(peer)).collect::<Option<_>>()?,
                ))
            };
            let spans: Vec<_> = times.windows(2).filter_map(span).collect();
            let share = match (regard.is_for_new_way, regard.spacing) {
                (true, _) => 1.15,
                (false, Spacing::Wide) => 0.8,
                (false, _) => 1.0,
            };
            // An agent that is already near to breaking it makes do with less room.
            [regard.spacing, Spacing::Snug, Spacing::Tight].into_iter().find_map(|spacing| {
                let shared =
                    Self::new(rule, role, &peers, share * room_for(&peers, spacing), &spans)?;
                let is_free_now = shared.holds(&shared.spans[0].boxes, scene.here, 0.0);
                (is_free_now || spacing == Spacing::Tight).then_some(shared)
            })
        };
        casts(scene).filter_map(of_rule).collect()
    }

    /// Every one, with the rest of the cast where they would halt.
    pub(super) fn as_things_stand(scene: Scene<'_>) -> Vec<Self> {
        let of_rule = |(rule, role, peers): (&Rule, usize, Vec<&Neighbour>)| {
            let halts = peers.iter().map(|peer| [peer.halt; 2]).collect();
            let room = room_for(&peers, Spacing::Tight);
            Self::new(rule, role, &peers, room, &[(0.0, f64::INFINITY, halts)])
        };
        casts(scene).filter_map(of_rule).collect()
    }

    /// Each of `spans` has its times, and where each peer is at both.
    fn new(
        rule: &Rule,
        role: usize,
        peers: &[&Neighbour],
        room: f64,
        spans: &[(f64, f64, Vec<[DVec3; 2]>)],
    ) -> Option<Self> {
        let span = |(from_s, until_s, places): &(f64, f64, Vec<[DVec3; 2]>)| {
            let around =
                |&[a, b]: &[DVec3; 2]| extent(a.min(b) - room / 2.0, a.max(b) + room / 2.0);
            Span { from_s: *from_s, until_s: *until_s, boxes: places.iter().map(around).collect() }
        };
        let spans: Vec<_> = spans.iter().map(span).collect();
        let mut whole = spans.first()?.boxes.clone();
        for span in &spans {
            for (all, one) in whole.iter_mut().zip(&span.boxes) {
                *all = [0, 1, 2].map(|axis| all[axis].hull(one[axis]));
            }
        }
        Some(Self { rule: rule.clone(), role, peer: peers.first()?.id, room, spans, whole })
    }

    pub(super) fn is_near(&self, place: DVec3, reach: f64) -> bool {
        !self.holds(&self.whole, place, reach)
    }

    pub(super) fn closures_of(&self, place: DVec3) -> impl Iterator<Item = Closure> {
        let spans = if self.is_near(place, 0.0) { &self.spans[..] } else { &[] };
        let broken = spans.iter().filter(move |span| !self.holds(&span.boxes, place, 0.0));
        broken.map(|span| Closure::about(span.from_s, span.until_s, 0.0, self.peer))
    }

    fn holds(&self, peers: &[Extent], place: DVec3, reach: f64) -> bool {
        let own = extent(place - (self.room + reach), place + (self.room + reach));
        holds_at(&self.rule, |role| match role.cmp(&self.role) {
            std::cmp::Ordering::Less => peers[role],
            std::cmp::Ordering::Equal => own,
            std::cmp::Ordering::Greater => peers[role - 1],
        })
    }
}

/// Each global property, the agent's role in it, and the rest of its cast if all have been heard.
fn casts(scene: Scene<'_>) -> impl Iterator<Item = (&Rule, usize, Vec<&Neighbour>)> {
    let rules =
        scene.rules.iter().filter(|rule| rule.property.cast.len() > 1 && is_plannable(rule));
    rules.filter_map(move |rule| {
        let cast = &rule.property.cast;
        let role = cast.iter().position(|&id| id == scene.id)?;
        let others = cast.iter().filter(|&&id| id != scene.id);
        let peers = others.map(|&id| scene.neighbours.iter().find(|peer| peer.id == id));
        Some((rule, role, peers.collect::<Option<_>>()?))
    })
}

fn room_for(peers: &[&Neighbour], spacing: Spacing) -> f64 {
    peers.iter().map(|peer| peer.room(spacing)).fold(0.0, f64::max) * 0.75
}
