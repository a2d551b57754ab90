//! What the tests of maps, shows and archives share.

use std::io::Write;

use miniz_oxide::deflate::compress_to_vec;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use reachbox_scenario::{AgentSpec, Position, Scenario};

/// A zip of deflated entries.
pub(crate) fn zip<N: AsRef<str>, B: AsRef<[u8]>>(entries: &[(N, B)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, content) in entries {
        let file = archive.new_file(name.as_ref()).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut summer = config.wrap(std::io::sink());
        summer.write_all(content.as_ref()).unwrap();
        entry.write_all(&compress_to_vec(content.as_ref(), 1)).unwrap();
        entry.finish(summer.finish().unwrap().1).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

pub(crate) fn in_space(position: Position) -> [f64; 3] {
    [position.ground[0], position.ground[1], position.height.unwrap_or(0.0)]
}

/// The start, then the waypoints, to the metre.
pub(crate) fn path(agent: &AgentSpec) -> Vec<[i32; 3]> {
    let positions = [agent.start].into_iter().chain(agent.waypoints.iter().map(|stop| stop.at));
    positions.map(|position| in_space(position).map(|part| part.round() as i32)).collect()
}

pub(crate) fn names(scenario: &Scenario) -> Vec<&str> {
    scenario.agents.iter().map(|agent| agent.name.as_str()).collect()
}

#[track_caller]
pub(crate) fn assert_caveat(scenario: &Scenario, words: &str) {
    assert!(scenario.caveats.iter().any(|line| line.contains(words)), "{:?}", scenario.caveats);
}

/// Whether a point is in an unsafe set, or outside a keep-in region.
pub(crate) fn forbidder(scenario: &Scenario) -> impl Fn([f64; 3]) -> bool {
    let regions = scenario.compile(&Default::default()).unwrap().regions;
    move |point| {
        let mut holds = regions.iter().map(|region| {
            let value = |column: usize| point["xyz".find(&*region.terms[column].state).unwrap()];
            region.zone.polytope.half_spaces().iter().all(|face| {
                let terms = face.terms.iter().map(|&(column, factor)| factor.mid() * value(column));
                terms.sum::<f64>() <= face.bound.mid()
            })
        });
        let is_unsafe = holds.by_ref().take(scenario.unsafe_sets.len()).any(|holds| holds);
        is_unsafe || !holds.all(|holds| holds)
    }
}
