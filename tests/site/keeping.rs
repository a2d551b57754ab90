//! Undo, files, links and exports.

use std::fs;

use reachbox_browser::Key;
use reachbox_scenario::{Scenario, link};
use serde_json::{Value, json};

use crate::page::{HOVER, Page, labelled};

#[test]
fn undo_and_redo_take_whole_gestures_and_bring_back_a_closed_scenario() {
    let page = Page::with(HOVER);
    page.set("safe_distance", "70");
    page.pick_drone(1);
    let slider = page.rect("[type=range][aria-label='Declared bound δ']");
    page.drag((slider.x0 + 8.0, slider.center().y), slider.center());
    let slid = page.field("bound_ms");
    assert_ne!(slid, "3");

    page.press_with(&[Key::Control], 'z');
    page.wait_for("the whole slide undone", || page.field("bound_ms") == "3");
    page.press_with(&[Key::Control], 'y');
    page.wait_for("the slide redone", || page.field("bound_ms") == slid);

    page.select("[name=scenario]", "Eight-drone search");
    page.sees_distance("100");
    page.push("Undo");
    page.sees_distance("70");
    assert_eq!(page.figure("/agents"), 2.0);
    page.assert_sound();
}

#[test]
fn a_shared_link_carries_the_scenario_and_embeds() {
    let page = Page::with(HOVER);
    page.set("safe_distance", "55");
    page.click("#share");
    page.click("#copy-link");
    page.sees("#copied-link", "Copied.");
    let link = page.value("#link");
    let frame = page.value("#embed");
    let fragment = &link[link.find('#').unwrap()..];
    assert!(frame.starts_with("<iframe") && frame.contains(&format!("?embed{fragment}")));

    page.push("Close");
    page.click("#share");
    page.click("#forget");
    page.wait_for("no autosave", || page.autosaves().is_empty());
    page.follow(fragment);
    page.sees_distance("55");

    page.follow(&format!("?embed{fragment}"));
    assert_eq!((page.count("aside"), page.count("#share"), page.figure("/agents")), (0, 0, 2.0));
    assert_eq!(
        [".transport", "#tab-text", "#full", ".tools[hidden]"].map(|css| page.count(css)),
        [1; 4]
    );
    page.click_at(page.on_map(0.0, 100.0));
    page.press('d');
    page.press(Key::Enter);
    page.wait_for("a third drone", || page.figure("/agents") == 3.0);
    assert!(page.autosaves().is_empty(), "an embedded page stores nothing");
    page.assert_sound();
}

#[test]
fn a_broken_or_oversized_link_says_so_and_loses_nothing() {
    let page = Page::open("?scenario=head-on");
    page.set("safe_distance", "42");
    let good = link::pack(HOVER).unwrap();
    let bomb = link::pack(&" ".repeat(5 << 20)).unwrap();
    for (fragment, message) in [
        (&good[..good.len() - 5], "cut short"),
        (&bomb, "larger"),
        (&link::pack("x = 1").unwrap(), "line 1"),
    ] {
        page.follow(&format!("#{fragment}"));
        page.sees("#notice", message);
        page.sees_distance("42");
    }
    page.eval("location.hash = 's1=pasted'");
    page.sees("#notice", "damaged");
    page.sees_distance("42");
    page.assert_sound();
}

#[test]
fn files_are_opened_dropped_and_saved_with_their_comments() {
    let page = Page::open("");
    let folder = tempfile::tempdir().unwrap();
    let text = format!("# Zoë’s own\nsafe_distance = 33{HOVER}");
    let path = folder.path().join("mine.toml");
    let utf16: Vec<_> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(&path, utf16).unwrap();
    page.upload("#file", &path);
    page.sees_distance("33");
    page.click("#save");
    assert_eq!(page.downloaded("hover.toml"), text);

    page.drop_files(&[("bad.toml", "seed = 'x'")]);
    page.sees("#notice", "bad.toml was not opened: line 1, column 8");
    page.drop_files(&[("good.txt", &text.replace("33", "44"))]);
    page.sees_distance("44");
    page.reload();
    page.sees_distance("44");
    page.assert_sound();
}

