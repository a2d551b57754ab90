//! Lessons, and the card that leads through their steps.

use std::rc::Rc;

use reachbox_live::Tone;
use reachbox_scenario::{BUILT_IN, Change, Step};
use web_sys::Element;
use yew::prelude::*;

use crate::kit::handler::Handler;
use crate::kit::parts::badge;
use crate::kit::watched::Watched;
use crate::platform::browser::{find, is_embedded};
use crate::rooms::editing::{BUILT_IN_SCENARIOS, Editor, Version};
use crate::rooms::focus::{Focus, Selection};
use crate::rooms::notices::Notices;
use crate::rooms::playback::Playback;
use crate::rooms::tabs::Tabs;

pub(crate) struct Lessons {
    editor: Rc<Editor>,
    focus: Rc<Focus>,
    playback: Rc<Playback>,
    tabs: Rc<Tabs>,
    notices: Rc<Notices>,
    /// From zero.
    step: Watched<usize>,
}

impl Lessons {
    pub(crate) fn new(
        editor: &Rc<Editor>,
        focus: &Rc<Focus>,
        playback: &Rc<Playback>,
        tabs: &Rc<Tabs>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        let lessons = Rc::new(Self {
            editor: editor.clone(),
            focus: focus.clone(),
            playback: playback.clone(),
            tabs: tabs.clone(),
            notices: notices.clone(),
            step: Watched::default(),
        });
        lessons.begin();
        editor.when_opened(&lessons, |lessons| lessons.begin());
        lessons
    }

    /// Opens a variant of the scenario, and leaves the user where they were in the steps and the tabs.
    pub(crate) fn open_in_place(&self, version: Version) {
        let step = self.step.get();
        let tab = self.tabs.open();
        self.editor.open(version);
        self.step.set(step);
        self.tabs.show(tab);
    }

    /// Starts at the last step whose change is made, as the text of those before is no longer true.
    fn begin(&self) {
        let scenario = self.editor.scenario();
        self.step.set(0);
        if scenario.lesson.is_empty() {
            return;
        }
        let is_made =
            |step: &Step| step.change.as_ref().is_some_and(|change| change.is_made_in(&scenario));
        self.tabs.show(None);
        self.go_to(scenario.lesson.iter().rposition(is_made).unwrap_or(0));
    }

    /// Looks where a step says.
    fn go_to(&self, index: usize) {
        let scenario = self.editor.scenario();
        let Some(step) = scenario.lesson.get(index) else { return };
        // The key to change is among its agent's settings, or else the whole scenario's.
        let change = step.change.as_ref().filter(|change| change.agent.as_deref() != Some("*"));
        let agent = change.map_or(&step.select, |change| &change.agent);
        self.step.set(index);
        self.focus.select(agent.clone().map_or(Selection::Nothing, Selection::Agent));
        self.focus.view_as(step.view_as.clone());
        self.tabs.show(step.show.or(self.tabs.open()));
    }

    fn make(&self, change: &Change) {
        let changed = change.applied_to(&self.editor.scenario()).map_err(|error| error.to_string());
        match changed.and_then(|changed| self.editor.edit(|scenario| *scenario = changed)) {
            Ok(()) => self.playback.reset(),
            Err(cause) => self.notices.tell(format!("That was not changed: {cause}")),
        }
    }

    /// Opens the built-in lesson after this one, or else the first.
    fn open_next(&self) {
        let first = || BUILT_IN_SCENARIOS.iter().position(|scenario| !scenario.lesson.is_empty());
        if let Some(index) = self.next_lesson().or_else(first) {
            self.editor.open(Version::built_in(BUILT_IN[index]));
        }
    }

    fn next_lesson(&self) -> Option<usize> {
        let open = self.editor.scenario();
        let mut built_in = BUILT_IN_SCENARIOS.iter();
        let this = built_in.position(|other| !open.lesson.is_empty() && other.name == open.name)?;
        Some(this + 1).filter(|&next| next < BUILT_IN.len())
    }

    /// A link to the first lesson, for a scenario that is none.
    pub(crate) fn invitation(self: &Rc<Self>) -> Option<Html> {
        let onclick = self.on(|lessons, _| lessons.open_next());
        (self.editor.scenario().lesson.is_empty() && !is_embedded()).then(|| {
            html! { <button id="learn" class="link" {onclick}>{ "New here? Start the lessons →" }</button> }
        })
    }

    pub(crate) fn card(self: &Rc<Self>) -> Option<Html> {
        let scenario = self.editor.scenario();
        let index = self.step.get().min(scenario.lesson.len().checked_sub(1)?);
        let step = &scenario.lesson[index];
        let go_to = |index| self.on(move |lessons, _| lessons.go_to(index));
        let to_do = step.change.clone().filter(|change| !change.is_made_in(&scenario));
        Some(html! {
            <section id="lesson" aria-label="Lesson">
                <h2>{ format!("{} ·\u{a0}{}/{}", scenario.name, index + 1, scenario.lesson.len()) }</h2>
                <p aria-live="polite">{ &step.text }</p>
                <div class="buttons">
                    <button id="previous" aria-label="Previous step" disabled={index == 0} onclick={go_to(index.saturating_sub(1))}>{ "←" }</button>
                    if let Some(change) = to_do {
                        <Spotlight key={index} name={change.key.rsplit('.').next().unwrap_or_default().to_owned()} />
                        <button id="do-it" onclick={self.on(move |lessons, _| lessons.make(&change))}>{ "Do it for me" }</button>
                    } else {
                        <button id="again" onclick={self.playback.on(|playback, _| playback.reset())}>
                            { step.change.as_ref().map(|_| badge(Tone::Safe)) }{ "Run again" }
                        </button>
                    }
                    if index + 1 < scenario.lesson.len() {
                        <button id="next" class="primary" onclick={go_to(index + 1)}>{ "Next" }</button>
                    } else if self.next_lesson().is_some() && !is_embedded() {
                        <button id="next" class="primary" onclick={self.on(|lessons, _| lessons.open_next())}>{ "Next lesson" }</button>
                    }
                </div>
            </section>
        })
    }
}

#[derive(PartialEq, Properties)]
struct SpotlightProps {
    /// The scenario key whose field is wanted.
    name: String,
}

/// Unfolds a field, scrolls to it and marks it, for as long as this is on the page.
#[component]
fn Spotlight(SpotlightProps { name }: &SpotlightProps) -> Html {
    use_effect_with(name.clone(), |name| {
        let field = find::<Element>(&format!("aside .field:has([name='{name}'])"));
        if let Some(field) = &field {
            if let Ok(Some(fold)) = field.closest("details") {
                fold.set_attribute("open", "").ok();
            }
            field.set_attribute("data-spotlight", "").ok();
            field.scroll_into_view_with_bool(false);
        }
        move || {
            if let Some(field) = field {
                field.remove_attribute("data-spotlight").ok();
            }
        }
    });
    Html::default()
}
