//! The readable report of a run.

use std::fmt::{self, Display, Formatter};

use reachbox_sim::words::Words;
use reachbox_sim::{Highlights, Incident, Plan, Summary, Tally};

/// Incidents past this many are counted, not told.
const MAX_TOLD: usize = 30;

pub(crate) struct Report<'a> {
    name: &'a str,
    plan: &'a Plan,
    told: Vec<Incident>,
    untold: usize,
    summary: Summary,
    highlights: Highlights,
}

impl<'a> Report<'a> {
    pub(crate) fn new(name: &'a str, plan: &'a Plan) -> Self {
        Self {
            name,
            plan,
            told: Vec::new(),
            untold: 0,
            summary: Summary::default(),
            highlights: Highlights::default(),
        }
    }

    pub(crate) fn note(&mut self, incidents: &[Incident]) {
        let (told, untold) = incidents.split_at(incidents.len().min(MAX_TOLD - self.told.len()));
        self.told.extend_from_slice(told);
        self.untold += untold.len();
    }

    pub(crate) fn with(mut self, summary: Summary, highlights: &Highlights) -> Self {
        self.told.sort_by_key(Incident::at);
        Self { summary, highlights: highlights.clone(), ..self }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Summary {
            agents,
            duration_s,
            arrived,
            stuck,
            pair_coverage,
            periods,
            verdicts,
            referee,
            ..
        } = self.summary;
        writeln!(f, "{}: {duration_s} s, seed {}\n", self.name, self.plan.seed)?;
        let highlights = Words::plain(self.plan).highlights(&self.highlights);
        for (at, sentence) in &highlights {
            writeln!(f, "At {:.1} s, {sentence}", at.secs())?;
        }
        let remarks = self.summary.with_warnings(self.plan, &self.highlights);
        for sentence in &remarks.why_stuck {
            writeln!(f, "At the end, {sentence}")?;
        }
        if !highlights.is_empty() || !remarks.why_stuck.is_empty() {
            writeln!(f)?;
        }
        for warning in remarks.warnings {
            writeln!(f, "Warning: {warning}\n")?;
        }

        writeln!(f, "{:<16}{:>10}{:>12}", "Verdicts", "safe", "uncertain")?;
        let checks = [
            ("local", verdicts.local),
            ("collision", verdicts.collision),
            ("global", verdicts.global),
        ];
        for (check, Tally { safe, uncertain }) in checks {
            writeln!(f, "  {check:<14}{safe:>10}{uncertain:>12}")?;
        }

        write!(f, "\nArrived           {arrived} of {agents}")?;
        if let Some(counts) = stuck.in_words() {
            write!(f, "\nStuck             {counts}")?;
        }
        write!(f, "\nLate periods      {} of {}", periods.late, periods.total)?;
        if let Some(share) = pair_coverage {
            // Rounded down, so that 100% means all.
            write!(f, "\nProved apart      {:.1}% of the time", (share * 1000.0).floor() / 10.0)?;
        }
        if let Some(distance) = referee.min_distance {
            let safe = self.plan.spacing.distance;
            write!(f, "\nClosest approach  {distance:.1} m (safe distance {safe} m")?;
            if let Some(vertical) = self.plan.vertical_separation {
                write!(f, " over the ground, or {vertical} m in height")?;
            }
            write!(f, ")")?;
        }
        write!(f, "\nViolations        {}", referee.violations)?;
        write!(f, "\nFalse claims      {}", referee.false_claims)?;

        if !self.told.is_empty() {
            writeln!(f)?;
        }
        for incident in &self.told {
            write!(
                f,
                "\n{:>8.2} s  {}",
                incident.at().secs(),
                Words::plain(self.plan).incident(incident)
            )?;
        }
        if self.untold > 0 {
            write!(f, "\n            … and {} more.", self.untold)?;
        }
        Ok(())
    }
}
