//! The steps that make a scenario a lesson.

use serde::{Deserialize, Serialize};

use crate::{Change, Error, Scenario};

/// One step: what to read, where to look, what to change, and where the run stops.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes a step")]
#[non_exhaustive]
pub struct Step {
    /// What to read first.
    pub text: String,
    /// The agent to select.
    pub select: Option<String>,
    /// The agent through whose eyes to look.
    pub view_as: Option<String>,
    /// The panel to open under the map.
    pub show: Option<Panel>,
    /// What the student is asked to change.
    pub change: Option<Change>,
    /// The event at which the run pauses.
    pub until: Option<Cue>,
    /// Or else the time at which it does.
    pub until_s: Option<f64>,
    /// How fast it runs.
    pub speed: Option<f64>,
    /// What to read once the outcome is there.
    pub then: Option<String>,
    /// The agent that the student steers.
    pub steer: Option<String>,
    /// The agents and sets that fill the map.
    #[serde(default)]
    pub frame: Vec<String>,
    /// What to point at on the map.
    #[serde(default)]
    pub point: Vec<Pointer>,
    /// The predictions to choose from, before the outcome is shown.
    #[serde(default)]
    pub ask: Vec<Prediction>,
}

/// An event that a step can run to. It is the first of its kind in the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cue {
    /// An agent is left without a proof.
    Uncertain,
    /// A rule is really broken.
    Violation,
    /// The referee finds a safe verdict wrong.
    FalseClaim,
    /// A guard steps in.
    Guard,
}

/// A few words on the map, with a line to what they speak of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `at` and `say`")]
pub struct Pointer {
    /// An agent, or else a set.
    pub at: String,
    /// Which part of an agent, if not the vehicle.
    pub part: Option<Part>,
    /// The words.
    pub say: String,
}

/// What the map draws of an agent, besides its vehicle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// The last box of its reach set.
    Set,
    /// The box for this moment, by the clock of the agent through whose eyes the map is seen.
    Now,
    /// The dashed box round its set.
    Hull,
    /// The circle of half the safe distance.
    Ring,
}

/// One choice of a question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `say` and `answer`")]
pub struct Prediction {
    /// The choice.
    pub say: String,
    /// What a student who chose it is told.
    pub answer: String,
    /// Whether it comes true.
    #[serde(default)]
    pub right: bool,
}

/// A panel under the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Panel {
    /// The event log.
    Events,
    /// Messages and validity windows.
    Timeline,
    /// Distance and states against time.
    Plots,
    /// Face lifting, pass by pass.
    Refine,
    /// The paper's Table 1.
    Timing,
    /// The scenario file.
    Text,
    /// A link to the equations workspace.
    Equations,
    /// Many runs, over a range of settings.
    Sweep,
    /// The fleet from the side, and at a tilt.
    Height,
    /// Each agent's clock, beside true time.
    Clocks,
    /// One verdict as a picture: how long it lasts or, if it was false, belief beside truth.
    Proof,
    /// The room that guests join, and their measured clocks.
    Room,
}

impl Step {
    /// Whether the run pauses somewhere in this step.
    pub fn has_stop(&self) -> bool {
        self.until.is_some() || self.until_s.is_some()
    }

    fn directs(&self) -> bool {
        let marks_the_map = !self.frame.is_empty() || !self.point.is_empty();
        let involves_the_student = self.steer.is_some() || !self.ask.is_empty();
        self.has_stop() || self.then.is_some() || marks_the_map || involves_the_student
    }

    /// Takes out all that it says of an agent or a set that is gone.
    pub fn forget(&mut self, name: &str) {
        self.frame.retain(|framed| framed != name);
        self.point.retain(|pointer| pointer.at != name);
    }
}

impl Scenario {
    /// Whether its steps lead the run and the eye. Other lessons are text beside the whole page.
    pub fn is_directed(&self) -> bool {
        self.lesson.iter().any(Step::directs)
    }

    /// This lesson as a step finds it, with the changes of those before it made.
    pub fn at_step(&self, index: usize) -> Result<Self, Error> {
        let mut changes = self.lesson.iter().take(index).filter_map(|step| step.change.as_ref());
        changes.try_fold(self.clone(), |scenario, change| change.applied_to(&scenario))
    }
}
