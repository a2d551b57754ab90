//! The site on a static host: under a sub-path, offline, and from one release to the next.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use reachbox_browser::{Engine, Server, Site};
use reachbox_scenario::link;
use serde_json::json;
use tempfile::TempDir;

use crate::page::{HOVER, Page};

const BUILT_SITE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../dist/site");

const OLD: &str = "release-000000000000000a";
const NEW: &str = "release-000000000000000b";

/// A static host that can go down.
struct Host {
    folder: TempDir,
    server: Option<Server>,
    root: String,
}

impl Host {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let server = Site::new(folder.path()).serve().unwrap();
        Self { folder, root: server.url(), server: Some(server) }
    }

    fn stop(&mut self) {
        self.server = None;
    }

    fn url(&self, path: &str) -> String {
        format!("{}{path}", self.root)
    }

    fn file(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    /// Replaces all under `path` with the built site, as if its release had this name.
    fn publish(&self, path: &str, release: &str) {
        let built = built_release();
        let folder = self.file(path);
        // HTTP dates files to the second, so two releases in one second would look the same.
        let date = SystemTime::now() - Duration::from_secs(if release == OLD { 60 } else { 0 });
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        for file in files_in(Path::new(BUILT_SITE)) {
            let mut contents = fs::read(Path::new(BUILT_SITE).join(&file)).unwrap();
            if let Ok(text) = str::from_utf8(&contents) {
                contents = text.replace(&built, release).into();
            }
            let copy = folder.join(file.replace(&built, release));
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::write(&copy, contents).unwrap();
            File::options().write(true).open(copy).unwrap().set_modified(date).unwrap();
        }
    }
}

fn built_release() -> String {
    let files = files_in(Path::new(BUILT_SITE));
    files.iter().find_map(|file| file.split_once('/')).expect("a release's folder").0.to_owned()
}

/// Paths relative to `folder`, at any depth.
fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let paths = entries.flat_map(|entry| {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files_in(&entry.path()).iter().map(|path| format!("{name}/{path}")).collect()
        } else {
            vec![name]
        }
    });
    paths.collect()
}

impl Page {
    /// Loads an address anew, even if only its fragment differs, and waits for the drones to fly.
    fn visit(&self, url: &str) {
        self.goto("about:blank");
        self.goto(url);
        self.run_to(0.1);
    }

    /// The release whose script this page runs.
    fn release(&self) -> String {
        let script = self.attribute("script", "src").unwrap();
        script.split_once('/').unwrap().0.to_owned()
    }

    /// Waits until just these releases, such as `demo/release-…`, are kept, and none is on its way.
    #[track_caller]
    fn keeps(&self, releases: &[&str]) {
        let kept = "async () => {
            const { installing, waiting, active } = (await navigator.serviceWorker.getRegistration()) ?? {};
            if (installing || waiting || active?.state !== 'activated') return null;
            const whole = [];
            for (const name of await caches.keys()) {
                const stored = await caches.match(new URL('../index.html', name), { cacheName: name });
                whole.push(stored ? new URL(name).pathname.slice(1, -1) : 'a part');
            }
            return whole.sort();
        }";
        self.wait_for(&format!("{releases:?} in the cache"), || {
            self.call(kept, &[]) == json!(releases)
        });
    }

    /// Starts new workers, which load their scripts only now.
    fn assert_starts_workers(&self) {
        self.load(HOVER);
        self.wait_for("two safe drones", || self.count("#agents .verdict.safe") == 2);
    }
}

