//! Round and joined sets mean what they say, and what is proved of a box holds for all of it.

use std::rc::Rc;

use reachbox_agent::Zone;
use reachbox_reach::Interval;
use reachbox_scenario::{Compiled, Error, Scenario};

/// `when` has `;` between its entries.
fn scenario(when: &str, rest: &str) -> String {
    let when = Vec::from_iter(when.split(';'));
    format!(
        "agents = [{{ name = 'a', start = [0, 0] }}]\nunsafe = [{{ name = 's', when = {when:?} }}]\n{rest}"
    )
}

struct Set {
    zone: Rc<Zone>,
    /// For each column, 0 for x, 1 for y or 2 for z.
    axes: Vec<usize>,
}

impl Set {
    fn read(when: &str) -> Result<Self, Error> {
        let (_, compiled) = Scenario::parse_and_compile(&scenario(when, ""), &Compiled::default())?;
        let region = &compiled.regions[0];
        let axes = region.terms.iter().map(|term| "xyz".find(&term.state).unwrap()).collect();
        Ok(Self { zone: region.zone.clone(), axes })
    }

    /// Whether the box is in the set, if that or its opposite is proved.
    fn holds(&self, ranges: [[f64; 2]; 3]) -> Option<bool> {
        let range = |&axis: &usize| Interval::new(ranges[axis][0], ranges[axis][1]);
        let bounds = Vec::from_iter(self.axes.iter().map(range));
        let [is_inside, is_outside] = [self.zone.surrounds(&bounds), self.zone.misses(&bounds)];
        assert!(!(is_inside && is_outside));
        (is_inside || is_outside).then_some(is_inside)
    }
}

type Truth = fn(f64, f64, f64) -> bool;

const SETS: &[(&str, Truth)] = &[
    ("(x - 3)^2 + (y + 1)^2 <= 4^2", |x, y, _| (x - 3.0).hypot(y + 1.0) <= 4.0),
    ("hypot(3 - x, y) > 4.5", |x, y, _| (x - 3.0).hypot(y) > 4.5),
    ("5 >= sqrt(x*x + (y - 1)*(y - 1))", |x, y, _| x.hypot(y - 1.0) <= 5.0),
    ("30 - x^2 - y^2 <= 0", |x, y, _| x * x + y * y >= 30.0),
    ("1 - 2*(x^2 + y^2)^0.5 < -9", |x, y, _| x.hypot(y) > 5.0),
    ("hypot(x, y, 3) <= 5", |x, y, _| x.hypot(y) <= 4.0),
    ("hypot(x, y, z - 1) <= 2*π", |x, y, z| x.hypot(y).hypot(z - 1.0) <= std::f64::consts::TAU),
    ("hypot(x, y) <= 6; z <= e", |x, y, z| x.hypot(y) <= 6.0 && z <= std::f64::consts::E),
    ("x^2/49 + ((x + y)/3)^2 <= 1", |x, y, _| (x / 7.0).hypot((x + y) / 3.0) <= 1.0),
    ("3 <= hypot(x, y) <= 7", |x, y, _| (3.0..=7.0).contains(&x.hypot(y))),
    ("abs(hypot(x, y) - 5) > 2", |x, y, _| !(3.0..=7.0).contains(&x.hypot(y))),
    ("hypot(x, y) <= -3 or x > 4", |x, _, _| x > 4.0),
    ("hypot(x, y) >= -3 and x > 4", |x, _, _| x > 4.0),
    ("abs(x) + 2*abs(y - 1) <= 7", |x, y, _| x.abs() + 2.0 * (y - 1.0).abs() <= 7.0),
    ("abs(x) - abs(y) >= 1", |x, y, _| x.abs() - y.abs() >= 1.0),
    ("abs(abs(x) - 5)/-2 > -1", |x, _, _| (x.abs() - 5.0).abs() < 2.0),
    ("abs(x) + x <= 3", |x, _, _| x <= 1.5),
    ("abs(x) - x <= 0", |x, _, _| x >= 0.0),
    ("abs(x) + x > 0", |x, _, _| x > 0.0),
    ("max(x, y) - min(y, z, 2) < 5", |x, y, z| x.max(y) - y.min(z).min(2.0) < 5.0),
    ("x < -2 or x > 2; y < 0 or z < 0", |x, y, z| x.abs() > 2.0 && (y < 0.0 || z < 0.0)),
    ("x + y > 3 and (y < 1 or hypot(x, y - 5) < 4) or z > 6", |x, y, z| {
        x + y > 3.0 && (y < 1.0 || x.hypot(y - 5.0) < 4.0) || z > 6.0
    }),
    ("hypot(x - 3, y) <= 5 or hypot(x + 3, y) <= 5", |x, y, _| (x.abs() - 3.0).hypot(y) <= 5.0),
    ("abs(x) <= 8 and -6 <= y <= 0 or abs(x) <= 4 and 0 <= y <= 9", |x, y, _| {
        x.abs() <= if y > 0.0 { 4.0 } else { 8.0 } && (-6.0..=9.0).contains(&y)
    }),
];

