//! Holds one frame of true motion against one rule, and against what was said of it.

use std::ops::Range;

use reachbox_agent::{AgentId, Span};

use super::claims::Claims;
use super::clarity::Clarity;
use super::geometry::{Chord, Shape};
use super::incident::Observations;
use super::lifespan::Lifespan;
use super::{Incident, Topic};
use crate::GlobalTime;

pub(super) struct FrameJudge<'a> {
    pub(super) topic: Topic,
    pub(super) shape: &'a Shape,
    pub(super) lifespan: Lifespan,
    /// The agents whose states the rule reads. They are also the ones that check it.
    pub(super) cast: &'a [AgentId],
    /// What each of them has claimed.
    pub(super) claims: &'a mut [Claims],
    pub(super) seen: &'a mut Observations,
}

impl FrameJudge<'_> {
    /// Takes whether a violation is going on at the frame's start, and gives the same at its end.
    pub(super) fn judge(
        &mut self,
        frame: Range<GlobalTime>,
        chord: &Chord,
        in_breach: bool,
    ) -> bool {
        match self.shape.clarity(chord) {
            Clarity::Blurred => {
                for claims in &mut *self.claims {
                    claims.leave_unjudged(&frame, self.seen);
                }
                if self.lifespan.is_in_force(frame.start) {
                    self.seen.unjudged_agents.extend(self.cast);
                }
                in_breach
            }
            // Where a run starts is known exactly, and may be right on a boundary.
            Clarity::Grazing if !in_breach && frame.start > GlobalTime::ZERO => false,
            Clarity::Grazing | Clarity::Clear => self.follow(frame, chord, in_breach),
        }
    }

    /// The same, taking the chord's parabola for the truth.
    fn follow(&mut self, frame: Range<GlobalTime>, chord: &Chord, in_breach: bool) -> bool {
        let topic = self.topic;
        let length_s = (frame.end - frame.start).secs();
        let middle = frame.start + (frame.end - frame.start) / 2;
        if middle > frame.start && self.shape.is_close_call(chord) {
            let [first, second] = chord.split((middle - frame.start).secs() / length_s);
            let in_breach = self.follow(frame.start..middle, &first, in_breach);
            return self.follow(middle..frame.end, &second, in_breach);
        }
        let moment = |share: f64| frame.start + Span::from_secs(length_s * share);
        let mut recovery = in_breach.then_some(frame.start);
        for [enter, leave] in self.shape.breaches(chord).into_iter().map(|part| part.map(moment)) {
            for (&agent, claims) in self.cast.iter().zip(&mut *self.claims) {
                claims.refute(
                    (agent, topic, self.shape.safe_distance()),
                    [enter, leave],
                    self.seen,
                );
            }
            if self.lifespan.is_in_force(enter) && recovery != Some(enter) {
                self.seen.incidents.extend(recovery.map(|at| Incident::Recovery { at, topic }));
                let warning =
                    self.claims.iter().map(|claims| claims.warning(enter)).min().flatten();
                self.seen.incidents.push(Incident::Violation {
                    at: enter,
                    topic,
                    warning,
                    inherited: false,
                });
                recovery = Some(enter);
            }
            recovery = recovery.map(|_| leave);
        }
        let ended = recovery.filter(|&at| at != frame.end);
        self.seen.incidents.extend(ended.map(|at| Incident::Recovery { at, topic }));
        recovery == Some(frame.end)
    }
}
