//! Sets that are empty or everything are accepted, with a warning.

use reachbox_scenario::Scenario;
use reachbox_scenario::problem::ReachProblem;

/// `when` has `;` between its constraints.
fn of_problem(when: &str) -> Vec<String> {
    let states =
        ["x", "y", "z", "w"].map(|name| format!("{name} = {{ initial = 0, rate = '2' }}\n"));
    let when = Vec::from_iter(when.split(';'));
    let text = format!("horizon_s = 2\nunsafe = {when:?}\n[states]\n{}", states.concat());
    ReachProblem::parse(&text).unwrap().warnings
}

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
fn an_empty_unsafe_set_is_found_whatever_its_shape_and_units() {
    for when in [
        "x < -1; x > 1",
        "1 < x < -1",
        "x < 0.1; x >= 0.1",
        "x < 0.3; x > 0.1 + 0.2",
        "x <= 1; x >= 1; y < 1; y > 1",
        "x + y <= 1; x >= 1; y >= 1",
        "x < y; y < z; z < x",
        "0.1*x + 0.3*y <= 1; x + 3*y >= 20",
        "x >= 1e227; y <= 1e-9; y >= 2e-9",
        "x >= 1e6 + 0.001; x <= 1e6",
        "0.1*x - 0.1*x >= 1",
    ] {
        assert!(of_problem(when)[0].starts_with("The unsafe set is empty"), "{when}");
    }
}

#[test]
fn a_set_that_is_only_thin_small_or_far_away_gets_no_warning() {
    for when in [
        "x > 1",
        "x <= 0.1; x >= 0.1",
        "x + y <= 2; x >= 1; y >= 1",
        "x <= y; y <= z; z <= x",
        "x >= 1e227; 1e-9 < y < 2e-9",
        "1e6 < x < 1e6 + 0.001",
        "y >= 1 + 1e-9*x; y <= 0",
        "x >= 1e300; 1e-300*y >= x",
    ] {
        assert_eq!(of_problem(when), [""; 0], "{when}");
    }
}

/// Each set is built around a point, and is then cut off by a constraint that its others contradict.
#[test]
fn random_sets_are_empty_just_when_they_were_made_so() {
    let mut rng = fastrand::Rng::with_seed(1);
    let text = |row: &[i32; 5], sign| {
        let [x, y, z, w, bound] = row.map(|tenths| f64::from(tenths) / 10.0);
        format!("{x}*x + {y}*y + {z}*z + {w}*w {sign} {bound}")
    };
    for _ in 0..2_000 {
        let point = [(); 4].map(|()| rng.i32(-50..=50));
        let mut total = [0; 5];
        let mut when = Vec::new();
        for _ in 0..rng.usize(1..12) {
            let mut row = [(); 5].map(|()| rng.i32(-9..=9) * rng.i32(0..=1));
            row[0] |= 1;
            row[4] =
                (0..4).map(|i| row[i] * point[i]).sum::<i32>() + rng.i32(0..3) * rng.i32(0..=1);
            let weight = rng.i32(0..3);
            (0..5).for_each(|i| total[i] += weight * row[i]);
            when.push(text(&row, "<="));
        }
        assert_eq!(of_problem(&when.join(";")), [""; 0], "{when:?}");
        if total[..4] != [0; 4] {
            when.insert(rng.usize(..=when.len()), text(&total, ">"));
            assert_eq!(of_problem(&when.join(";")).len(), 1, "{when:?}");
        }
    }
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
