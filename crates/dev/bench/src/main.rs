//! The benchmarks behind `docs/performance.md`. Run them with `cargo xtask bench`, on a quiet machine.

mod answer;
mod crowd;
mod frame;
mod live;
mod load;
mod memory;
mod reach;
mod rooms;
mod sweep;
mod virtual_time;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

/// Measures Reachbox, natively and in headless Chromium.
#[derive(Parser)]
struct Args {
    /// Which benchmarks to run. By default, all.
    benchmarks: Vec<Benchmark>,
    /// A folder of problems for `solver`, in place of the examples. It may be repeated.
    #[arg(long, value_name = "DIR")]
    cases: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Benchmark {
    /// A minute of the eight-drone search in the browser: late periods, and the cost of a message
    Live,
    /// Two hundred drones in the browser: the start, late periods, coverage, drags and memory
    Crowd,
    /// A room of thirty seats through each broker: coverage, late periods, clock bounds and joining
    Room,
    /// How a room's traffic, and its broker's work, grow with its seats
    Traffic,
    /// Virtual time against real time, and how time and memory grow with the fleet and the duration
    Virtual,
    /// A sweep on the page, against the same runs on one native core
    Sweep,
    /// Reach sets: the time to a width or a proof, natively and in the browser
    Reach,
    /// Reach problems: the time to a proof, a witness or a width, natively and in the browser
    Solver,
    /// The size of a first visit, and the time until the drones move
    Load,
    /// The time to draw one frame of eight agents
    Frame,
    /// The longest that the page keeps its user waiting, on scenarios near the limits
    Answer,
    /// Memory over 30 minutes of real time, in a visible and a hidden tab
    Memory,
}

fn main() {
    let Args { benchmarks: chosen, cases } = Args::parse();
    for benchmark in if chosen.is_empty() { Benchmark::value_variants() } else { &chosen } {
        match benchmark {
            Benchmark::Live => live::run(),
            Benchmark::Crowd => crowd::run(),
            Benchmark::Room => rooms::run(),
            Benchmark::Traffic => rooms::run_traffic(),
            Benchmark::Sweep => sweep::run(),
            Benchmark::Load => load::run(),
            Benchmark::Frame => frame::run(),
            Benchmark::Answer => answer::run(),
            Benchmark::Memory => memory::run(),
            Benchmark::Virtual => virtual_time::run(),
            Benchmark::Reach => reach::run(),
            Benchmark::Solver => reach::run_solver(&cases),
        }
    }
}