#[test]
fn the_site_runs_under_a_sub_path_and_asks_no_other_site() {
    let host = Host::new();
    host.publish("class/demo", OLD);
    let site = host.url("class/demo/");
    let page = Page::open(&site);
    page.keeps(&[&format!("class/demo/{OLD}")]);
    page.assert_starts_workers();
    page.assert_sound();

    let requests = page.eval("performance.getEntriesByType('resource').map(entry => entry.name)");
    let requests: Vec<String> = serde_json::from_value(requests).unwrap();
    assert!(requests.iter().any(|url| url.ends_with("worker_bg.wasm")), "{requests:?}");
    assert!(requests.iter().all(|url| url.starts_with(&site)), "{requests:?}");

    // The page cannot see its workers' requests, but no script names a host for them to ask.
    for file in files_in(host.folder.path()).iter().filter(|file| !file.ends_with(".wasm")) {
        let text = fs::read_to_string(host.file(file)).unwrap();
        for code in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            assert!(!code.replace("http://www.w3.org/", "").contains("://"), "{file}: {code}");
        }
    }
}

#[test]
fn after_one_visit_every_file_and_every_kind_of_link_works_offline() {
    for engine in Engine::ALL {
        let mut host = Host::new();
        host.publish("demo", OLD);
        let page = Page::open_in(engine, &host.url("demo/"));
        page.keeps(&[&format!("demo/{OLD}")]);
        host.stop();

        page.assert_starts_workers();
        // A module that is loaded on first use must be there too, but for those of rooms.
        let size = "async url => (await (await fetch(url)).blob()).size";
        let is_stored = "async url => !!(await caches.match(url))";
        for file in files_in(&host.file("demo").join(OLD)) {
            let path = format!("demo/{OLD}/{file}");
            let published = fs::metadata(host.file(&path)).unwrap().len();
            let url = [json!(host.url(&path))];
            match file.contains("party") {
                true => assert_eq!(page.call(is_stored, &url), false, "{file}"),
                false => assert_eq!(page.call(size, &url), published, "{file}"),
            }
        }

        let shared = link::pack(&format!("safe_distance = 7{HOVER}")).unwrap();
        page.visit(&host.url("demo/?scenario=search"));
        assert_eq!(page.figure("/agents"), 8.0);
        page.visit(&host.url(&format!("demo/index.html#{shared}")));
        assert_eq!(page.field("safe_distance"), "7");
        page.visit(&host.url(&format!("demo/?embed#{shared}")));
        assert_eq!(page.count("aside"), 0);
        assert_eq!(page.figure("/agents"), 2.0);
        page.assert_sound();

        page.goto(&host.url("demo/workspace.html?example=rlc"));
        page.sees("#verdict", "Safe: the unsafe set is missed");
    }
}

#[test]
fn a_new_release_comes_at_the_next_load_and_an_open_page_keeps_its_own() {
    let [old, new] = [OLD, NEW].map(|release| format!("demo/{release}"));
    for engine in Engine::ALL {
        let mut host = Host::new();
        host.publish("demo", OLD);
        let page = Page::open_in(engine, &host.url("demo/"));
        page.keeps(&[&old]);
        let first = page.tab();

        host.publish("demo", NEW);
        page.new_tab();
        page.visit(&host.url("demo/"));
        assert_eq!(page.release(), NEW);
        page.keeps(&[&old, &new]);

        page.switch_to(&first);
        assert_eq!(page.release(), OLD);
        page.assert_starts_workers();

        host.stop();
        page.visit(&host.url("demo/"));
        assert_eq!(page.release(), NEW);
        page.visit(&host.url("demo/"));
        page.keeps(&[&new]);
        page.assert_sound();
    }
}

#[test]
fn a_half_uploaded_release_does_not_displace_the_kept_one() {
    let mut host = Host::new();
    host.publish("demo", OLD);
    let page = Page::open(&host.url("demo/"));
    page.keeps(&[&format!("demo/{OLD}")]);

    let update = "async () => {
        const { installing } = await navigator.serviceWorker.register(`service-worker.js?${Math.random()}`);
        while (installing.state === 'installing') await new Promise(resolve => installing.onstatechange = resolve);
        return installing.state;
    }";
    let old_page = fs::read(host.file("demo/index.html")).unwrap();
    host.publish("demo", NEW);
    fs::write(host.file("demo/index.html"), old_page).unwrap();
    assert_eq!(page.call(update, &[]), "redundant", "with the old page");
    host.publish("demo", NEW);
    fs::remove_file(host.file(&format!("demo/{NEW}/www/worker.js"))).unwrap();
    assert_eq!(page.call(update, &[]), "redundant", "with a file missing");

    host.stop();
    page.reload();
    page.run_to(0.1);
    assert_eq!(page.release(), OLD);
}

