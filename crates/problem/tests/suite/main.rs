//! Reading and drawing reach problems.

mod lines;
mod plots;
mod sliders;
mod suggestions;
mod toml_files;
mod warnings;
