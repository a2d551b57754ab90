//! Reading, checking and rewriting scenario files.

mod built_in;
mod challenge;
mod compiling;
mod control;
mod lessons;
mod rewriting;
mod scenario;
mod sets;
mod spelling;
mod suggestions;
mod version_1;
mod warnings;
