//! What a step may do: enter the unsafe set, allow a jump, or reach an edge that has none.

use reachbox_reach::Interval;

use crate::Truth;
use crate::automaton::Exit;
use crate::coverage::{Coverage, Leak};
use crate::formula::Affine;
use crate::rounding::ONE;
use crate::taylor::{Span, Step};

/// For a warning, an excess under this share of the states' size counts as none.
pub(super) const LEEWAY: f64 = 1e-9;
/// A box that meets the unsafe set is halved up to this often, until there are this many in all.
const MAX_HALVINGS: u32 = 12;
const MAX_SLICES: usize = 50_000;

/// The part of a step in which some state may still be within the invariant and the horizon.
pub(super) struct Examination<'s, 'a> {
    step: &'s Step<'a>,
    /// When the step starts and ends, if its members agree on that.
    exact_s: Option<[f64; 2]>,
    live: Span,
}

impl<'s, 'a> Examination<'s, 'a> {
    /// `None` if there is no such part.
    pub(super) fn of(step: &'s Step<'a>, exact_s: Option<[f64; 2]>) -> Option<Self> {
        let end = Step::last([0.0, 1.0], |span| step.is_live(span))?;
        Some(Self { step, exact_s, live: [0.0, end] })
    }

    /// Whether some trajectory may outlast the step.
    pub(super) fn goes_on(&self) -> bool {
        self.live[1] == 1.0
    }

    pub(super) fn length_s(&self) -> f64 {
        self.live[1] * self.step.length_s
    }

    /// The earliest that any member is at τ.
    fn time_s(&self, share: f64) -> f64 {
        match self.exact_s {
            Some([start_s, _]) => start_s + share * self.step.length_s,
            None => self.step.range(self.step.automaton.time(), [share; 2]).lo().max(0.0),
        }
    }

    /// Records boxes for it, in so many equal parts or more, and any contact with the unsafe set.
    pub(super) fn cover(&self, parts: usize, coverage: &mut Coverage) {
        let [start_s, mut end_s] = self.exact_s.unwrap_or([0.0, self.step.length_s]);
        if !self.goes_on() {
            end_s = end_s
                .min((start_s + self.live[1].next_up() * self.step.length_s).next_up().next_up());
        }
        let cut_s = |part: usize| {
            if part == parts {
                end_s
            } else {
                end_s.min(start_s + (end_s - start_s) * part as f64 / parts as f64)
            }
        };
        for part in 0..parts {
            self.cover_part([cut_s(part), cut_s(part + 1)], MAX_HALVINGS, coverage);
        }
    }

    fn cover_part(&self, times_s: [f64; 2], halvings: u32, coverage: &mut Coverage) {
        let Step { automaton, mode, length_s, .. } = *self.step;
        let origin_s = self.exact_s.map_or(0.0, |[start_s, _]| start_s);
        let span = times_s.map(|at_s| ((at_s - origin_s) / length_s).min(1.0));
        let is_first_doubt = coverage.contact_s.is_none();
        let Some(bounds) = self.bounds(span, is_first_doubt) else { return };
        let time_s = bounds[automaton.time()];
        let spread_s = [time_s.lo().next_down().max(0.0), time_s.hi().next_up()];
        let slice =
            automaton.slice(mode, if self.exact_s.is_some() { times_s } else { spread_s }, bounds);
        if !slice.is_clear {
            let is_clear = |span, closely| {
                self.bounds(span, closely).is_none_or(|bounds| automaton.is_clear(mode, &bounds))
            };
            let may_halve = is_first_doubt && halvings > 0 && coverage.slices.len() < MAX_SLICES;
            let moments = [span[0].midpoint(span[1]), span[1], span[0]];
            if may_halve && moments.iter().all(|&share| is_clear([share; 2], true)) {
                let middle_s = times_s[0].midpoint(times_s[1]);
                self.cover_part([times_s[0], middle_s], halvings - 1, coverage);
                return self.cover_part([middle_s, times_s[1]], halvings - 1, coverage);
            }
            let unsafe_set = &automaton.modes[mode].unsafe_set;
            let may_meet = |span| {
                self.step.may_meet(unsafe_set, span)
                    && self.step.is_live(span)
                    && !is_clear(span, false)
            };
            if coverage.contact_s.is_none_or(|known_s| slice.start_s < known_s)
                && let Some(share) = Step::first(span, may_meet)
            {
                coverage.record_contact(self.time_s(share));
            }
        }
        coverage.record(automaton, slice);
    }

