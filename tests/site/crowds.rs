//! Fleets too large to list. How fast they fly is for `cargo xtask bench crowd` to say.

use reachbox_sim::Layout;

use crate::page::Page;

#[test]
fn a_generated_fleet_proves_every_pair_and_explains_a_distant_one() {
    let page = Page::open("?scenario=head-on");
    page.click("details:has(#generate) summary");
    page.set("agents", "1000");
    page.click("#generate");
    page.sees("#notice", "from 1 to 220 drones");
    page.set("agents", "36");
    page.click("#generate");
    page.wait_for("the fleet", || page.figure("/agents") == 36.0);
    page.run_to(8.0);
    page.sees("#tally .safe", "36");
    assert!(page.figure("/pair_coverage") > 0.95);

    page.select("[name=pick]", "d8");
    page.click("#verdicts button");
    page.sees("#why", "At their speed limits they close at 30.0 m/s");
    page.assert_sound();
}

#[test]
fn a_crowd_can_be_edited_in_flight_and_rewound() {
    let page = Page::with(&Layout::Grid.scenario(30, 1).to_string());
    page.run_to(3.0);
    page.set("safe_distance", "400");
    page.wait_for("violations", || page.figure("/referee/violations") > 0.0);
    page.set("safe_distance", "20");
    page.sees("#tally .safe", "30");
    page.pause();
    (0..5).for_each(|_| page.press(','));
    page.click("#play");
    page.run_for(4.0);
    page.sees("#tally .safe", "30");
    page.assert_sound();
}

#[test]
fn a_machine_that_cannot_keep_up_says_so_and_offers_a_slower_speed() {
    // At 8×, this is 44,000 messages a second, which is twice what a browser can deliver.
    let mut scenario = Layout::Grid.scenario(24, 1);
    scenario.agents.iter_mut().for_each(|agent| agent.control_period_ms = 100.0);
    scenario.duration_s = 3600.0;
    let page = Page::with(&scenario.to_string());
    page.set_speed("8×");
    page.sees("#strain", "cannot keep up");
    let speed = || page.value("[name=speed]").trim_end_matches('×').parse::<f64>().unwrap();
    let before = speed();
    page.click("#slow-down");
    page.wait_for("a slower speed", || speed() < before);
    page.assert_sound();
}

#[test]
fn two_hundred_workers_start_though_a_process_has_room_for_fewer_and_start_again() {
    let page = Page::with(&Layout::Grid.scenario(200, 1).to_string());
    for _ in 0..2 {
        page.set_speed("0.5×");
        // A slow machine flies this many far below that speed, and they take 4 s to be introduced.
        [1.0, 2.0, 3.0, 4.0].into_iter().for_each(|secs| page.run_to(secs));
        page.sees("#tally .safe", "200");
        page.assert_sound();
        page.push("Reset");
        page.sees(".hint", "Starting a worker for each drone");
    }
}
