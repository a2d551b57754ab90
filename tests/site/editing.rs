//! Editing a run in flight.

use reachbox_browser::{Engine, Key};

use crate::page::{HOVER, Page, labelled};

#[test]
fn a_drone_is_added_routed_and_removed() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        page.load(HOVER);
        page.set_speed("4×");
        page.click("#tool-drone");
        page.click_at(page.on_map(0.0, -200.0));
        page.sees("#verdicts", "will stay clear of b");
        assert_eq!(page.figure("/agents"), 3.0);

        // The waypoint tool follows the drone tool.
        page.click_at(page.on_map(100.0, -200.0));
        page.click_at(page.on_map(200.0, -200.0));
        page.wait_for("two waypoints", || page.count(".handle.waypoint") == 2);
        page.click("#tool-select");
        page.wait_for("a drone under way", || page.figure("/arrived") == 2.0);

        // Dragged onto b, the route takes c there.
        let b = page.on_map(2.0 * 190.0, 0.0);
        page.drag(page.handle("Waypoint 2 of c"), b);
        assert!(page.handle("Waypoint 2 of c").distance(b) < 2.0);
        page.sees("#latest", "Violation: b and c came closer than the safe distance");

        page.click(&labelled("Waypoint 1 of c"));
        page.press(Key::Delete);
        page.wait_for("one waypoint", || page.count(".handle.waypoint") == 1);

        page.click("#remove");
        page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
        assert_eq!(page.figure("/agents"), 2.0);
        page.assert_sound();
    }
}

#[test]
fn a_region_is_drawn_reshaped_moved_and_deleted() {
    let page = Page::with(HOVER);
    page.pick_drone(1);
    let a = page.handle("Start of a");
    page.click("#tool-region");
    page.drag(a + (80.0, -60.0), a + (200.0, 60.0));
    page.sees("#verdicts", "a will avoid “zone 1”");
    assert_eq!(page.count(".handle.corner"), 4);
    let handles =
        |class: &str| -> Vec<_> { (1..=4).map(|n| page.handle(&format!("{class} {n}"))).collect() };
    let westmost = |class| handles(class).into_iter().min_by(|p, q| p.x.total_cmp(&q.x)).unwrap();

    page.drag(westmost("Side"), a - (30.0, 0.0));
    page.wait_for("a violation", || page.figure("/referee/violations") == 1.0);
    page.sees("#verdicts .violated", "No proof that a");

    page.drag(a + (100.0, 0.0), a + (260.0, 0.0));
    page.sees("#verdicts .safe", "a will avoid");

    let corner = westmost("Corner");
    page.drag(corner, corner - (47.0, 0.0));
    page.wait_for("a slanted side", || {
        page.field("when").lines().any(|l| l.contains('x') && l.contains('y'))
    });

    page.click("#remove");
    page.wait_for("no region", || page.count("#agents") == 1 && page.count("#regions li") == 0);
    page.assert_sound();
}

const ROUND_AND_JOINED: &str = "
[[unsafe]]
name = 'mast'
when = ['hypot(x + 150, y - 60) <= 50', 'z <= 40']
[[unsafe]]
name = 'moat'
when = ['40 <= sqrt((x - 150)^2 + (y - 60)^2) <= 70']
[[unsafe]]
name = 'town'
when = ['abs(x) <= 70 and abs(y + 90) <= 20 or (x - 70)^2 + (y + 90)^2 <= 45^2']
[[unsafe]]
name = 'balloon'
when = ['hypot(x, y - 40, z - 50) <= 30']
[[keep_in]]
name = 'field'
when = ['hypot(x + 170, y) <= 220 or hypot(x - 170, y) <= 220']
";

#[test]
fn round_and_joined_sets_are_proved_and_a_circle_is_dragged_whole() {
    let page =
        Page::with(&format!("{HOVER}{ROUND_AND_JOINED}").replace("[300, 0]", "[300, 0, 70]"));
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
    page.pick_drone(1);
    page.sees("#verdicts .safe", "will stay inside “field”");
    let a = page.handle("Start of a");
    page.back();
    page.click("#regions li:first-child button");
    page.sees(".title", "Unsafe set");
    page.sees_colour("#map canvas", "violated");
    assert_eq!(page.count(".handle.corner"), 0);

    page.drag(page.handle("Region"), a);
    page.wait_for("a violation", || page.figure("/referee/violations") == 1.0);
    let when = page.field("when");
    assert!(when.starts_with("hypot(x + ") && when.ends_with(") <= 50\nz <= 40"), "{when}");
    page.assert_sound();
}

#[test]
fn typed_constraints_are_checked_and_a_bad_one_changes_nothing() {
    let page = Page::with(HOVER);
    page.click("#add-unsafe");
    page.set("when", "b.x - a.x <= 500\nb.y >= -50");
    page.wait_for("global proofs", || page.figure("/verdicts/global/safe") > 4.0);

    page.set("when", "b.x - a.xx <= 700");
    page.sees(".error", "unknown state `xx`");
    assert_eq!(page.field("when"), "b.x - a.xx <= 700");
    let proofs = page.figure("/verdicts/global/safe");
    page.wait_for("the last good set to run on", || {
        page.figure("/verdicts/global/safe") > proofs + 4.0
    });

    page.set("when", "b.x - a.x <= 700");
    page.wait_for("a violation", || page.figure("/referee/violations") == 1.0);
    assert_eq!(page.count(".error"), 0);

    page.pick_drone(2);
    page.click("#remove");
    page.sees("#notice", "Also removed, for naming that drone: “zone 1”");
    page.click("#add-keep-in");
    page.sees("#verdicts", "will stay inside “field 1”");
    page.assert_sound();
}

#[test]
fn clock_settings_change_the_verdict_in_flight() {
    let page = Page::with(HOVER);
    page.pick_drone(1);
    page.sees("#verdicts", "stay clear of b for 1.79 s");
    page.set("bound_ms", "400");
    page.sees("#verdicts", "stay clear of b for 1.00 s");
    page.set("offset_ms", "-399");
    page.sees("#clock-note", "399.0 ms behind, within its bound");
    page.set("drift_ppm", "-10000");
    page.sees("#clock-note", "breaks its bound");

    page.set("bound_ms", "-1");
    page.sees(".error", "must be from 0 to 60000");
    page.set("bound_ms", "1100");
    page.wait_for("an uncertain verdict", || page.count("#verdicts .verdict.uncertain") == 1);
    page.assert_sound();
}

#[test]
fn a_drone_added_while_paused_awaits_its_check_and_a_notice_goes_with_its_cause() {
    let page = Page::with("agents = [{ name = 'a', start = [0, 0] }]");
    page.run_to(1.0);
    page.pause();
    page.pick_drone(1);
    page.click("#remove");
    page.sees("#notice", "needs at least one drone");

    page.click("#tool-drone");
    page.click_at(page.on_map(380.0, 0.0));
    page.click("#tool-select");
    page.back();
    page.sees("#agents", "has yet to check b");
    assert_eq!([page.count("#notice"), page.count("#agents .uncertain")], [0; 2]);
    page.click("#play");
    page.wait_for("two safe drones", || page.count("#agents .verdict.safe") == 2);
    page.assert_sound();
}
