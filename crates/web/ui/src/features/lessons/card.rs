//! A step as the student reads it: its text, its question, its one control, and its outcome.

use std::rc::Rc;

use reachbox_scenario::{BuiltIn, Change, Shelf, Step};
use yew::prelude::*;

use super::state::{Lessons, Stage};
use crate::features::modes::Mode;
use crate::features::opening::Opener;
use crate::features::playback::Moment;
use crate::features::setting;
use crate::kit::handler::Handler;
use crate::kit::parts::{button, meter, paragraph};
use crate::platform::browser::{find, give_focus, is_embedded};

const ANOTHER_VALUE: &str =
    "That is what your value does. “Do it for me” sets the one that the step goes on with.";

/// A link to the first lesson.
pub(crate) fn invitation(opener: &Rc<Opener>) -> Option<Html> {
    let first = Shelf::Lessons.built_in().next().filter(|_| !is_embedded())?;
    Some(button("learn", "link", "New here? Start the lessons →", open(opener, first)))
}

pub(crate) fn view(lessons: &Rc<Lessons>, opener: &Rc<Opener>, moment: Moment<'_>) -> Option<Html> {
    let step = lessons.current()?;
    let version = lessons.editor.version();
    let scenario = &version.scenario;
    let steps = scenario.lesson.len();
    let index = lessons.step.get().min(steps - 1);
    let is_directed = scenario.is_directed();
    let has_outcome = lessons.has_outcome(&step);
    let has_predicted = step.ask.is_empty() || lessons.prediction.get().is_some();

    let go_to = |index| lessons.on(move |lessons, _| lessons.go_to(index));
    // Until the step has shown its outcome, going on is not the thing to do.
    let is_done = has_outcome || !is_directed;
    let (class, label) = if is_done { ("primary", "Next") } else { ("", "Skip") };
    let to_do = step.change.clone().filter(|change| has_predicted && !change.is_made_in(scenario));
    let action = match to_do {
        Some(change) => button(
            "do-it",
            "",
            "Do it for me",
            lessons.on(move |lessons, _| lessons.make_change(&change)),
        ),
        None => button("again", "", "Run again", lessons.on(|lessons, _| lessons.run_again())),
    };
    let next = match next_lesson(version.origin()) {
        _ if index + 1 < steps => Some(button("next", class, label, go_to(index + 1))),
        Some(next) => Some(button(
            "next",
            class,
            if is_done { onward(next) } else { label },
            open(opener, next),
        )),
        None => None,
    };
    let controls = if lessons.modes.current() == Mode::Lesson {
        "Show all controls"
    } else {
        "Hide the controls"
    };
    Some(html! {
        <section id="lesson" aria-label="Lesson">
            <h2>{ format!("{} ·\u{a0}{}/{steps}", scenario.name, index + 1) }</h2>
            { meter((index + 1) as f64 / steps as f64) }
            <div id="step" tabindex="-1" aria-live="polite">
                { paragraph("", if is_directed { moment.teaching(&step.text) } else { moment.prose(&step.text) }) }
                { question(lessons, moment, &step) }
                { step.change.as_ref().filter(|_| has_predicted).map(|change| control(lessons, moment, change)) }
                <div id="outcome">{ outcome(lessons, moment, &step) }</div>
            </div>
            <Attention lesson={scenario.name.clone()} {index} shown={[has_predicted, lessons.awaits_student(&step), has_outcome]} />
            <div class="buttons">
                <button id="previous" aria-label="Previous step" disabled={index == 0} onclick={go_to(index.saturating_sub(1))}>{ "←" }</button>
                { action }
                { next }
            </div>
            { is_directed.then(|| button("controls", "link", controls, lessons.on(|lessons, _| lessons.toggle_controls()))) }
        </section>
    })
}