    /// Holds the live states, if any. A box that meets the unsafe set may be worked out `closely`.
    fn bounds(&self, span: Span, closely: bool) -> Option<Vec<Interval>> {
        let mut bounds = self.step.live_bounds(span)?;
        if closely && !self.step.automaton.is_clear(self.step.mode, &bounds) {
            self.step.close_in(span, &mut bounds);
        }
        Some(bounds)
    }

    /// The least span outside which `may_hold` is ruled out.
    fn span_where(&self, may_hold: impl Fn(Span) -> bool) -> Option<Span> {
        let start = Step::first(self.live, &may_hold)?;
        Some([start, Step::last([start, self.live[1]], &may_hold)?])
    }

    /// When a jump may be taken. This leaves out one that is taken the moment the mode is entered,
    /// from an edge that the flow leads away from.
    pub(super) fn window(&self, exit: &Exit) -> Option<Span> {
        self.span_where(|span| {
            // To be on that edge any later, a trajectory would have come from outside the invariant.
            let leads_away = |edge, bounds: &[Interval]| self.step.drift(edge, bounds).hi() < 0.0;
            self.allows(exit, span)
                .is_some_and(|bounds| exit.edge.is_none_or(|edge| !leads_away(edge, &bounds)))
        })
    }

    /// Holds the states that may take a jump during `span`, if there may be any.
    pub(super) fn allows(&self, exit: &Exit, span: Span) -> Option<Vec<Interval>> {
        if !(self.step.may_meet(&exit.guard, span) && self.step.is_live(span)) {
            return None;
        }
        let mut bounds = self.step.live_bounds(span)?;
        self.step.automaton.narrow(&exit.guard.faces(), &mut bounds).then_some(bounds)
    }

    /// When a member may be at the horizon, unless all come to it at the end of a step.
    pub(super) fn finish(&self) -> Option<Span> {
        let automaton = self.step.automaton;
        let horizon_s = automaton.model.horizon_s;
        let is_late = self.exact_s.is_none() && self.step.whole[automaton.time()].hi() >= horizon_s;
        self.span_where(|span| {
            is_late
                && self.step.range(automaton.time(), span).hi() >= horizon_s
                && self.step.is_live(span)
        })
    }

    /// Records each edge of the invariant that may be reached with no jump to take.
    pub(super) fn find_leaks(&self, coverage: &mut Coverage) {
        let Step { automaton, mode, .. } = *self.step;
        for atom in automaton.modes[mode].invariant.atoms() {
            let leak = Leak::Edge { mode, atom };
            if coverage.leaks.iter().all(|(known, _)| *known != leak)
                && let Some(share) = Step::first(self.live, |span| self.may_leak(atom, span))
            {
                coverage.record_leak(leak, self.time_s(share));
            }
        }
    }

    fn may_leak(&self, atom: usize, span: Span) -> bool {
        let automaton = self.step.automaton;
        let mode = &automaton.modes[self.step.mode];
        if self.step.excess(atom, span).hi() < 0.0 || !self.step.is_live(span) {
            return false;
        }
        let Some(mut bounds) = self.step.live_bounds(span) else { return false };
        let on_edge =
            |excess: &Affine| excess.narrow(&mut bounds) && excess.times(-ONE).narrow(&mut bounds);
        if !automaton.atoms[atom].affine.as_ref().is_none_or(on_edge) {
            return false;
        }
        let is_over = bounds[automaton.time()].lo() >= (1.0 - LEEWAY) * automaton.model.horizon_s;
        let mut beyond = |other: usize| match other == atom {
            true => Truth::No,
            false => Truth::of_excess(automaton.atoms[other].excess_over(&bounds)),
        };
        let stays_inside = mode.invariant.truth(&mut beyond) == Truth::Yes
            || self.step.drift(atom, &bounds).hi() <= 0.0;
        let known = Vec::from_iter(
            mode.faces.iter().copied().chain([atom]).chain(automaton.atoms[atom].opposite),
        );
        let can_jump =
            mode.exits.iter().any(|exit| automaton.holds(&exit.guard, &bounds, &known, LEEWAY));
        !(is_over || stays_inside || can_jump)
    }
}
