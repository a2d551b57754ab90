//! MovingAI's maps and scenarios.

use fastrand::Rng;
use reachbox_import::{File, Options, import, import_with};
use reachbox_scenario::Scenario;

use crate::packing::{assert_caveat, forbidder, path, zip};
use crate::support::{assert_refused, file, imported, scenario};

const LOT: [&str; 3] = ["....", ".@T.", ".@.G"];

fn map(rows: &[impl AsRef<str>]) -> File {
    let rows = Vec::from_iter(rows.iter().map(AsRef::as_ref));
    let text = format!(
        "type octile\nheight {}\nwidth {}\nmap\n{}\n",
        rows.len(),
        rows[0].len(),
        rows.join("\n")
    );
    file("lot.map", text)
}

/// Each row is a width, a height, a start and a goal.
fn tasks(row: &str, count: usize) -> File {
    file(
        "lot.scen",
        format!("version 1\n{}", format!("0\tmaps/lot.map\t{row}\t7.5\n").repeat(count)),
    )
}

fn refusal(files: &[File]) -> String {
    import(files).map(|made| made.notes).unwrap_err().to_string()
}

#[test]
fn a_scenario_flies_on_its_map_in_any_order_or_in_a_zip() {
    let [map, tasks] = [map(&LOT), tasks("4 3 0 2 3 1", 1)];
    let packed = file("lot.zip", zip(&[(&map.name, &map.bytes), (&tasks.name, &tasks.bytes)]));
    let (made, _) = imported(&[map.clone(), tasks.clone()]);
    let agent = &made.agents[0];
    assert_eq!(path(agent), [[0, -20, 0], [30, -10, 0]]);
    assert_eq!(
        [agent.max_speed, agent.sensor.absolute, agent.arrival_radius.unwrap(), made.safe_distance],
        [5.0, 0.1, 1.0, 5.0]
    );
    assert_eq!(made.unsafe_sets.len(), 2);
    assert_eq!(imported(&[tasks, map]).0, made);
    assert_eq!(imported(&[packed]).0, made);
}

#[test]
fn ten_agents_are_taken_unless_a_number_is_given() {
    let files = [map(&LOT), tasks("4 3 0 2 3 1", 15)];
    for (agents, count) in [(None, 10), (Some(2), 2), (Some(12), 12), (Some(99), 15)] {
        let made = import_with(&files, &Options { agents, ..Options::default() }).unwrap();
        assert_eq!(Scenario::parse(&made.text).unwrap().agents.len(), count);
    }
}

#[test]
fn exactly_the_blocked_cells_and_the_outside_are_forbidden() {
    let mut rng = Rng::with_seed(7);
    for share in [0.1, 0.3, 0.5, 0.7, 0.9, 0.98] {
        let mut cell = |index| if index != 40 && rng.f64() < share { '@' } else { '.' };
        let rows = Vec::from_iter(
            (0..9).map(|row| String::from_iter((0..12).map(|column| cell(row * 12 + column)))),
        );
        let (made, _) = imported(&[map(&rows), tasks("12 9 4 3 4 3", 1)]);
        let forbids = forbidder(&made);
        for (column, row) in (-1..13).flat_map(|column| (-1..10).map(move |row| (column, row))) {
            let letter =
                rows.get(row as usize).and_then(|cells| cells.as_bytes().get(column as usize));
            for [east, north] in [[4.9, 4.9], [-4.9, -4.9]] {
                let point = [f64::from(10 * column) + east, f64::from(-10 * row) + north, 0.0];
                assert_eq!(forbids(point), letter != Some(&b'.'), "{column}, {row} in {rows:#?}");
            }
        }
    }
}

#[test]
fn a_wall_around_a_map_costs_no_set_and_too_many_pillars_are_refused() {
    let hall = |pillars| {
        let wall = "T".repeat(2 * pillars + 3);
        let aisle = format!("T{}T", ".".repeat(2 * pillars + 1));
        let rows = [&wall, &aisle, &format!("T{}.T", ".@".repeat(pillars)), &wall];
        [map(&rows), tasks(&format!("{} 4 1 1 2 1", wall.len()), 1)]
    };
    assert_eq!(imported(&hall(200)).0.unsafe_sets.len(), 200);
    assert!(refusal(&hall(201)).contains("lot.map: line 1: the blocked cells make more than 200"));
}

#[test]
fn what_does_not_fit_together_is_refused() {
    let good = tasks("4 3 0 2 3 1", 1);
    for (files, message) in [
        (vec![good.clone()], "lot.scen: import this together with its map, `lot.map`"),
        (vec![map(&LOT)], "lot.map: this has only fences"),
        (vec![map(&LOT), map(&LOT), good.clone()], "lot.map: this is a second map"),
        (vec![map(&LOT), tasks("5 3 0 2 3 1", 1)], "lot.scen: line 2: this is for a map of 5 by 3"),
        (
            vec![map(&LOT), tasks("4 3 1 1 3 1", 1)],
            "lot.scen: line 2: column 1, row 1 is not a free",
        ),
        (
            vec![map(&LOT), tasks("4 3 0 0 4 1", 1)],
            "lot.scen: line 2: column 4, row 1 is not a free",
        ),
        (vec![map(&["....", "..."]), good.clone()], "lot.map: line 6: this row has 3 cells"),
        (vec![map(&["..?."]), good.clone()], "lot.map: line 5: a cell is one of"),
    ] {
        assert!(refusal(&files).starts_with(message), "{}", refusal(&files));
    }
    assert_refused("type octile\nheight 99999999999\nwidth 1\nmap\n.", "line 1", "");
    let renamed = File { name: "other.map".into(), ..map(&LOT) };
    assert_caveat(&imported(&[renamed, good]).0, "is flown on `other.map`");
}

#[test]
fn a_map_needs_no_type() {
    let bare = file("lot.map", &map(&LOT).bytes["type octile\n".len()..]);
    let tasks = tasks("4 3 0 2 3 1", 1);
    assert_eq!(imported(&[bare, tasks.clone()]), imported(&[map(&LOT), tasks]));
}

#[test]
fn a_title_like_a_scenarios_first_line_is_still_a_title() {
    assert_eq!(scenario("version 1\ntype A\nx,y\n0,0\n3,4"), scenario("x,y\n0,0\n3,4"));
}
