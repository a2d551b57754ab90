//! The built site in real browsers, with real clicks and drags. Run with `cargo xtask test e2e`.

mod editing;
mod faults;
mod page;
mod running;
