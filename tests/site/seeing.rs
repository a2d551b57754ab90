//! Seeing what agents know and why, and going back in time.

use reachbox_browser::{Engine, Key};

use crate::page::{HOVER, Page, labelled};

#[test]
fn viewing_as_an_agent_shows_only_what_it_has_heard() {
    let page = Page::with(&format!("{HOVER}clock = {{ offset_ms = 2 }}\n[network]\nloss = 1"));
    page.sees_colour("#map canvas", "agent-0");
    page.pick_drone(2);
    page.click("#view-as");
    page.sees("#viewpoint", "02 s ± 3 ms. Nothing from a yet.");
    page.wait_for("a to vanish", || page.pixels("#map canvas", "agent-0") == 0);

    let picture = || page.eval("document.querySelector('#map canvas').toDataURL()");
    page.pause();
    page.push("Step one control period");
    let with_truth = page.wait_for_some("a still picture", || {
        Some(picture()).filter(|p| page.shows("#play", "Play") && *p == picture())
    });
    page.click("[name=truth]");
    page.wait_for("the ghosts to go", || picture() != with_truth);

    page.load(HOVER);
    page.press('v');
    page.sees("#viewpoint", "What a knows");
    page.sees_colour("#map canvas", "agent-1");
    page.push("Stop viewing as this drone");
    page.wait_for("the true view", || page.count("#viewpoint") == 0);
    page.assert_sound();
}

#[test]
fn the_timeline_shows_sets_their_margins_and_lost_messages() {
    let page = Page::with(HOVER);
    page.click("#tab-timeline");
    page.run_to(3.0);
    page.sees_colour("#timeline", "agent-1");
    assert_eq!(page.pixels("#timeline", "violated"), 0);

    // With so large a bound, no set is useful: each is doubtful.
    page.pick_drone(1);
    page.set("bound_ms", "2100");
    page.sees_colour("#timeline", "uncertain");

    page.load(&format!("{HOVER}[network]\nloss = 0.5"));
    page.sees_colour("#timeline", "violated");
    page.click("[name=close_up]");
    page.wait_for("one exchange", || !page.shows("figcaption", "expired"));
    page.sees_colour("#timeline", "agent-1");
    page.assert_sound();
}

#[test]
fn a_verdict_explains_itself_with_numbers_that_add_up() {
    let page = Page::with(&format!("{HOVER}clock = {{ bound_ms = 250 }}"));
    page.sees("#agents", "safe for");
    page.click("#agents .verdict.safe");
    page.sees("#why", "a will stay clear of b for");
    page.sees("#play", "Play");
    page.sees("#why", "and 100 m is needed");
    page.sees("#why .cuts", "0.25 s\nδ of b, for dating the set");
    page.sees_colour("#evidence", "ink");

    // A message that was on its way at the pause may still change the proof, so all is read at once.
    let mut texts = page.texts(".terms code, #t-safe");
    let conclusion = texts.pop().unwrap();
    let ends = texts.into_iter().map(|sum| {
        let numbers: Vec<f64> = sum.split(' ').filter_map(|word| word.parse().ok()).collect();
        let [stamp, horizon, own, theirs, end] = numbers[..] else { panic!("{sum}") };
        assert!((stamp + horizon - own - theirs - end).abs() < 1e-3, "{sum}");
        (theirs, end)
    });
    let [(0.003, own_end), (0.25, peer_end)] = ends.collect::<Vec<_>>()[..] else {
        panic!("two terms")
    };
    let earliest = format!("the earliest, {:.3}", f64::min(own_end, peer_end));
    assert!(conclusion.contains(&earliest), "{conclusion}");

    page.load(&format!("{HOVER}[network]\nloss = 1"));
    page.run_to(0.5);
    page.click("#agents .verdict.uncertain");
    page.sees("#why", "it has not heard from b");
    page.assert_sound();
}

#[test]
fn plots_show_the_bound_the_tube_and_the_limits() {
    let page = Page::with(&format!("{HOVER}[[unsafe]]\nname = 'fast'\nwhen = ['vy >= 9']"));
    page.click("#tab-plots");
    for colour in ["ink", "agent-0", "violated"] {
        page.sees_colour("#distance-plot", colour);
    }
    assert_eq!(page.pixels("#state-plot", "violated"), 0, "x has no limit");
    page.select("[name=state]", "vy");
    page.sees_colour("#state-plot", "violated");
    page.select("[name=focus]", "b");
    page.sees_colour("#distance-plot", "agent-1");
    page.assert_sound();
}

