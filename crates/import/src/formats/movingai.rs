//! MovingAI's benchmarks: a `.map` of cells, and a `.scen` with a start and a goal in each row.

use kurbo::Rect;
use reachbox_scenario::MAX_REGIONS;

use super::Body;
use super::grid::{Block, Grid};
use crate::draft::{Draft, Fence, Fixed, Shape, Spot};
use crate::error::{Error, Fault, Place};
use crate::names::quoted;
use crate::{File, Options};

const CELL_METRES: f64 = 10.0;
const DEFAULT_AGENTS: usize = 10;
const SETTINGS: Fixed =
    Fixed { max_speed: 5.0, sensor_error: 0.1, arrival_radius: 1.0, safe_distance: 5.0 };

/// What a file holds until it meets its other half.
#[derive(Default)]
pub(crate) struct Benchmark {
    grid: Option<Grid>,
    tasks: Vec<Task>,
}

/// A row of a scenario. Pairs are a column and a row.
struct Task {
    line: usize,
    map_name: Box<str>,
    map_size: [usize; 2],
    ends: [[usize; 2]; 2],
}

impl Benchmark {
    pub(super) fn is_empty(&self) -> bool {
        self.grid.is_none() && self.tasks.is_empty()
    }
}

/// The lines that are not blank, trimmed, with their numbers.
fn lines(body: Body<'_>) -> impl Iterator<Item = (&str, usize)> {
    body.text.lines().map(str::trim).zip(body.line..).filter(|(text, _)| !text.is_empty())
}

/// What follows a keyword that starts the line.
fn after<'a>(keyword: &str, line: &'a str) -> Option<&'a str> {
    let (first, rest) = line.split_once(char::is_whitespace)?;
    first.eq_ignore_ascii_case(keyword).then_some(rest.trim())
}

pub(super) fn is_map(body: Body<'_>) -> bool {
    header_lines(body).is_some()
}

/// How many lines a map's header has. Some planners' own maps leave out the `type`.
fn header_lines(body: Body<'_>) -> Option<usize> {
    let is_key = |text| ["type", "height", "width"].iter().any(|key| after(key, text).is_some());
    let keys = lines(body).take(3).take_while(|&(text, _)| is_key(text)).count();
    let (next, _) = lines(body).nth(keys)?;
    (keys >= 2 && next.eq_ignore_ascii_case("map")).then_some(keys + 1)
}

pub(super) fn is_scenario(body: Body<'_>) -> bool {
    after("version", body.first_line()).is_some()
        && lines(body).nth(1).is_some_and(|(text, line)| task(text, line).is_some())
}

pub(super) fn read_map(body: Body<'_>, _: &Options) -> Result<Draft, Fault> {
    let place = Place::Line(body.line);
    let size = |keyword| {
        let given =
            lines(body).take(3).find_map(|(text, _)| after(keyword, text)?.parse::<usize>().ok());
        given.ok_or_else(|| {
            place.fault(format!("expected `{keyword}` and a whole number in the header"))
        })
    };
    let mut grid = Grid { width: size("width")?, height: size("height")?, is_blocked: Vec::new() };
    let mut draft = Draft::default();
    let mut rows = 0;
    for (text, line) in lines(body).skip(header_lines(body).unwrap_or_default()) {
        let place = Place::Line(line);
        for letter in text.chars() {
            grid.is_blocked.push(match letter.to_ascii_uppercase() {
                '.' | 'G' | 'S' => false,
                '@' | 'O' | 'T' | 'W' => true,
                _ => {
                    let letter = quoted(&letter.to_string());
                    return Err(place.fault(format!("a cell is one of `.GS@OTW`, not {letter}")));
                }
            });
        }
        if text.len() != grid.width {
            return Err(place.fault(format!(
                "this row has {} cells, and the width is {}",
                text.len(),
                grid.width
            )));
        } else if text.contains(['W', 'w']) {
            draft.caveat("water is taken as blocked");
        }
        rows += 1;
    }
    if rows != grid.height || rows == 0 {
        return Err(
            place.fault(format!("the map has {rows} rows, and its height is {}", grid.height))
        );
    }
    draft.fences = fences(&grid, &place)?;
    draft.benchmark.grid = Some(grid);
    Ok(draft)
}

