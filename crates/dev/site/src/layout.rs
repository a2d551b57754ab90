//! The site's files, and where each goes.
//!
//! All but the pages and the service worker go in a folder that is named after their contents. So
//! an address never changes its meaning, and no cache can mix two releases.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::{Context, Result};

use crate::{files, is_of_rooms};

/// A service worker can only answer for what lies below it, so it is published at the root.
const SERVICE_WORKER: &str = "www/service-worker.js";

/// The files at the site's root, and their sources. In these, `{release}` and `"{files}"` are filled in.
const TEMPLATES: [(&str, &str); 4] = [
    ("index.html", "index.html"),
    ("seat.html", "seat.html"),
    ("workspace.html", "workspace.html"),
    ("service-worker.js", SERVICE_WORKER),
];

/// Contents by path.
type Files = BTreeMap<String, Vec<u8>>;

/// Replaces `site` with the files that a browser loads.
pub(crate) fn assemble(root: &Path, bindings: &Path, site: &Path) -> Result<()> {
    let mut assets = Files::new();
    for (name, source) in [("www", root.join("www").as_path()), ("pkg", bindings)] {
        for path in files::list(source)?.iter().filter(|path| is_published(path)) {
            assets.insert(format!("{name}/{path}"), files::read(&source.join(path))?);
        }
    }
    assets.remove(SERVICE_WORKER);
    inline_imports(&mut assets, "www/worker.js")?;
    let mut templates = Files::new();
    for (name, source) in TEMPLATES {
        templates.insert(name.to_owned(), files::read(&root.join(source))?);
    }
    let release = release_name([&assets, &templates]);
    let kept_offline = assets.keys().filter(|path| !is_of_rooms(path));
    let list = format!("{:?}", Vec::from_iter(kept_offline));

    files::remove_tree(site)?;
    for (path, contents) in assets {
        files::write(&site.join(&release).join(path), contents)?;
    }
    for (name, template) in templates {
        let text = String::from_utf8(template)?.replace("{release}", &release);
        files::write(&site.join(name), text.replace(r#"["{files}"]"#, &list))?;
    }
    Ok(())
}

/// Replaces each `import` line of a script in `www/` with the module that it names. A large fleet
/// starts much sooner if each worker makes one request.
fn inline_imports(assets: &mut Files, script: &str) -> Result<()> {
    let Some(source) = assets.get(script) else { return Ok(()) };
    let mut whole = Vec::new();
    for line in str::from_utf8(source)?.split_inclusive('\n') {
        let Some(path) = line.strip_prefix("import ").and_then(|rest| rest.split('"').nth(1))
        else {
            whole.extend(line.as_bytes());
            continue;
        };
        let path =
            path.strip_prefix("../").map_or_else(|| path.replace("./", "www/"), str::to_owned);
        whole.extend(
            assets
                .get(&path)
                .with_context(|| format!("{script} imports {path}, which is missing"))?,
        );
    }
    assets.insert(script.to_owned(), whole);
    assets.remove(&script.replace("www/", "pkg/"));
    Ok(())
}

/// Types are for the checks, and many hosts refuse hidden files.
fn is_published(path: &str) -> bool {
    let hidden = path.split('/').any(|name| name.starts_with('.'));
    !(hidden || path.ends_with(".d.ts"))
}

fn release_name(contents: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("release-{:016x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use tempfile::TempDir;

    use super::*;

    fn checkout() -> TempDir {
        let root = TempDir::new().unwrap();
        for (path, text) in [
            ("index.html", "{release}/www/icons/a.svg"),
            ("seat.html", ""),
            ("workspace.html", ""),
            (SERVICE_WORKER, r#"{release} ["{files}"]"#),
            ("www/icons/a.svg", ""),
            ("www/icons/.DS_Store", ""),
            ("bindings/ui_bg.wasm", ""),
            ("bindings/ui.d.ts", ""),
            ("site/stale.js", ""),
        ] {
            files::write(&root.path().join(path), text).unwrap();
        }
        root
    }

    /// Assembles the site, and returns the release that its page names.
    fn release_of(root: &Path) -> String {
        assemble(root, &root.join("bindings"), &root.join("site")).unwrap();
        let page = fs::read_to_string(root.join("site/index.html")).unwrap();
        page.split_once('/').unwrap().0.to_owned()
    }

    #[test]
    fn the_site_holds_only_what_a_browser_loads_and_the_service_worker_lists_it() {
        let root = checkout();
        let release = release_of(root.path());
        let site = root.path().join("site");
        let [wasm, icon] = ["pkg/ui_bg.wasm", "www/icons/a.svg"].map(|p| format!("{release}/{p}"));
        assert_eq!(
            files::list(&site).unwrap(),
            ["index.html", &wasm, &icon, "seat.html", "service-worker.js", "workspace.html"]
        );
        assert_eq!(
            fs::read_to_string(site.join("service-worker.js")).unwrap(),
            format!(r#"{release} ["pkg/ui_bg.wasm", "www/icons/a.svg"]"#)
        );
    }

    #[test]
    fn what_only_a_room_needs_is_published_but_never_fetched_by_a_single_tab() {
        let root = checkout();
        for path in ["www/party/main.js", "bindings/party.js", "bindings/party_bg.wasm"] {
            files::write(&root.path().join(path), "").unwrap();
        }
        release_of(root.path());
        let site = root.path().join("site");
        let mut of_rooms = files::list(&site).unwrap();
        of_rooms.retain(|path| path.contains("party") || path.contains("seat"));
        assert_eq!(of_rooms.len(), 4);
        assert!(!of_rooms.iter().any(|path| crate::is_in_first_load(path)));
        assert!(!fs::read_to_string(site.join("service-worker.js")).unwrap().contains("party"));
    }

    #[test]
    fn any_change_and_only_a_change_makes_a_new_release() {
        let release = release_of(checkout().path());
        assert_eq!(release_of(checkout().path()), release);
        for path in
            ["index.html", "workspace.html", SERVICE_WORKER, "bindings/ui_bg.wasm", "www/new.css"]
        {
            let root = checkout();
            files::write(&root.path().join(path), "{release}/changed").unwrap();
            assert_ne!(release_of(root.path()), release, "{path}");
        }
    }
}
