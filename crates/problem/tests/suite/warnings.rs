//! What is valid but misleading is accepted, with a warning.

use reachbox_problem::ReachProblem;

/// `when` has `;` between its constraints.
fn of_problem(when: &str) -> Vec<String> {
    let states =
        ["x", "y", "z", "w"].map(|name| format!("{name} = {{ initial = 0, rate = '2' }}\n"));
    let when = Vec::from_iter(when.split(';'));
    let text = format!("horizon_s = 2\nunsafe = {when:?}\n[states]\n{}", states.concat());
    ReachProblem::parse(&text).unwrap().warnings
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

/// The warnings of a problem with the states `x` and `y`, and these further lines.
fn of_lines(lines: &str) -> Vec<String> {
    let text = format!("x' = 1; y' = 1; x(0) = 0; y(0) = 0; until 2\n{lines}");
    ReachProblem::parse(&text).unwrap().warnings
}

#[test]
fn unions_parameters_modes_and_jumps_are_warned_of() {
    const TWO_MODES: &str = "start in a\nmode b:\n\nmode a:\n  while x <= 1\n";
    for (lines, words) in [
        ("unsafe: x < -1 and x > 1", "join them with `or`"),
        ("unsafe: (x < 0 or y < 0) and x > 1 and y > 1", "is empty"),
        ("unsafe: x^2 > y and 2 < x < 1", "is empty"),
        ("k in [1, 2]\nunsafe: 3 < x < k", "is empty"),
        ("k = 1\nunsafe: k > 2", "is empty"),
        ("unsafe: t > 3", "is empty"),
        ("unsafe: x > -1 or x < 1", "is everything"),
        ("while x >= 0\nunsafe: x < 0", "lies where `while` does not hold"),
        ("while x <= 1\nwhen x >= 2: x := 0", "holds only where `while` does not"),
        ("while x <= 1\nwhen 1 < y < 0: x := 0", "its `when` never holds"),
        ("when x >= 1: x := 0", "but need not be"),
        (TWO_MODES, "The mode “b” is never entered"),
        (&format!("{TWO_MODES}  when x >= 1 -> b\n  unsafe: x > 2"), "of the mode “a” lies where"),
    ] {
        let warnings = of_lines(lines);
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{lines}: {warnings:?}");
    }
    for lines in [
        "unsafe: x < -1 or x > 1",
        "unsafe: x < -1\nunsafe: x > 1",
        "unsafe: x^2 + y^2 < 1",
        "k in [1, 4]\nunsafe: 3 < x < k",
        "while x <= 1\nwhen x > 1: x := 0",
        &format!("{TWO_MODES}  when x >= 1 -> b\nunsafe: x > 2"),
    ] {
        assert_eq!(of_lines(lines), [""; 0], "{lines}");
    }
}
