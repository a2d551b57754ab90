//! Every parser either refuses damaged input clearly, or makes something well formed of it.
//! The tests are here as the command is built from all the parsers.

mod mutation;

use std::fs;

use reachbox_agent::{AgentId, Assume, LocalTime, ReachSet, SetId, Slice, Span};
use reachbox_import::{File, import};
use reachbox_reach::{Constraint, Interval, Settings, System, WorkBudget};
use reachbox_scenario::problem::ReachProblem;
use reachbox_scenario::{Error, Scenario, decode_text, link};
use reachbox_sim::Plan;

use mutation::fuzz;

/// The files in a folder of the repository, in order of name.
fn samples(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(format!("{}/../../{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// What the bytes parse to. A fault must have a cause, and lie within the text.
fn parsed<T>(bytes: &[u8], parse: fn(&str) -> Result<T, Error>) -> Option<T> {
    let text = decode_text(bytes).ok()?;
    let check = |error: &Error| {
        assert!(!error.cause().is_empty());
        assert!(error.place().is_none_or(|place| place.line <= text.split('\n').count()));
    };
    parse(&text).inspect_err(check).ok()
}

#[test]
fn waypoint_files() {
    fuzz(2_000, &samples("crates/import/tests/fixtures"), |bytes| {
        let outcome = import(&[File { name: "f".into(), bytes: bytes.into() }]);
        let lines = match &outcome {
            Ok(made) => Scenario::parse(&made.text).map(|_| made.notes.clone()).unwrap(),
            Err(error) => vec![error.to_string().strip_prefix("f: ").unwrap().to_owned()],
        };
        assert!(lines.iter().all(|line| !line.is_empty() && !line.contains(char::is_control)));
        outcome.is_ok()
    });
}

#[test]
fn scenarios() {
    fuzz(400, &[samples("www/scenarios"), samples("www/lessons")].concat(), |bytes| {
        let Some(scenario) = parsed(bytes, Scenario::parse) else { return false };
        Plan::new(&scenario).unwrap();
        assert_eq!(Scenario::parse(&scenario.to_string()), Ok(scenario));
        true
    });
}

#[test]
fn problems() {
    fuzz(1_000, &samples("examples/problems"), |bytes| {
        let Some(problem) = parsed(bytes, ReachProblem::parse) else { return false };
        let tube = problem.reach(&Settings::default(), &mut WorkBudget::from_ms(0.05));
        assert!(tube.reached_s() <= problem.horizon_s);
        assert!(tube.final_bounds().iter().all(|bounds| bounds.is_finite()));
        true
    });
}

#[test]
fn links() {
    let texts =
        Vec::from_iter(samples("www/scenarios").iter().map(|bytes| decode_text(bytes).unwrap()));
    let links = Vec::from_iter(texts.iter().map(|text| link::pack(text).unwrap()));
    fuzz(1_000, &links, |bytes| {
        let unpacked = link::unpack(&String::from_utf8_lossy(bytes));
        unpacked.inspect(|text| assert!(texts.contains(text), "damage went unnoticed")).is_ok()
    });
}

#[test]
fn expressions() {
    let rates = ["-x^2 + 3*sin(y)/(1.5 - u)", "max(x, 2e-3)**-2 - sqrt(abs(y))*pi", "log(exp(1))"];
    fuzz(4_000, &rates, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        assert!(text.parse::<Interval>().ok().is_none_or(|value| value.is_finite()));
        let system = System::new(&["x", "y"], &["u"], &[&text, "1"]);
        system.inspect_err(|fault| assert!(text.get(fault.error.span.clone()).is_some())).is_ok()
    });
}

#[test]
fn constraints() {
    fuzz(4_000, &["-5 <= 2*a.x - 'b 1'.y/4 < 1e3", "3*(x + 0.1) ≥ y - 2^3"], |bytes| {
        let text = String::from_utf8_lossy(bytes);
        let outcome = Constraint::parse(&text);
        for Constraint { terms, bound, .. } in outcome.iter().flatten() {
            assert!(bound.is_finite() && !terms.is_empty());
            assert!(
                terms
                    .iter()
                    .all(|(name, factor)| factor.is_finite()
                        && text.get(name.span.clone()).is_some())
            );
        }
        outcome.inspect_err(|fault| assert!(text.get(fault.span.clone()).is_some())).is_ok()
    });
}

#[test]
fn messages() {
    let slice = |from: f64| Slice {
        from: Span::from_secs(from),
        to: Span::from_secs(from + 1.0),
        bounds: [Interval::new(-from, 2.5); 4].into(),
    };
    let set = ReachSet {
        id: SetId { agent: AgentId(1), tick: 7 },
        start: LocalTime::from_secs(1.4),
        clock_bound: Span::from_ms(3.0),
        assume: Assume::Bounded,
        slices: vec![slice(0.0), slice(1.0)],
        roaming: None,
    };
    let message = set.encode();
    // The checksum is made good again, or nothing would get past it.
    fuzz(10_000, &[&message[..message.len() - 4]], |body| {
        let Ok(set) = ReachSet::decode(&[body, &crc32fast::hash(body).to_le_bytes()].concat())
        else {
            return false;
        };
        assert!(set.slices.iter().all(|slice| slice.from < slice.to));
        assert!(set.hull().iter().all(|bounds| bounds.is_finite()));
        assert_eq!(ReachSet::decode(&set.encode()), Ok(set));
        true
    });
}
