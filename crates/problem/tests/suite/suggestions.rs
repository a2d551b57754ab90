//! A suggestion is only ever what was plausibly meant.

use reachbox_problem::ReachProblem;

/// The name that an error suggests.
fn suggested(error: reachbox_scenario::Error) -> Option<String> {
    assert!(error.cause().contains("unknown"), "{error}");
    Some(error.cause().split_once("id you mean `")?.1.split('`').next()?.to_owned())
}

/// Each case is what is typed, with what is to be suggested after a `>` if anything is.
fn check(cases: &str, error_for: impl Fn(&str) -> reachbox_scenario::Error) {
    for case in cases.split_whitespace() {
        let (typed, meant) = case.split_once('>').map_or((case, None), |(a, b)| (a, Some(b)));
        assert_eq!(suggested(error_for(typed)).as_deref(), meant, "{typed}");
    }
}

fn in_rate(rate: &str) -> reachbox_scenario::Error {
    let states = ["x", "vx", "xdot", "velx", "w1", "theta", "goal_x", "robotA"];
    let states = states.map(|name| format!("states.{name} = {{ initial = 0, rate = '{rate}' }}\n"));
    ReachProblem::parse(&format!("horizon_s = 1\n{}", states.concat())).unwrap_err()
}

#[test]
fn no_function_is_taken_for_another() {
    let cases = "atanh asinh acosh log1p exp2 expm1 sinc cot sec \
        sqr cbrt mix sat sind cosd fmin amax SIN>sin sqtr>sqrt sqrtt>sqrt sinn expp>exp aatn>atan";
    check(cases, |name| in_rate(&format!("{name}(x)")));
    assert!(in_rate("sign(x)").cause().contains("give each side of the jump a mode"));
    assert!(in_rate("mod(x)").cause().starts_with("`mod` jumps"));
    assert!(in_rate("arctan(x)").cause().ends_with("for `arctan(x)`, write `atan(x)`"));
}

#[test]
fn no_state_is_taken_for_another() {
    let cases = "y z vy ax v ydot xddot vely vel w2 w11 beta goal_z robotB \
        X>x Vx>vx v_x>vx thta>theta tehta>theta goalx>goal_x gaol_x>goal_x";
    check(cases, in_rate);
}

#[test]
fn no_key_is_taken_for_its_opposite() {
    check("safe horizon>horizon_s", |key| {
        ReachProblem::parse(&format!("{key} = 1\n[states]")).unwrap_err()
    });
}
