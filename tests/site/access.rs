//! Keyboard, touch and screen readers.

use std::fs;

use reachbox_browser::{Key, Pointer};
use reachbox_sim::Layout;
use serde_json::json;

use crate::page::{HOVER, Page, labelled};

impl Page {
    fn tab_to(&self, css: &str) {
        let has_focus =
            || self.call("css => document.activeElement.matches(css)", &[json!(css)]) == true;
        self.wait_for(&format!("Tab to reach {css}"), || {
            self.press(Key::Tab);
            has_focus()
        });
    }

    #[track_caller]
    fn assert_accessible(&self) {
        let serious = "(await axe.run()).violations
            .filter(fault => ['serious', 'critical'].includes(fault.impact))
            .map(fault => `${fault.id}: ${fault.nodes.map(node => node.target)}`)";
        assert_eq!(self.eval(serious), json!([]));
    }
}

#[test]
fn a_scenario_can_be_built_and_run_by_keyboard_alone() {
    let page = Page::with(HOVER);
    page.press('d');
    page.press(Key::Enter);
    page.sees("#verdicts", "c will stay clear of a");
    page.press(Key::Up);
    page.press(Key::Enter);
    page.press(Key::Escape);
    page.tab_to(&labelled("Waypoint 1 of c"));
    let north: f64 = page.field("y").parse().unwrap();
    page.press(Key::Up);
    page.wait_for("the waypoint to move", || page.field("y").parse::<f64>().unwrap() > north);
    page.press(Key::Delete);
    page.wait_for("no waypoint", || page.count(".handle.waypoint") == 0);

    page.press('u');
    page.press(Key::Enter);
    page.sees("#verdicts", "a will avoid “zone 1”");
    page.press(' ');
    page.sees("#play", "Play");
    page.press(',');
    page.sees(".hint", "This is the past");
    page.press('?');
    page.sees("#shortcuts", "Play or pause");
    page.press(Key::Escape);
    page.wait_for("the help to close", || page.count("dialog") == 0);
    page.assert_sound();
}

#[test]
fn a_tablet_can_pick_drag_and_pinch() {
    let page = Page::with(&format!("{HOVER}waypoints = [[300, 1]]"));
    page.set_viewport(768, 1024);
    // The list is in its place once the scenario that it replaced has left the page.
    page.wait_for("the new fleet to be proved safe", || {
        page.texts("#description") == [""] && page.count("#agents .verdict.safe") == 2
    });
    page.tap_at(page.centre("#agents li:nth-child(2) button"));
    let from = page.handle("Waypoint 1 of b");
    page.drag_along(Pointer::Touch, &[from, from - (40.0, 90.0), from - (80.0, 120.0)]);
    page.wait_for("the waypoint to move", || page.field("y").parse::<f64>().unwrap() > 100.0);

    let centre = page.centre("#map");
    let span = || page.handle("Waypoint 1 of b").distance(page.handle("Start of b"));
    let before = span();
    for (kind, half) in [("touchStart", 120.0), ("touchMove", 90.0), ("touchMove", 60.0)] {
        let points = [-half, half]
            .map(|dx| json!({ "x": centre.x + dx, "y": centre.y, "id": u8::from(dx > 0.0) }));
        page.cdp("Input.dispatchTouchEvent", json!({ "type": kind, "touchPoints": points }));
    }
    page.cdp("Input.dispatchTouchEvent", json!({ "type": "touchEnd", "touchPoints": [] }));
    page.wait_for("half the zoom", || (span() / before - 0.5).abs() < 0.05);
    assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
    page.assert_sound();
}

#[test]
fn nothing_moves_when_a_slow_machine_shows_its_pace() {
    let page = Page::with(HOVER);
    page.pause();
    let height_without_and_with = "() => {
        const height = () => document.querySelector('.transport').offsetHeight;
        const shown = document.querySelector('#pace');
        const pace = shown ?? Object.assign(document.createElement('span'), { id: 'pace', textContent: 'now 0.30×' });
        pace.remove();
        const without = height();
        document.querySelector('#scrubber').after(pace);
        const heights = [without, height()];
        if (!shown) pace.remove();
        return heights;
    }";
    for width in [600, 720, 768, 820, 1100] {
        page.set_viewport(width, 1024);
        let heights = page.call(height_without_and_with, &[]);
        assert_eq!(heights[0], heights[1], "at a width of {width}");
    }
}

#[test]
fn axe_finds_nothing_serious_in_light_or_dark() {
    let axe = fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../crates/dev/js/node_modules/axe-core/axe.min.js"
    ))
    .unwrap();
    let page = Page::open("");
    for scheme in ["light", "dark"] {
        page.cdp(
            "Emulation.setEmulatedMedia",
            json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] }),
        );
        page.goto("?scenario=search");
        page.run_to(1.0);
        page.call("source => void (0, eval)(source)", &[json!(axe)]);
        page.click("#agents .verdict.safe");
        for tab in page.texts(".tabs button") {
            page.click(&format!("#tab-{}", tab.to_lowercase()));
            page.assert_accessible();
            page.back();
        }
        for open in [
            "#regions button",
            "#back",
            "#agents button",
            "#view-as",
            "#back",
            "#lessons",
            "dialog .heading button",
            "#present",
            "#leave",
            "#learn",
            "#next",
            "#controls",
            "#share",
            "dialog .heading button",
            "#help",
        ] {
            page.click(open);
            page.assert_accessible();
        }
        page.click("dialog .heading button");
        page.load(
            &Layout::Grid.scenario(25, 1).to_string().replace("duration_s = 120", "duration_s = 6"),
        );
        page.click("#tab-sweep");
        page.set("seeds", "1");
        page.set("steps", "3");
        for second in ["nothing else", "loss"] {
            page.select("[name=vary2]", second);
            page.click("#sweep");
            page.sees("#swept", if second == "loss" { "33 runs" } else { "3 runs" });
            page.assert_accessible();
        }
    }
}
