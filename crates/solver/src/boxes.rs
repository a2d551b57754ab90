//! The agents' methods, put to a continuous model. Face lifting needs no slopes, and is the tightest
//! where wide inputs bend the rates.

use reachbox_reach::{
    self as reach, Budget, Interval, Phase, Problem, Settings, Shortfall, System,
};

use crate::coverage::Coverage;
use crate::schedule::Schedule;
use crate::tube::Tube;
use crate::work::{Meter, Stop};
use crate::{Automaton, Method};

pub(crate) struct BoxMethods<'a> {
    automaton: &'a Automaton,
    system: System,
    /// The axes, less time if no rate reads it.
    initial: Vec<Interval>,
    /// When each phase ends, with its inputs and then the known parameters.
    phases: Vec<(f64, Vec<Interval>)>,
}

/// What they made of a share of the budget.
pub(crate) struct Attempt {
    pub(crate) tube: Tube,
    pub(crate) passes: [(Method, usize); 2],
    /// Whether they stopped of themselves.
    pub(crate) is_settled: bool,
}

struct Share<'m, 'b> {
    meter: &'m mut Meter<'b>,
    until: u64,
}

impl Budget for Share<'_, '_> {
    fn spend(&mut self, work: u32) -> bool {
        self.meter.spend(work) && self.meter.spent < self.until
    }
}

impl<'a> BoxMethods<'a> {
    /// `None` unless the model is continuous.
    pub(crate) fn of(automaton: &'a Automaton, schedule: &Schedule) -> Option<Self> {
        let model = Some(&automaton.model).filter(|_| automaton.is_continuous())?;
        let (known, unknown): (Vec<_>, Vec<_>) =
            model.parameters.iter().partition(|one| one.range.is_single());
        let mut states = Vec::from_iter(model.states.iter().map(|state| state.name.as_str()));
        states.extend(unknown.iter().map(|parameter| parameter.name.as_str()));
        let mut rates = Vec::from_iter(model.modes[0].rates.iter().map(String::as_str));
        rates.resize(states.len(), "0");
        let mut inputs = Vec::from_iter(model.inputs.iter().map(|input| input.name.as_str()));
        inputs.extend(known.iter().map(|parameter| parameter.name.as_str()));
        let system = System::new(&states, &inputs, &rates).or_else(|_| {
            states.push("t");
            rates.push("1");
            System::new(&states, &inputs, &rates)
        });
        let phases = schedule.phases.iter().map(|phase| {
            let constants = known.iter().map(|parameter| parameter.range.lo);
            let until_s = schedule.change_after(phase.start_s).min(model.horizon_s);
            (until_s, phase.inputs.iter().copied().chain(constants).collect())
        });
        let mut initial = automaton.initial_bounds();
        initial.truncate(states.len());
        Some(Self { automaton, system: system.ok()?, initial, phases: phases.collect() })
    }

    /// Starts afresh, and spends up to `work`.
    pub(crate) fn attempt(&self, method: Method, work: u64, meter: &mut Meter) -> Attempt {
        let automaton = self.automaton;
        let phases = Vec::from_iter(
            self.phases.iter().map(|(until_s, inputs)| Phase { until_s: *until_s, inputs }),
        );
        let problem = Problem { system: &self.system, initial: &self.initial, phases: &phases };
        let method = match method {
            Method::FaceLifting => reach::Method::FaceLifting,
            Method::Taylor => reach::Method::Taylor,
            _ => reach::Method::Best,
        };
        let mut share = Share { until: meter.spent.saturating_add(work), meter };
        let tube = reach::reach(&problem, &Settings { method, ..Settings::default() }, &mut share);

        let axes = |bounds: &[Interval], time_s| [&bounds[..automaton.time()], &[time_s]].concat();
        let mut coverage = Coverage::default();
        for step in tube.steps() {
            let bounds = axes(step.bounds, Interval::new(step.start_s, step.end_s));
            let slice = automaton.slice(0, [step.start_s, step.end_s], bounds);
            if !slice.is_clear {
                coverage.record_contact(step.start_s);
            }
            coverage.record(automaton, slice);
        }
        match tube.shortfall() {
            None => {
                coverage.record_last(axes(tube.final_bounds(), Interval::point(tube.reached_s())))
            }
            Some(Shortfall::BudgetSpent) => {
                coverage.record_stop(tube.reached_s(), Stop::BudgetSpent)
            }
            Some(Shortfall::Undefined) => coverage.record_stop(tube.reached_s(), Stop::Undefined),
            Some(_) => coverage.record_stop(tube.reached_s(), Stop::Unbounded),
        }
        let count = |method| tube.passes().iter().filter(|pass| pass.method == method).count();
        Attempt {
            tube: Tube::of(automaton, &[&coverage]),
            passes: [
                (Method::FaceLifting, count(reach::Method::FaceLifting)),
                (Method::Taylor, count(reach::Method::Taylor)),
            ],
            is_settled: share.spend(0),
        }
    }
}
