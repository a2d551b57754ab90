//! The `[challenge]` table, and what it lets an answer change.

use reachbox_scenario::Scenario;

const FILE: &str = r#"
duration_s = 40

[[agents]]
name = "a"
start = [0, 0, 10]
waypoints = [[50, 0, 30], [100, 50], [150, 0], [200, 0]]
max_speed = 20

[[agents]]
name = "b"
start = [0, 300, 10]
waypoints = [[200, 300]]
max_speed = 18

[[agents]]
name = "c"
start = [0, 600]

[[unsafe]]
name = "mast"
when = ["hypot(x - 100, y) <= 20"]

[challenge]
hint = "Go north."
arrive_by_s = 30
via = [{ agent = "a", at = [100, 50] }, { agent = "a", at = [150, 0, 30] }]
may_change = [
  { agent = "a", key = "waypoints" },
  { agent = "c", key = "waypoints" },
  { agent = "*", key = "max_speed", range = [5, 15] },
  { agent = "b", key = "Clock" },
  { agent = "b", key = "clock.bound_ms", range = [0, 100] },
  { agent = "b", key = "horizon_s", range = [3, 4] },
  { key = "network.delay_ms", range = [2, 50] },
]
"#;

fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

fn breach(answer: &str, original: &str) -> Option<String> {
    Scenario::parse_unvalidated(answer).unwrap().breach_of(&Scenario::parse(original).unwrap())
}

#[test]
fn a_challenge_survives_printing_rewriting_postcard_and_a_lessons_change() {
    let plain = FILE.split("[challenge]").next().unwrap();
    let patrol = edited(FILE, "arrive_by_s = 30", "arrive_by_s = inf\nseeds = [4, 5]");
    let bare = format!("{plain}[challenge]");
    let printed = Scenario::parse(FILE).unwrap().to_string();
    let texts = [FILE, plain, &patrol, &bare, &printed];
    for text in texts {
        let scenario = Scenario::parse(text).unwrap();
        assert_eq!(Scenario::parse(&scenario.to_string()).as_ref(), Ok(&scenario));
        let bytes = postcard::to_allocvec(&scenario).unwrap();
        assert_eq!(postcard::from_bytes::<Scenario>(&bytes).unwrap(), scenario);
        for old in texts {
            let rewritten = scenario.rewrite(&Scenario::parse(old).unwrap(), old);
            assert_eq!(Scenario::parse(&rewritten).as_ref(), Ok(&scenario), "{rewritten}");
        }
    }
    let step = "[[lesson]]\ntext = ''\nchange = { key = 'network.loss', to = 0.5 }";
    let lesson = Scenario::parse(&format!("{FILE}{step}")).unwrap();
    assert_eq!(lesson.at_step(1).unwrap().challenge, lesson.challenge);
}

