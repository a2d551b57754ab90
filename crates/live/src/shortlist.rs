//! The few subjects, of an agent's many, that may be anything but safe around some moment.
//!
//! Two hundred agents have forty thousand standings, which is too many to look up for each frame.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;
use reachbox_agent::{AgentId, Span, Subject};
use reachbox_sim::{GlobalTime, Plan};

use crate::{History, Standing};

/// Text is shown for a moment a little before the map's.
const LOOK_BACK: Span = Span::from_secs(0.3);

#[derive(Debug, Default)]
pub(crate) struct Shortlists(RefCell<IndexMap<AgentId, Shortlist>>);

#[derive(Debug)]
struct Shortlist {
    plan: Rc<Plan>,
    /// Every other subject is under one safe verdict for all of this time.
    good_for: Range<GlobalTime>,
    subjects: Rc<[Subject]>,
}

impl Shortlists {
    pub(crate) fn get(&self, history: &History, agent: AgentId, at: GlobalTime) -> Rc<[Subject]> {
        let plan = history.plan_at(at);
        let mut lists = self.0.borrow_mut();
        let is_good =
            |list: &&Shortlist| Rc::ptr_eq(&list.plan, plan) && list.good_for.contains(&at);
        if let Some(list) = lists.get(&agent).filter(is_good) {
            return list.subjects.clone();
        }
        // Lists of different lengths are not all made again in one frame.
        let good_for =
            at - LOOK_BACK..at + Span::from_ms(1_500.0 + 100.0 * f64::from(agent.0 % 10));
        let is_settled = |subject| match history.standing(agent, subject, good_for.start) {
            Standing::Safe(claim) => good_for.end <= claim.until,
            Standing::Uncertain(_) | Standing::Silent => false,
        };
        let subjects: Rc<[_]> =
            plan.subjects(agent).filter(|&subject| !is_settled(subject)).collect();
        lists.insert(agent, Shortlist { plan: plan.clone(), good_for, subjects: subjects.clone() });
        subjects
    }
}
