//! The built site in real browsers, with real clicks and drags. Run with `cargo xtask test e2e`.

mod access;
mod anywhere;
mod editing;
mod faults;
mod guard;
mod keeping;
mod models;
mod page;
mod running;
mod seeing;
