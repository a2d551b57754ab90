//! What is compiled for one version of a scenario serves the next only where it is still right.

use std::rc::Rc;

use reachbox_scenario::{AgentSpec, BUILT_IN, Compiled, Scenario};

const FILE: &str = include_str!("../../../../tests/fixtures/v1-scenario.toml");

#[test]
fn compiling_after_an_edit_gives_what_compiling_afresh_does() {
    let text = format!("{FILE}[[unsafe]]\nname = 'odd'\nwhen = ['ferry.x > 1', 'ferry.east < 0']");
    let (scenario, earlier) = Scenario::parse_and_compile(&text, &Compiled::default()).unwrap();
    let edits: [fn(&mut Scenario); 8] = [
        |_| (),
        |s| s.agents.insert(0, AgentSpec::new("new", [0.0; 2])),
        |s| s.agents.swap(0, 1),
        |s| s.agents[1].name = "car 3".into(),
        |s| s.agents[0].model = "bicycle".into(),
        |s| s.agents[2].model = "quadcopter".into(),
        |s| s.unsafe_sets[0].when[0] = "vx >= 21".into(),
        |s| std::mem::swap(&mut s.unsafe_sets, &mut s.keep_in),
    ];
    for (index, edit) in edits.into_iter().enumerate() {
        let mut edited = scenario.clone();
        edit(&mut edited);
        let [after, afresh] =
            [&earlier, &Compiled::default()].map(|earlier| edited.compile(earlier));
        assert_eq!(format!("{after:?}"), format!("{afresh:?}"), "edit {index}");
    }
    let again = scenario.compile(&earlier).unwrap();
    assert!(Rc::ptr_eq(&again.regions[1].zone, &earlier.regions[1].zone));
}

#[test]
fn a_scenario_passes_whole_between_the_page_and_a_worker() {
    for text in BUILT_IN.iter().map(|built_in| built_in.text()).chain([FILE]) {
        let sent = Scenario::parse_and_compile(text, &Compiled::default()).unwrap();
        let bytes = postcard::to_allocvec(&sent).unwrap();
        let (scenario, compiled): (Scenario, Compiled) = postcard::from_bytes(&bytes).unwrap();
        assert_eq!(scenario, sent.0);
        assert_eq!(format!("{:?}", compiled.regions), format!("{:?}", sent.1.regions));
    }
}
