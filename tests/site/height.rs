//! Seeing and editing height, and what an import comes to.

use crate::page::{HOVER, Page};

#[test]
fn two_dropped_missions_are_flown_ahead_and_their_closest_moment_is_a_click_away() {
    let page = Page::with(HOVER);
    page.drop_files(&[
        ("low.csv", "t,x,y,z\n0,-400,0,30\n200,400,0,30"),
        ("high.csv", "t,x,y,z\n0,0,-400,90\n200,0,400,90"),
    ]);
    page.sees("#briefing", "low and high came closest");
    page.sees("#briefing", "0 violations");
    page.click("#briefing li button");
    page.run_to(99.0);
    page.sees("#play", "Play");
    assert!(page.figure("/duration_s") < 101.0 && page.figure("/periods/total") < 100.0);
    assert!((page.figure("/referee/min_distance") - 60.0).abs() < 2.0);
    page.assert_sound();

    page.set("safe_distance", "70");
    page.sees("#briefing", "The scenario has changed");
    page.click("#fly-ahead");
    page.sees("#briefing", "1 violation");
}

#[test]
fn a_drone_is_given_a_height_and_is_seen_from_the_side() {
    let page = Page::open("?scenario=head-on");
    page.click("#tab-height");
    page.sees(".sheet", "Everyone is at one height");
    page.pick_drone(1);
    page.set("start_z", "150");
    page.sees_colour("#side-view", "agent-0");
    page.sees_colour("#tilted-view", "agent-1");
    page.push("Reset");
    page.set_speed("8×");
    page.run_to(30.0);
    assert_eq!(page.figure("/referee/violations"), 0.0);
    page.assert_sound();
}
