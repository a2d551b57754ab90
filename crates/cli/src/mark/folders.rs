//! Finds the files that a class handed in.

use std::ffi::OsStr;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// What operating systems leave in folders and archives, besides hidden files.
const LITTER: [&str; 3] = ["__MACOSX", "Thumbs.db", "desktop.ini"];

/// A file, or a link on the command line.
pub(super) struct Submission {
    pub(super) path: PathBuf,
    /// Why it cannot be read, if that is known already.
    pub(super) fault: Option<String>,
}

/// A file itself, or all under a folder in sorted order. No student's folder goes without one.
pub(super) fn submissions(path: &Path) -> Vec<Submission> {
    if !path.is_dir() {
        return vec![Submission { path: path.to_owned(), fault: None }];
    }
    match entries(path) {
        Ok(entries) if entries.is_empty() => vec![faulty(path, "The folder is empty.")],
        Ok(entries) => entries.iter().flat_map(|entry| submissions_in_folder(entry)).collect(),
        Err(error) => vec![faulty(path, &format!("The folder cannot be read: {error}."))],
    }
}

fn submissions_in_folder(path: &Path) -> Vec<Submission> {
    if path.is_dir() && path.is_symlink() {
        vec![faulty(path, "This is a symbolic link to a folder, which is not followed.")]
    } else if path.exists() && !path.is_dir() && !path.is_file() {
        // Reading a pipe might never end.
        vec![faulty(path, "This is not an ordinary file.")]
    } else {
        submissions(path)
    }
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !is_litter(&entry.file_name()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn is_litter(name: &OsStr) -> bool {
    let is_hidden = name.as_encoded_bytes().starts_with(b".");
    is_hidden || LITTER.iter().any(|litter| name.eq_ignore_ascii_case(litter))
}

fn faulty(path: &Path, fault: &str) -> Submission {
    Submission { path: path.to_owned(), fault: Some(fault.to_owned()) }
}
