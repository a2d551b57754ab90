//! Letter case in scenario files.

use reachbox_scenario::Scenario;

#[test]
fn keys_and_choices_may_be_in_any_case() {
    let clean = "seed = 4\n[verifier]\nassume = 'held'\n[[agents]]\nname = 'A'\nstart = [1, 2]";
    let loud = Scenario::parse(&clean.to_uppercase()).unwrap();
    assert_eq!(loud, Scenario::parse(clean).unwrap());

    let fault = |text: String| Scenario::parse(&text).unwrap_err().to_string();
    assert_eq!(
        fault(format!("Seed = 1\n{clean}")),
        "line 2, column 1: the key `seed` is given twice"
    );
    assert!(fault(clean.to_uppercase() + "\nMax_Speed = 0").starts_with("line 7, column 13"));
}
