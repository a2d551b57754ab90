//! What moves on a guest's map: its vehicle and route, and each agent as the newest set held of it.

use glam::{DVec2, DVec3};
use reachbox_agent::{AgentId, LocalTime, ReachSet, Silhouette, Subject, Usefulness, X, Y};
use reachbox_reach::Interval;
use reachbox_room::{Guest, Sight};
use reachbox_shapes::colours;
use serde::Serialize;

use super::helm::Helm;
use super::rounded;

/// Of a longer route, only so many of the waypoints ahead are shown.
const MAX_SHOWN_WAYPOINTS: usize = 200;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Chart {
    name: String,
    /// A place in the stylesheet's list.
    colour: usize,
    silhouette: &'static str,
    place: [f64; 2],
    height: Option<f64>,
    heading: f64,
    /// How far it goes in one horizon, at its speed limit.
    range: f64,
    safe_distance: f64,
    is_alone: bool,
    is_held_back: bool,
    /// The waypoints ahead, as the host has granted them.
    route: Vec<[f64; 2]>,
    /// Whether those are only a direction, in which a held key steers.
    is_heading_off: bool,
    /// Those that the host has yet to grant.
    asked: Vec<[f64; 2]>,
    detour: Vec<[f64; 2]>,
    set: Option<Footprint>,
    /// Those of whom it holds a set.
    peers: Vec<Peer>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Peer {
    name: String,
    guest: Option<String>,
    colour: usize,
    /// Whether the agent cannot prove that it stays clear of this one.
    is_a_worry: bool,
    set: Footprint,
}

/// A reach set, from above. Boxes are `[west, south, east, north]`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Footprint {
    /// The slices that are yet to end. A set that may have run out has none.
    boxes: Vec<[f64; 4]>,
    hull: [f64; 4],
    /// The middle of the slice for now.
    place: [f64; 2],
    /// `None` on the ground, or if the set does not tell.
    height: Option<f64>,
    age_s: f64,
}

impl Chart {
    pub(super) fn of(guest: &Guest, sight: &Sight<'_>, helm: &Helm) -> Self {
        let member = &sight.brief.member;
        let mission = &member.mission;
        let colours = colours(guest.fleet().map(|(_, name, _)| name));
        let mut own_colour = 0;
        let mut peers = Vec::new();
        for ((id, name, guest), colour) in guest.fleet().zip(colours) {
            if id == member.id {
                own_colour = colour;
            } else if let Some(set) = footprint_of(sight, id) {
                let guest = guest.filter(|name| !name.is_empty()).map(str::to_owned);
                let is_a_worry = is_a_worry(sight, id);
                peers.push(Peer { name: name.to_owned(), guest, colour, is_a_worry, set });
            }
        }
        let on_the_ground = |place: &DVec3| rounded(place.truncate());
        let ahead = mission.waypoints.iter().skip(sight.target).take(MAX_SHOWN_WAYPOINTS);
        Self {
            name: member.name.clone(),
            colour: own_colour,
            silhouette: match mission.model.silhouette() {
                Silhouette::Rotors => "rotors",
                Silhouette::Arrowhead => "arrowhead",
                Silhouette::Disc => "disc",
            },
            place: on_the_ground(&sight.position),
            height: mission.model.has_height.then_some(sight.position.z),
            heading: sight.heading.unwrap_or(mission.heading),
            range: mission.max_speed * member.horizon.secs(),
            safe_distance: sight.brief.config.spacing.distance,
            is_alone: sight.brief.agents < 2,
            is_held_back: sight.intervention.is_some(),
            route: ahead.map(|waypoint| on_the_ground(&waypoint.at)).collect(),
            is_heading_off: helm.is_heading_off(),
            asked: helm.ungranted().iter().map(on_the_ground).collect(),
            detour: sight.detour.iter().map(on_the_ground).collect(),
            set: footprint_of(sight, member.id),
            peers,
        }
    }
}

fn is_a_worry(sight: &Sight<'_>, id: AgentId) -> bool {
    let mut doubts = sight.outlooks.iter().filter(|outlook| outlook.proof.is_err());
    doubts.any(|doubt| matches!(doubt.subject, Subject::Collision { peer, .. } if peer == id))
}

fn footprint_of(sight: &Sight<'_>, id: AgentId) -> Option<Footprint> {
    let set = sight.sets.iter().find(|set| set.id.agent == id)?;
    let (_, now) = sight.time?;
    footprint(sight, set, sight.brief.member.clock_at(now).read(now))
}

fn footprint(sight: &Sight<'_>, set: &ReachSet, reading: LocalTime) -> Option<Footprint> {
    let bound = sight.brief.config.clock_bound + sight.added_bound;
    let age = reading - set.start;
    let is_useful = set.usefulness(reading, bound) == Usefulness::Useful;
    let least_age = age - bound - set.clock_bound;
    let to_come = set.slices.iter().filter(|slice| is_useful && least_age <= slice.to);
    let present = &set.slices.iter().find(|slice| age <= slice.to).or(set.slices.last())?.bounds;
    let place = DVec2::new(present[X].mid(), present[Y].mid());
    let [_, _, heights] = set.extent(present);
    let height = heights.lo().midpoint(heights.hi());
    place.is_finite().then(|| Footprint {
        boxes: to_come.map(|slice| from_above(&slice.bounds)).collect(),
        hull: from_above(&set.hull()),
        place: rounded(place),
        height: (height.is_finite() && height != 0.0).then_some(height),
        age_s: age.secs().max(0.0),
    })
}

fn from_above(bounds: &[Interval]) -> [f64; 4] {
    let [west, south] = rounded(DVec2::new(bounds[X].lo(), bounds[Y].lo()));
    let [east, north] = rounded(DVec2::new(bounds[X].hi(), bounds[Y].hi()));
    [west, south, east, north]
}
