//! Scenarios that invite a wrong answer or a frozen page.

use reachbox_scenario::link;

use crate::page::Page;

#[test]
fn a_model_that_is_slow_to_fly_leaves_the_page_free_with_or_without_its_worker() {
    let text = include_str!("../fixtures/hard/freeze.toml");
    let page = Page::open("");
    page.sabotage("Worker = class extends Worker { constructor(...given) { super(...given); window.last = this; } }");
    page.follow(&format!("#{}", link::pack(text).unwrap()));
    page.set_speed("8×");
    page.eval("last.dispatchEvent(new ErrorEvent('error', { message: 'planted' }))");
    page.sees("#warning", "worker failed");
    page.sees("#unjudged", "not judged");
    page.click("#tab-events");
    page.sees("#events", "Not judged: the motion of a");
    page.pause();
    page.assert_sound();
}

#[test]
fn the_live_referee_counts_every_crest_of_a_shake() {
    let page = Page::with(include_str!("../fixtures/hard/shake.toml"));
    page.run_to(2.0);
    page.sees("#violations", "100 violations");
    page.assert_sound();
}

#[test]
fn an_empty_set_is_told_of_until_it_is_mended() {
    let page = Page::with(include_str!("../fixtures/hard/empty-region.toml"));
    page.sees("#warning", "The unsafe set “off the field” is empty");
    assert!(page.summary()["warnings"][0].as_str().unwrap().contains("is empty"));
    page.push("Close this warning");
    page.sees("#regions", "with a warning");
    page.click("#tab-text");
    page.sees(".editor .warning", "is empty");

    page.click("#regions button");
    page.sees("aside .warning", "is empty");
    page.set("when", "x > 100");
    page.wait_for("no warning", || page.count(".warning, #warning") == 0);
    assert_eq!(page.summary().get("warnings"), None);
}
