//! Proves that one input for a period, then braking to rest, is safe whatever the peers do.

use reachbox_reach::{Interval, Method, Settings, Step, Tube, WorkBudget};

use super::whereabouts::Whereabouts;
use super::{Hazard, Situation};
use crate::vehicles::braking::Braking;
use crate::{Autopilot, Forecast, Rule, State};

/// How far a vehicle at rest may creep, for ever, through rounding in its reckoned velocity.
const REST: f64 = 0.01;
/// Covers that rounding in a velocity, and in a braking input that is worked out again each period.
const ROUNDING: f64 = 1e-7;
/// The guard is part of control, so its work is small and does not depend on the machine.
const BUDGET_MS: f64 = 0.2;
const SETTINGS: Settings = Settings { method: Method::FaceLifting, tolerance: 0.1 };

/// With `spare`, it proves as much of every place within that distance of the vehicle.
pub(super) fn can_stop_after(
    situation: &Situation<'_>,
    autopilot: &Autopilot,
    input: &State,
    spare: f64,
) -> Result<(), Hazard> {
    let peers = Whereabouts::of_all(situation)?;
    let tube = way_to_rest(situation, autopilot, input, spare).ok_or(Hazard::Unprovable)?;
    let whole = tube.hull_between(0.0, tube.reached_s()).ok_or(Hazard::Unprovable)?;
    let whole = Step { start_s: 0.0, end_s: tube.reached_s(), bounds: &whole };
    let throughout = |holds: &dyn Fn(Step<'_>) -> bool| holds(whole) || tube.steps().all(holds);

    for rule in &situation.config.rules {
        if !throughout(&|step| is_kept(situation, rule, &peers, step)) {
            let is_named = |peer: &&Whereabouts<'_>| rule.property.cast.contains(&peer.id);
            let silent = peers.iter().filter(is_named).find(|peer| peer.is_silent());
            return Err(silent.map_or(Hazard::Rule(rule.property.id), |peer| peer.hazard()));
        }
    }
    // The tube allows for this vehicle's creep at rest, and this for the peer's.
    let separation = situation.config.separation().widened(2.0 * REST);
    let model = &situation.mission.model;
    for peer in peers {
        if !throughout(&|step| peer.keeps(separation, &model.extent(step.bounds), step)) {
            return Err(peer.hazard());
        }
    }
    Ok(())
}

/// Whether a rule holds during a step, whatever the rest of its cast do.
fn is_kept(
    situation: &Situation<'_>,
    rule: &Rule,
    peers: &[Whereabouts<'_>],
    step: Step<'_>,
) -> bool {
    rule.holds_within(|term, column| {
        let Some(&id) = rule.property.cast.get(term.role).filter(|&&id| id != situation.config.id)
        else {
            return column.state.map_or(Interval::point(0.0), |state| step.bounds[state]);
        };
        let peer = peers.binary_search_by_key(&id, |peer| peer.id).ok().map(|place| peers[place]);
        let bounds =
            peer.and_then(|peer| peer.state(term, column, step)).unwrap_or(Interval::ENTIRE);
        let creep = if term.axis().is_some() && column.state.is_some() { REST } else { 0.0 };
        bounds + Interval::new(-creep, creep)
    })
}

/// Every state from this tick until the vehicle is at rest, and ever after.
fn way_to_rest(
    situation: &Situation<'_>,
    autopilot: &Autopilot,
    input: &State,
    spare: f64,
) -> Option<Tube> {
    let mission = situation.mission;
    let model = &mission.model;
    let around = |value: f64, margin: f64| Interval::point(value) + Interval::new(-margin, margin);
    let mut initial = mission.sensor.enclose(model, situation.reading);
    for axis in &mut initial[..model.axes()] {
        *axis = *axis + around(0.0, REST + spare);
    }
    let kind = model.kind()?;
    for (state, value) in kind.momentum_states(autopilot.momentum) {
        initial[state] = around(value, ROUNDING);
    }

    let Braking { input: braking, periods } =
        kind.braking(autopilot.momentum_after(mission, input), mission);
    let inputs = |input: &State| {
        input
            .iter()
            .map(|&value| around(value, ROUNDING))
            .chain(model.parameter_values().map(Interval::point))
            .collect()
    };
    let period_s = mission.period.secs();
    let phases = vec![(period_s, inputs(input)), (period_s * (1.0 + periods), inputs(&braking))];
    let tube = Forecast { initial, phases }.solve(
        situation.system?,
        &SETTINGS,
        &mut WorkBudget::from_ms(BUDGET_MS),
    );
    tube.shortfall().is_none().then_some(tube)
}
