//! Writes the seeds of the `messages` target. Run it when the wire format changes.

use std::{fs, io};

use reachbox_agent::{Agent, AgentId, Config, Exchange, LocalTime, Model, Peer, ReachSet, Tick};
use reachbox_reach::WorkBudget;

const SENDER: AgentId = AgentId(1);
const CHECKSUM_BYTES: usize = 4;

fn main() -> io::Result<()> {
    write("near-tube", &flying_west_from(70.0, Exchange::Tube))?;
    write("distant-hull", &flying_west_from(3000.0, Exchange::Hull))?;
    write("no-roaming", &ReachSet { roaming: None, ..flying_west_from(200.0, Exchange::Hull) })
}

fn flying_west_from(x: f64, exchange: Exchange) -> ReachSet {
    let fleet = [Peer::new(SENDER, 4, 15.0)].into_iter().collect();
    let mut config = Config::new(SENDER, Model::quadcopter(20f64.to_radians()), fleet, 50.0);
    config.exchange = exchange;
    let tick = Tick::new(7, LocalTime::from_secs(1.4), &[x, 0.0, -10.0, 0.0], &[0.0; 2]);
    let mut agent = Agent::new(config);
    agent.compute_set(&tick, &mut WorkBudget::from_ms(10.0)).expect("the budget is ample").clone()
}

fn write(name: &str, set: &ReachSet) -> io::Result<()> {
    let message = set.encode();
    let path = format!("{}/seeds/messages/{name}.bin", env!("CARGO_MANIFEST_DIR"));
    fs::write(path, &message[..message.len() - CHECKSUM_BYTES])
}
