//! The command, run as a user runs it.

mod checkout;
mod hard;
mod import;
mod manual;
mod mark;
mod reach;
mod run;
mod sweep;
