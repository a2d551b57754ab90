//! The built site in real browsers, with real clicks and drags. Run with `cargo xtask test e2e`.

mod access;
mod anywhere;
mod autosaves;
mod browsers;
mod crowds;
mod editing;
mod faults;
mod guard;
mod hard;
mod height;
mod importing;
mod keeping;
mod lecturing;
mod lessons;
mod models;
mod page;
mod rooms;
mod running;
mod seeing;
mod sweeps;
mod workspace;
