//! Problems in TOML.

use reachbox_problem::ReachProblem;
use reachbox_reach::Interval;

const MODES: &str = include_str!("../../../dev/fuzz/seeds/problems/modes.toml");

#[test]
fn keys_may_be_in_any_case_and_names_keep_theirs() {
    let text =
        "Horizon_S = 1\n[STATES]\nX = { Initial = 1, Rate = 'x' }\nx = { initial = 2, rate = 'X' }";
    let problem = ReachProblem::parse(text).unwrap();
    assert_eq!(problem.states, ["X", "x"]);
    let starts = problem.model().states.iter().map(|state| state.initial.hull());
    assert_eq!(Vec::from_iter(starts), [1.0, 2.0].map(Interval::point));
}

#[test]
fn what_the_first_release_took_still_means_the_same() {
    let text = r#"
        "horizon_s" = 0x10
        "st\u0061tes" = { t = { initial = 5, rate = "e" }, "not a name" = { initial = 0, rate = "π*or" } }
        inputs = { e = 2, "π" = 3, or = 1, initial_mode = "2*pi" }
        unsafe = ["t < 0"]
    "#;
    let problem = ReachProblem::parse(text).unwrap();
    assert_eq!((problem.model().horizon_s, problem.model().inputs.len()), (16.0, 4));
    assert_eq!(problem.model().modes[0].rates, ["e", "π*or"]);
    assert_eq!(problem.warnings, [""; 0], "a state called `t` may be negative");
}

#[test]
fn parameters_schedules_modes_and_jumps_are_read() {
    let problem = ReachProblem::parse(MODES).unwrap();
    let model = problem.model();
    let parameters = model.parameters.iter().map(|each| (each.name.as_str(), each.range.hull()));
    assert_eq!(
        Vec::from_iter(parameters),
        [("a", Interval::point(2.0)), ("b", Interval::new(1.0, 2.0))]
    );
    assert_eq!(model.states[0].initial.hull(), Interval::new(-2.0, 0.0));
    assert_eq!(
        Vec::from_iter(model.inputs[0].schedule.iter().map(|stage| stage.0)),
        [0.0, 1.0, 1.5]
    );
    assert_eq!(model.modes[0].rates, ["u - (b*x)", "1"]);
    assert_eq!(model.modes[1].rates, ["-1", "1"]);
    assert_eq!((model.jumps[0].to, &model.jumps[0].reset[..]), (1, &[(1, "0".to_owned())][..]));
}

#[test]
fn a_start_that_depends_on_an_unknown_parameter_is_widened_with_a_warning() {
    let problem = ReachProblem::parse(&MODES.replace("[\"-a\", 0]", "['-b', 'b']")).unwrap();
    let start = problem.model().states[0].initial;
    assert_eq!([start.lo, start.hi], [Interval::new(-2.0, -1.0), Interval::new(1.0, 2.0)]);
    assert!(problem.warnings[0].starts_with("The start of `x` depends on `b`"));
}

#[test]
fn a_fault_is_placed_and_explained() {
    for (from, to, expected) in [
        ("initial_mode = \"on\"", "", "line 7, column 7: there are several modes"),
        ("= \"on\"\n", "= \"of\"\n", "line 2, column 17: unknown mode `of`"),
        ("a = 2", "a = 'c'", "line 4, column 20: `a` is defined in terms of itself"),
        ("a = 2", "a = 2, x = 1", "line 4, column 27: `x` is already a state"),
        ("from_s = 1.5", "from_s = 1", "line 5, column 76: `u` already has a value from 1 s"),
        ("from_s = 1.5, ", "", "line 5, column 65: missing key `from_s`"),
        ("{ x = -1 }", "{}", "line 8, column 7: `x` has no rate in the mode `off`"),
        ("{ x = -1 }", "{ z = -1 }", "line 8, column 25: `z` is not a state"),
        ("while", "whlie", "line 7, column 33: unknown key `whlie`. Did you mean `while`?"),
        ("x >= 1", "x >= u", "line 9, column 50: `u` is an input"),
        ("to = \"off\", ", "", "line 9, column 10: missing key `to`"),
        ("y = 0 }", "y = true }", "line 9, column 68: expected a number, or an expression"),
    ] {
        let error = ReachProblem::parse(&MODES.replacen(from, to, 1)).map(|_| ()).expect_err(to);
        assert!(error.to_string().starts_with(expected), "{to}: {error}");
    }
}

#[test]
fn modes_and_jumps_are_limited() {
    let head = "horizon_s = 1\ninitial_mode = 'm0'\nstates.x = { initial = 0, rate = 1 }\n";
    let modes = |count| String::from_iter((0..count).map(|mode| format!("[modes.m{mode}]\n")));
    let jumps = |count| modes(1) + &"[[jumps]]\nwhen = 'x > 1'\n".repeat(count);
    let cause = |rest: String| {
        ReachProblem::parse(&format!("{head}{rest}")).err().map(|error| error.cause().to_owned())
    };
    assert_eq!([cause(modes(50)), cause(jumps(200))], [None, None]);
    assert_eq!(cause(modes(51)).unwrap(), "there are too many modes; the limit is 50");
    assert_eq!(cause(jumps(201)).unwrap(), "there are too many jumps; the limit is 200");
}
