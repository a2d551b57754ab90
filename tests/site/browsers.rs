//! Browsers that are old, asleep, hidden, or were hung.

use reachbox_scenario::link;

use crate::page::{HOVER, Page};

#[test]
fn an_old_browser_is_told_what_it_lacks_and_what_will_do() {
    for (sabotage, lacks) in [
        ("delete window.BroadcastChannel", "BroadcastChannel"),
        ("CSS.supports = condition => !condition.includes(':has')", "the :has() selector"),
        ("CSS.supports = condition => !condition.includes('color-mix')", "mixed colours"),
    ] {
        let page = Page::open("");
        page.sabotage(sabotage);
        page.reload();
        page.sees("#splash", &format!("lacks {lacks}. It needs Chrome or Edge 111, Firefox 121"));
    }
}

#[test]
fn after_a_sleep_the_run_is_paused_where_it_was_and_says_so() {
    // Only on some systems does the steady clock run on through a sleep.
    for clock in ["performance", "Date"] {
        let page = Page::with(HOVER);
        page.run_to(1.0);
        page.eval(&format!(
            "(now => {clock}.now = () => now() + 1.8e6)({clock}.now.bind({clock}))"
        ));
        page.sees("#slept", "slept, so the run is paused");
        page.sees("#play", "Play");
        page.click("#resume");
        page.run_for(1.0);
        assert!(page.figure("/duration_s") < 600.0 && page.count("#slept") == 0);
        page.assert_sound();
    }
}

/// A hidden tab's timers may fire once a minute. These never do, and its vehicles tick seldom too.
#[test]
fn a_run_goes_on_and_is_judged_while_the_pages_timers_are_throttled() {
    let page = Page::open("");
    page.sabotage(
        "for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
            const start = window[name];
            window[name] = (act, ms) => start((...given) => window.isThrottled || act(...given), ms);
        }",
    );
    page.reload();
    page.load(&HOVER.replace("start =", "control_period_ms = 10000\nstart ="));
    page.eval("window.isThrottled = true");
    page.run_to(11.0);
    assert_eq!(page.summary()["periods"], serde_json::json!({ "total": 4, "late": 0 }));
    page.assert_sound();
}

#[test]
fn a_scenario_that_hung_the_last_visit_is_not_reopened_unasked() {
    let page = Page::open("?scenario=head-on");
    page.set("safe_distance", "42");
    // A page that hangs hears nothing of its being left.
    let hang = "for (const name of ['pagehide', 'visibilitychange']) {
        addEventListener(name, event => event.stopImmediatePropagation(), { capture: true });
    }";
    page.sabotage(&format!("if (sessionStorage.hangs) {{ {hang} }} delete sessionStorage.hangs"));
    let link = format!("#{}", link::pack(&format!("safe_distance = 7{HOVER}")).unwrap());
    for (path, title, distance) in [("", "Your autosave", "42"), (&link, "The link", "7")] {
        page.follow(path);
        page.eval("sessionStorage.hangs = true");
        page.reload();
        page.sees_distance(distance);
        for _ in 0..2 {
            page.reload();
            page.sees("#withheld", &format!("{title} was not opened, as the page hung"));
            assert_ne!(page.field("safe_distance"), distance);
        }
        page.click("#open-anyway");
        page.sees_distance(distance);
        page.reload();
        page.sees_distance(distance);
        assert_eq!(page.count("#withheld"), 0);
    }
}
