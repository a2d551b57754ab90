//! An edit changes in a file only what it must.

use reachbox_scenario::{AgentSpec, BUILT_IN, FaultKind, FaultSpec, Region, Scenario};

const FILE: &str = "\
# A patrol.

Safe_Distance = 5_0  # agreed with the tower

[[unsafe]]  # before the fleet, on purpose
name = 'mast'
when = ['0 <= x <= 9', '0 <= y <= 9']

# The fleet

# The leader
[[agents]]
name = 'a'
start = [-1e2, 0]
waypoints = [  # clockwise
  [10, 20],  # the gate
  # Slowly here.
  [30, 40],  # the barn
  [50, 60]  # home
]
clock = { bound_ms = 5 }  # by GPS

# The follower
[[agents]]
name = 'b'
waypoints = [[1, 2], [3, 4]]
start = [0, 300]
horizon_s = 3

[agents.sensor]
relative = 0.01  # measured

# The end.
";

fn edited(text: &str, edit: impl FnOnce(&mut Scenario)) -> String {
    let old = Scenario::parse(text).unwrap();
    let mut new = old.clone();
    edit(&mut new);
    let rewritten = new.rewrite(&old, text);
    assert_eq!(Scenario::parse(&rewritten), Ok(new), "{rewritten}");
    rewritten
}

type Edit = fn(&mut Scenario);

#[test]
fn an_edit_changes_its_own_lines_and_no_others() {
    let cases: [(Edit, &str, &str); 17] = [
        (|_| (), "", ""),
        (|s| s.safe_distance = 70.5, "5_0", "70.5"),
        (|s| s.seed = 4, "tower\n", "tower\nseed = 4\n"),
        (|s| s.agents[0].start.ground[1] = 7.0, "[-1e2, 0]", "[-1e2, 7]"),
        (|s| s.agents[0].waypoints[1] = [31.0, 41.5].into(), "[30, 40]", "[31, 41.5]"),
        (|s| s.agents[0].waypoints.insert(1, [0.0; 2].into()), "gate\n", "gate\n  [0, 0],\n"),
        (
            |s| s.agents[0].waypoints.push([0.0; 2].into()),
            "60]  # home\n",
            "60],  # home\n  [0, 0]\n",
        ),
        (|s| _ = s.agents[0].waypoints.remove(0), "  [10, 20],  # the gate\n", ""),
        (|s| _ = s.agents[0].waypoints.pop(), ",  # the barn\n  [50, 60]  # home", "  # the barn"),
        (|s| s.agents[1].waypoints.insert(0, [0.0; 2].into()), "[[1, 2]", "[[0, 0], [1, 2]"),
        (|s| _ = s.agents[1].waypoints.remove(0), "[1, 2], ", ""),
        (|s| s.agents[0].clock.offset_ms = 2.0, "= 5 }", "= 5, offset_ms = 2 }"),
        (|s| s.agents[1].clock.bound_ms = 9.0, "= 3\n", "= 3\nclock = { bound_ms = 9 }\n"),
        (|s| s.agents[1].horizon_s = None, "horizon_s = 3\n", ""),
        (|s| s.agents[1].sensor.relative = 0.5, "0.01", "0.5"),
        (|s| s.network.loss = 0.5, "measured\n", "measured\n\n[network]\nloss = 0.5\n"),
        (
            |s| s.agents.push(AgentSpec::new("c", [1.0, 1.0])),
            "measured\n",
            "measured\n\n[[agents]]\nname = \"c\"\nstart = [1, 1]\n",
        ),
    ];
    for (edit, before, after) in cases {
        let expected = FILE.replacen(before, after, 1);
        assert_eq!(edited(FILE, edit), expected);
        assert_eq!(edited(&FILE.replace('\n', "\r\n"), edit), expected.replace('\n', "\r\n"));
    }
}

#[test]
fn what_is_removed_takes_only_its_own_comments() {
    let text = edited(FILE, |scenario| drop(scenario.agents.remove(0)));
    assert!(text.contains("# The fleet\n\n# The follower\n[[agents]]"), "{text}");
    assert!(!text.contains("leader") && !text.contains("barn"));

    let two =
        "# Mine\n[[agents]]\nname = 'a'\nstart = [0, 0]\n[[agents]]\nname = 'b'\nstart = [0, 9]\n";
    assert!(edited(two, |scenario| drop(scenario.agents.remove(0))).starts_with("# Mine\n"));
    assert!(edited(two, |scenario| scenario.seed = 3).starts_with("# Mine\nseed = 3\n"));
}

/// An edit of the kinds that the page makes. It removes nothing that was there from the start.
fn add_or_change(scenario: &mut Scenario, rng: &mut fastrand::Rng) {
    let (number, name) = (f64::from(rng.u8(1..)), format!("new {}", rng.u64(..)));
    let agent = rng.usize(..scenario.agents.len());
    let route = &mut scenario.agents[agent].waypoints;
    match rng.u8(..12) {
        0 | 1 => route.insert(rng.usize(..=route.len()), [number, 1e-7].into()),
        2 => {
            for waypoint in route {
                waypoint.at.ground[0] += number;
                waypoint.hold_s = rng.bool().then_some(2.5);
            }
            // A challenge's stops must stay on the route.
            let stops = scenario.challenge.iter_mut().flat_map(|challenge| &mut challenge.via);
            for stop in stops.filter(|stop| stop.agent == scenario.agents[agent].name) {
                stop.at.ground[0] += number;
            }
        }
        3 => scenario.agents[agent].clock.drift_ppm = number,
        4 => scenario.agents[agent].sensor.absolute = number,
        5 => scenario.agents[agent].heading_deg = rng.bool().then_some(number),
        6 => scenario.agents.push(AgentSpec::new(name, [number; 2])),
        7 => scenario.keep_in.push(Region::new(name, vec![format!("x <= {number}")])),
        8 => scenario.faults.push(FaultSpec::new(FaultKind::Silence, number, None, Vec::new())),
        9 => scenario.network.delay_ms = [0.0, number],
        10 => scenario.description = format!("\"{name}\"\n'é'"),
        _ => scenario.keep_in.retain(|region| !region.name.starts_with("new")),
    }
}

#[test]
fn any_run_of_edits_keeps_every_comment_in_any_style_of_file() {
    let inline = "# One\nagents = [ # two\n  { name = 'a', start = [0, 0], clock.bound_ms = 4 }, # three\n]\n\
        network.loss = 0.1 # four\nkeep_in = [] # five";
    let others = [FILE, inline, include_str!("../../../../tests/fixtures/v1-scenario.toml")];
    let comments = |text: &str| {
        Vec::from_iter(text.lines().filter_map(|line| Some(line.split_once('#')?.1.to_owned())))
    };
    let mut rng = fastrand::Rng::with_seed(1);
    for file in BUILT_IN.iter().map(|built_in| built_in.text()).chain(others.repeat(8)) {
        let mut text = format!("# Kept\n{file}");
        let written = comments(&text);
        for _ in 0..15 {
            text = edited(&text, |scenario| add_or_change(scenario, &mut rng));
            assert_eq!(comments(&text), written, "{text}");
        }
    }
}
