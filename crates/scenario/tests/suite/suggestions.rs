//! A suggestion is only ever what was plausibly meant.

use reachbox_scenario::Scenario;

const AGENT: &str = "[[agents]]\nname = 'a'\nstart = [0, 0]\n";

/// The name that an error suggests.
fn suggested(error: reachbox_scenario::Error) -> Option<String> {
    assert!(error.cause().contains("unknown") || error.cause().contains("no agent"), "{error}");
    Some(error.cause().split_once("id you mean `")?.1.split('`').next()?.to_owned())
}

/// Each case is what is typed, with what is to be suggested after a `>` if anything is.
fn check(cases: &str, error_for: impl Fn(&str) -> reachbox_scenario::Error) {
    for case in cases.split_whitespace() {
        let (typed, meant) = case.split_once('>').map_or((case, None), |(a, b)| (a, Some(b)));
        assert_eq!(suggested(error_for(typed)).as_deref(), meant, "{typed}");
    }
}

#[test]
fn no_key_is_taken_for_its_opposite_or_for_another_unit() {
    let top = "safe speed keep_out modes duration_ms unsafe_distance min_distance agent>agents \
        duration>duration_s keepin>keep_in safeDistance>safe_distance safe_distanse>safe_distance \
        unsfae>unsafe";
    check(top, |key| Scenario::parse(&format!("{key} = 1\n{AGENT}")).unwrap_err());
    let of_agent = "min_speed max_decel max_tilt_rad control_period_s horizon_ms height mode \
        max_tilt>max_tilt_deg waypoint>waypoints max-speed>max_speed gaurd>guard";
    check(of_agent, |key| Scenario::parse(&format!("{AGENT}{key} = 1")).unwrap_err());
    check("unbounded bouned>bounded", |choice| {
        Scenario::parse(&format!("verifier.assume = '{choice}'\n{AGENT}")).unwrap_err()
    });
}

#[test]
fn no_agent_is_taken_for_another_and_a_tie_suggests_none() {
    let agents = ["a", "drone1", "drone2000", "lead", "load"];
    let agents = agents.map(|name| AGENT.replace("'a'", &format!("'{name}'"))).concat();
    check("b ab drone2 drone drone2001 liad drnoe1>drone1 leed>lead", |name| {
        let set = format!("[[unsafe]]\nname = 'u'\nwhen = ['{name}.x > 0']");
        Scenario::parse(&format!("{agents}{set}")).unwrap_err()
    });
}
