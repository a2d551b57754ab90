//! The page as the tests speak of it.

use std::ops::Deref;

use reachbox_browser::{Browser, Engine, Key, Point};
use serde_json::{Value, json};

/// Two drones that hover 600 m apart for an hour.
pub(crate) const HOVER: &str = "
name = 'Hover'
duration_s = 3600
[[agents]]
name = 'a'
start = [-300, 0]
[[agents]]
name = 'b'
start = [300, 0]
";

pub(crate) struct Page(Browser);

impl Deref for Page {
    type Target = Browser;
    fn deref(&self) -> &Browser {
        &self.0
    }
}

impl Page {
    pub(crate) fn blank(engine: Engine) -> Self {
        Self(Browser::open(engine))
    }

    pub(crate) fn open(path: &str) -> Self {
        Self::open_in(Engine::Chromium, path)
    }

    pub(crate) fn open_in(engine: Engine, path: &str) -> Self {
        let page = Self::blank(engine);
        page.goto(path);
        page.run_to(0.1);
        page
    }

    pub(crate) fn with(scenario: &str) -> Self {
        let page = Self::open("?scenario=head-on");
        page.load(scenario);
        page
    }

    pub(crate) fn load(&self, scenario: &str) {
        self.call("text => reachbox.load(text)", &[json!(scenario)]);
    }

    /// Loads the page anew, which a change of fragment alone would not.
    pub(crate) fn follow(&self, path: &str) {
        self.goto("?scenario=head-on");
        // Chromium's tab has crashed, rarely, on leaving a page whose workers were still starting.
        self.run_to(0.1);
        self.goto(path);
        self.run_to(0.1);
    }

    /// Runs a script before the page's own, from the next load on.
    pub(crate) fn sabotage(&self, source: &str) {
        self.cdp("Page.addScriptToEvaluateOnNewDocument", json!({ "source": source }));
    }

    /// The first 5,000 characters of each autosave that this release has stored, from the oldest scenario.
    pub(crate) fn autosaves(&self) -> Vec<String> {
        let read = "async () => {
            const answer = request => new Promise(resolve => request.onsuccess = () => resolve(request.result));
            const database = await answer(indexedDB.open('reachbox'));
            const texts = await answer(database.transaction('texts').objectStore('texts').getAll());
            return texts.map(text => text.slice(0, 5000));
        }";
        serde_json::from_value(self.call(read, &[])).unwrap()
    }

    #[track_caller]
    pub(crate) fn sees_distance(&self, metres: &str) {
        self.wait_for(&format!("a safe distance of {metres}"), || {
            self.field("safe_distance") == metres
        });
    }

    /// Drops files on the map, each as its name and text.
    pub(crate) fn drop_files(&self, files: &[(&str, &str)]) {
        let drop = "files => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
            document.querySelector('#map').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        }";
        self.call(drop, &[json!(files)]);
    }

    pub(crate) fn summary(&self) -> Value {
        self.eval("await reachbox.summary()")
    }

    /// A number of the summary, such as `/referee/violations`.
    pub(crate) fn figure(&self, pointer: &str) -> f64 {
        self.summary().pointer(pointer).and_then(Value::as_f64).expect(pointer)
    }

    /// Waits until the run has been judged up to a simulated time.
    pub(crate) fn run_to(&self, secs: f64) {
        self.wait_for(&format!("the run to reach {secs} s"), || self.figure("/duration_s") >= secs);
    }

    pub(crate) fn run_for(&self, secs: f64) {
        self.run_to(self.figure("/duration_s") + secs);
    }

    /// Waits until something that matches `css` has `words` in it.
    #[track_caller]
    pub(crate) fn sees(&self, css: &str, words: &str) {
        self.wait_for(&format!("“{words}” in {css}"), || self.shows(css, words));
    }

    pub(crate) fn shows(&self, css: &str, words: &str) -> bool {
        self.texts(css).iter().any(|text| text.contains(words))
    }

    /// Presses the button with this accessible label.
    pub(crate) fn push(&self, label: &str) {
        self.click(&labelled(label));
    }

    /// Types into the field for a scenario key, and leaves it.
    pub(crate) fn set(&self, key: &str, text: &str) {
        self.fill(&format!("[name={key}]"), text);
        self.press(Key::Tab);
    }

    pub(crate) fn field(&self, key: &str) -> String {
        self.value(&format!("[name={key}]"))
    }

    pub(crate) fn set_speed(&self, speed: &str) {
        self.select("[name=speed]", speed);
    }

    pub(crate) fn pause(&self) {
        self.click("#play");
        self.sees("#play", "Play");
    }

    /// In a lesson, shows all the controls.
    pub(crate) fn leave_the_steps(&self) {
        self.click("#controls");
        self.sees("#controls", "Hide");
    }

    /// Selects the drone with this number, counting from 1.
    pub(crate) fn pick_drone(&self, number: usize) {
        self.back();
        self.click(&format!("#agents li:nth-child({number}) button:first-child"));
    }

    pub(crate) fn back(&self) {
        while self.count("#back") > 0 {
            self.click("#back");
        }
    }

    /// Where a handle of the selected thing is on the screen.
    pub(crate) fn handle(&self, label: &str) -> Point {
        self.centre(&labelled(label))
    }

    /// A place on the map, in pixels from its centre.
    pub(crate) fn on_map(&self, right: f64, down: f64) -> Point {
        self.centre("#map") + (right, down)
    }

    /// How many pixels of a canvas are near one of the stylesheet's colours, such as `violated`.
    pub(crate) fn pixels(&self, canvas: &str, colour: &str) -> u64 {
        let count = "(css, name) => {
            const canvas = document.querySelector(css);
            if (!canvas) return 0;
            const hex = getComputedStyle(canvas).getPropertyValue('--' + name);
            const want = [1, 3, 5].map(at => parseInt(hex.substr(at, 2), 16));
            const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
            let count = 0;
            for (let i = 0; i < data.length; i += 4) count += want.every((v, c) => Math.abs(data[i + c] - v) < 24);
            return count;
        }";
        self.call(count, &[json!(canvas), json!(colour)]).as_u64().unwrap()
    }

    #[track_caller]
    pub(crate) fn sees_colour(&self, canvas: &str, colour: &str) {
        self.wait_for(&format!("{colour} in {canvas}"), || self.pixels(canvas, colour) > 12);
    }

    /// No false claim was made, and nothing was thrown.
    pub(crate) fn assert_sound(&self) {
        assert_eq!(self.figure("/referee/false_claims"), 0.0);
        if self.engine() == Engine::Chromium {
            assert_eq!(self.console_errors(), [""; 0]);
        }
    }
}

pub(crate) fn labelled(label: &str) -> String {
    format!("[aria-label='{label}']")
}
