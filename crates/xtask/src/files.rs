//! File operations whose errors name the path.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// Writes a file, making its folder if need be.
pub(crate) fn write(path: &Path, text: &str) -> Result<()> {
    make_parent(path)?;
    fs::write(path, text).with_context(|| format!("could not write {}", path.display()))
}

/// Copies a file, making the destination's folder if need be.
pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    make_parent(to)?;
    fs::copy(from, to)
        .with_context(|| format!("could not copy {} to {}", from.display(), to.display()))?;
    Ok(())
}

/// Copies the files at any depth below `from` whose names pass `keep`.
pub(crate) fn copy_tree(from: &Path, to: &Path, keep: fn(&str) -> bool) -> Result<()> {
    let entries =
        fs::read_dir(from).with_context(|| format!("could not read {}", from.display()))?;
    for entry in entries {
        let name = entry?.file_name();
        let (from, to) = (from.join(&name), to.join(&name));
        if from.is_dir() {
            copy_tree(&from, &to, keep)?;
        } else if keep(&name.to_string_lossy()) {
            copy(&from, &to)?;
        }
    }
    Ok(())
}

/// Removes a folder, if it is there.
pub(crate) fn remove_tree(folder: &Path) -> Result<()> {
    if !folder.exists() {
        return Ok(());
    }
    fs::remove_dir_all(folder).with_context(|| format!("could not remove {}", folder.display()))
}

/// Makes a folder and those above it.
pub(crate) fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("could not make {}", folder.display()))
}

fn make_parent(path: &Path) -> Result<()> {
    path.parent().map_or(Ok(()), make_folder)
}
