//! Reading, refusing and writing scenario files.

use reachbox_agent::{Assume, Exchange, Side};
use reachbox_scenario::{BUILT_IN, MAX_FILE_BYTES, Scenario, decode_text, link};

const AGENT: &str = "[[agents]]\nname = 'a'\nstart = [0, 0]\n";

#[test]
fn an_agent_needs_only_a_name_and_a_start() {
    let scenario = Scenario::parse(AGENT).unwrap();
    let (verifier, agent) = (scenario.verifier, &scenario.agents[0]);
    assert_eq!((scenario.duration_s, scenario.seed, scenario.safe_distance), (60.0, 1, 100.0));
    assert_eq!((verifier.horizon_s, verifier.budget_ms), (2.0, 10.0));
    assert_eq!((verifier.assume, verifier.exchange), (Assume::Bounded, Exchange::Tube));
    assert_eq!((scenario.network.delay_ms, scenario.network.loss), ([1.0, 3.0], 0.0));
    assert_eq!((agent.max_speed, agent.max_tilt_deg, agent.control_period_ms), (15.0, 20.0, 200.0));
    assert_eq!(
        (agent.sensor.relative, agent.clock.bound_ms, agent.clock.offset_ms),
        (0.02, 3.0, 0.0)
    );
    assert_eq!(*agent, reachbox_scenario::AgentSpec::new("a", [0.0, 0.0]));
}

#[test]
fn a_fault_is_named_with_its_place() {
    let set = |when: &str| format!("{AGENT}[[unsafe]]\nname = 'u'\nwhen = [\"{when}\"]");
    let cases = [
        (String::new(), "", "`agents` must have from 1"),
        ("version = 2\nnew_key = 1".into(), "line 1, column 11", "format version 1, not 2"),
        (format!("seed = -1\n{AGENT}"), "line 1, column 8", "a whole number, 0 or more"),
        (format!("duration_s = nan\n{AGENT}"), "line 1, column 14", "not NaN"),
        (format!("{AGENT}max_sped = 3"), "line 4, column 1", "Did you mean `max_speed`?"),
        (format!("{AGENT}max_speed = '3'"), "line 4, column 13", "expected a number"),
        (
            format!("{AGENT}max_speed = 0"),
            "line 4, column 13",
            "`max_speed` of agent \"a\" must be",
        ),
        (
            format!("{AGENT}model = 'boat'\nguard = true"),
            "line 5, column 9",
            "needs a built-in model",
        ),
        (
            format!("{AGENT}[[faults]]\nkind = 'cut'\nat_s = 1\nagents = ['a']"),
            "line 7",
            "from 2 to",
        ),
        (
            format!("{AGENT}[[faults]]\nkind = 'crash'\nat_s = 1\nagents = ['z']"),
            "line 7",
            "no agent's name",
        ),
        (
            format!("{AGENT}[[faults]]\nkind = 'loss'\nat_s = 1\namount = 90"),
            "line 7",
            "from 0 to 1",
        ),
        (
            format!("{AGENT}[[faults]]\nkind = 'crash'\nat_s = 1\namount = 1"),
            "line 7",
            "means nothing",
        ),
        (format!("{AGENT}model = 'boat'"), "line 4, column 9", "`quadcopter`"),
        (format!("{AGENT}waypoints = [[1, 2, 3]]"), "line 4", "`start` needs one too"),
        (format!("{AGENT}waypoints = [[1, 2, 3, 4]]"), "line 4", "three with a height, found 4"),
        (format!("{AGENT}waypoints = [{{ at = [1, 2], hold = 3 }}]"), "line 4", "`hold_s`"),
        (format!("{AGENT}waypoints = [{{ at = [1, 2], speed = 0 }}]"), "line 4", "of waypoint 1"),
        (
            format!(
                "{AGENT}waypoints = [{{ at = [1, 2], time_s = 5, hold_s = 2 }},\n{{ at = [3, 4], time_s = 6 }}]"
            ),
            "line 5",
            "later than 7",
        ),
        (AGENT.replace("[0, 0]", "[0, 0, 9]") + "model = 'bicycle'", "line 3", "stays at z = 0"),
        (format!("{AGENT}clock = {{ bound_ms = -1 }}"), "line 4, column 22", "`bound_ms`"),
        (format!("{AGENT}{AGENT}"), "line 5, column 8", "is taken"),
        (format!("{AGENT}[[agents]]\nname = 'b'"), "line 4", "missing key `start`"),
        (format!("{AGENT}[network]\ndelay_ms = [3, 1]"), "line 5, column 12", "least delay first"),
        (format!("{AGENT}start = ["), "line 4", ""),
        ("seed =\u{a0}1".into(), "line 1, column 7", "the space U+00A0"),
        ("name = “a”".into(), "line 1, column 8", "curly quotes"),
        (set("x + w >= 1"), "line 6, column 14", "unknown state `w`"),
        (set("1 <= A.x"), "line 6, column 15", "no agent is named `A`. Did you mean `a`?"),
        (set("1e308*x <= 1e308*y"), "line 6", "larger than 1e30"),
        (set("x >= a.x"), "line 6", "not both"),
        (set("x * y >= 1"), "line 6", "linear"),
    ];
    for (text, place, cause) in cases {
        let error = Scenario::parse(&text).unwrap_err().to_string();
        assert!(error.starts_with(place) && error.contains(cause), "{text}\ngave: {error}");
    }
}

