//! StarL's `.wpt`: lines of `WAY,x,y,z,name`, with a heading after the name or not.
//!
//! A mission's points are named by route and number, as `A-0`. A start file's are named after
//! robots, as `quadcopter0`. The paper's program gives route `A` to robot 0, `B` to robot 1, and so on.

use std::collections::BTreeMap;
use std::mem::take;

use super::Body;
use super::numbers::{Marks, number};
use super::rows::{Row, SEPARATORS, rows, split};
use crate::draft::{ALTITUDES, Draft, Height, Route, Spot};
use crate::error::{Error, Fault, Place};
use crate::names::{plain, quoted};
use crate::{File, Options};

/// What a robot's name starts with.
const ROBOTS: [&str; 6] = ["quadcopter", "irobot", "ghost", "mavic", "phantom", "bot"];

/// If the line is one of StarL's, its separator.
pub(super) fn separator(line: &str) -> Option<char> {
    let is_way = |row: Row<'_>| row.cell(0).eq_ignore_ascii_case("way") && row.cells.len() > 1;
    SEPARATORS.into_iter().find(|&separator| split(line, separator).is_some_and(is_way))
}

pub(super) fn read(body: Body<'_>, options: &Options) -> Result<Draft, Fault> {
    let separator = separator(body.first_line()).unwrap_or(',');
    let mut draft = Draft::default();
    let mut marks = Marks::default();
    // Points by their route or kind of robot, and then by their number.
    let mut points = BTreeMap::new();
    let mut robots = BTreeMap::new();
    for (index, row) in rows(body, separator).enumerate() {
        let row = row?;
        let spot = spot(&row, options.flat, &mut draft)?;
        marks.add(row.cell(1), &row.place);
        marks.add(row.cell(2), &row.place);
        let name = row.cell(4);
        let is_new = if let Some(rank) = robot(name) {
            robots
                .insert(
                    rank,
                    Route { name: name.to_owned(), spots: vec![spot], home_altitude: None },
                )
                .is_none()
        } else {
            let (route, number) = route_and_number(name).unwrap_or(("", index));
            points.insert((route.to_uppercase(), number), spot).is_none()
        };
        if !is_new {
            return Err(row
                .place
                .fault(format!("an earlier point is also named {}", quoted(name))));
        }
    }
    marks.check(separator)?;

    for ((name, _), spot) in points {
        match draft.routes.last_mut() {
            Some(route) if route.name == name => route.spots.push(spot),
            _ => draft.add_route(&name, vec![spot]),
        }
    }
    if !draft.routes.is_empty() {
        draft.awaits_robots = true;
        draft.remark("a unit is taken as a metre, as in the paper");
    }
    draft.robots = robots.into_values().collect();
    Ok(draft)
}

fn spot(row: &Row<'_>, is_flat: bool, draft: &mut Draft) -> Result<Spot, Fault> {
    if !row.cell(0).eq_ignore_ascii_case("way") || !(5..=6).contains(&row.cells.len()) {
        return Err(row.place.fault("expected `WAY,x,y,z,name`, and at most a heading after it"));
    }
    let [x, y, z] = [(1, "x"), (2, "y"), (3, "z")]
        .map(|(index, what)| number(row.cell(index), what, &row.place));
    let spot = Spot::on_plane(x?, y?, row.place.clone());
    let z = z?;
    if is_flat && z != 0.0 {
        draft.leave_out(ALTITUDES);
    }
    let spot = Spot { height: (!is_flat).then_some(Height::Local(z)), ..spot };
    if row.cells.len() == 6 && number(row.cell(5), "the heading", &row.place)? != 0.0 {
        draft.leave_out("headings");
    }
    Ok(spot)
}

/// For a robot's name, its kind and its number.
fn robot(name: &str) -> Option<(usize, usize)> {
    let (kind, number) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    Some((ROBOTS.iter().position(|known| known.eq_ignore_ascii_case(kind))?, number.parse().ok()?))
}

/// Reads `A-3` or `3-A`.
fn route_and_number(name: &str) -> Option<(&str, usize)> {
    let (first, second) = name.rsplit_once('-')?;
    let parts = [(first, second), (second, first)];
    parts.into_iter().find_map(|(route, number)| Some((route.trim(), number.trim().parse().ok()?)))
}

/// Gives the robots of each start file the routes of its mission. Without one, they hover.
pub(crate) fn assign_robots(drafts: &mut [(&File, Draft)]) -> Result<(), Error> {
    for start in 0..drafts.len() {
        let file = drafts[start].0;
        let robots = take(&mut drafts[start].1.robots);
        if robots.is_empty() {
            continue;
        }
        let waiting: Vec<usize> =
            (0..drafts.len()).filter(|&index| drafts[index].1.awaits_robots).collect();
        let is_own = |&&index: &&usize| {
            index == start
                || file.stem().eq_ignore_ascii_case(&format!("{}_start", drafts[index].0.stem()))
        };
        let mission = match (waiting.iter().find(is_own), &waiting[..]) {
            (Some(&mission), _) | (None, &[mission]) => mission,
            (None, []) => start,
            (None, _) => {
                let cause = "these robots may belong to several missions; name their file \
                             `MISSION_start.wpt` after one";
                return Err(Place::File.fault(cause).of(file));
            }
        };
        assign(robots, &mut drafts[mission].1);
    }
    for (_, draft) in drafts.iter_mut().filter(|(_, draft)| draft.awaits_robots) {
        draft.remark("with no start file, each route starts at its first point");
    }
    Ok(())
}

fn assign(robots: Vec<Route>, mission: &mut Draft) {
    let mut routes = take(&mut mission.routes).into_iter();
    let mut pairs = Vec::new();
    for mut robot in robots {
        pairs.push(match routes.next() {
            Some(Route { name, spots, .. }) => {
                robot.spots.extend(spots);
                format!(
                    "{} flies {}",
                    robot.name,
                    if name.is_empty() { "the route" } else { &name }
                )
            }
            None => format!("{} has no route", robot.name),
        });
        mission.routes.push(robot);
    }
    if routes.len() > 0 {
        mission.remark("a route without a robot starts at its first point");
    }
    mission.routes.extend(routes);
    mission.remark(plain(&pairs.join(", "), 400));
    mission.awaits_robots = false;
}