#[test]
fn a_point_is_placed_as_the_text_says_and_a_box_only_if_all_of_it_is() {
    let mut rng = fastrand::Rng::with_seed(1);
    for &(when, truth) in SETS {
        let set = Set::read(when).unwrap_or_else(|error| panic!("{when}: {error}"));
        let mut proofs = [0; 2];
        for _ in 0..1_500 {
            let corner = [(); 3].map(|()| 20.0 * rng.f64() - 10.0);
            let [x, y, z] = corner;
            assert_eq!(
                set.holds(corner.map(|at| [at; 2])),
                Some(truth(x, y, z)),
                "{when}: {corner:?}"
            );
            let ranges = corner.map(|at| [at, at + 6.0 * rng.f64() * rng.f64()]);
            let Some(is_inside) = set.holds(ranges) else { continue };
            proofs[usize::from(is_inside)] += 1;
            for _ in 0..30 {
                let [x, y, z] =
                    ranges.map(|[lo, hi]| lo + (hi - lo) * (1.6 * rng.f64() - 0.3).clamp(0.0, 1.0));
                assert_eq!(truth(x, y, z), is_inside, "{when}: {ranges:?}");
            }
        }
        assert!(proofs.iter().all(|&count| count > 20), "{when}: {proofs:?}");
    }
}

#[test]
fn a_box_across_two_parts_is_inside_only_if_nothing_lies_between_them() {
    for (when, expected) in [
        ("x <= 0.1 or x >= 0.09", Some(true)),
        ("x <= 0.5 or x >= 0.5", Some(true)),
        ("x + y <= 0.5 or x + y >= -0.5", Some(true)),
        ("hypot(x - 3, y) <= 3.5 or hypot(x + 3, y) <= 3.5", Some(true)),
        ("x <= 0 and y <= 0 or x >= 0 or y >= 0", Some(true)),
        ("x < 0.5 or x > 0.5", None),
        ("x <= 0.1 or x >= 0.10000000000000000001", None),
        ("x <= 0.5 or x >= 0.50000000000000000001", None),
        ("x <= 0 or x >= 1e-300", None),
        // Every corner of the box is in these, but not all of the box.
        ("hypot(x - 3, y) <= 3.1 or hypot(x + 3, y) <= 3.1", None),
        ("hypot(x - 0.3, y - 0.3) >= 1e-9", None),
        ("abs(x - 0.3) >= 1e-9 or abs(y - 0.3) >= 1e-9", None),
        // Each constraint meets the box, but they do not meet each other there.
        ("hypot(x - 3, y) <= 2.7; hypot(x + 3, y) <= 2.7", Some(false)),
        ("abs(x) >= 0.5; abs(x) <= 0.4", Some(false)),
        // Touching is not missing.
        ("hypot(x - 4, y - 5) <= 5", None),
        ("hypot(x - 4, y - 5) <= 4.999999999", Some(false)),
        ("x >= 1 or y >= 7", None),
        ("abs(x) >= 0.5; abs(x) <= 0.5", None),
    ] {
        assert_eq!(Set::read(when).unwrap().holds([[-1.0, 1.0]; 3]), expected, "{when}");
    }
}

#[test]
fn anything_else_is_refused_with_its_cause() {
    let many = format!("{} 0 <= 1", "abs(x - y) + ".repeat(11));
    let deep = format!("max({} x) <= 1", "x, ".repeat(200));
    for (when, cause) in [
        ("x*y <= 1", "not linear, or part of a circle"),
        ("sin(x) <= 0 or y > 1", "not linear, or part of a circle"),
        ("x^3 + y^2 <= 1", "not linear, or part of a circle"),
        ("x^2 + y <= 1", "not linear, or a circle"),
        ("hypot(x, y) <= z", "not linear, or a circle"),
        ("hypot(x, y) + hypot(x - 1, y) <= 5", "not linear, or a circle"),
        ("sqrt(x) <= 5", "not linear, or a circle"),
        ("sqrt(x^2 - 1) <= 5", "not linear, or a circle"),
        ("x^2 - y^2 <= 1", "added, not subtracted"),
        ("y^2 >= x^2", "added, not subtracted"),
        ("sqrt(x^2 - y^2) <= 1", "added, not subtracted"),
        ("hypot(abs(x), y) <= 1", "what a circle squares"),
        ("hypot(x, y, vx, vy) <= 1", "a sphere three"),
        ("hypot(x - x, y) <= 1", "no variable"),
        ("(0.1 - 0.1)*abs(x) <= 1", "multiplied by zero"),
        ("abs(x)/0 <= 1", "divides by zero"),
        ("hypot(x, y) <= 1e200", "too large"),
        ("hypot(x - 1e31, y) <= 1", "larger than 1e30"),
        ("hypot(x, yy) <= 1", "unknown state `yy`"),
        ("x < 0 or a.y < 0", "not both"),
        ("x < 0 or", "the text ends"),
        (&many, "too intricate"),
        (&deep, "too intricate"),
    ] {
        let error = Scenario::parse(&scenario(when, "")).unwrap_err().to_string();
        assert!(error.contains(cause), "{when}: {error}");
    }
}

#[test]
fn a_models_own_name_wins_over_a_constant_even_after_an_edit() {
    let models = "[[models]]
        name = 'state'
        states = { x = { rate = 'e' }, y = { rate = 'π' }, e = { rate = '0' } }
        [[models]]
        name = 'parameter'
        parameters = { e = 0.3 }
        states = { x = { rate = 'e' }, y = { rate = '0' } }";
    let text = scenario("x >= e + π", models);
    let (mut scenario, earlier) = Scenario::parse_and_compile(&text, &Compiled::default()).unwrap();
    assert_eq!(earlier.regions[0].terms.len(), 1);
    scenario.agents[0].model = "state".into();
    assert_eq!(scenario.compile(&earlier).unwrap().regions[0].terms[1].state, "e");
    scenario.agents[0].model = "parameter".into();
    assert!(scenario.compile(&earlier).unwrap_err().to_string().contains("unknown state `e`"));
}
