//! The benchmarks behind `docs/performance.md`. Run them with `cargo xtask bench`, on a quiet machine.

mod live;
mod virtual_time;

use clap::{Parser, ValueEnum};

/// Measures Reachbox, natively and in headless Chromium.
#[derive(Parser)]
struct Args {
    /// Which benchmarks to run. By default, all.
    benchmarks: Vec<Benchmark>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Benchmark {
    /// A minute of the eight-drone search in the browser: late periods, and the cost of a message
    Live,
    /// The same mission in virtual time, against real time
    Virtual,
}

fn main() {
    let chosen = Args::parse().benchmarks;
    for benchmark in if chosen.is_empty() { Benchmark::value_variants() } else { &chosen } {
        match benchmark {
            Benchmark::Live => live::run(),
            Benchmark::Virtual => virtual_time::run(),
        }
    }
}