#[test]
fn a_mistake_is_named_on_its_line() {
    let deadline = "arrive_by_s = 30";
    let allowance = r#"{ agent = "c", key = "waypoints" }"#;
    for (from, to, cause) in [
        (deadline, "arive_by_s = 30", "Did you mean `arrive_by_s`?"),
        (deadline, "arrive_by_s = 41", "from 0 to 40"),
        (deadline, "arrive_by_s = nan", "from 0 to 40"),
        (deadline, "min_coverage = 95", "from 0 to 1"),
        (deadline, &format!("seeds = {:?}", [1; 21]), "from 0 to 20 entries"),
        (r#""a", at = [100, 50]"#, r#""z", at = [100, 50]"#, "must name an agent"),
        ("at = [100, 50]", "at = [100, 51]", "must be a waypoint"),
        ("at = [150, 0, 30]", "at = [50, 0, 30]", "in the order flown"),
        (allowance, "{ agent = 'z', key = 'guard' }", "must name an agent"),
        (allowance, "{ agent = 'c', key = 'max_sped' }", "Did you mean `max_speed`?"),
        (allowance, "{ key = 'network.los' }", "Did you mean `loss`?"),
        (allowance, "{ key = 'seed.x' }", "names no setting"),
        (allowance, "{ key = '' }", "names no setting"),
        (allowance, "{ key = 'max_speed' }", "needs `agent`"),
        (allowance, "{ key = 'challenge.seeds' }", "cannot unlock"),
        (allowance, "{ key = 'agents' }", "cannot unlock"),
        (allowance, "{ key = 'seed', range = [2, 1] }", "least number first"),
        (allowance, "{ key = 'seed', range = [1, 2, 3] }", "two numbers"),
        (allowance, "{ key = 'network', range = [1, 2] }", "that is a number"),
    ] {
        let error = Scenario::parse(&edited(FILE, from, to)).unwrap_err();
        let line = FILE.lines().position(|line| line.contains(from)).unwrap() + 1;
        assert!(error.cause().contains(cause), "{to}: {error}");
        assert_eq!(error.place().unwrap().line, line, "{to}: {error}");
    }
    let alone = "[[agents]]\nname = 'a'\nstart = [0, 0]\n[challenge]\nmin_coverage = 0.5";
    assert!(Scenario::parse(alone).unwrap_err().cause().contains("needs two agents"));
}

#[test]
fn allowed_edits_are_allowed_one_by_one_and_all_together() {
    let mut answer = FILE.to_owned();
    for (from, to) in [
        ("duration_s = 40", "# Mine\nname = 'Ada'\ndescription = 'Done'\nduration_s = 40.0"),
        ("[[agents]]", "seed = 1\nsliders = [{ key = 'seed' }]\n[[agents]]"),
        ("Go north.", "Go south."),
        ("arrive_by_s = 30", "arrive_by_s = 30\nseeds = [1]\nmax_violations = 0"),
        ("max_speed = 20", "max_speed = 15\nguard = false\nhorizon_s = 2"),
        ("[[200, 300]]", "[{ at = [200, 300, 10], hold_s = 0 }]"),
        ("[[50, 0, 30], [100, 50]", "[[9, 9], [100, 50, 70], { at = [120, 0, 30], hold_s = 3 }"),
        ("start = [0, 600]", "waypoints = [[50, 600], [0, 600]]\nstart = [0, 600]"),
        (
            "max_speed = 18",
            "max_speed = 18\nhorizon_s = 3\nclock = { bound_ms = 9, offset_ms = 500 }",
        ),
        ("[[unsafe]]", "[network]\ndelay_ms = [1, 50]\n[[unsafe]]"),
    ] {
        let next = edited(&answer, from, to);
        assert_eq!(breach(&next, &answer), None, "{to}");
        assert_eq!(breach(&next, FILE), None, "{to}");
        answer = next;
    }
}

#[test]
fn any_other_edit_is_a_breach_with_its_reason() {
    let rule = "[[unsafe]]\nname = \"mast\"\nwhen = [\"hypot(x - 100, y) <= 20\"]";
    let idle = "[[agents]]\nname = \"c\"\nstart = [0, 600]";
    let table = &FILE[FILE.find("[challenge]").unwrap()..];
    for (from, to, deed) in [
        (rule, "", "deleting the rule “mast”"),
        ("[[unsafe]]", "[[keep_in]]", "deleting the rule “mast”"),
        ("<= 20", "<= 2", "changing the rule “mast”"),
        (idle, "", "deleting the drone “c”"),
        (rule, "[[agents]]\nname = 'd'\nstart = [0, 0]", "adding the drone “d”"),
        (rule, idle, "repeating or reordering the drones"),
        ("arrive_by_s = 30", "arrive_by_s = 31", "editing its goals"),
        ("range = [5, 15]", "range = [5, 50]", "editing its goals"),
        (table, "", "editing its goals"),
        ("duration_s = 40", "duration_s = 35", "changing `duration_s`"),
        ("duration_s = 40", "duration_s = 40\nvertical_separation = 1", "`vertical_separation`"),
        ("max_speed = 20", "max_speed = 19", "`max_speed` of a to 19: it must be from 5 to 15"),
        ("max_speed = 20", "max_speed = nan", "it must be from 5 to 15"),
        ("max_speed = 20", "clock = { bound_ms = 0 }", "changing `clock.bound_ms` of a"),
        ("max_speed = 20", "control = { pitch = '0' }", "changing `control.pitch` of a"),
        ("max_speed = 18", "clock = { bound_ms = 101 }", "from 0 to 100"),
        ("max_speed = 18", "horizon_s = 5", "from 3 to 4"),
        ("[[unsafe]]", "[network]\ndelay_ms = [0, 3]\n[[unsafe]]", "from 2 to 50"),
        ("[[200, 300]]", "[]", "changing `waypoints` of b"),
        (", [200, 0]]", "]", "destination of a: its route must end at [200, 0, 30]"),
        ("[50, 0, 30]", "[50, 0, 40]", "destination of a"),
        ("start = [0, 600]", "start = [0, 600]\nwaypoints = [[9, 9]]", "destination of c"),
        ("[100, 50], [150, 0]", "[150, 0], [100, 50]", "stop of a at [150, 0, 30]"),
    ] {
        let said = breach(&edited(FILE, from, to), FILE).unwrap_or_default();
        assert!(said.contains(deed), "{to}: {said}");
    }
}

#[test]
fn a_default_that_a_student_can_move_is_no_way_round_a_lock_or_a_range() {
    let original = edited(FILE, "may_change = [", "may_change = [{ key = 'verifier' },");
    let original = edited(&original, "max_speed = 18", "horizon_s = 3");
    let pinned = edited(&original, "max_speed = 20", "horizon_s = 2");
    assert!(breach(&pinned, &original).unwrap().contains("changing `horizon_s` of a"));
    let inheriting = edited(&original, "horizon_s = 3", "");
    assert!(breach(&inheriting, &original).unwrap().contains("from 3 to 4"));
    let moved = edited(&original, "[[unsafe]]", "[verifier]\nhorizon_s = 9\n[[unsafe]]");
    assert_eq!(breach(&moved, &original), None);
}
