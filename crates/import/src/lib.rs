//! Makes a scenario from waypoint files. `docs/importing.md` describes the formats for users.
//!
//! ```
//! use reachbox_import::{File, import};
//!
//! let file = File { name: "hop.csv".into(), bytes: b"x,y,z,yaw\n0,0,1,0\n3,4,1,90".into() };
//! let scenario = import(&[file])?;
//! assert!(scenario.text.contains("waypoints = [[3, 4, 1]]"));
//! assert_eq!(scenario.notes, ["hop.csv: left out: the column `yaw`."]);
//! # Ok::<(), reachbox_import::Error>(())
//! ```
//!
//! Each of the `formats` reads a file into a `Draft`. A `Mission` puts the drafts in one `Frame`
//! and on one set of `Levels`, as `Track`s and `Regions`. It takes the `Settings` that suit its size,
//! and is printed.

mod draft;
mod error;
mod fence;
mod formats;
mod frame;
mod levels;
mod mission;
mod names;
mod notes;
mod polygon;
mod print;
mod regions;
mod schedule;
mod settings;
mod text;
mod thin;
mod track;

use reachbox_scenario::MAX_FILE_BYTES;

pub use error::Error;
use error::Place;
use mission::Mission;

/// A waypoint file.
#[derive(Clone, Debug)]
pub struct File {
    /// Its name or path, for messages and for agents that have no other name.
    pub name: String,
    /// Its content, which alone decides the format.
    pub bytes: Vec<u8>,
}

/// A scenario made from waypoint files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The scenario file, which is valid. It starts with the notes, as comments.
    pub text: String,
    /// What was left out or decided, each as a line of plain text.
    pub notes: Vec<String>,
}

/// How to import.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Whether to leave out heights, times, speeds and jumps.
    pub flat: bool,
    /// How many agents to take, from the first on. By default all, or 10 of a MovingAI scenario.
    pub agents: Option<usize>,
}

/// Makes one scenario from all the files.
pub fn import(files: &[File]) -> Result<Import, Error> {
    import_with(files, &Options::default())
}

/// Makes one scenario from all the files, as the options say.
pub fn import_with(files: &[File], options: &Options) -> Result<Import, Error> {
    let mission = Mission::new(formats::read_all(files, options)?, options)?;
    let text = mission.to_string();
    if text.len() > MAX_FILE_BYTES {
        let cause = format!("the scenario would be larger than {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Place::File.fault(cause).of(&files[files.len() - 1]));
    }
    Ok(Import { text, notes: mission.notes })
}

impl File {
    /// The name without its folders.
    fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The name without its folders and extension.
    fn stem(&self) -> &str {
        self.base_name().rsplit_once('.').map_or(self.base_name(), |(stem, _)| stem)
    }
}
