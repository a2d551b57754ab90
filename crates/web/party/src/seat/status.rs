//! How far a guest has got, and what its guard does, in plain words.

use reachbox_room::{Condition, Ending, Guest, Sight, Station, Trouble};
use serde::Serialize;

/// A guest that is on the broker, and has heard no host for this long, says so.
const PATIENCE_MS: f64 = 4_000.0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Status {
    condition: &'static str,
    sentence: String,
    /// Whether loading the page again may get it back in.
    may_rejoin: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Guard {
    is_on: bool,
    may_switch: bool,
    sentence: String,
}

impl Status {
    /// `agent` is the name of the one that it flies, and `stay_ms` the time since it started.
    pub(super) fn of(station: &Station<Guest>, agent: Option<&str>, stay_ms: f64) -> Self {
        let trouble = station.trouble().filter(|_| !station.is_connected());
        let condition = station.party.condition();
        let name = match condition {
            Condition::Joining => "joining",
            Condition::Full => "full",
            Condition::Waiting => "waiting",
            Condition::Flying => "flying",
            Condition::Paused => "paused",
            Condition::Lost => "lost",
            Condition::Ended(_) => "ended",
        };
        let may_rejoin = matches!(
            condition,
            Condition::Ended(Ending::Left | Ending::Replaced | Ending::Release)
        );
        Self { condition: name, sentence: sentence(condition, trouble, agent, stay_ms), may_rejoin }
    }
}

fn sentence(
    condition: Condition,
    trouble: Option<Trouble>,
    agent: Option<&str>,
    stay_ms: f64,
) -> String {
    match (condition, trouble) {
        (Condition::Ended(ending), _) => as_sentence(&ending.to_string()),
        (Condition::Joining | Condition::Full, Some(trouble)) => {
            let advice = match trouble {
                Trouble::Unreachable | Trouble::Silent => {
                    "Check that this device is on the host's network."
                }
                Trouble::NoRoom => "The host may have closed it.",
                Trouble::Refused | Trouble::Garbled => "Tell the host.",
            };
            format!("Cannot join yet, as {trouble}. {advice} This page keeps trying.")
        }
        (Condition::Joining, None) if stay_ms < PATIENCE_MS => "Joining the room…".to_owned(),
        (Condition::Joining, None) => {
            "The host does not answer, and may have closed the room. This page keeps trying."
                .to_owned()
        }
        (Condition::Full, None) => {
            "The room is full. This page joins by itself when someone leaves.".to_owned()
        }
        (Condition::Waiting, _) => {
            "You are in the room, and get a vehicle as soon as the host has one free.".to_owned()
        }
        (Condition::Flying, _) => format!("You control {}.", agent.unwrap_or_default()),
        (Condition::Paused, _) => "The host has paused time.".to_owned(),
        (Condition::Lost, _) => {
            let cause = trouble.map(|trouble| format!(", as {trouble}")).unwrap_or_default();
            let brakes = if agent.is_some() { "Your vehicle brakes. " } else { "" };
            format!("Out of touch with the host{cause}. {brakes}This page rejoins by itself.")
        }
    }
}

fn as_sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().unwrap_or_default();
    format!("{}{}.", first.to_ascii_uppercase(), letters.as_str())
}

impl Guard {
    pub(super) fn of(guest: &Guest, sight: &Sight<'_>) -> Self {
        let member = &sight.brief.member;
        let is_built_in = member.mission.model.kind().is_some();
        let state = match &sight.intervention {
            _ if !is_built_in => "There is no guard for a model that the scenario defines.".into(),
            _ if !member.guard => "The guard is off: nothing holds you back.".into(),
            Some(deed) if sight.time.is_some() => format!("The guard {deed}."),
            _ => "The guard lets you move only if you can stop.".to_owned(),
        };
        let is_locked = is_built_in && !guest.may_switch_guard();
        Self {
            is_on: member.guard,
            may_switch: is_built_in && !is_locked,
            sentence: if is_locked { state + " Only the host can switch it." } else { state },
        }
    }
}