#[test]
fn the_text_view_underlines_a_fault_and_applies_in_flight() {
    let page = Page::with(HOVER);
    page.set("safe_distance", "70");
    page.click("#tab-text");
    assert_eq!(Scenario::parse(&page.value("#text")).unwrap().safe_distance, 70.0);
    page.run_to(1.0);

    page.fill("#text", &format!("safe_distanse = 5{HOVER}"));
    page.sees(
        ".editor .fault",
        "line 1, column 1: unknown key `safe_distanse`. Did you mean `safe_distance`?",
    );
    assert_eq!(page.eval("document.querySelector('.editor mark').textContent"), "safe_distanse");
    assert!(page.attribute("#apply-text", "disabled").is_some());

    page.fill("#text", &format!("safe_distance = 5{HOVER}"));
    page.press_with(&[Key::Control], Key::Enter);
    page.sees_distance("5");
    assert!(page.figure("/duration_s") >= 1.0, "the run goes on");
    page.assert_sound();
}

#[test]
fn names_stay_text_on_the_page_and_in_exports() {
    let markup = "<img src=x onerror=alert(1)>";
    let text = HOVER.replace("'a'", "'=cmd()'").replace("'b'", &format!("'{markup}'"));
    let page = Page::with(&format!("description = '{markup}'{text}[[lesson]]\ntext = '{markup}'"));
    page.run_to(2.0);
    for place in ["#lesson", "#description", "#agents"] {
        page.sees(place, markup);
    }
    page.click("#tab-events");
    page.sees("#events", markup);
    assert_eq!(page.count("img"), 0);

    page.click("#share");
    ["#export-csv", "#export-jsonl", "#export-png"]
        .into_iter()
        .for_each(|button| page.click(button));
    let csv = page.downloaded("hover.csv");
    assert!(csv.contains("\r\nstate,0,\"'=cmd()\",-300,0,0,0,") && !csv.contains("\"=cmd"));
    let records: Vec<Value> =
        page.downloaded("hover.jsonl").lines().map(|l| serde_json::from_str(l).unwrap()).collect();
    assert_eq!(
        records[0],
        json!({"type": "state", "t": 0, "agent": "=cmd()", "state": {"x": -300, "vx": 0, "y": 0, "vy": 0}})
    );
    assert!(
        records.is_sorted_by_key(|record| record["t"].as_f64())
            && records.iter().any(|record| record["safe"] == true)
    );
    let png = page.wait_for_some("the picture", || {
        fs::read(page.downloads().join("hover.png")).ok().filter(|b| !b.is_empty())
    });
    assert!(png.starts_with(b"\x89PNG") && png.len() > 5_000);
    page.click(&labelled("Close"));
    page.assert_sound();
}

#[test]
fn comments_and_order_outlast_edits_on_the_map_and_a_reload() {
    let text = "# Zoë’s own\n\n[[agents]]  # the leader\nstart = [0, 0]\nname = 'a'\nwaypoints = [\n  \
        [100, 0],  # the gate\n  [100, 100],  # the barn\n]\n";
    let page = Page::with(text);
    page.pick_drone(1);
    let gate = page.handle("Waypoint 1 of a");
    page.drag(gate, gate + (0.0, 40.0));
    page.set("bound_ms", "9");
    page.reload();
    page.click("#tab-text");

    let edited = page.value("#text");
    let [x, y] = Scenario::parse(&edited).unwrap().agents[0].waypoints[0].at.ground;
    assert!(y < 0.0);
    assert_eq!(
        edited,
        text.replace("[100, 0]", &format!("[{x}, {y}]")) + "clock = { bound_ms = 9 }\n"
    );
}
