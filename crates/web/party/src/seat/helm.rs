//! Turns presses and keys into the routes that a guest asks for.

use glam::{DVec2, DVec3};
use reachbox_room::{Guest, MAX_WAYPOINTS};
use serde::Deserialize;

/// A held key heads for a place this many seconds off, at the speed limit, and does so again after
/// this long. A guard gets a near place, as it does not set off for one that it cannot reach.
const LEAD: Lead = Lead { ahead_s: 60.0, renewed_ms: 5_000.0 };
const GUARDED_LEAD: Lead = Lead { ahead_s: 2.0, renewed_ms: 300.0 };
/// A vehicle that is let go heads for where it would be this much later.
const COASTING_S: f64 = 1.5;
/// A route that is not in force this long after it was asked for has been refused or replaced.
const GRANT_MS: f64 = 2_000.0;

struct Lead {
    ahead_s: f64,
    renewed_ms: f64,
}

/// What the user does. Places are on the ground, in metres.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Steering {
    HeadFor([f64; 2]),
    /// The sum of the directions of the keys that are down.
    Hold([f64; 2]),
    Append([f64; 2]),
    Undo,
    Stop,
    HostsRoute,
}

/// What steering needs to know of a vehicle.
#[derive(Clone)]
pub(super) struct Craft {
    time_s: f64,
    position: DVec3,
    max_speed: f64,
    is_guarded: bool,
    /// The route in force, and the index of the waypoint that it flies to.
    route: Vec<DVec3>,
    target: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    /// It has asked for nothing that still counts.
    #[default]
    Idle,
    Heading,
    Holding(DVec2),
    Drawing,
    /// On an edited route, a vehicle keeps as many waypoints ahead as it had, unless it is on its first
    /// leg. So it gets a route of one leg before the host's, which it then flies from the start.
    Returning,
}

#[derive(Default)]
pub(super) struct Helm {
    craft: Option<Craft>,
    velocity: DVec2,
    mode: Mode,
    /// The route last asked for, and when. It is empty for the host's.
    asked: Vec<DVec3>,
    asked_ms: f64,
    has_request: bool,
}

impl Craft {
    /// `None` unless the guest has a vehicle and the time.
    pub(super) fn of(guest: &Guest) -> Option<Self> {
        let sight = guest.sight()?;
        let member = &sight.brief.member;
        Some(Self {
            time_s: sight.time?.1.since_zero().secs(),
            position: sight.position,
            max_speed: member.mission.max_speed,
            is_guarded: member.guard,
            route: member.mission.waypoints.iter().map(|waypoint| waypoint.at).collect(),
            target: sight.target,
        })
    }
}

impl Helm {
    /// Takes the vehicle as it now is.
    pub(super) fn follow(&mut self, craft: Option<Craft>, now_ms: f64) {
        let before = std::mem::replace(&mut self.craft, craft);
        let Some(craft) = &self.craft else { return };
        match before {
            Some(before) if before.time_s < craft.time_s => {
                let moved = (craft.position - before.position).truncate();
                self.velocity = moved / (craft.time_s - before.time_s);
            }
            Some(before) if before.time_s == craft.time_s => {}
            _ => self.velocity = DVec2::ZERO,
        }
        let waited_ms = now_ms - self.asked_ms;
        match self.mode {
            Mode::Holding(towards) if waited_ms >= lead_of(craft).renewed_ms => {
                self.steer(Steering::Hold(towards.to_array()), now_ms);
            }
            Mode::Returning if craft.route.len() <= 1 || waited_ms >= GRANT_MS => {
                self.ask(Mode::Idle, Vec::new(), now_ms);
            }
            Mode::Heading | Mode::Drawing if waited_ms >= GRANT_MS && !self.is_granted() => {
                self.mode = Mode::Idle;
                self.asked.clear();
            }
            _ => {}
        }
    }

    pub(super) fn steer(&mut self, steering: Steering, now_ms: f64) {
        let Some(craft) = &self.craft else {
            // A key that goes up meanwhile must not steer again.
            if self.is_heading_off() {
                self.mode = Mode::Heading;
            }
            return;
        };
        let here = craft.position.truncate();
        // It keeps to the height first asked for, so that sensor error does not add up.
        let height = self.asked.last().unwrap_or(&craft.position).z;
        let at = |place: DVec2| ((place * 10.0).round() / 10.0).extend(height);
        let rest = vec![at(here + COASTING_S * self.velocity)];
        let mut drawn = if self.mode == Mode::Drawing { self.asked.clone() } else { Vec::new() };
        let (mode, route) = match steering {
            Steering::HeadFor(place) => (Mode::Heading, vec![at(place.into())]),
            Steering::Hold(towards) => match DVec2::from(towards).try_normalize() {
                Some(towards) => {
                    let lead = lead_of(craft).ahead_s * craft.max_speed;
                    (Mode::Holding(towards), vec![at(here + lead * towards)])
                }
                None => (Mode::Heading, rest),
            },
            Steering::Append(_) if self.is_full() => return,
            Steering::Append(place) => {
                drawn.push(at(place.into()));
                (Mode::Drawing, drawn)
            }
            Steering::Undo if drawn.len() > 1 => {
                drawn.pop();
                (Mode::Drawing, drawn)
            }
            Steering::Undo | Steering::Stop => (Mode::Heading, rest),
            Steering::HostsRoute if craft.target == 0 => (Mode::Idle, Vec::new()),
            Steering::HostsRoute => (Mode::Returning, rest),
        };
        self.ask(mode, route, now_ms);
    }