#[test]
fn copies_on_one_origin_leave_each_other_alone() {
    let mut host = Host::new();
    let copies = ["a", "a/inner", "b"];
    copies.iter().for_each(|copy| host.publish(copy, OLD));
    let [a, inner, b] = copies.map(|copy| format!("{copy}/{OLD}"));
    let page = Page::open(&host.url("b/"));
    page.keeps(&[&b]);
    page.visit(&host.url("a/inner/"));
    page.keeps(&[&inner, &b]);
    page.visit(&host.url("a/"));
    page.keeps(&[&inner, &a, &b]);

    host.stop();
    for copy in copies {
        page.visit(&host.url(&format!("{copy}/")));
        assert_eq!(page.release(), OLD);
    }
    page.assert_sound();
}

#[test]
fn the_service_worker_leaves_a_port_to_whatever_uses_it_next() {
    for (engine, path) in
        [(Engine::Chromium, ""), (Engine::Chromium, "other.html"), (Engine::Firefox, "")]
    {
        let host = Host::new();
        host.publish("", OLD);
        let page = Page::open_in(engine, &host.url(""));
        page.keeps(&[OLD]);
        // A page that the browser keeps for its Back button still holds its release, as an open one does.
        page.eval(
            "await navigator.locks.request((await caches.keys())[0], { steal: true }, () => {})",
        );
        page.goto("about:blank");

        fs::remove_file(host.file("service-worker.js")).unwrap();
        for file in ["index.html", "other.html"] {
            fs::write(host.file(file), "<!doctype html><title>Another</title><p>Another program")
                .unwrap();
        }
        page.goto(&host.url(path));
        page.sees("p", "Another program");
        let left = "(await navigator.serviceWorker.getRegistrations()).length + (await caches.keys()).length";
        page.wait_for("nothing left of the site", || page.eval(left) == 0);
    }
}

#[test]
fn a_deleted_cache_is_filled_again_at_the_next_visit() {
    let host = Host::new();
    host.publish("demo", OLD);
    let page = Page::open(&host.url("demo/"));
    let kept = format!("demo/{OLD}");
    page.keeps(&[&kept]);
    assert_eq!(page.eval("await caches.delete((await caches.keys())[0])"), true);
    page.visit(&host.url("demo/"));
    page.keeps(&[&kept]);
}

#[test]
fn the_page_runs_without_complaint_where_it_cannot_be_kept() {
    let page = Page::open("");
    for sabotage in [
        "ServiceWorkerContainer.prototype.register = () => Promise.reject(new Error('refused'))",
        "delete Navigator.prototype.serviceWorker",
        "delete Navigator.prototype.locks",
    ] {
        page.sabotage(sabotage);
        page.reload();
        page.assert_starts_workers();
        page.assert_sound();
    }
}

#[test]
fn the_page_starts_without_its_later_code_and_loads_that_at_first_use() {
    let page = Page::open("");
    page.sabotage(
        "const fetchNow = fetch, open = XMLHttpRequest.prototype.open;
        window.waited = 0;
        fetch = address => String(address).includes('later_bg') ? new Promise(() => {}) : fetchNow(address);
        XMLHttpRequest.prototype.open = function (...given) { waited++; open.apply(this, given); };",
    );
    page.reload();
    page.run_to(1.0);
    page.sees("#agents", "safe for");
    assert_eq!(page.eval("waited"), 0);
    page.click("#tab-timing");
    page.sees("#timing", "Reach set");
    // A site that is built with `--dev` is whole.
    let is_split = files_in(Path::new(BUILT_SITE)).iter().any(|file| file.contains("later_bg"));
    assert_eq!(page.eval("waited"), u8::from(is_split));
    page.assert_sound();
}
