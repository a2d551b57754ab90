//! Sets that are empty or everything are accepted, with a warning.

use reachbox_scenario::Scenario;

/// `when` has `;` between its constraints.
fn of_scenario(list: &str, when: &str) -> Option<String> {
    let text = format!(
        "agents = [{{ name = 'a', start = [0, 0] }}, {{ name = 'b', model = 'm', start = [9, 9] }}]
        {list} = [{{ name = 'set', when = {:?} }}]
        [[models]]
        name = 'm'
        position = ['east', 'north']
        states = {{ east = {{ rate = '0' }}, north = {{ rate = '0' }} }}",
        Vec::from_iter(when.split(';'))
    );
    let (_, compiled) = Scenario::parse_and_compile(&text, &Default::default()).unwrap();
    compiled.regions[0].warnings().next().map(|warning| warning.text)
}

#[test]
fn a_scenarios_sets_are_named_with_what_follows() {
    for (list, when, words) in [
        (
            "unsafe",
            "x < -1; x > 1",
            "set “set” is empty, as no state meets all its constraints at once, so “safe” says nothing. If",
        ),
        ("unsafe", "a.x - b.x > 5; b.x - a.x > 5", "is empty"),
        ("unsafe", "x > 1; east < 0", "is empty"),
        (
            "unsafe",
            "0.1*x - 0.1*x <= 1",
            "is everything, as its constraints always hold, so nothing can",
        ),
        (
            "keep_in",
            "vx < -1; vx > 1",
            "region “set” is empty, as no state meets all its constraints at once, so nothing can",
        ),
        (
            "keep_in",
            "0.1*x <= 0.1*x + 1",
            "is everything, as its constraints always hold, so “safe” says nothing.",
        ),
        ("keep_in", "b.x - b.east <= 0", "is everything"),
    ] {
        let warning = of_scenario(list, when).unwrap_or_default();
        assert!(warning.contains(words), "{when}: {warning}");
    }
    for when in ["a.x > 1; b.x < 0", "-5 <= x <= 5; 0.1*y - 0.1*y <= 1"] {
        assert_eq!([of_scenario("unsafe", when), of_scenario("keep_in", when)], [None, None]);
    }
}

#[test]
fn round_and_joined_sets_get_the_same_warnings() {
    for when in [
        "hypot(x, y) <= 10; hypot(y - 15, x - 15) <= 10",
        "30 <= hypot(x, y) <= 20",
        "hypot(x, y) < 20; x^2 + y^2 >= 400",
        "hypot(x, y) <= -1",
        "hypot(x, y) <= 5; x > 6 or y < -6",
        "abs(x) < -1",
        "abs(x) > 3; abs(x) < 2",
        "hypot(a.x - b.x, a.y - b.y) < 5; a.x > b.x + 9",
    ] {
        let warning = of_scenario("unsafe", when).unwrap_or_default();
        assert!(
            warning.contains("is empty") && warning.ends_with("with `or`."),
            "{when}: {warning}"
        );
    }
    for when in
        ["x < 1 or x > -1", "abs(x) >= 0", "hypot(x, y) >= 0", "hypot(x, y) < 9 or hypot(x, y) > 8"]
    {
        let warning = of_scenario("keep_in", when).unwrap_or_default();
        assert!(warning.contains("is everything"), "{when}: {warning}");
    }
    for when in [
        "x < -1 or x > 1",
        "x < 1 or x > 1",
        "20 <= hypot(x, y) <= 20",
        "hypot(x, y) <= 0",
        "hypot(x, y) <= 0.1; x >= 0.1",
        "hypot(x, y) <= 10; hypot(x - 12, y - 16) <= 10",
        "hypot(x, y) <= 10; hypot(x - 1, y) >= 10",
        "hypot(x, y) <= 1; hypot(x/9, y) <= 1 or x > 5",
    ] {
        assert_eq!(of_scenario("unsafe", when), None, "{when}");
    }
}