#[test]
fn named_states_make_a_property_global() {
    let text = format!(
        "{AGENT}[[agents]]\nname = 'drone 2'\nstart = [0, 0]\n\
         [[unsafe]]\nname = 'u'\nwhen = [\"'drone 2'.vy >= 1\", 'a.x >= 1']\n\
         [[keep_in]]\nname = 'k'\nwhen = ['0 <= y <= 1']"
    );
    let regions = Scenario::parse(&text).unwrap().compile(&Default::default()).unwrap().regions;
    let columns = |index: usize| -> Vec<_> {
        regions[index].zone.polytope.half_spaces().iter().map(|face| face.terms[0].0).collect()
    };
    assert_eq!((&regions[0].cast[..], columns(0)), (&[1, 0][..], vec![0, 1]));
    assert_eq!((&regions[1].cast[..], columns(1)), (&[][..], vec![0, 0]));
    let terms: Vec<_> = regions[0].terms.iter().map(|term| (term.role, &*term.state)).collect();
    assert_eq!(terms, [(0, "vy"), (1, "x")]);
    assert_eq!([regions[0].unsafe_side, regions[1].unsafe_side], [Side::Inside, Side::Outside]);
}

#[test]
fn a_written_scenario_reads_back_unchanged() {
    let awkward = r#"
        name = "it's \"quoted\" \\ <b>"
        description = "two\nlines"
        [[agents]]
        name = "=Zoë"
        start = [0.1, -1e-7]
        arrival_radius = 2.5
        sensor = { absolute = 1 }
    "#;
    for text in BUILT_IN.iter().map(|built_in| built_in.text()).chain([AGENT, awkward]) {
        let scenario = Scenario::parse(text).unwrap();
        assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
    }
    let written = Scenario::parse(AGENT).unwrap().to_string();
    assert!(written.ends_with("[[agents]]\nname = \"a\"\nstart = [0, 0]\n"), "{written}");
}

#[test]
fn files_are_decoded_unless_their_encoding_is_in_doubt() {
    let text = "name = 'Zoë'\r\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        for bytes in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.into_bytes(),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), text);
        }
    }
    assert_eq!(decode_text(b"\x93Zo\xEB\x94 \x80\x9F \x97\x97\x97\x97").unwrap(), "“Zoë” €Ÿ ————");
    for (doubt, bytes) in [
        ("marked as UTF-8", &b"\xEF\xBB\xBFseed = 1\nname = 'Zo\xEB'"[..]),
        ("partly UTF-8", b"# \xC3\xA9\nname = 'Zo\xEB'"),
        ("no such letter", b"seed = 1\nname = 'Zo\x81'"),
        ("Cyrillic", b"seed = 1\nname = 'Zo\xE4\xF0\xEE\xED'"),
    ] {
        let error = decode_text(bytes).unwrap_err().to_string();
        assert!(error.starts_with("line 2, column 11: the encoding"), "{doubt}: {error}");
    }
    assert!(decode_text(&vec![b' '; MAX_FILE_BYTES + 1]).unwrap_err().cause().contains("4 MiB"));
}

#[test]
fn the_manuals_examples_are_valid() {
    let manual = [
        include_str!("../../../../docs/scenarios.md"),
        include_str!("../../../../docs/lessons.md"),
        include_str!("../../../../docs/challenges.md"),
        include_str!("../../../../docs/vehicles.md"),
        include_str!("../../../../docs/faults.md"),
    ]
    .concat();
    let examples = manual.split("```toml").skip(1).filter_map(|rest| rest.split("```").next());
    let parsed: Vec<_> = examples.map(|text| Scenario::parse(text).unwrap()).collect();
    assert_eq!((parsed[0].verifier, parsed[0].network), Default::default());
}

