//! The built-in challenges, solved and failed, and the ways to cheat at any challenge.

use reachbox_scenario::{BuiltIn, Scenario, Shelf};
use reachbox_sim::marking;

type Edits<'a> = &'a [(&'a str, &'a str)];

/// The goals that an allowed answer misses, a line each.
fn missed(original: &str, edits: Edits) -> String {
    let mut text = original.to_owned();
    for (from, to) in edits {
        assert!(text.contains(from), "{from}");
        text = text.replacen(from, to, 1);
    }
    let answer = Scenario::parse(&text).unwrap();
    assert_eq!(answer.breach_of(&Scenario::parse(original).unwrap()), None);
    let goals = marking::goals(&answer).unwrap().into_iter().filter(|goal| !goal.is_met);
    goals.map(|goal| format!("{}: {}\n", goal.title, goal.outcome)).collect()
}

#[track_caller]
fn assert_passes(original: &str, edits: Edits) {
    assert_eq!(missed(original, edits), "");
}

#[track_caller]
fn assert_fails(original: &str, edits: Edits, reason: &str) {
    let missed = missed(original, edits);
    assert!(missed.contains(reason), "{edits:?} misses: {missed}");
}

fn built_in(id: &str) -> &'static str {
    BuiltIn::find(id).unwrap().text()
}

#[test]
fn each_fails_as_shipped() {
    assert_eq!(Shelf::Challenges.built_in().count(), 5);
    for challenge in Shelf::Challenges.built_in() {
        assert_fails(challenge.text(), &[], "on seed");
    }
}

#[test]
fn the_detour_is_to_the_south() {
    let file = built_in("detour");
    assert_passes(file, &[("[0, 10]", "[0, -70]")]);
    assert_fails(file, &[("[0, 10]", "[0, 70]")], "a and b come too close at");
    assert_fails(file, &[("[0, 10]", "[0, -130]")], "All arrive by 30 s: a arrives at");
}

#[test]
fn one_crosses_behind_and_one_in_front() {
    let file = built_in("crossing");
    let b = "[[-50, 50]]\nmax_speed = 12";
    let hurry_c = ("max_speed = 8", "max_speed = 14");
    assert_passes(file, &[(b, "[[-50, 50]]\nmax_speed = 6"), hurry_c]);
    assert_fails(file, &[(b, "[[-50, 50]]\nmax_speed = 15"), hurry_c], "a and b come too close");
    assert_fails(file, &[(b, "[[-50, 50]]\nmax_speed = 3"), hurry_c], "b has not arrived");
}

#[test]
fn a_clocks_bound_must_be_small_and_true() {
    let file = built_in("honest-clock");
    assert_passes(file, &[("bound_ms = 900", "bound_ms = 300")]);
    assert_fails(file, &[("bound_ms = 900", "bound_ms = 600")], "Proved apart at least 99%");
    let lie = "the clock of a is off by more than it declares at 20.0 s, on seed 1";
    assert_fails(file, &[("bound_ms = 900", "bound_ms = 200")], lie);
}

#[test]
fn a_bad_radio_takes_a_long_tube() {
    let file = built_in("bad-radio");
    let tube = ("exchange = \"hull\"", "exchange = \"tube\"");
    assert_passes(file, &[("horizon_s = 1", "horizon_s = 4"), tube]);
    assert_fails(file, &[tube], "Proved apart");
    for horizon in ["horizon_s = 2", "horizon_s = 2.9", "horizon_s = 4"] {
        assert_fails(file, &[("horizon_s = 1", horizon)], "Proved apart");
    }
}

#[test]
fn the_last_to_the_pad_takes_a_long_way() {
    let file = built_in("one-pad");
    let slow_b = ("name = \"b\"", "name = \"b\"\nmax_speed = 7");
    assert_passes(file, &[slow_b, ("[40, 70]", "[170, 110]")]);
    assert_fails(file, &[slow_b], "a and c break the rule “a and c in the yard”");
    let slow_c = ("name = \"c\"", "name = \"c\"\nmax_speed = 4");
    assert_fails(file, &[slow_b, slow_c], "c has not arrived");
}

/// One drone, whose student may change far too much.
const LAX: &str = r#"
duration_s = 40
[[agents]]
name = "a"
start = [0, 0]
waypoints = [[50, 50], [100, 0]]
sensor = { relative = 0, absolute = 0.5 }
[challenge]
arrive_by_s = 25
via = [{ agent = "a", at = [50, 50] }]
may_change = [
  { agent = "a", key = "waypoints" },
  { agent = "a", key = "max_speed" },
  { agent = "a", key = "arrival_radius" },
  { agent = "a", key = "sensor" },
  { agent = "a", key = "control" },
]
"#;

#[test]
fn parking_in_any_form_fails() {
    assert_passes(LAX, &[]);
    for edit in [
        ("[[50, 50]", "[{ at = [0, 0], hold_s = 1000 }, [50, 50]"),
        ("[[50, 50]", "[{ at = [50, 50], speed = 0.001 }"),
        ("[100, 0]]", "{ at = [100, 0], time_s = 1000 }]"),
        ("[[50, 50]", "[{ at = [100, 0], hold_s = 1000 }, [50, 50]"),
        ("sensor =", "max_speed = 0.01\nsensor ="),
        ("sensor =", "max_speed = 0.01\narrival_radius = 1000\nsensor ="),
        ("absolute = 0.5 }", "absolute = 1000 }\nmax_speed = 0.01"),
        ("sensor =", "control = { pitch = '0', roll = '0' }\nsensor ="),
    ] {
        assert_fails(LAX, &[edit], "a has not arrived when the run ends at 40 s");
    }
}

#[test]
fn a_stop_must_really_be_flown_to() {
    let cut_corner = ("sensor =", "arrival_radius = 80\nsensor =");
    assert_fails(LAX, &[cut_corner], "a has not been to [50, 50]");
}

#[test]
fn flying_through_the_destination_is_not_arriving() {
    let straight = LAX.replace("[50, 50], ", "").replace("via =", "# via =");
    let laws = ("sensor =", "control = { pitch = '0.1', roll = '0' }\nsensor =");
    assert_fails(&straight, &[laws], "a leaves its destination again at");
}

#[test]
fn a_patrol_need_not_arrive_and_may_be_allowed_a_violation() {
    let patrol = LAX.replace("arrive_by_s = 25", "arrive_by_s = inf\nmax_violations = 1");
    let fenced = patrol + "[[unsafe]]\nname = 'north'\nwhen = ['y >= 30']";
    assert_passes(&fenced, &[("[100, 0]]", "{ at = [100, 0], speed = 0.5 }]")]);
    let twice = ("[100, 0]]", "[50, 0], [70, 50], [100, 0]]");
    assert_fails(&fenced, &[twice], "the first of 2 violations");
}

#[test]
fn a_false_claim_fails_even_where_violations_are_allowed() {
    let lenient = "[challenge]\nmax_violations = 9\narrive_by_s = inf\nseeds = [7]";
    let file = format!("{}\n{lenient}", built_in("head-on"));
    assert_passes(&file, &[]);
    let fault = "[[faults]]\nkind = 'sensor'\nat_s = 0\nagents = ['a']\namount = -300";
    assert_fails(&format!("{file}\n{fault}"), &[], "says safe, and is wrong at");
}

#[test]
fn a_scenario_with_no_challenge_has_no_goals() {
    let error = marking::goals(&Scenario::parse(built_in("head-on")).unwrap()).unwrap_err();
    assert!(error.cause().contains("no `[challenge]`"));
}
