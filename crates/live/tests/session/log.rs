//! Finding a moment in the log.

use reachbox_scenario::Cue;
use reachbox_sim::words::tag;

use crate::*;

#[test]
fn repeats_fold_into_the_first_and_names_are_tagged() {
    let lesson = Scenario::parse(BuiltIn::find("broken-clock").unwrap().text()).unwrap();
    let mut rig = Rig::of(lesson.at_step(3).unwrap());
    rig.wait(12.0);
    let log = rig.session.log();
    let lines = log.lines();
    let is_false = |line: &&Line<'_>| line.entry.cue == Some(Cue::FalseClaim);
    let [line] = lines.iter().filter(is_false).collect::<Vec<_>>()[..] else { panic!("{lines:?}") };
    assert!(line.count > 5 && line.count as u64 == rig.session.summary().referee.false_claims);
    assert_eq!(Some(line.entry), log.first(Cue::FalseClaim));
    assert_eq!(lines.iter().map(|line| line.count).sum::<usize>(), log.entries().count());
    assert!(line.entry.tagged.contains(&format!(
        "{} said it would stay clear of {}",
        tag("b"),
        tag("a")
    )));
}

#[test]
fn the_first_violation_outlasts_a_flood_of_news() {
    let mut rig = Rig::new("head-on");
    rig.wait(20.0);
    let first = rig.session.log().first(Cue::Violation).unwrap().clone();
    for _ in 0..200 {
        rig.edit(|scenario| scenario.agents.push(AgentSpec::new("c", [0.0, 900.0])));
        rig.edit(|scenario| scenario.agents.truncate(2));
    }
    assert_eq!(rig.session.log().first(Cue::Violation), Some(&first));
    assert_eq!(rig.session.log().entries().count(), 300);
}