#[test]
fn a_lessons_mistakes_are_named() {
    for (step, cause) in [
        ("select = 'z'", "`select` of step 1 must name an agent"),
        ("show = 'plot'", "Did you mean `plots`?"),
        ("change = { key = 'network.los', to = 1 }", "Did you mean `loss`?"),
        ("change = { key = 'seed.x.y.z', to = 1 }", "unknown key `x`"),
        ("change = { key = 'no such', to = 1 }", "unknown key `no such`"),
        ("change = { agent = 'a', key = 'max_speed', to = 'fast' }", "expected a number"),
        ("change = { agent = 'z', key = 'max_speed', to = 1 }", "no agent is named `z`"),
    ] {
        let error =
            Scenario::parse(&format!("{AGENT}[[lesson]]\ntext = 'Look.'\n{step}")).unwrap_err();
        assert!(error.place().unwrap().line == 6 && error.cause().contains(cause), "{error}");
    }
}

#[test]
fn a_link_carries_the_whole_file_and_any_damage_is_noticed() {
    let text = format!("# Zoë's\n{AGENT}");
    let fragment = link::pack(&text).unwrap();
    assert_eq!(link::unpack(&fragment).unwrap(), text);
    for cut in 0..fragment.len() {
        assert!(link::unpack(&fragment[..cut]).unwrap_err().cause().contains("damaged"));
    }
    assert!(link::unpack(&fragment.replace("s1=", "s2=")).unwrap_err().cause().contains("newer"));

    let bomb = link::pack(&" ".repeat(MAX_FILE_BYTES + 1)).unwrap();
    assert!(link::unpack(&bomb).unwrap_err().cause().contains("larger"));
    let noise: String = (0..100_000u64).map(|n| format!("{} ", n * n % 99_991)).collect();
    assert!(link::pack(&noise).unwrap_err().cause().contains("save it as a file"));
}

#[test]
fn a_models_mistakes_are_placed_and_a_name_is_suggested() {
    let good = reachbox_scenario::BuiltIn::find("mixed-fleet").unwrap().text();
    // Each fault is placed at the `|`, which is taken out.
    for (from, to, cause) in [
        ("drag*v\"", "|drg*v\"", "in the rate of `v`: "),
        ("drag*v\"", "|drg*v\"", "`drag`"),
        ("0.3*bearing", "0.3*|baering", "`bearing`"),
        ("0.3*bearing", "0.3*|current", "in the control of `rudder`"),
        ("heading = \"h\"", "heading = |\"hh\"", "not a state. Did you mean `h`?"),
        ("model = \"boat\"", "model = |\"boot\"", "Did you mean `boat`?"),
        ("{ limits = [0, 2.5]", "|{ limits = [2.5, 0]", "lower limit first"),
        ("drag = 0.4", "drag = |inf", "size at most"),
        ("drag = 0.4", "v = |0.4", "defined twice"),
        ("drag = 0.4", "pi = |3", "already has a meaning"),
        ("drag = 0.4", "'a b' = |3", "cannot be used"),
        ("v*sin(h)\"", "v*sin(h)\", initial = |3", "each agent gives"),
        ("v >= 14", "v + |vx >= 14", "unknown state `vx`"),
        ("v >= 14", "|robot.v >= 14", "the states are x, y, heading"),
    ] {
        let marked = good.replacen(from, to, 1);
        let before = &marked[..marked.find('|').unwrap()];
        let error = Scenario::parse(&marked.replace('|', "")).unwrap_err();
        let place = (before.lines().count(), before.lines().last().unwrap().chars().count() + 1);
        assert_eq!(error.place().map(|p| (p.line, p.column)), Some(place), "{error}");
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn a_model_has_up_to_twelve_states_with_any_names() {
    let with = |count: usize| {
        let states: String =
            (0..count).map(|n| format!("'θ{n}' = {{ rate = '-θ{n}' }}\n")).collect();
        Scenario::parse(&format!(
            "{AGENT}model = 'm'\n[[models]]\nname = 'm'\nposition = ['θ1', 'θ0']\n[models.states]\n{states}"
        ))
    };
    let scenario = with(12).unwrap();
    assert_eq!(
        scenario
            .compile(&Default::default())
            .unwrap()
            .model_of(&scenario.agents[0])
            .unwrap()
            .state_names()
            .take(2)
            .collect::<Vec<_>>(),
        ["θ1", "θ0"]
    );
    assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
    assert!(with(13).unwrap_err().cause().contains("at most 12 states"));
}
