//! A browser's life: starting, running commands, and leaving evidence of a failure.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use reachbox_serve::{Server, Site};
use tempfile::TempDir;

use crate::Engine;
use crate::driver::Driver;
use crate::session::{Outcome, Session, text_of};

/// A headless browser with a fresh profile, and a server of its own on loopback.
///
/// Dropping it ends the processes that it started and removes their files, also on a panic.
pub struct Browser {
    pub(crate) engine: Engine,
    /// How long a wait lasts before it fails.
    pub(crate) patience: Duration,
    // These drop in order: the browser needs its driver to close, and both use the folder.
    pub(crate) session: Session,
    _driver: Driver,
    pub(crate) server: Server,
    scratch: TempDir,
}

impl Browser {
    /// Starts a browser for the site in `dist/site`, on a blank 1280 × 720 page.
    pub fn open(engine: Engine) -> Self {
        Self::serving(engine, &Self::built_site())
    }

    /// The site in `dist/site`, to pass to [`serving`](Self::serving) with other settings.
    pub fn built_site() -> Site {
        let folder = checkout().join("dist/site");
        assert!(folder.is_dir(), "there is no dist/site: run `cargo xtask site`");
        Site::new(folder)
    }

    /// Starts a browser for any site, on a blank 1280 × 720 page.
    pub fn serving(engine: Engine, site: &Site) -> Self {
        let server = site.serve().expect("could not serve the site");
        let scratch = TempDir::new().expect("could not make a temporary folder");
        let downloads = downloads_in(&scratch);
        fs::create_dir(&downloads).expect("could not make the downloads folder");

        let mut driver = Driver::start(engine, scratch.path());
        let session =
            Session::start(engine, &driver.wait_for_url(), &engine.capabilities(&downloads))
                .unwrap_or_else(|error| {
                    panic!("could not start {engine}: {error}\n{}", driver.log())
                });

        let patience = Duration::from_secs(60);
        let browser = Self { engine, patience, session, _driver: driver, server, scratch };
        browser.set_viewport(1280, 720);
        browser
    }

    /// Which kind of browser this is.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The folder that receives this browser's downloads.
    pub fn downloads(&self) -> PathBuf {
        downloads_in(&self.scratch)
    }

    /// Saves a PNG picture of the viewport, making its folder if need be.
    #[track_caller]
    pub fn screenshot(&self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        if let Err(error) = self.save_screenshot(path) {
            panic!("{} could not save a screenshot to {}: {error}", self.engine, path.display());
        }
    }

    /// The result of a command. `action` completes "could not …" if it failed.
    #[track_caller]
    pub(crate) fn must<T>(&self, action: &str, outcome: Outcome<T>) -> T {
        match outcome {
            Ok(value) => value,
            Err(error) => panic!("{} could not {action}: {error}", self.engine),
        }
    }

    /// It must not panic, as it also runs during a panic.
    fn save_screenshot(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        let png = BASE64_STANDARD.decode(text_of(&self.session.get("screenshot")?))?;
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        Ok(fs::write(path, png)?)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        if !thread::panicking() {
            return;
        }
        self.session.begin_clean_up();
        let test = thread::current().name().unwrap_or("unnamed").replace("::", "-");
        let path = checkout().join(format!("target/screenshots/{test}-{}.png", self.engine));
        match self.save_screenshot(&path) {
            Ok(()) => eprintln!("{} was showing {}", self.engine, path.display()),
            Err(error) => eprintln!("{} gave no screenshot: {error}", self.engine),
        }
        if self.engine == Engine::Chromium {
            for error in self.read_console().unwrap_or_default() {
                eprintln!("console: {error}");
            }
        }
    }
}

/// The root of the repository.
fn checkout() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(3).expect("this package is in crates/dev/")
}

fn downloads_in(scratch: &TempDir) -> PathBuf {
    scratch.path().join("downloads")
}
