//! The keys that direct a lesson.

use reachbox_scenario::Scenario;

const FLEET: &str = "
agents = [{ name = 'a', start = [0, 0] }]
unsafe = [{ name = 'lake', when = ['x > 9'] }]
";

fn lesson(steps: &str) -> Result<Scenario, String> {
    Scenario::parse(&format!("{FLEET}{steps}")).map_err(|error| error.to_string())
}

#[test]
fn only_the_new_keys_make_a_lesson_directed() {
    let old = "lesson = [{ text = '**', select = 'a', show = 'plots', change = { key = 'seed', to = 2 } }]";
    assert!(!lesson(old).unwrap().is_directed());
    for key in ["until = 'guard'", "until_s = 1", "frame = ['lake']", "steer = 'a'", "then = ''"] {
        assert!(
            lesson(&format!("lesson = [{{ text = '', {key} }}]")).unwrap().is_directed(),
            "{key}"
        );
    }
}

#[test]
fn a_step_finds_the_changes_before_it_made_and_no_others() {
    let step = |to| format!("{{ text = '', change = {{ key = 'safe_distance', to = {to} }} }}");
    let lesson = lesson(&format!("lesson = [{}, {}, {}]", step(1), step(2), step(100))).unwrap();
    let distances = [0, 1, 2, 3].map(|index| lesson.at_step(index).unwrap().safe_distance);
    assert_eq!(distances, [100.0, 1.0, 2.0, 100.0]);
}

#[test]
fn a_faulty_step_is_refused_with_its_key() {
    for (keys, complaint) in [
        ("until = 'crash'", "crash"),
        ("until = 'guard', until_s = 1", "`until_s` of step 1 cannot go with `until`"),
        ("until_s = nan", "`until_s` of step 1 must be from"),
        ("speed = 0", "`speed` of step 1 must be from"),
        ("steer = 'lake'", "`steer` of step 1 must name an agent"),
        ("frame = ['a', 'pond']", "`frame` of step 1 has \"pond\", which is no agent or set"),
        ("point = [{ at = 'b', say = '' }]", "`point` of step 1 has \"b\""),
        ("ask = [{ say = 'Yes' }]", "answer"),
    ] {
        let refusal = lesson(&format!("lesson = [{{ text = '', {keys} }}]")).unwrap_err();
        assert!(refusal.starts_with("line 4") && refusal.contains(complaint), "{refusal}");
    }
    assert!(lesson("sliders = [{ agent = 'b', key = 'guard' }]").unwrap_err().contains("no agent"));
}
