//! When a rule or an agent is part of the plan.

use std::ops::Range;

use reachbox_agent::Span;

use crate::{FRAME, GlobalTime};

/// How long after an edit a worker may still make claims under the old rule.
const GRACE: Span = Span::from_secs(10.0);

#[derive(Clone, Copy, Debug)]
pub(super) struct Lifespan {
    since: GlobalTime,
    retired: Option<GlobalTime>,
}

impl Lifespan {
    pub(super) fn new(since: GlobalTime) -> Self {
        Self { since, retired: None }
    }

    pub(super) fn retire(&mut self, at: GlobalTime) {
        self.retired.get_or_insert(at);
    }

    pub(super) fn is_retired(self) -> bool {
        self.retired.is_some()
    }

    pub(super) fn is_in_force(self, at: GlobalTime) -> bool {
        self.since <= at && self.retired.is_none_or(|retired| at < retired)
    }

    /// Whether a breach found at `at` may be one that was going on before it.
    pub(super) fn has_just_begun(self, at: GlobalTime) -> bool {
        at <= self.since + FRAME
    }

    /// Whether no more claims can come.
    pub(super) fn is_closed(self, now: GlobalTime) -> bool {
        self.retired.is_some_and(|retired| retired + GRACE < now)
    }

    /// The time that is in both.
    pub(super) fn and(self, other: Self) -> Self {
        let retired = self.retired.into_iter().chain(other.retired).min();
        Self { since: self.since.max(other.since), retired }
    }

    pub(super) fn clip(self, span: Range<GlobalTime>) -> Range<GlobalTime> {
        span.start.max(self.since)..self.retired.map_or(span.end, |retired| retired.min(span.end))
    }
}
