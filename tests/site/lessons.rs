//! Lessons, as a student takes them.

use reachbox_browser::{Engine, Key};
use reachbox_scenario::{Scenario, Shelf};
use serde_json::json;

use crate::page::{HOVER, Page};

impl Page {
    fn sees_step(&self, title: &str, number: usize) {
        self.sees("#lesson h2", &format!("{title} ·\u{a0}{number}/"));
    }

    fn is_in_sight(&self, css: &str) -> bool {
        let test = "css => {
            const { left, top, right, bottom, height } = document.querySelector(css).getBoundingClientRect();
            return height > 0 && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
        }";
        self.call(test, &[json!(css)]) == true
    }
}

#[test]
fn a_student_predicts_breaks_a_clock_and_is_shown_belief_beside_truth() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=broken-clock&step=3");
        assert_eq!(page.count(".inspector"), 0);
        page.set("offset_ms", "900");
        page.sees("#outcome", "That is what your value does");
        page.set("offset_ms", "1500");
        page.sees("#outcome", "an old set looks fresh");
        page.sees("#play", "Play");
        page.sees("#time", "5.0 s");
        page.sees_colour("#clocks", "violated");

        page.click("#next");
        page.sees("#step", "What will b be saying");
        assert_eq!(page.text("#outcome"), "");
        page.click(".prediction");
        page.sees("#outcome .answer", "Not as you guessed. It believes that a is still far off");
        page.sees("#proof", "False claim: b said it would stay clear of a");
        page.sees_colour("#evidence", "ink");
        page.sees_colour("#truth", "violated");

        page.leave_the_steps();
        page.sees(
            "#premise",
            "The clock of a broke its bound. It declared δ = 3 ms, and was 1500 ms off.",
        );
        page.click("#tab-events");
        page.sees("#events .repeats", "times, until");
        assert!(page.autosaves().is_empty(), "a lesson's own changes are no work of the user's");
    }
}

#[test]
fn a_student_who_only_presses_next_still_gets_the_false_claim_and_can_go_back() {
    let page = Page::open("?scenario=broken-clock");
    for number in 2..=4 {
        page.click("#next");
        page.sees_step("its bound", number);
    }
    page.run_to(0.1);
    page.reload();
    page.click(".prediction:nth-of-type(2)");
    page.sees("#outcome .answer", "As you guessed.");
    assert!(page.figure("/referee/false_claims") > 0.0);

    page.click("#previous");
    page.wait_for("an honest clock", || {
        page.count("#control") == 1 && page.field("offset_ms") == "0"
    });
    page.assert_sound();
}

#[test]
fn every_lesson_leads_to_the_next_and_the_contents_show_how_far_one_is() {
    let page = Page::open("");
    page.press(Key::Tab);
    page.press(Key::Enter);
    page.click("#open-reach-set");
    for built_in in Shelf::Lessons.built_in() {
        let steps = Scenario::parse(built_in.text()).unwrap().lesson;
        for (index, step) in steps.iter().enumerate() {
            page.sees_step(built_in.title, index + 1);
            page.wait_for("the step to have the keyboard", || page.count("#step:focus") == 1);
            if !step.ask.is_empty() {
                page.click(".prediction");
            }
            if step.change.is_some() {
                page.wait_for("its one control", || page.count("#control .field") == 1);
                page.click("#do-it");
                page.wait_for("the change", || page.count("#control.done") == 1);
            }
            page.click("#next");
        }
    }
    page.sees("#challenge", "Challenge");
    page.click("#lessons");
    page.wait_for("every picture", || page.count(".thumbnail") == page.count(".shelf button"));
    let done = page.texts(".state").iter().filter(|state| *state == "done").count();
    assert_eq!(done, Shelf::Lessons.built_in().count());
    assert_eq!(page.console_errors(), [""; 0]);
}

#[test]
fn a_steered_drone_gets_out_of_its_set_only_if_that_assumed_held_inputs() {
    for (assume, gets_out) in [("bounded", false), ("held", true)] {
        let page = Page::with(&format!(
            "verifier = {{ assume = '{assume}' }}\nlesson = [{{ text = 'Go', steer = 'a' }}]{HOVER}"
        ));
        page.sees("#steering", "Steer a with the arrow keys");
        let flown = || 600.0 - page.figure("/referee/min_distance");
        page.holding(&[Key::Right], || page.wait_for("a to fly east", || flown() > 20.0));
        page.tap_at(page.on_map(-380.0, 200.0));
        page.run_for(5.0);
        page.sees("#steering", "Sets pinned");
        assert_eq!(!page.shows("#steering", "got out of: 0."), gets_out, "{assume}");
        assert!(page.autosaves().is_empty());
    }
}

#[test]
fn a_step_whose_event_never_comes_says_so_and_an_older_lesson_keeps_the_whole_page() {
    let fleet = HOVER.replace("3600", "1");
    let page = Page::with(&format!("lesson = [{{ text = 'Wait', until = 'violation' }}]{fleet}"));
    page.sees("#outcome", "The run is over, and no rule was broken.");

    let change = "change = { agent = 'b', key = 'max_speed', to = 4 }";
    page.load(&format!("lesson = [{{ text = 'x**2 and {{c}}**', {change} }}]{fleet}"));
    page.sees("#step", "x**2 and {c}**");
    assert!(page.is_in_sight(".tools") && page.is_in_sight(".inspector"));
    page.click("#do-it");
    page.wait_for("the change to be saved", || page.autosaves().concat().contains("max_speed = 4"));
    page.assert_sound();
}

#[test]
fn on_a_phone_the_map_the_text_and_the_tools_stay_in_sight() {
    let page = Page::open("?scenario=broken-clock");
    page.set_viewport(390, 844);
    for number in 2..=5 {
        page.click("#next");
        page.sees_step("its bound", number);
        assert!(["#map", "#step > p", "#next"].iter().all(|css| page.is_in_sight(css)), "{number}");
    }
    page.run_to(0.1);
    page.goto("?scenario=head-on");
    page.run_to(0.1);
    assert!(["#tool-region", "#help", "#map"].iter().all(|css| page.is_in_sight(css)));
}

#[test]
fn an_edit_at_a_late_step_is_saved_without_the_changes_of_the_steps() {
    let page = Page::open("?scenario=broken-clock&step=4");
    page.leave_the_steps();
    page.pick_drone(1);
    assert_eq!(page.field("offset_ms"), "1500");
    page.set("bound_ms", "4");
    let saved = Scenario::parse(&page.autosaves()[0]).unwrap().agents[0].clock;
    assert_eq!((saved.bound_ms, saved.offset_ms), (4.0, 0.0));

    page.click("#previous");
    page.wait_for("an honest clock", || {
        page.count("#control") == 1 && page.field("offset_ms") == "0"
    });
    page.click("#next");
    page.leave_the_steps();
    page.pick_drone(1);
    assert_eq!([page.field("bound_ms"), page.field("offset_ms")], ["4", "1500"]);
}
