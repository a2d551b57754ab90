//! The line notation.

use reachbox_problem::ReachProblem;
use reachbox_reach::Interval;
use reachbox_reach::syntax::{Expression, Node};
use reachbox_solver::{Model, Truth};

#[track_caller]
fn problem(text: &str) -> ReachProblem {
    ReachProblem::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// Each rate of the first mode, where the states are 2, 3, 4 and so on.
fn rates(text: &str) -> Vec<f64> {
    let problem = problem(text);
    let model = problem.model();
    let value = |name: &str| {
        let state = model.states.iter().position(|state| state.name == name);
        let parameter = model.parameters.iter().find(|parameter| parameter.name == name);
        state
            .map(|index| Interval::point(index as f64 + 2.0))
            .or(parameter.map(|each| each.range.lo))
    };
    let rate = |rate: &String| match Expression::parse(rate, &value).unwrap().node {
        Node::Constant(value) => (value.mid() * 1e9).round() / 1e9,
        _ => panic!("{rate} has an unknown name"),
    };
    model.modes[0].rates.iter().map(rate).collect()
}

fn model(text: &str) -> Model {
    problem(text).model().clone()
}

#[test]
fn a_rate_may_be_spelt_in_many_ways() {
    for equation in [
        "x' = -3*x",
        "x’=−3·x # pasted",
        "x′(t) = -3×x(t)",
        "dx/dt = -3*x // Leibniz",
        "d/dt x = -3*x",
        "dx(t) / dt = -x - x²",
        "ẋ = -3*|x|",
        "dx/dt = -x*d/dt\nd = 3; dt = 1",
        "x' + 3*x = 0",
        "2*x' = -6*x",
        "x - x'/2 = 5",
        "-x' - x*-1 = 8",
        "x' = f\nf = g*x\ng = -3",
        "x' = -x -\n   x\n   - x",
    ] {
        assert_eq!(rates(&format!("{equation}\nx(0) = 1")), [-6.0], "{equation}");
    }
}

#[test]
fn a_higher_order_gives_a_state_for_each_lower_one() {
    for equation in [
        "x'' = -5*x - x'",
        "x\" = -5*x - x'",
        "d2x/dt2 = -5*x - dx/dt",
        "2*d²x/dt² + 2*x' + 10*x = 0",
    ] {
        let text = format!("{equation}\nx(0) = 1, x'(0) = 0");
        assert_eq!(problem(&text).states, ["x", "x'"]);
        assert_eq!(rates(&text), [3.0, -13.0], "{equation}");
    }
    assert_eq!(rates("x' = 1 + v\nv' = -2*x'\nx(0) = 0; v(0) = 0"), [4.0, -8.0]);
}

#[test]
fn a_range_may_be_spelt_in_many_ways() {
    for start in [
        "x(0) in [1, 3]",
        "x(0) = [1, 3]",
        "x( 0 )∈[1,3]",
        "x(0) = 2 ± 1",
        "x(0) = 2 +- 1",
        "x(0) = 2 +/- 50%",
        "1 ≤ x(0) ≤ 3",
        "x(0) in [k - 1, k + 1]\nk = 2",
        "x(0) = a\na in [1, 3]",
    ] {
        let range = model(&format!("x' = 0\n{start}")).states[0].initial;
        assert!(
            range.lo.contains(1.0) && range.hi.contains(3.0) && range.hull().width() < 2.000001,
            "{start}"
        );
        assert!(!range.is_single(), "{start}");
    }
}

#[test]
fn a_rate_that_is_a_range_has_an_input() {
    for (equation, rate, bound) in [
        ("x₁' in [-3, 3]", "disturbance1", 3.0),
        ("x1' = -x1 +- 0.5", "(-x1) + disturbance1", 0.5),
        ("x1' = -x1 ± 5%", "(-x1)*(1 + disturbance1/100)", 5.0),
    ] {
        let model = model(&format!("{equation}\nx1(0) = 0"));
        assert_eq!(model.modes[0].rates, [rate]);
        let range = model.inputs[0].schedule[0].1;
        assert!(range.lo.contains(-bound) && range.hi.contains(bound), "{equation}");
    }
}

#[test]
fn lines_in_any_order_mean_what_the_toml_does() {
    let toml = model(
        "horizon_s = 5\nunsafe = 'x > 3'\nparameters.k = [0.1, 0.2]\ninputs.u = [-1, 1]
        states.x = { initial = [0.9, 1.1], rate = 'u - k*x' }",
    );
    let mut lines = [
        "x' = u - k*x",
        "x(0) in [0.9, 1.1]",
        "k in [0.1, 0.2]",
        "u(t) in [-1, 1]",
        "unsafe: x > 3",
        "until 5",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for ending in ["\n", "\r\n", "\r", "; ", " \n\n\t"] {
        rng.shuffle(&mut lines);
        assert_eq!(model(&lines.join(ending)), toml, "{lines:?}");
    }
}

#[test]
fn a_horizon_may_be_spelt_in_many_ways_or_left_out() {
    for horizon in [
        "until 0.1",
        "Until t = 0.1 s",
        "t in [0, 0.1]",
        "0 <= t <= 0.1",
        "horizon: 0.1",
        "horizon_s = 0.1",
        "k = 2, until 0.1",
    ] {
        let problem = problem(&format!("x' = 0\nx(0) = 0\n{horizon}"));
        assert_eq!((problem.model().horizon_s, problem.warnings.len()), (0.1, 0), "{horizon}");
    }
    let problem = problem("x' = 0\nx(0) = 0");
    assert_eq!(problem.model().horizon_s, 10.0);
    assert!(problem.warnings[0].starts_with("No horizon is given, so it is 10 s."));
}

#[test]
fn a_schedule_may_be_spelt_in_many_ways() {
    for schedule in [
        "u(t) = 0 until 1, then [4, 5] until 2, then 3",
        "u(t) = 0, then [4, 5] from 1, then 3 after t = 2",
        "u(t) = 0 from 0, 3 from 2, [4, 5] from 1",
        "u(t) = 3 from 2\nu(t) in [4, 5] from 1\nu(t) = 0",
    ] {
        let model = model(&format!("x' = u\nx(0) = 0\n{schedule}"));
        let stages = model.inputs[0]
            .schedule
            .iter()
            .map(|(from_s, range)| [*from_s, range.lo.lo(), range.hi.hi()]);
        assert_eq!(
            Vec::from_iter(stages),
            [[0.0, 0.0, 0.0], [1.0, 4.0, 5.0], [2.0, 3.0, 3.0]],
            "{schedule}"
        );
    }
}

#[test]
fn commas_intersect_and_lines_unite() {
    let text = "x' = 0; y' = 0; x(0) = 0; y(0) = 0\nunsafe: x in [1, 2], y > 0\nunsafe if |x + y| > 9 || (x = 5 && y in [0, 1])";
    let automaton = problem(text).automaton;
    let truth =
        |point: [f64; 2]| automaton.is_unsafe(0, Interval::point(0.0), &point.map(Interval::point));
    assert_eq!([[1.5, 1.0], [-5.0, -5.0]].map(truth), [Truth::Yes; 2]);
    assert_ne!(truth([5.0, 0.5]), Truth::No);
    assert_eq!([[1.5, -1.0], [3.0, 1.0], [5.0, 2.0]].map(truth), [Truth::No; 3]);
}

#[test]
fn a_jump_may_be_spelt_in_many_ways() {
    let toml = model(
        "horizon_s = 5\ninitial_mode = 'off'\nunsafe = 'x > 3'
        states = { x = { initial = 0, rate = '-1' }, y = { initial = 0, rate = '0' } }
        modes.off = {}
        modes.on = { rates.x = 1, while = 'x <= 1', unsafe = 'y > 1' }
        jumps = [{ from = 'on', to = 'off', when = 'x >= 1', reset = { x = 'y', y = 0 } }]",
    );
    for jump in [
        "  when x >= 1 -> off: x := y, y := 0",
        "  when x >= 1: x := y; y := 0; goto off",
        "  when x >= 1 then x = y and y = 0, go to off",
        "  when x ≥ 1, x ← y, y ← 0 → off",
        "  goto off when x >= 1 do x := y, y := 0",
        "  when x >= 1:\n    x := y\n    y := 0\n    go to off",
        "on -> off when x >= 1: x := y, y := 0",
        "jump from on to off when x >= 1 reset x := y, y := 0",
    ] {
        let text = format!(
            "x' = -1; y' = 0\nmode off:\nmode on: x' = 1\n  while x <= 1\n  unsafe: y > 1\n{jump}\n\
             unsafe: x > 3\nx(0) = 0, y(0) = 0\nstart in off\nuntil 5"
        );
        assert_eq!(model(&text), toml, "{jump}");
    }
}

#[test]
fn a_slip_is_placed_and_explained() {
    for (text, expected) in [
        ("", "line 1, column 1: a problem needs at least one equation"),
        ("x' = 2x\nx(0) = 1", "line 1, column 7: a product needs its `*`: write `2*x`"),
        (
            "x' = kx\nx(0) = 1\nk = 2",
            "line 1, column 6: unknown name `kx`; for a product, write `k*x`",
        ),
        ("x' = x(1 - x)\nx(0) = 1", "line 1, column 7: `x` is not a function"),
        ("x(0) = 1\nx’ = −k·x", "line 2, column 7: unknown name `k`; give it a value"),
        ("x' = sin x\nx(0) = 1", "line 1, column 9: a function needs brackets"),
        ("x' = 1 if x < 0\nx(0) = 1", "line 1, column 8: there is no `if`"),
        ("x'' = 0\nx' = 1 when x < 0", "line 2, column 1: a rate that holds only at times"),
        ("x' = -x", "line 1, column 1: `x` needs a start"),
        (
            "x'' = -x\nx(0) = 1",
            "line 1, column 1: `x'` needs a start; add a line such as `x'(0) = 0`",
        ),
        ("x' = -x\nx = 1", "line 2, column 1: `x` has a rate, so write its start as `x(0)`"),
        ("x' = -x\nx(0) = 1\ny(0) = 1", "line 3, column 1: `y` has a start but no rate"),
        ("x' = -x\nx(0) = 1\nx(0) = 2", "line 3, column 1: `x` already has a start"),
        ("x' = -x\nx(1) = 1", "line 2, column 1: write `x(0)` for a start"),
        ("x' = -x\nx(0) = 1,5", "line 2, column 10: write decimals with a point"),
        ("x' = -x\nx(0) in [2, 1]", "line 2, column 9: this range is reversed"),
        ("x' = -x\nx(0) in [1, 2", "line 2, column 9: expected a range"),
        ("x' = 1\nx' = 2\nx(0) = 1", "line 2, column 1: `x` already has an equation"),
        ("x' = 1\nx'' = 2", "line 2, column 1: there is already an equation for `x'`"),
        ("x'^2 = 1\nx(0) = 1", "line 1, column 1: write this as `x' = …`"),
        ("|x'| = 1\nx(0) = 1", "line 1, column 2: write this as `x' = …`"),
        ("1/-x' = 1\nx(0) = 1", "line 1, column 4: write this as `x' = …`"),
        ("2*(x' + 1) = 1\nx(0) = 1", "line 1, column 4: write this as `x' = …`"),
        ("2*x' = 1) + (2\nx(0) = 1", "line 1, column 9: this `)` closes nothing"),
        ("x' = a\nx(0) = 1\na = b\nb = a", "line 3, column 1: `a` is defined in terms of itself"),
        (
            "x' = 1\nx(0) = 1\nf = u\nu(t) in [0, 1]\nunsafe: f > 1",
            "line 3, column 5: `u` is an input",
        ),
        ("x' = 1\nx(0) = 1\nx > 3", "line 3, column 1: say what this condition is for"),
        ("x' = 1\nx(0) = 1\nunsafe:", "line 3, column 8: expected a condition"),
        ("x' = 1\nx(0) = 1\nt in [1, 2]", "line 3, column 1: time runs from 0"),
        ("x' = 1\nx(0) = 1\nuntil 0", "line 3, column 7: the horizon must be above 0"),
        ("x' = u\nx(0) = 1\nu(t) = 5 from 1", "line 3, column 1: `u` needs a value from 0 s"),
        ("x' = 1\nx(0) = 1\nwhen x > 2", "line 3, column 11: say what the jump does"),
        ("x' = 1\nx(0) = 1\nwhen x > 2: y := 0", "line 3, column 13: `y` is not a state"),
        ("x(0) = 1\nmode a:\nx' = 1", "line 3, column 1: indent the lines"),
        ("x(0) = 1\nmode a:\n x' = k\n k = 1", "line 4, column 2: this is the same in every mode"),
        ("x(0) = 1\nmode a: x' = 1\nmode b:", "line 3, column 6: `x` has no rate in the mode `b`"),
        ("x(0) = 1\nx' = 1\nmode a:\nmode b:", "line 3, column 6: there are several modes, so add"),
    ] {
        let error = ReachProblem::parse(text).map(|_| ()).expect_err(text).to_string();
        assert!(error.starts_with(expected), "{text}\n{error}");
    }
}

#[test]
fn formulas_that_double_at_each_step_are_refused() {
    let doublings = (0..60).map(|step| format!("f{} = f{step} + f{step}\n", step + 1));
    let text = format!("x' = f60\nx(0) = 0\nf0 = x\n{}", String::from_iter(doublings));
    assert!(ReachProblem::parse(&text).unwrap_err().cause().starts_with("too long"));
}

/// Every text on the way to a whole problem is typed at some time, and so is every slip of one letter.
#[test]
fn no_part_of_a_problem_makes_the_reader_panic() {
    let text = include_str!("../../../dev/fuzz/seeds/problems/every-line.txt");
    assert_eq!(problem(text).states, ["x", "x'", "y"]);
    for (start, letter) in text.char_indices() {
        let without = [&text[..start], &text[start + letter.len_utf8()..]].concat();
        for part in [&text[..start], &text[start..], &without] {
            let place = ReachProblem::parse(part).err().map(|error| error.place().unwrap());
            assert!(place.is_none_or(|place| place.line <= part.split('\n').count()), "{part}");
        }
    }
}
