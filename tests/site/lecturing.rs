//! Making a scenario by mouse, presenting it, and solving a challenge.

use reachbox_scenario::{BuiltIn, Scenario};

use crate::page::Page;

#[test]
fn a_blank_scenario_gets_a_title_and_a_slider_and_is_presented() {
    let page = Page::open("");
    page.click("#gallery");
    page.click("#blank");
    page.sees("#agents", "nothing to prove");
    page.click("details:has([name=title]) summary");
    page.set("title", "Week 3");
    page.set("about", "Watch {a}.");
    page.sees("#description .chip", "a");

    page.click("#present");
    page.click("#presenter summary");
    page.click("[name=slider]");
    page.set("safe_distance", "44");
    page.reload();
    page.sees("#presenter", "Week 3");
    assert_eq!((page.count("aside [type=range]"), page.field("safe_distance")), (1, "44".into()));

    page.click("#leave");
    page.click("#save");
    let saved = Scenario::parse(&page.downloaded("week-3.toml")).unwrap();
    assert_eq!((&*saved.description, &*saved.sliders[0].key), ("Watch {a}.", "safe_distance"));
    page.assert_sound();
}

#[test]
fn a_challenge_shows_its_goals_being_met_and_keeps_the_rest_locked() {
    let page = Page::open("?scenario=honest-clock");
    page.wait_for("a missed goal", || page.count("#goals .violated") > 0);
    page.set("safe_distance", "1");
    page.sees(".error", "does not allow");
    page.set("bound_ms", "300");
    page.sees("#marked", "All goals are met");
    let original = Scenario::parse(BuiltIn::find("honest-clock").unwrap().text()).unwrap();
    assert_eq!(Scenario::parse(&page.autosaves()[0]).unwrap().breach_of(&original), None);

    page.click("details:has([name=unlock]) summary");
    page.click("[name=unlock]");
    page.set("safe_distance", "2");
    page.wait_for("the author's edit", || page.autosaves()[0].contains("safe_distance = 2\n"));
    page.sees("#challenge .warning", "As an answer, this would fail");
    page.click("#lessons");
    page.sees("#open-honest-clock", "done");
}

#[test]
fn in_a_challenge_a_new_waypoint_joins_the_nearest_leg() {
    let page = Page::open("?scenario=detour");
    page.sees("#marked", "Goals");
    page.pick_drone(1);
    let start = page.handle("Start of a");
    page.click("#tool-waypoint");
    page.click_at(start + (60.0, 60.0));
    page.wait_for("three waypoints", || page.count(".handle.waypoint") == 3);
    assert!(page.handle("Waypoint 1 of a").distance(start + (60.0, 60.0)) < 4.0);
}
