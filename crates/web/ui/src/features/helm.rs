//! Steering one drone by hand, against a reach set of its own that is pinned to the map.

use std::rc::Rc;

use glam::{DVec2, DVec3};
use reachbox_agent::{ReachSet, SetId, Span, X, Y};
use reachbox_sim::Member;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::playback::{Moment, Playback};
use crate::kit::handler::Handler;
use crate::kit::watched::Watched;

/// A held key heads for a place this many seconds off, at the drone's speed limit. A guard gets a
/// near one, as it does not set off for a place that it cannot reach.
const LEAD_S: f64 = 60.0;
const GUARDED_LEAD_S: f64 = 1.5;
/// A drone that is let go heads for where it would be this much later.
const COASTING_S: f64 = 1.5;
/// The time between the places of a trail.
const TRAIL_STEP: Span = Span::from_ms(50.0);

pub(crate) struct Helm {
    playback: Rc<Playback>,
    steered: Watched<Option<String>>,
    /// The directions of the keys that are down.
    held: Watched<Vec<DVec2>>,
    pinned: Watched<Option<SetId>>,
    score: Watched<Score>,
}

/// Of the sets that were pinned since the user began to steer.
#[derive(Clone, Copy, Default)]
struct Score {
    has_begun: bool,
    tried: u64,
    left: u64,
}

/// A pinned set, and how the drone has flown since.
pub(crate) struct Trial<'a> {
    pub(crate) set: &'a ReachSet,
    pub(crate) age: Span,
    pub(crate) trail: Vec<DVec3>,
    /// Whether it was ever outside the box for that time.
    pub(crate) has_left: bool,
}

impl Helm {
    pub(crate) fn new(editor: &Editor, playback: &Rc<Playback>) -> Rc<Self> {
        let helm = Rc::new(Self {
            playback: playback.clone(),
            steered: Watched::default(),
            held: Watched::default(),
            pinned: Watched::default(),
            score: Watched::default(),
        });
        editor.when_opened(&helm, |helm| helm.take(None));
        helm.keep_doing(|helm| helm.follow());
        helm
    }

    pub(crate) fn steered(&self) -> Option<String> {
        self.steered.get()
    }

    /// Takes an agent off its route, or gives the last one its route back.
    pub(crate) fn take(&self, agent: Option<String>) {
        self.steered.set(agent);
        self.held.set(Vec::new());
        self.pinned.set(None);
        self.score.set(Score::default());
        self.playback.steer(None);
    }

    /// A window that loses the keyboard hears of no key going up.
    pub(crate) fn let_go(&self) {
        if !self.held.change(std::mem::take).is_empty() {
            self.follow_keys();
        }
    }

    /// Takes a key that went down or up. Says whether it is one that steers.
    pub(crate) fn handle_key(&self, key: &str, is_down: bool) -> bool {
        let direction = match key {
            _ if self.steered().is_none() => return false,
            "ArrowLeft" => DVec2::NEG_X,
            "ArrowRight" => DVec2::X,
            "ArrowUp" => DVec2::Y,
            "ArrowDown" => DVec2::NEG_Y,
            _ => return false,
        };
        let mut held = self.held.get();
        if held.contains(&direction) != is_down {
            held.retain(|&other| other != direction);
            held.extend(is_down.then_some(direction));
            self.held.set(held);
            self.score.change(|score| score.has_begun = true);
            self.follow_keys();
        }
        true
    }

    fn follow_keys(&self) {
        let towards: DVec2 = self.held.borrow().iter().sum();
        self.head(|member, here, velocity| {
            let lead_s = if member.guard { GUARDED_LEAD_S } else { LEAD_S };
            match towards.try_normalize() {
                Some(towards) => here + lead_s * member.mission.max_speed * towards,
                None => here + COASTING_S * velocity,
            }
        });
    }

    /// Heads for a place on the ground, as where the map is pressed.
    pub(crate) fn head_for(&self, place: DVec2) {
        self.score.change(|score| score.has_begun = true);
        self.head(|_, _, _| place);
    }

    /// `choose` gets the drone, and its place and velocity over the ground. It keeps its height.
    fn head(&self, choose: impl FnOnce(&Member, DVec2, DVec2) -> DVec2) {
        let heading = self.playback.with_moment(|moment| {
            let member = moment.member(&self.steered()?)?;
            let here = moment.position(member);
            let before = moment.moved_to(moment.at - TRAIL_STEP).position(member);
            let velocity = (here - before).truncate() / TRAIL_STEP.secs();
            Some((member.name.clone(), choose(member, here.truncate(), velocity).extend(here.z)))
        });
        self.playback.steer(heading);
    }

    /// Has a drone hover until it is steered, and pins a new set whenever the last is done with.
    fn follow(&self) {
        let Some(name) = self.steered() else { return };
        if !self.playback.is_steered() {
            self.pinned.set(None);
            self.head(|_, here, _| here);
        } else if !self.held.borrow().is_empty() {
            self.follow_keys();
        }
        self.playback.with_moment(|moment| {
            match self.trial(moment) {
                _ if moment.is_past => return,
                Some(trial) if trial.age < trial.set.horizon() => return,
                Some(trial) if self.score.get().has_begun => self.score.change(|score| {
                    score.tried += 1;
                    score.left += u64::from(trial.has_left);
                }),
                _ => {}
            }
            let newest =
                moment.member(&name).and_then(|member| moment.sets(member.id, member.id).next());
            self.pinned.set(newest.map(|(_, set)| set.id));
        });
    }

    pub(crate) fn trial<'a>(&self, moment: Moment<'a>) -> Option<Trial<'a>> {
        let (start, set) = moment.history().set(self.pinned.get()?)?;
        let member = moment.plan.member(set.id.agent)?;
        // Motion is known only as far as it has been reported.
        let known = moment.vehicle(member.id)?.leg.end.min(moment.at);
        let mut trial = Trial { set, age: moment.at - start, trail: Vec::new(), has_left: false };
        let mut age = Span::ZERO;
        while age <= set.horizon() && start + age <= known {
            let place = moment.moved_to(start + age).position(member);
            let mut boxes =
                set.slices.iter().filter(|slice| (slice.from..=slice.to).contains(&age));
            let is_inside = boxes.any(|slice| {
                slice.bounds[X].contains(place.x) && slice.bounds[Y].contains(place.y)
            });
            trial.has_left |= !is_inside;
            trial.trail.push(place);
            age = age + TRAIL_STEP;
        }
        Some(trial)
    }

    /// Over the map: how to steer, and the score.
    pub(crate) fn view(&self, moment: Moment<'_>) -> Option<Html> {
        let name = self.steered()?;
        let Score { tried, left, .. } = self.score.get();
        let words = match tried {
            0 => format!("Steer {{{name}}} with the arrow keys, or press where it should go."),
            _ => format!("Sets pinned: {tried}. Sets that {{{name}}} got out of: {left}."),
        };
        Some(html! { <p id="steering" class="notice"><span>{ moment.prose(&words) }</span></p> })
    }
}
