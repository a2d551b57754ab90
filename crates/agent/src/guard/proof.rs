//! Proves that one input for a period, then braking to rest, is safe whatever the peers do.

use reachbox_reach::{Interval, Method, Settings, Step, Tube, WorkBudget};

use super::{Guard, Hazard};
use crate::news::News;
use crate::reach_set::hull_of;
use crate::vehicles::braking::Braking;
use crate::{Assume, Autopilot, Extent, Forecast, Span, State};

/// How far a vehicle at rest may creep, for ever, through rounding in its reckoned velocity.
const REST: f64 = 0.01;
/// Covers that rounding in a velocity, and in a braking input that is worked out again each period.
const ROUNDING: f64 = 1e-7;
/// The guard is part of control, so its work is small and does not depend on the machine.
const BUDGET_MS: f64 = 0.2;
const SETTINGS: Settings = Settings { method: Method::FaceLifting, tolerance: 0.1 };

pub(super) fn can_stop_after(
    guard: &Guard<'_>,
    autopilot: &Autopilot,
    input: &State,
) -> Result<(), Hazard> {
    let peers = guard
        .peers
        .iter()
        .map(|&(id, news)| news.map(|news| (id, news)).ok_or(Hazard::Unbounded(id)));
    let peers: Vec<_> = peers.collect::<Result<_, _>>()?;
    let tube = way_to_rest(guard, autopilot, input).ok_or(Hazard::Unprovable)?;
    let whole = tube.hull_between(0.0, tube.reached_s()).ok_or(Hazard::Unprovable)?;
    let whole = Step { start_s: 0.0, end_s: tube.reached_s(), bounds: &whole };

    for rule in guard.own_rules() {
        let holds = |step: Step<'_>| rule.holds_on(&[step.bounds]);
        if !holds(whole) && !tube.steps().all(holds) {
            return Err(Hazard::Rule(rule.property.id));
        }
    }
    // The tube allows for this vehicle's creep at rest, and this for the peer's.
    let separation = guard.config.separation().widened(2.0 * REST);
    for (id, news) in peers {
        let is_clear = |step: Step<'_>| {
            let own = guard.mission.model.extent(step.bounds);
            whereabouts(guard, news, step).map(|peer| separation.is_kept(&own, &peer))
        };
        if !is_clear(whole).ok_or(Hazard::Unbounded(id))?
            && !tube.steps().all(|step| is_clear(step) == Some(true))
        {
            return Err(Hazard::Peer(id));
        }
    }
    Ok(())
}

/// Every state from this tick until the vehicle is at rest, and ever after.
fn way_to_rest(guard: &Guard<'_>, autopilot: &Autopilot, input: &State) -> Option<Tube> {
    let mission = guard.mission;
    let model = &guard.mission.model;
    let around = |value: f64, margin: f64| Interval::point(value) + Interval::new(-margin, margin);
    let mut initial = mission.sensor.enclose(model, guard.reading);
    for axis in &mut initial[..model.axes()] {
        *axis = *axis + around(0.0, REST);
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
        guard.system?,
        &SETTINGS,
        &mut WorkBudget::from_ms(BUDGET_MS),
    );
    tube.shortfall().is_none().then_some(tube)
}

/// Where a peer can be during a step of this agent's tube, for any errors of the two clocks.
fn whereabouts(guard: &Guard<'_>, news: &News, step: Step<'_>) -> Option<Extent> {
    let set = match news {
        News::Whole(set) => set,
        News::Distant(sighting) => {
            let latest = guard.stamp + guard.config.clock_bound + Span::from_secs(step.end_s);
            let travel = sighting.travel_by(latest + Span::MICROSECOND).hi().max(0.0);
            return Some(sighting.position.map(|axis| axis + Interval::new(-travel, travel)));
        }
    };
    let age = guard.stamp - set.start;
    let margin = guard.config.clock_bound + set.clock_bound + Span::MICROSECOND;
    let from = age + Span::from_secs(step.start_s) - margin;
    let to = age + Span::from_secs(step.end_s) + margin;
    if let Some(motion_bound) = set.motion_bound() {
        return Some(motion_bound.between(from, to));
    }
    // With no such bound, its reach set must last the whole way, and must not assume held inputs.
    let slices = set.slices.iter().filter(|slice| slice.from <= to && from <= slice.to);
    let hull = hull_of(slices).filter(|_| set.assume == Assume::Bounded && to <= set.horizon())?;
    Some(set.extent(&hull))
}
