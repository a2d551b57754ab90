//! A line for each change in how a guest stands.

use reachbox_room::{Condition, Device, Guest, Outlook, Sight};

use crate::io::{Failure, print};

/// How often it looks, as a look takes time for each peer.
const LOOK_MS: f64 = 100.0;

#[derive(Default)]
pub(super) struct Narrator {
    looked_ms: f64,
    condition: Option<Condition>,
    /// The agent's name, and whether it was safe, as last told.
    agent: Option<String>,
    is_safe: Option<bool>,
}

impl Narrator {
    pub(super) fn tell(&mut self, guest: &Guest, device: &impl Device) -> Result<(), Failure> {
        let condition = guest.condition();
        let is_new = self.condition.replace(condition) != Some(condition);
        if !is_new && device.steady_ms() < self.looked_ms + LOOK_MS {
            return Ok(());
        }
        self.looked_ms = device.steady_ms();
        let sight = guest.sight();
        let flown = sight.as_ref().filter(|sight| sight.time.is_some());
        let agent = flown.map(|sight| sight.brief.member.name.clone());
        if is_new || (agent.is_some() && agent != self.agent) {
            self.agent = agent;
            self.is_safe = None;
            self.standing(condition, guest.clock_bound_ms(device)).map_or(Ok(()), print)?;
        }
        let Some((time_s, worst)) = sight.as_ref().and_then(worst) else { return Ok(()) };
        if self.is_safe.replace(worst.proof.is_ok()) == Some(worst.proof.is_ok()) {
            return Ok(());
        }
        let condition = if worst.if_held { ", if inputs are held" } else { "" };
        match &worst.proof {
            Ok(left) => {
                let until_s = ((time_s + left.secs()) * 100.0).floor() / 100.0;
                print(format_args!(
                    "{time_s:.2} s: safe until {until_s:.2} s{condition}. Renewals are not told."
                ))
            }
            Err(why) => print(format_args!(
                "{time_s:.2} s: uncertain whether it will {}: {why}.",
                worst.promise
            )),
        }
    }

    fn standing(&self, condition: Condition, bound_ms: Option<f64>) -> Option<String> {
        let agent = self.agent.as_deref().unwrap_or_default();
        let bound_ms = (bound_ms.unwrap_or(f64::INFINITY) * 10.0).ceil() / 10.0;
        Some(match condition {
            Condition::Joining => "Joining the room (Ctrl-C leaves it).".to_owned(),
            Condition::Full => "The room is full. Waiting for a place.".to_owned(),
            Condition::Waiting => "In the room. Waiting for a seat.".to_owned(),
            Condition::Flying => {
                format!("Flying {agent}. This clock is within {bound_ms} ms of the host's.")
            }
            Condition::Paused => format!("Seated at {agent}. The host has paused the run."),
            Condition::Lost => {
                "Lost the host: uncertain, and braking. Trying to rejoin.".to_owned()
            }
            Condition::Ended(reachbox_room::Ending::Closed) => {
                "The host has closed the room.".to_owned()
            }
            Condition::Ended(_) => return None,
        })
    }
}

/// The time, and the most worrying outlook then.
fn worst<'a>(sight: &'a Sight<'_>) -> Option<(f64, &'a Outlook)> {
    Some((sight.time?.1.secs(), sight.outlooks.first()?))
}
