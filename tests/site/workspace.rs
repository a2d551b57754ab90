//! The equations workspace.

use std::fs;

use reachbox_browser::{Engine, Key};
use serde_json::json;

use crate::page::{Page, labelled};

const DECAY: &str = "# Decay\nx' = -k*x\nk = 1\nx(0) in [1, 2]\nunsafe: x < 0.3\nuntil 1\n";
/// Users keep links, so this one must always open.
const DECAY_LINK: &str = "#p1=eNpTVnBJTU6s5KpQV7BV0M3WquDKBjIMuSo0DDQVMvMUog11FIxiuUrzihPTUq0UKhRsFAz0jIH8kswcoDIA_YsQKg";
const SAFE: &str = "Safe: the unsafe set is missed";

impl Page {
    fn workspace() -> Self {
        let page = Self::blank(Engine::Chromium);
        page.enter_workspace("");
        page
    }

    /// Loads it anew, with a query or a fragment.
    fn enter_workspace(&self, ending: &str) {
        self.goto("about:blank");
        self.goto(&format!("workspace.html{ending}"));
        self.sees("#verdict", " ");
    }

    #[track_caller]
    fn holds(&self, text: &str) {
        self.wait_for(&format!("the text {text}"), || self.value("#equations") == text);
    }

    /// Replaces the text in one edit.
    fn paste(&self, text: &str) {
        let paste = "text => {
            const area = document.querySelector('#equations');
            area.value = text;
            area.dispatchEvent(new Event('input'));
        }";
        self.call(paste, &[json!(text)]);
    }

    /// Opens the one of the user's own problems that has this title.
    fn choose_own(&self, title: &str) {
        let find = "title => [...document.querySelectorAll('[label=Yours] option')].find(option => option.text.startsWith(title)).value";
        self.select("#problems", self.call(find, &[json!(title)]).as_str().unwrap());
    }
}

#[test]
fn the_tube_follows_typing_and_sliding_and_no_verdict_outlives_its_text() {
    for engine in Engine::ALL {
        let page = Page::open_in(engine, "");
        page.click("#workspace");
        page.sees("#verdict", SAFE);
        page.click("#new");
        page.type_text(DECAY);
        page.sees("#verdict", SAFE);
        page.wait_for("a tube", || page.count("#time-plot .mode-0") > 1);

        page.type_text("y' = 2x");
        page.sees("#fault", "Line 7: y needs a start");
        assert!(page.shows("#verdict", "No verdict") && page.count(".stale #time-plot svg") > 0);
        assert_eq!(page.count("#lines > .faulty:nth-child(7)"), 1);
        (0..7).for_each(|_| page.press(Key::Backspace));
        page.sees("#verdict", SAFE);

        page.click(&labelled("k"));
        (0..40).for_each(|_| page.press(Key::Right));
        page.sees("#verdict", "Unsafe: a trajectory is proved");
        assert!(page.value("#equations").contains("\nk = 1."));
        page.sees("#witness", "starts at x = 1");
        page.wait_for("the witness in the plot", || page.count("#time-plot .witness") > 1);

        page.click("#drones");
        page.run_to(0.1);
    }
}

#[test]
fn a_long_computation_gives_way_to_the_next_text() {
    let page = Page::workspace();
    page.paste("x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z\nx(0) = 1, y(0) = 1, z(0) = 1\nuntil 1e5");
    page.sees("#effort", "Stop");
    page.click("#effort");
    page.sees("#effort", "Refine");
    page.click("#effort");
    page.paste(include_str!("../fixtures/hard/empty-set.toml"));
    page.sees("#warnings", "The unsafe set is empty");
    page.sees("#meaning", "read the warning");
    assert_eq!(page.console_errors(), [""; 0]);
}

#[test]
fn links_examples_files_and_other_tabs_leave_the_users_work_alone() {
    let page = Page::workspace();
    let old = "# Of old\nhorizon_s = 2\nstates.x = { initial = 1, rate = '-x' }";
    page.call("text => localStorage.setItem('reachbox/equations', text)", &[json!(old)]);
    page.enter_workspace("");
    page.holds(old);

    page.click("#new");
    page.paste(DECAY);
    page.click("#share");
    let fragment = format!("#{}", page.value("#link").split_once('#').unwrap().1);
    page.press(Key::Escape);
    let first = page.tab();
    page.new_tab();
    page.enter_workspace("");
    page.paste(&DECAY.replace("Decay", "Second tab"));
    page.switch_to(&first);
    page.paste(&DECAY.replace("Decay", "First tab"));

    page.enter_workspace(&fragment);
    page.holds(DECAY);
    page.enter_workspace(DECAY_LINK);
    page.holds(DECAY);
    page.select("#problems", "thermostat");
    page.wait_for("two modes", || page.count("#time-plot .mode-1") > 1);
    page.enter_workspace(&fragment[..fragment.len() - 9]);
    page.sees("#notice", "damaged");
    for title in ["First tab", "Second tab"] {
        page.choose_own(title);
        page.holds(&DECAY.replace("Decay", title));
    }
    page.reload();
    page.holds(&DECAY.replace("Decay", "Second tab"));
    page.choose_own("Of old");
    page.holds(old);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("decay.txt");
    fs::write(&file, Vec::from_iter(DECAY.encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
    page.upload("#file", &file);
    page.holds(DECAY);
    page.sees("#verdict", SAFE);
    page.click("#export");
    assert!(page.downloaded("decay.svg").contains(SAFE));
    page.click("#save");
    assert_eq!(page.downloaded("decay.txt"), DECAY);
    assert_eq!(page.console_errors(), [""; 0]);
}

#[test]
fn full_storage_is_told_of_and_the_text_stays_within_reach() {
    let page = Page::workspace();
    page.eval("void (Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); })");
    page.paste(DECAY);
    page.sees("#notice", "cannot be autosaved");
    page.select("#problems", "rlc");
    page.choose_own("Decay");
    page.holds(DECAY);
}

#[test]
fn axe_finds_nothing_in_the_workspace() {
    let axe =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/dev/js/node_modules/axe-core/axe.min.js");
    let page = Page::workspace();
    page.call("source => void (0, eval)(source)", &[json!(fs::read_to_string(axe).unwrap())]);
    let faults = "(await axe.run()).violations.map(fault => `${fault.id}: ${fault.nodes.map(node => node.target)}`)";
    for (scheme, width) in [("light", 1280), ("dark", 360)] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        page.cdp("Emulation.setEmulatedMedia", features);
        page.set_viewport(width, 720);
        page.select("#problems", "overshoot");
        page.sees("#verdict", "Unsafe");
        assert_eq!(page.eval(faults), json!([]));
        assert_eq!(page.eval("document.documentElement.scrollWidth <= innerWidth"), true);
        page.paste("x' = 2x");
        page.click("#help");
        assert_eq!(page.eval(faults), json!([]));
        page.press(Key::Escape);
    }
}
