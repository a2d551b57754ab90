//! Work is kept in the browser, and none is lost.

use reachbox_browser::{Engine, Key};
use reachbox_scenario::link;
use serde_json::json;

use crate::page::{HOVER, Page};

impl Page {
    fn open_autosave(&self, name: &str) {
        let is_its = |label: &String| label.starts_with(&format!("Yours: {name}"));
        let label = self.wait_for_some(name, || self.texts("option").into_iter().find(is_its));
        self.select("[name=scenario]", &label);
    }

    /// Drops a scenario file that is padded with a comment which does not compress.
    fn drop_padded(&self, name: &str, bytes: usize) {
        let drop = "(text, bytes) => {
            const padding = Array.from({ length: bytes / 10 }, () => Math.random().toFixed(8)).join('');
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text, '#', padding], 'padded.toml'));
            dispatchEvent(new DragEvent('drop', { dataTransfer }));
        }";
        self.call(drop, &[json!(HOVER.replace("Hover", name)), json!(bytes)]);
    }
}

#[test]
fn an_autosave_survives_a_reload_and_someones_link() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        page.set("safe_distance", "42");
        page.reload();
        page.sees_distance("42");
        let mine = page.autosaves()[0].clone();

        let theirs =
            link::pack(&format!("safe_distance = 7\n{}", HOVER.replace("Hover", "Head-on")))
                .unwrap();
        page.follow(&format!("#{theirs}"));
        page.sees_distance("7");
        page.follow("");
        page.sees_distance("42");

        // Even editing theirs leaves mine alone.
        page.follow(&format!("#{theirs}"));
        page.set("safe_distance", "8");
        page.reload();
        page.sees_distance("8");
        assert_eq!(page.autosaves()[0], mine);

        page.click("#share");
        page.click("#forget");
        page.wait_for("one autosave", || page.autosaves() == [&*mine]);
        page.open_autosave("Head-on");
        page.sees_distance("42");
        page.assert_sound();
    }
}

#[test]
fn two_tabs_that_edit_one_autosave_both_keep_their_work() {
    let page = Page::open("?scenario=head-on");
    page.set("safe_distance", "1");
    let first = page.tab();
    page.new_tab();
    page.goto("");
    page.sees_distance("1");
    page.set("safe_distance", "2");
    page.switch_to(&first);
    page.set("safe_distance", "3");
    let saved = page.autosaves().concat();
    assert!(saved.contains("safe_distance = 2") && saved.contains("safe_distance = 3"), "{saved}");
}

/// Never change these: they are what the first release stored.
#[test]
fn a_version_1_autosave_and_link_still_open() {
    let page = Page::open("");
    let stored = json!(include_str!("../fixtures/v1-autosave.json"));
    page.call("json => void Object.assign(localStorage, JSON.parse(json))", &[stored]);
    for path in [String::new(), format!("#{}", include_str!("../fixtures/v1-link.txt").trim())] {
        page.follow(&path);
        page.sees("#lesson", "Kept from version 1.");
        assert_eq!((page.figure("/agents"), page.count("#notice")), (3.0, 0));
        page.click("#tab-text");
        assert_eq!(page.value("#text"), include_str!("../fixtures/v1-scenario.toml"));
    }
}

#[test]
fn a_version_1_autosave_is_listed_and_gives_way_to_its_edited_self() {
    let page = Page::open("?scenario=head-on");
    let stored = json!(include_str!("../fixtures/v1-autosave.json"));
    page.call("json => void Object.assign(localStorage, JSON.parse(json))", &[stored]);
    page.reload();
    page.open_autosave("Version 1");
    page.sees("#lesson", "Kept from version 1.");
    page.back();
    page.set("safe_distance", "61");
    let edited =
        include_str!("../fixtures/v1-scenario.toml").replace("distance = 60", "distance = 61");
    assert_eq!(page.autosaves(), [edited]);
    page.reload();
    page.run_to(0.1);
    assert_eq!(page.texts("option").iter().filter(|label| label.starts_with("Yours")).count(), 1);
}

#[test]
fn text_typed_for_one_scenario_is_never_applied_to_another_and_is_kept() {
    let page = Page::open("");
    let [first, second] = ["First", "Second"].map(|name| HOVER.replace("Hover", name));
    page.drop_files(&[("second.toml", &second)]);
    page.sees("option", "Yours: Second");
    page.drop_files(&[("first.toml", &first)]);
    page.sees("option", "Yours: First");
    page.click("#tab-text");
    let typed = format!("safe_distance = 5{first}");
    page.fill("#text", &typed);

    page.open_autosave("Second");
    page.wait_for("the second's text", || page.value("#text") == second);
    assert!(page.attribute("#apply-text", "disabled").is_some());
    page.click("#text");
    page.press_with(&[Key::Control], Key::Enter);
    assert_eq!(page.autosaves(), [&*second, &*first]);

    page.click("#typed-elsewhere");
    page.wait_for("the typed text", || page.value("#text") == typed);
    page.set("safe_distance", "6");
    page.sees("#behind", "has changed since you began to type");
    page.click("#apply-text");
    page.sees_distance("5");
    assert_eq!(page.autosaves(), [second, typed]);
    page.assert_sound();
}

#[test]
fn several_files_of_the_greatest_size_are_all_kept() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "?scenario=head-on");
        for name in ["One", "Two", "Three"] {
            page.drop_padded(name, 4_000_000);
            page.sees("option", &format!("Yours: {name}"));
        }
        page.set("safe_distance", "42");
        // Until then the browser would ask before leaving, which its driver does not.
        page.wait_for("the edit saved", || {
            page.autosaves().concat().contains("safe_distance = 42")
        });
        page.reload();
        page.sees_distance("42");
        page.open_autosave("One");
        page.sees_distance("100");
        page.click("#tab-text");
        page.sees("#too-long", "too long to edit here");
        assert_eq!(page.count("#notice"), 0);
    }
}

#[test]
fn when_storage_is_full_the_user_is_told_and_nothing_older_is_lost() {
    let page = Page::open("?scenario=head-on");
    let quota = json!({ "origin": page.eval("origin"), "quotaSize": 6_000_000 });
    page.cdp("Storage.overrideQuotaForOrigin", quota);
    page.set("safe_distance", "42");
    let kept = page.autosaves();
    for count in 1.. {
        assert!(count < 10, "the quota has no effect");
        let before = page.autosaves().len();
        page.drop_padded(&format!("Large {count}"), 4_000_000);
        page.sees("option", &format!("Large {count}"));
        if page.autosaves().len() == before {
            break;
        }
    }
    page.sees("#notice", "not autosaved, as this browser’s storage is full");
    assert_eq!(page.autosaves()[0], kept[0]);
    page.open_autosave("Head-on");
    page.sees_distance("42");
}

#[test]
fn a_save_that_fails_leaves_the_last_and_the_address_holds_the_work() {
    let page = Page::open("?scenario=head-on");
    page.set("safe_distance", "41");
    let kept = page.autosaves();
    page.eval("IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }");
    page.set("safe_distance", "42");
    page.sees("#notice", "storage is full");
    assert_eq!(page.autosaves(), kept);

    page.sabotage(
        "for (const name of ['localStorage', 'indexedDB']) {
            Object.defineProperty(window, name, { get() { throw new DOMException('', 'SecurityError'); } });
        }",
    );
    page.reload();
    page.sees_distance("42");
    page.set("safe_distance", "43");
    page.sees("#notice", "blocks storage");
}
