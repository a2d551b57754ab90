//! The guard: apply an input only if the vehicle can still stop safely after it.
//!
//! The user's control laws and the planner only propose inputs, and `proof.rs` decides.
//! `docs/guard.md` gives the argument.

mod intervention;
mod proof;
mod whereabouts;

use reachbox_reach::System;

pub use self::intervention::{Hazard, Intervention, Manoeuvre};
use crate::news::News;
use crate::planner::{Advice, Intent, Planner};
use crate::route::Goal;
use crate::{AgentId, Autopilot, Config, LocalTime, Mission, ReachSet, RuleId, State};

/// The user's laws must leave this much flight at full speed to spare, beyond the sensor's error.
/// A vehicle that stops with less may not be able to prove that it can move again.
const SPARE_S: f64 = 0.1;

/// All that the guard knows at one tick.
pub(crate) struct Situation<'a> {
    pub(crate) config: &'a Config,
    pub(crate) system: Option<&'a System>,
    pub(crate) mission: &'a Mission,
    pub(crate) stamp: LocalTime,
    pub(crate) reading: &'a State,
    /// The newest trusted news of each peer, in order of id.
    pub(crate) peers: Vec<(AgentId, Option<News<'a>>)>,
}

impl Situation<'_> {
    /// The newest set of each peer that is heard whole.
    pub(crate) fn sets(&self) -> impl Iterator<Item = &ReachSet> {
        self.peers.iter().filter_map(|&(_, news)| news?.set())
    }
}

#[derive(Debug, Default)]
pub(crate) struct Guard {
    planner: Planner,
    /// See [`Owner::promise`](crate::Owner::promise).
    pub(crate) promise: Option<RuleId>,
    /// That of the last tick.
    pub(crate) intent: Option<Intent>,
}

/// An input that was proved, with the autopilot that has applied it.
type Proved = (State, Autopilot);

impl Guard {
    /// The first proposal that is proved, or else the braking that was proved before.
    pub(crate) fn steer(
        &mut self,
        situation: &Situation<'_>,
        autopilot: &mut Autopilot,
    ) -> (State, Option<Intervention>) {
        let Situation { config, mission, stamp, reading, .. } = *situation;
        let wanted = autopilot.next_goal(mission, stamp, reading);
        let mut course = autopilot.course.take().unwrap_or_default();
        let motion = autopilot.motion(mission, reading);
        let advice =
            self.planner.advise(situation, &mut course, motion, (autopilot.target(), wanted));
        if course.corners().len() > 1 {
            autopilot.leave_schedule();
        }

        let (proved, refusal) =
            first_proved(situation, autopilot, &advice, motion.velocity.length());
        course.note_proof(proved.is_some() || advice.goal.is_none());
        let input = match proved {
            Some((input, applied)) => {
                *autopilot = applied;
                let sectors =
                    config.rules.iter().filter(|rule| rule.property.sector_of() == Some(config.id));
                self.promise = sectors.map(|rule| rule.property.id).max();
                input
            }
            None => autopilot.go_on_braking(mission, reading),
        };
        autopilot.course = Some(course);
        let intervention = explain(&advice, refusal);
        self.intent = Some(advice.intent);
        (input, intervention)
    }
}

/// Also tells what was done about the first proposal that the proof refused.
fn first_proved(
    situation: &Situation<'_>,
    autopilot: &Autopilot,
    advice: &Advice,
    speed: f64,
) -> (Option<Proved>, Option<Intervention>) {
    let Situation { mission, reading, .. } = *situation;
    let Some(goal) = advice.goal else { return (None, None) };
    let mut refusal = None;
    if mission.laws.is_some() && !goal.is_reverse && !is_taking_turns(advice) {
        let mut tried = autopilot.clone();
        let input = tried.head_for(mission, reading, goal);
        let spare = SPARE_S * mission.max_speed + mission.error_at(autopilot.estimate);
        match proof::can_stop_after(situation, autopilot, &input, spare) {
            Ok(()) => return (Some((input, tried)), None),
            Err(hazard) => refusal = Some(Intervention { manoeuvre: Manoeuvre::Overrule, hazard }),
        }
    }
    let goals = [goal].into_iter().chain(slower(goal, speed, mission));
    let goals = goals.chain(advice.fallbacks.iter().copied());
    // A built-in controller keeps the speed limit only towards a real place.
    for goal in goals.filter(|goal| (goal.place * goal.pace).is_finite()) {
        let mut tried = autopilot.clone();
        let input = tried.head_for_by_built_in(mission, reading, goal);
        match proof::can_stop_after(situation, autopilot, &input, 0.0) {
            Ok(()) => return (Some((input, tried)), refusal),
            Err(hazard) => {
                refusal = refusal.or(Some(Intervention { manoeuvre: Manoeuvre::Slow, hazard }))
            }
        }
    }
    (None, refusal.map(|refusal| Intervention { manoeuvre: Manoeuvre::Brake, ..refusal }))
}

/// A user's laws know nothing of waiting, or of making way.
fn is_taking_turns(advice: &Advice) -> bool {
    advice
        .reason
        .is_some_and(|reason| matches!(reason.manoeuvre, Manoeuvre::Wait | Manoeuvre::MakeWay))
}

/// The same goal at paces round the present speed. Slowing down still steers, where braking would not.
fn slower(goal: Goal, speed: f64, mission: &Mission) -> impl Iterator<Item = Goal> {
    let strongest = mission.model.kind().map_or(0.0, |kind| kind.strongest(&mission.model));
    let step = (0.25 * strongest).min(0.15 * goal.pace);
    let paces =
        [speed + step, speed + step / 4.0, speed - step, (speed - 2.5 * step).min(0.7 * speed)];
    let paces = paces.into_iter().filter(move |&pace| 0.0 < pace && pace < goal.pace);
    paces.map(move |pace| Goal { pace, pacer: None, ..goal })
}

/// What the planner says, unless the proof has more to do with how the vehicle moves.
fn explain(advice: &Advice, refusal: Option<Intervention>) -> Option<Intervention> {
    let is_weighty = |refusal: &Intervention| match refusal.manoeuvre {
        Manoeuvre::Overrule => true,
        _ if advice.is_parked => false,
        _ => matches!(refusal.hazard, Hazard::Silent(_)) || advice.reason.is_none(),
    };
    let is_cut_off = |reason: &Intervention| reason.manoeuvre == Manoeuvre::Stuck;
    let said = advice.reason.filter(is_cut_off).or(refusal.filter(is_weighty)).or(advice.reason)?;
    if !advice.is_stuck || is_cut_off(&said) {
        return Some(said);
    }
    match said.manoeuvre {
        Manoeuvre::Detour => {
            let braking = refusal.filter(|refusal| refusal.manoeuvre == Manoeuvre::Brake);
            Some(
                braking.map_or(said, |braking| Intervention {
                    manoeuvre: Manoeuvre::Stuck,
                    ..braking
                }),
            )
        }
        Manoeuvre::Overrule | Manoeuvre::Search => Some(said),
        _ => Some(Intervention { manoeuvre: Manoeuvre::Stuck, ..said }),
    }
}
