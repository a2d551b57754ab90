//! An agent's own control laws.

use reachbox_scenario::Scenario;

fn with_control(control: &str) -> String {
    format!("[[agents]]\nname = \"a\"\nstart = [0, 0]\ncontrol = {control}\n")
}

#[test]
fn laws_are_read_in_any_order_and_printed_as_they_were() {
    let control = r#"{ roll = "goal_y - y", pitch = "-0.1 * vx" }"#;
    let scenario = Scenario::parse(&with_control(control)).unwrap();
    assert!(scenario.to_string().contains(control));
    assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
}

#[test]
fn bad_laws_are_refused_with_their_line_and_what_would_do() {
    for (control, cause) in [
        (r#"{ pitch = "0" }"#, "needs a law for each of `pitch`, `roll`"),
        (
            r#"{ pich = "0", roll = "0" }"#,
            "has a law for `pich`, but its inputs are `pitch`, `roll`",
        ),
        (r#"{ pitch = "0", roll = "goal_q" }"#, "in the control of `roll`"),
    ] {
        let error = Scenario::parse(&with_control(control)).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("line 4"), "{error}");
    }
}
