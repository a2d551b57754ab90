//! Hands each check the sets that it needs.

use super::Agent;
use crate::check::{Now, collision, global, local, range};
use crate::news::{News, Sighting};
use crate::{AgentId, Doubt, Finding, ReachSet, Rule, RuleId, Subject};

impl Agent {
    /// Fails if a set that the check needs is missing.
    pub(super) fn find(&self, now: Now, subject: Subject) -> Result<Finding, Doubt> {
        let (own, tube) = self.own.as_ref().map_err(|&doubt| doubt)?;
        let (sets, verdict) = match subject {
            Subject::Collision { peer, .. } => return self.find_collision(now, own, peer),
            Subject::Local(id) => {
                let rule = self.rule(subject, id)?;
                let sets = self.fitting(rule, vec![own])?;
                (sets, local::check(now, rule, own, tube, self.config.exchange))
            }
            Subject::Global(id) => {
                let rule = self.rule(subject, id)?;
                let sets = rule.property.cast.iter().map(|&member| self.set_of(member));
                let sets = self.fitting(rule, sets.collect::<Result<_, _>>()?)?;
                let verdict = global::check(now, rule, &sets);
                (sets, verdict)
            }
        };
        Ok(Finding { subject, verdict, sets: sets.iter().map(|set| set.id).collect(), gap: None })
    }

    /// The longer of the proofs by range and by boxes.
    fn find_collision(&self, now: Now, own: &ReachSet, peer: AgentId) -> Result<Finding, Doubt> {
        let news = self.contacts.news_of(peer)?;
        let spacing = self.config.spacing;
        let by_range = self.by_range(now, own, news);
        let until = by_range.as_ref().and_then(|finding| finding.verdict.until());
        let Some(theirs) = news.set().filter(|_| until < Some(own.useful_until(now.bound))) else {
            return by_range.ok_or(Doubt::Expired(peer));
        };
        let (verdict, gap) = collision::check(now, self.config.separation(), own, theirs);
        let subject = Subject::Collision { rule: spacing.id, peer };
        let by_boxes = || Finding { subject, verdict, sets: [own.id, theirs.id].into(), gap };
        Ok(by_range.filter(|_| until > verdict.until()).unwrap_or_else(by_boxes))
    }

    pub(super) fn by_range(&self, now: Now, own: &ReachSet, news: News<'_>) -> Option<Finding> {
        if !self.config.traffic.promises_speeds() {
            return None;
        }
        let spacing = self.config.spacing;
        let own = Sighting::of(own)?;
        let peer = news.sighting()?;
        Some(Finding {
            subject: Subject::Collision { rule: spacing.id, peer: peer.set.agent },
            verdict: range::check(now, self.config.separation(), &own, &peer)?,
            sets: [own.set, peer.set].into(),
            gap: None,
        })
    }

    pub(super) fn set_of(&self, agent: AgentId) -> Result<&ReachSet, Doubt> {
        if agent == self.config.id {
            return self.own.as_ref().map(|(set, _)| set).map_err(|&doubt| doubt);
        }
        self.contacts.news_of(agent)?.set().ok_or(Doubt::Expired(agent))
    }

    /// Fails if a verdict on the subject could be taken for one on another rule.
    fn rule(&self, subject: Subject, id: RuleId) -> Result<&Rule, Doubt> {
        let mut rules = self.config.rules.iter().filter(|rule| rule.property.subject() == subject);
        let first = rules.next().expect("subjects come from the config");
        if rules.all(|other| other == first) { Ok(first) } else { Err(Doubt::SharedId(id)) }
    }

    /// The sets of a rule's cast, unless the rule would read the wrong states of them.
    fn fitting<'a>(
        &self,
        rule: &Rule,
        sets: Vec<&'a ReachSet>,
    ) -> Result<Vec<&'a ReachSet>, Doubt> {
        let fits = rule.fits(&sets, self.config.id, &self.config.model);
        if fits { Ok(sets) } else { Err(Doubt::WrongModel(rule.property.id)) }
    }
}
