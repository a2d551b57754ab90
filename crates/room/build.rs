//! Names the release after the sources that a host and its guests must share.
//!
//! Sets, orders and reports are internal types in postcard, which does not describe itself. A guest
//! that read them by other definitions could take one number for another.

use std::path::{Path, PathBuf};
use std::{fs, io};

use sha2::{Digest, Sha256};

const CRATES: [&str; 7] = ["agent", "live", "reach", "room", "scenario", "sim", "topics"];

fn main() -> io::Result<()> {
    let mut hash = Sha256::new();
    for name in CRATES {
        let folder = Path::new("..").join(name).join("src");
        println!("cargo::rerun-if-changed={}", folder.display());
        for file in sources(&folder)? {
            // A checkout's line endings are no part of a release.
            hash.update(fs::read_to_string(file)?.replace('\r', ""));
        }
    }
    let digits: String = hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect();
    println!("cargo::rustc-env=RELEASE={}+{digits}", env!("CARGO_PKG_VERSION"));
    Ok(())
}

/// In the same order on every machine.
fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(sources(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
