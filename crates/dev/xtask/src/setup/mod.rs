//! Finding what the tasks need, and installing whatever is missing.

mod apt;
mod browser;
mod cache;
mod compiler;
mod mosquitto;
mod node;
mod parallel;
mod program;
mod sysroot;
mod tool;
mod wasm;

pub(crate) use browser::Browser;
pub(crate) use compiler::ensure_cpp_compiler;
pub(crate) use mosquitto::Mosquitto;
pub(crate) use node::npm_with_packages;
pub(crate) use parallel::ensure_parallel;
pub(crate) use tool::Tool;
pub(crate) use wasm::WasmToolchain;
