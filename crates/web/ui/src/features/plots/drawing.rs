//! The truth against what was proved of it, over the last few seconds.

use reachbox_agent::{Rule, Span, Subject};
use reachbox_sim::{GlobalTime, Member, Plan};

use crate::features::playback::Moment;
use crate::kit::axes::{Axes, Range};
use crate::kit::pen::Pen;

/// How far back each plot looks.
const DISTANCE_PAST: Span = Span::from_secs(20.0);
const STATE_PAST: Span = Span::from_secs(6.0);
const SAMPLES: i64 = 100;

/// True distance, the proved lower bound on it, and the safe distance.
pub(super) fn distance(pen: &Pen, moment: Moment<'_>, agent: &Member, peer: &Member) -> Option<()> {
    let history = moment.history();
    let from = (moment.at - DISTANCE_PAST).max(history.since());
    let truth = sample(from, moment.at, |at| {
        let place =
            |member: &Member| Some(member.mission.model.position(&history.state(member.id, at)?));
        Some(place(agent)?.distance(place(peer)?))
    });
    // Each bound holds for as long as its verdict, and is drawn until the next replaces it.
    let mut bounds: Vec<(Range, f64)> = Vec::new();
    let mut rules = vec![history.plan_at(from).spacing.id, moment.plan.spacing.id];
    rules.dedup();
    for rule in rules {
        let claims = history.of(agent.id)?.claims_on(Subject::Collision { rule, peer: peer.id });
        for claim in claims.filter(|claim| (from..=moment.at).contains(&claim.at)) {
            let Some(gap) = claim.finding.gap else { continue };
            if let Some(([_, end], _)) = bounds.last_mut() {
                *end = end.min(claim.at.secs());
            }
            bounds.push(([claim.at.secs(), claim.until.min(moment.at).secs()], gap.distance));
        }
    }

    let safe = moment.plan.spacing.distance;
    let values =
        truth.iter().map(|&(_, value)| value).chain(bounds.iter().map(|&(_, bound)| bound));
    let axes =
        Axes::fitting(pen, [from.secs(), (from + DISTANCE_PAST).secs()], values.chain([safe]))?;
    let colour = &pen.theme.agents[moment.colour(&agent.name)];
    axes.limit(pen, safe, "safe distance");
    pen.within(axes.area, || {
        let marks =
            bounds.iter().map(|&(span, bound)| axes.rect(span, [bound; 2]).inflate(1.0, 1.5));
        pen.rects(marks).fill(colour, 1.0);
        pen.line(truth.iter().map(|&(t, value)| axes.point(t, value))).stroke(
            &pen.theme.ink,
            1.0,
            2.0,
        );
    });
    Some(())
}

/// One true state, inside its tube, beside its limits.
pub(super) fn state(pen: &Pen, moment: Moment<'_>, agent: &Member, index: usize) -> Option<()> {
    let history = moment.history();
    let from = (moment.at - STATE_PAST).max(history.since());
    let truth = sample(from, moment.at, |at| history.state(agent.id, at)?.get(index).copied());
    // Each set up to where the next began, and the newest whole.
    let mut boxes = Vec::<(Range, Range)>::new();
    let mut next_start = None;
    for (start, set) in moment.sets(agent.id, agent.id) {
        for slice in set
            .slices
            .iter()
            .filter(|slice| next_start.is_none_or(|next| start + slice.from < next))
        {
            let bounds = slice.bounds.get(index)?;
            boxes.push((
                [slice.from, slice.to].map(|span| (start + span).secs()),
                [bounds.lo(), bounds.hi()],
            ));
        }
        next_start = Some(start);
        if start < from {
            break;
        }
    }

    let values: Vec<_> =
        boxes.iter().flat_map(|&(_, bounds)| bounds).chain(truth.iter().map(|&(_, v)| v)).collect();
    let limits = limits(moment.plan, agent, index);
    let now = truth.last()?.1;
    let nearest = limits
        .iter()
        .map(|&(limit, _)| limit)
        .min_by(|a, b| (a - now).abs().total_cmp(&(b - now).abs()));
    let end_s = (from + STATE_PAST).secs() + agent.horizon.secs();
    let axes = Axes::fitting(pen, [from.secs(), end_s], values.into_iter().chain(nearest))?;
    let colour = &pen.theme.agents[moment.colour(&agent.name)];
    for &(limit, name) in &limits {
        axes.limit(pen, limit, name);
    }
    pen.within(axes.area, || {
        pen.rects(boxes.iter().map(|&(span, bounds)| axes.rect(span, bounds))).fill(colour, 0.4);
        pen.line(truth.iter().map(|&(t, value)| axes.point(t, value))).stroke(
            &pen.theme.ink,
            1.0,
            2.0,
        );
        axes.now(pen, moment.at.secs());
    });
    Some(())
}

/// The value at each constraint of a local property that is on this state alone.
fn limits<'a>(plan: &'a Plan, agent: &Member, state: usize) -> Vec<(f64, &'a str)> {
    let mut limits = Vec::new();
    for property in plan.properties.iter().filter(|property| property.cast.is_empty()) {
        let Some(rule) = Rule::new(property, &[&agent.mission.model]) else { continue };
        for face in property.zone().faces() {
            if let [(column, factor)] = face.terms[..]
                && rule.columns[column].state == Some(state)
            {
                limits.push((face.bound.mid() / factor.mid(), &*property.name));
            }
        }
    }
    limits
}

fn sample(
    from: GlobalTime,
    to: GlobalTime,
    value: impl Fn(GlobalTime) -> Option<f64>,
) -> Vec<(f64, f64)> {
    let times = (0..=SAMPLES).map(|index| from + (to - from) * index / SAMPLES);
    times.filter_map(|at| Some((at.secs(), value(at)?))).collect()
}