/// One to stay in, which also shuts out a blocked border, and those to keep out of.
fn fences(grid: &Grid, place: &Place) -> Result<Vec<Fence>, Fault> {
    let bounds = grid.free_bounds().ok_or_else(|| place.fault("the map has no free cell"))?;
    let blocks = grid.cover(&bounds, MAX_REGIONS).ok_or_else(|| {
        place.fault(format!(
            "the blocked cells make more than {MAX_REGIONS} rectangles, which is as many unsafe sets as a scenario may have; use a smaller or plainer map"
        ))
    })?;
    let fence = |keeps_in, block: &Block| {
        let edge = |index: usize| (index as f64 - 0.5) * CELL_METRES;
        let Block { columns, rows } = block;
        let area =
            Rect::new(edge(columns.start), -edge(rows.end), edge(columns.end), -edge(rows.start));
        Fence::new(place.clone(), keeps_in, Shape::Block(area))
    };
    Ok([fence(true, &bounds)]
        .into_iter()
        .chain(blocks.iter().map(|block| fence(false, block)))
        .collect())
}

pub(super) fn read_scenario(body: Body<'_>, _: &Options) -> Result<Draft, Fault> {
    let mut draft = Draft::default();
    for (text, line) in lines(body).skip(1) {
        draft.benchmark.tasks.push(task(text, line).ok_or_else(|| {
            Place::Line(line).fault(
                "expected a bucket, a map, its width and height, the start's and the goal's column and row, and a length",
            )
        })?);
    }
    Ok(draft)
}

/// The map's name may have spaces, so the numbers are counted from the end.
fn task(text: &str, line: usize) -> Option<Task> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let [bucket, name @ .., width, height, column, row, goal_column, goal_row, _length] =
        &words[..]
    else {
        return None;
    };
    bucket.parse::<u64>().ok().filter(|_| !name.is_empty())?;
    let pair = |first: &str, second: &str| Some([first.parse().ok()?, second.parse().ok()?]);
    Some(Task {
        line,
        map_name: name.join(" ").rsplit(['/', '\\']).next()?.into(),
        map_size: pair(width, height)?,
        ends: [pair(column, row)?, pair(goal_column, goal_row)?],
    })
}

/// Makes agents of the first rows of each scenario, on the one map that is among the files.
pub(super) fn assign_maps(drafts: &mut [(&File, Draft)], options: &Options) -> Result<(), Error> {
    let mut map = None;
    for (file, draft) in drafts.iter_mut() {
        let Some(grid) = draft.benchmark.grid.take() else { continue };
        if map.is_some() {
            return Err(Place::File.fault("this is a second map; import one at a time").of(file));
        }
        map = Some((*file, grid));
    }
    for (file, draft) in drafts.iter_mut() {
        let tasks = std::mem::take(&mut draft.benchmark.tasks);
        let Some(first) = tasks.first() else { continue };
        let (map_file, grid) = map.as_ref().ok_or_else(|| {
            let cause = format!("import this together with its map, {}", quoted(&first.map_name));
            Place::File.fault(cause).of(file)
        })?;
        let count = options.agents.unwrap_or(DEFAULT_AGENTS);
        for (task, number) in tasks.iter().take(count).zip(1..) {
            draft.add_route(
                &format!("agent {number}"),
                task.route(grid).map_err(|fault| fault.of(file))?,
            );
            if !task.map_name.eq_ignore_ascii_case(map_file.base_name()) {
                let [named, given] = [&task.map_name, map_file.base_name()].map(quoted);
                draft.caveat(format!("this names the map {named}, and is flown on {given}"));
            }
        }
        if count < tasks.len() {
            draft.remark(format!("the first {count} of {} agents are taken", tasks.len()));
        }
        draft.remark(
            "a cell is 10 m wide; the file has no paths, so each agent heads straight for its goal",
        );
        draft.fixed = Some(SETTINGS);
    }
    Ok(())
}

impl Task {
    fn route(&self, grid: &Grid) -> Result<Vec<Spot>, Fault> {
        let place = Place::Line(self.line);
        let [width, height] = self.map_size;
        if self.map_size != [grid.width, grid.height] {
            return Err(place.fault(format!(
                "this is for a map of {width} by {height} cells, not {} by {}",
                grid.width, grid.height
            )));
        }
        let spot = |&[column, row]: &[usize; 2]| {
            if !grid.is_free(column, row) {
                return Err(place
                    .fault(format!("column {column}, row {row} is not a free cell of the map")));
            }
            Ok(Spot::on_plane(
                column as f64 * CELL_METRES,
                row as f64 * -CELL_METRES,
                place.clone(),
            ))
        };
        self.ends.iter().map(spot).collect()
    }
}
