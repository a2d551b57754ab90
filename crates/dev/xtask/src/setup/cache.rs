//! The per-user folder of installed tools, which every checkout shares.

use std::env;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use reachbox_site::files;

/// A folder of entries, each of which is either complete or absent.
pub(super) struct Cache {
    root: PathBuf,
}

impl Cache {
    /// `$REACHBOX_CACHE`, or `reachbox` in the platform's cache folder.
    pub(super) fn of_user() -> Result<Self> {
        let root = env::var_os("REACHBOX_CACHE")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::cache_dir()?.join("reachbox")))
            .context("there is no cache folder for this user: set REACHBOX_CACHE to one")?;
        let root = path::absolute(root).context("REACHBOX_CACHE is not a path")?;
        Ok(Self { root })
    }

    /// Cargo's build folder for all the tools, so that common dependencies compile once.
    pub(super) fn build_folder(&self) -> PathBuf {
        self.root.join("build")
    }

    /// The folder of the entry `name`, if it has been made.
    pub(super) fn find(&self, name: &str) -> Option<PathBuf> {
        Some(self.root.join(name)).filter(|entry| entry.exists())
    }

    /// The folder of the entry `name`, which `fill` makes the first time.
    ///
    /// `fill` works in a temporary folder that is renamed only once it has succeeded, so an
    /// interrupted install is never taken for a finished one.
    pub(super) fn entry(
        &self,
        name: &str,
        fill: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        if let Some(entry) = self.find(name) {
            return Ok(entry);
        }
        let entry = self.root.join(name);
        files::make_folder(&self.root)?;
        let staging = tempfile::tempdir_in(&self.root)?;
        fill(staging.path())?;
        match fs::rename(&staging, &entry) {
            // Another process finished the same entry first.
            Err(_) if entry.exists() => {}
            result => result.with_context(|| format!("could not make {}", entry.display()))?,
        }
        Ok(entry)
    }
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;

    fn cache() -> (tempfile::TempDir, Cache) {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().join("cache");
        (folder, Cache { root })
    }

    #[test]
    fn a_failed_install_is_redone_and_a_finished_one_is_not() {
        let (_folder, cache) = cache();
        let failed = cache.entry("tool", |folder| {
            files::write(&folder.join("half"), "")?;
            bail!("interrupted")
        });
        assert!(failed.is_err());

        let whole = |folder: &Path| files::write(&folder.join("whole"), "");
        let entry = cache.entry("tool", whole).unwrap();
        assert!(entry.join("whole").exists() && !entry.join("half").exists());
        assert_eq!(cache.entry("tool", |_| bail!("redone")).unwrap(), entry);
    }

    #[test]
    fn the_first_of_two_racing_installs_wins() {
        let (_folder, cache) = cache();
        let entry = cache.entry("tool", |slow| {
            cache.entry("tool", |fast| files::write(&fast.join("fast"), ""))?;
            files::write(&slow.join("slow"), "")
        });
        assert!(entry.unwrap().join("fast").exists());
    }
}
