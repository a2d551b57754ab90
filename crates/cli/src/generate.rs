//! `reachbox generate`: a scenario with a fleet of any size.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use reachbox_scenario::MAX_AGENTS;
use reachbox_sim::Layout;

use crate::io::{self, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How the drones are laid out.
    #[arg(value_parser = layout())]
    layout: Layout,
    /// How many drones.
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u64).range(1..=MAX_AGENTS as u64))]
    agents: u64,
    /// Fixes their routes, and is the scenario's seed.
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(..=i64::MAX as u64))]
    seed: u64,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    io::print(args.layout.scenario(args.agents as usize, args.seed).to_string().trim_end())
}

fn layout() -> impl TypedValueParser<Value = Layout> {
    let named = |name: String| {
        Layout::ALL.into_iter().find(|layout| layout.name() == name).ok_or("no such layout")
    };
    PossibleValuesParser::new(Layout::ALL.map(Layout::name)).try_map(named)
}