#[test]
fn a_larger_budget_refines_the_tube_pass_by_pass() {
    let page = Page::open("?scenario=head-on");
    page.click("#tab-refine");
    let width = || {
        page.text("#pass").trim_end_matches('.').rsplit(' ').next().unwrap().parse::<f64>().unwrap()
    };
    page.sees("#pass", "pass 1, with steps of 125.0 ms");
    page.sees_colour("#passes", "ink");
    let coarse = width();
    page.wait_for("more passes", || {
        page.attribute("#budget", "max").unwrap().parse::<u8>().unwrap() >= 4
    });
    page.eval("document.querySelector('#budget').focus()");
    (0..2).for_each(|_| page.press(Key::Right));
    page.sees("#pass", "pass 3, with steps of 31.3 ms");
    assert!(width() < coarse);

    page.click("details:has([name=horizon_s]) summary");
    page.set("horizon_s", "4");
    page.sees("#pass", "pass 3, with steps of 62.5 ms");
    page.assert_sound();
}

#[test]
fn rewinding_and_changing_something_gives_another_future() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        page.set_speed("8×");
        page.run_to(50.0);
        assert_eq!(page.figure("/referee/violations"), 1.0);

        let bar = page.rect("#scrubber");
        page.drag((bar.x1 - 8.0, bar.center().y), (bar.x0 + bar.width() * 0.1, bar.center().y));
        page.sees(".hint", "This is the past");
        page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
        assert_eq!(page.figure("/duration_s"), 50.0, "looking undoes nothing");

        page.pick_drone(2);
        let goal = page.centre(&labelled("Waypoint 1 of b"));
        page.drag(goal, page.on_map(380.0, -220.0));
        page.wait_for("the future to be undone", || page.figure("/duration_s") < 8.0);
        page.sees("#verdicts", "b will stay clear of a");
        page.click("#play");
        page.run_to(50.0);
        assert_eq!(page.figure("/referee/violations"), 0.0);
        assert_eq!(page.figure("/periods/total"), 500.0);
        page.assert_sound();
    }
}

#[test]
fn a_short_proof_looks_short() {
    let page = Page::with(HOVER);
    let shows = |share: &str| page.count(&format!("#agents .meter[style*='{share}']")) == 2;
    page.wait_for("two long bars", || shows("90%"));
    page.load(&HOVER.replace("start =", "clock = { bound_ms = 800 }\nstart ="));
    page.wait_for("two short bars", || shows("10%"));
}

#[test]
fn counters_and_marks_lead_to_their_moment_and_a_link_opens_there() {
    let page = Page::open("?scenario=head-on");
    page.set_speed("8×");
    page.run_to(50.0);
    page.click("#violations");
    page.sees("#latest", "Violation: a and b");
    let moment = page.text("#time");
    page.press(',');
    page.wait_for("an earlier moment", || page.text("#time") != moment);
    page.click("#marks .violated");
    page.sees("#time", &moment);

    page.click("#share");
    let link = page.value("#moment-link");
    page.goto("about:blank");
    page.goto(&link);
    page.sees("#time", &moment);
    page.sees("#play", "Play");
    page.sees("#violations", "1 violation");
    assert!(page.figure("/periods/total") < 50.0, "it skipped the time before");
    page.assert_sound();
}

#[test]
fn a_bar_shows_no_more_as_safe_than_the_verdict_does() {
    let page = Page::open("?scenario=head-on");
    let lesson = "lesson = [{ text = 'Look', show = 'proof', until_s = 3, then = 'There' }]";
    // The set of b ends before that of a, or is of no use at all.
    for (bound_ms, verdict, bars) in [(700, "will stay clear", 2), (2100, "cannot prove", 0)] {
        page.load(&format!("{lesson}{HOVER}clock = {{ bound_ms = {bound_ms} }}"));
        page.sees("#outcome", "There");
        page.sees("#proof .lead", verdict);
        page.wait_for("both sets", || page.count("#proof .cuts") == 2);
        let proved = page.texts("#proof li .proved + b");
        assert!(proved.len() == bars && proved.first() == proved.last(), "{proved:?}");
    }
}
