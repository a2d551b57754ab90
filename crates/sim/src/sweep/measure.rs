//! What a sweep shows of each point.

use super::Outcome;

/// One number for the runs at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The share of agents' time, after the first 5 s, with every one of their rules proved.
    ProvedSafe,
    /// Stretches for which an agent had no proof of a rule that was not then broken.
    NeedlessWarnings,
    /// How long before a violation its agents were uncertain.
    WarningTime,
    /// Safe verdicts that were wrong.
    FalseClaims,
    /// Episodes in which a rule was broken.
    Violations,
    /// When the last agent arrived.
    MissionTime,
}

impl Measure {
    /// All of them.
    pub const ALL: [Self; 6] = [
        Self::ProvedSafe,
        Self::NeedlessWarnings,
        Self::WarningTime,
        Self::FalseClaims,
        Self::Violations,
        Self::MissionTime,
    ];

    /// Its key and label, and why it may have no value.
    fn facts(self) -> [&'static str; 3] {
        match self {
            Self::ProvedSafe => ["proved_safe_percent", "time proved safe, %", "nothing to prove"],
            Self::NeedlessWarnings => ["needless_warnings", "needless warnings", ""],
            Self::WarningTime => ["warning_s", "warning before a violation, s", "no violation"],
            Self::FalseClaims => ["false_claims", "false claims", "not judged"],
            Self::Violations => ["violations", "violations", "not judged"],
            Self::MissionTime => ["mission_s", "mission time, s", "not all arrived"],
        }
    }

    /// Its name in CSV and JSON.
    pub fn key(self) -> &'static str {
        self.facts()[0]
    }

    /// Its name for people, with its unit.
    pub fn label(self) -> &'static str {
        self.facts()[1]
    }

    /// What it means when it has no value.
    pub fn absence(self) -> &'static str {
        self.facts()[2]
    }

    /// The mean over seeds, or for warning time over all their violations.
    pub fn over(self, outcomes: &[Outcome]) -> Option<f64> {
        let total =
            |part: fn(&Outcome) -> Option<f64>| outcomes.iter().map(part).sum::<Option<f64>>();
        let seeds = outcomes.len() as f64;
        let mean = match self {
            Self::ProvedSafe => 100.0 * total(|outcome| outcome.proved_share)? / seeds,
            Self::NeedlessWarnings => {
                total(|outcome| Some(outcome.needless_warnings as f64))? / seeds
            }
            Self::WarningTime => {
                total(|outcome| Some(outcome.warning_s))?
                    / total(|outcome| Some(outcome.onsets as f64))?
            }
            Self::FalseClaims | Self::Violations if outcomes.iter().any(|o| o.is_unjudged) => {
                return None;
            }
            Self::FalseClaims => total(|outcome| Some(outcome.false_claims as f64))? / seeds,
            Self::Violations => total(|outcome| Some(outcome.violations as f64))? / seeds,
            Self::MissionTime => total(|outcome| outcome.mission_s)? / seeds,
        };
        mean.is_finite().then_some(mean)
    }

    /// Whether more of it is better.
    pub fn is_better_high(self) -> bool {
        matches!(self, Self::ProvedSafe | Self::WarningTime)
    }

    /// What it is, as the subject of a sentence.
    pub(super) fn noun(self) -> String {
        match self.label().split_once(", ") {
            Some((noun, _)) => noun.to_owned(),
            None => format!("the mean count of {}", self.label()),
        }
    }

    /// A value with its unit.
    pub(super) fn amount(self, value: f64) -> String {
        match self.label().split_once(", ") {
            Some((_, "%")) => format!("{value}%"),
            Some((_, unit)) => format!("{value} {unit}"),
            None => value.to_string(),
        }
    }

    /// Greater for a worse run.
    pub(super) fn badness(self, outcome: &Outcome) -> f64 {
        let value = self.over(&[*outcome]).unwrap_or(f64::INFINITY);
        if self.is_better_high() { -value } else { value }
    }
}