fn question(lessons: &Rc<Lessons>, moment: Moment<'_>, step: &Step) -> Html {
    let chosen = lessons.prediction.get();
    let choice = |index: usize| {
        let onclick = lessons.on(move |lessons, _| lessons.predict(index));
        let is_chosen = (chosen == Some(index)).to_string();
        html! { <button class={classes!("prediction", step.ask[index].right.then_some("right"))} aria-pressed={is_chosen} {onclick}><span>{ moment.teaching(&step.ask[index].say) }</span></button> }
    };
    (0..step.ask.len()).map(choice).collect()
}

fn control(lessons: &Lessons, moment: Moment<'_>, change: &Change) -> Html {
    let class = change.is_made_in(&lessons.editor.scenario()).then_some("done");
    html! { <div id="control" {class}>{ setting::view(&lessons.editor, moment, &change.setting(), None) }</div> }
}

fn outcome(lessons: &Lessons, moment: Moment<'_>, step: &Step) -> Html {
    if !lessons.has_outcome(step) {
        return match lessons.stage.get() {
            _ if lessons.awaits_student(step) => match lessons.prediction.get() {
                Some(_) => paragraph("note", "Now make the change, and see."),
                None => Html::default(),
            },
            Stage::Heading(_) => paragraph("note", "Watch the map. It pauses by itself."),
            Stage::Missed(stop) => paragraph("warning", stop.absence()),
            Stage::Free | Stage::Stopped => paragraph("note", ANOTHER_VALUE),
        };
    }
    let chosen = lessons.prediction.get().and_then(|index| step.ask.get(index));
    let answer = chosen.map(|choice| {
        let (class, verdict) = if choice.right {
            ("answer safe", "As you guessed. ")
        } else {
            ("answer plain", "Not as you guessed. ")
        };
        paragraph(class, html! { <><b>{ verdict }</b>{ moment.teaching(&choice.answer) }</> })
    });
    let then = step.then.as_ref().map(|then| paragraph("then", moment.teaching(then)));
    // The map's pointers are drawn, where a screen reader cannot find them.
    let pointers = step
        .point
        .iter()
        .map(|pointer| paragraph("unseen", format!("On the map, {}: {}", pointer.at, pointer.say)));
    answer.into_iter().chain(then).chain(pointers).collect()
}

/// The built-in lesson after this one. After the last come the challenges.
fn next_lesson(this: Option<BuiltIn>) -> Option<BuiltIn> {
    let course = Shelf::Lessons.built_in().chain(Shelf::Challenges.built_in());
    course.skip_while(|&built_in| Some(built_in) != this).nth(1).filter(|_| !is_embedded())
}

fn onward(built_in: BuiltIn) -> &'static str {
    if built_in.shelf == Shelf::Lessons { "Next lesson" } else { "To the challenges" }
}

fn open(opener: &Rc<Opener>, built_in: BuiltIn) -> Callback<MouseEvent> {
    opener.on(move |opener, _| opener.open_built_in(built_in))
}

#[derive(PartialEq, Properties)]
struct AttentionProps {
    lesson: String,
    index: usize,
    /// Changes whenever something is added to the step.
    shown: [bool; 3],
}

/// Gives a new step the keyboard, and scrolls what is added to it into sight.
#[component]
fn Attention(AttentionProps { lesson, index, shown }: &AttentionProps) -> Html {
    let last_step = use_mut_ref(|| None);
    let step = Some((lesson.clone(), *index));
    use_effect_with((step, *shown), move |(step, _)| {
        let is_new = last_step.replace(step.clone()) != *step;
        // A frame in someone's page must not take the keyboard from it, nor a field that is typed in lose it.
        if is_new
            && !is_embedded()
            && find::<web_sys::Element>("[name=title]:focus, #text:focus").is_none()
        {
            give_focus("#step");
        }
        if let Some(text) = find::<web_sys::Element>("#step") {
            text.set_scroll_top(if is_new { 0 } else { text.scroll_height() });
        }
    });
    Html::default()
}
