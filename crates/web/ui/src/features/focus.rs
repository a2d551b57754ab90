//! What the user is looking at: the selection, a drone's point of view, and a verdict in question.

use reachbox_live::Grounds;

use crate::kit::watched::Watched;

#[derive(Default)]
pub(crate) struct Focus {
    selection: Watched<Selection>,
    viewpoint: Watched<Option<String>>,
    question: Watched<Option<Question>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Selection {
    #[default]
    Nothing,
    Agent(String),
    Waypoint(String, usize),
    Region(String),
}

/// A verdict of which the user has asked why.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Question {
    /// Whatever verdict an agent has at the moment on show.
    Standing { agent: String, about: About },
    /// One verdict from the log.
    Logged(Grounds),
}

/// A subject by name, which outlasts edits to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum About {
    Peer(String),
    Set(String),
}

impl Selection {
    /// The agent that is selected, or whose waypoint is.
    pub(crate) fn agent(&self) -> Option<&str> {
        match self {
            Self::Agent(name) | Self::Waypoint(name, _) => Some(name),
            Self::Nothing | Self::Region(_) => None,
        }
    }
}

impl Focus {
    pub(crate) fn selection(&self) -> Selection {
        self.selection.get()
    }

    /// The agent whose knowledge the map shows, in place of the truth.
    pub(crate) fn viewpoint(&self) -> Option<String> {
        self.viewpoint.get()
    }

    pub(crate) fn question(&self) -> Option<Question> {
        self.question.get()
    }

    /// The agent that the timeline and the plots are about, if the user has shown a preference.
    pub(crate) fn agent(&self) -> Option<String> {
        let asked = match self.question() {
            Some(Question::Standing { agent, .. }) => Some(agent),
            _ => None,
        };
        self.viewpoint().or(asked).or(self.selection().agent().map(str::to_owned))
    }

    pub(crate) fn select(&self, selection: Selection) {
        self.selection.set(selection);
        self.ask(None);
    }

    /// Selects an agent, and moves the point of view to it if one is taken.
    pub(crate) fn turn_to(&self, agent: String) {
        if self.viewpoint().is_some() {
            self.view_as(Some(agent.clone()));
        }
        self.select(Selection::Agent(agent));
    }

    pub(crate) fn view_as(&self, agent: Option<String>) {
        self.viewpoint.set(agent);
    }

    pub(crate) fn ask(&self, question: Option<Question>) {
        self.question.set(question);
    }

    /// A verdict from the log may be undone once the run goes on.
    pub(crate) fn drop_logged_question(&self) {
        if matches!(self.question(), Some(Question::Logged(_))) {
            self.ask(None);
        }
    }

    pub(crate) fn clear(&self) {
        self.select(Selection::Nothing);
        self.view_as(None);
    }
}
