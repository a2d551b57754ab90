//! Imported missions fly well, whatever their size.

use fastrand::Rng;
use kurbo::{Point, Vec2};
use reachbox_scenario::Scenario;
use reachbox_sim::{Plan, Run, Summary};

use crate::support::{file, fixture, imported, scenario};

fn fly(scenario: &Scenario) -> Summary {
    let plan = Plan::new(scenario).unwrap();
    let mut run = Run::new(&plan);
    run.by_ref().for_each(drop);
    run.summary()
}

#[test]
fn every_fixture_arrives_and_is_proved_safe() {
    for names in [
        "swarm.csv",
        "pair.tsv",
        "survey.plan",
        "patrol.waypoints",
        "walk.gpx",
        "sweep.wpt sweep_start.wpt",
    ] {
        let summary = fly(&imported(&Vec::from_iter(names.split(' ').map(fixture))).0);
        assert_eq!((summary.arrived, summary.referee.violations), (summary.agents, 0), "{names}");
        assert!(summary.pair_coverage.is_none_or(|share| share > 0.99), "{names}");
        assert_eq!(summary.verdicts.local.uncertain, 0, "{names}");
    }
}

#[test]
fn routes_of_every_size_and_shape_end_in_time() {
    let mut rng = Rng::with_seed(1);
    for size in [2.0, 20.0, 200.0, 1_500.0, 5_000.0, 21_000.0] {
        // One long leg, then also wandering, zigzags and a dense track.
        for (legs, share, turn) in
            [(0, 0.0, 0.0), (30, 0.02, 6.0), (30, 0.005, -3.1), (300, 0.0003, 0.2)]
        {
            let (mut at, mut heading) = (Point::new(size, 0.0), 0.0);
            let mut text = format!("x,y\n0,0\n{size},0\n");
            for _ in 0..legs {
                heading += if turn < 0.0 { turn } else { turn * rng.f64() };
                at += Vec2::from_angle(heading) * size * share;
                text += &format!("{},{}\n", at.x, at.y);
            }
            let mut made = scenario(&text);
            made.verifier.budget_ms = 0.0;
            assert_eq!(fly(&made).arrived, 1, "{size} m, {legs} legs of {share}");
        }
    }
}

#[test]
fn the_safe_distance_shrinks_for_agents_that_start_close() {
    let apart = |gap| imported(&[file("f", format!("agent,x,y\na,0,0\na,1000,0\nb,0,{gap}"))]);
    assert_eq!([50, 25, 5].map(|gap| apart(gap).0.safe_distance), [20.0, 10.0, 2.0]);
    assert_eq!([apart(5).1, apart(0).1], ["", "Some agents start within the safe distance."]);
}