    /// What to hand to [`Guest::ask_route`], if anything.
    pub(super) fn poll_request(&mut self) -> Option<Option<Vec<[f64; 3]>>> {
        let route = || self.asked.iter().map(DVec3::to_array).collect();
        std::mem::take(&mut self.has_request).then(|| (!self.asked.is_empty()).then(route))
    }

    pub(super) fn may_undo(&self) -> bool {
        self.mode == Mode::Drawing
    }

    pub(super) fn is_full(&self) -> bool {
        self.asked.len() >= MAX_WAYPOINTS
    }

    pub(super) fn is_heading_off(&self) -> bool {
        matches!(self.mode, Mode::Holding(_))
    }

    /// The places that the user has pointed at, and that are not yet in the route in force.
    pub(super) fn ungranted(&self) -> &[DVec3] {
        match self.mode {
            Mode::Heading | Mode::Drawing => &self.asked[self.granted()..],
            _ => &[],
        }
    }

    fn ask(&mut self, mode: Mode, route: Vec<DVec3>, now_ms: f64) {
        self.mode = mode;
        self.asked = route;
        self.asked_ms = now_ms;
        self.has_request = true;
    }

    /// How many of the places asked for start the route in force.
    fn granted(&self) -> usize {
        let in_force = self.craft.iter().flat_map(|craft| &craft.route);
        let is_same = |(a, b): &(&DVec3, &DVec3)| a.truncate().abs_diff_eq(b.truncate(), 1e-3);
        self.asked.iter().zip(in_force).take_while(is_same).count()
    }

    fn is_granted(&self) -> bool {
        self.granted() == self.asked.len()
    }
}

fn lead_of(craft: &Craft) -> Lead {
    if craft.is_guarded { GUARDED_LEAD } else { LEAD }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At 30 m up, flying east at 10 m/s.
    fn craft(time_s: f64, route: &[[f64; 3]], target: usize) -> Option<Craft> {
        let position = DVec3::new(10.0 * time_s, 0.0, 30.0);
        let route = route.iter().map(|&place| place.into()).collect();
        Some(Craft { time_s, position, max_speed: 10.0, is_guarded: true, route, target })
    }

    fn under_way() -> Helm {
        let mut helm = Helm::default();
        helm.follow(craft(0.0, &[], 0), 0.0);
        helm.follow(craft(1.0, &[], 0), 0.0);
        helm
    }

    fn asks(helm: &mut Helm, steering: Steering) -> Vec<[f64; 3]> {
        helm.steer(steering, 0.0);
        helm.poll_request().unwrap().unwrap()
    }

    #[test]
    fn waypoints_add_up_at_the_present_height_and_undoing_the_last_stops() {
        let mut helm = under_way();
        asks(&mut helm, Steering::HeadFor([9.0, 9.0]));
        asks(&mut helm, Steering::Append([1.0, 2.0]));
        let route = asks(&mut helm, Steering::Append([3.0, 4.0]));
        assert_eq!(route, [[1.0, 2.0, 30.0], [3.0, 4.0, 30.0]]);
        assert_eq!(asks(&mut helm, Steering::Undo), route[..1]);
        assert_eq!(asks(&mut helm, Steering::Undo), [[25.0, 0.0, 30.0]]);
        assert!(!helm.may_undo());
    }

    #[test]
    fn a_route_that_the_host_has_replaced_is_not_added_to() {
        let mut helm = under_way();
        let route = asks(&mut helm, Steering::Append([1.0, 2.0]));
        helm.follow(craft(2.0, &route, 0), GRANT_MS);
        assert!(helm.may_undo() && helm.ungranted().is_empty());
        helm.follow(craft(3.0, &[[7.0; 3]], 0), GRANT_MS);
        assert_eq!(asks(&mut helm, Steering::Append([3.0, 4.0])), [[3.0, 4.0, 30.0]]);
    }

    #[test]
    fn a_held_key_leads_on_until_it_goes_up_even_while_the_host_is_lost() {
        let mut helm = under_way();
        assert_eq!(asks(&mut helm, Steering::Hold([0.0, 1.0])), [[10.0, 20.0, 30.0]]);
        helm.follow(craft(2.0, &[], 0), 1_000.0);
        assert_eq!(helm.poll_request(), Some(Some(vec![[20.0, 20.0, 30.0]])));
        helm.follow(None, 1_100.0);
        helm.steer(Steering::Hold([0.0, 0.0]), 1_200.0);
        helm.follow(craft(3.0, &[], 0), 2_000.0);
        assert_eq!(helm.poll_request(), None);
    }

    #[test]
    fn the_hosts_route_is_asked_for_from_a_first_leg() {
        let mut helm = under_way();
        helm.follow(craft(2.0, &[[1.0; 3], [2.0; 3]], 1), 0.0);
        let route = asks(&mut helm, Steering::HostsRoute);
        helm.follow(craft(3.0, &route, 0), 100.0);
        assert_eq!(helm.poll_request(), Some(None));
    }
}
