//! CSV and TSV: a header, then a row for each waypoint.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Point, Rect};

use super::Body;
use super::columns::{Column, Role, unit_in};
use super::details::{Details, is_pace_unit};
use super::numbers::{Marks, grouping_in, number, ungrouped};
use super::rows::{Row, SEPARATORS, rows, split, take_row};
use crate::Options;
use crate::draft::{ALTITUDES, Draft, NO_POSITION, Position, Route, Spot, TIMES};
use crate::error::{Fault, Place};
use crate::names::{folded, quoted};

/// The pairs of columns that give a position, the better first.
const AXES: [[Role; 2]; 2] = [[Role::Latitude, Role::Longitude], [Role::X, Role::Y]];

/// If the line is a header, its separator and the roles of the columns that give positions.
pub(super) fn header(line: &str) -> Option<(char, [Role; 2])> {
    SEPARATORS.into_iter().find_map(|separator| {
        let row = split(line, separator)?;
        let roles: Vec<Role> = row.cells.iter().map(|cell| Column::new(cell).role).collect();
        let axes = AXES.into_iter().find(|axes| axes.iter().all(|role| roles.contains(role)))?;
        Some((separator, axes))
    })
}

pub(super) fn read(mut body: Body<'_>, options: &Options) -> Result<Draft, Fault> {
    let place = Place::Line(body.line);
    let (separator, axes) =
        header(body.first_line()).ok_or_else(|| place.fault("expected a header"))?;
    let columns =
        take_row(&mut body, separator)?.cells.iter().map(|cell| Column::new(cell)).collect();
    Table { place, separator, columns, grouping: None, is_flat: options.flat }.read(body, axes)
}

struct Table {
    /// The header's.
    place: Place,
    separator: char,
    columns: Vec<Column>,
    /// The mark that some number shows to separate thousands.
    grouping: Option<char>,
    is_flat: bool,
}

/// What is kept of a row with a position. Whole rows would take a hundred times the file's size.
struct Entry {
    spot: Spot,
    /// From the column that may name its agent. Blank if there is none.
    label: Box<str>,
}

impl Table {
    fn read(mut self, body: Body<'_>, roles: [Role; 2]) -> Result<Draft, Fault> {
        let axes = [self.find(roles[0])?, self.find(roles[1])?].map(Option::unwrap_or_default);
        let labels = self.label_column()?;
        let mut rows = rows(body, self.separator).peekable();
        let units = rows.next_if(|row| row.as_ref().is_ok_and(|row| self.take_units(row, axes)));
        let units = units.transpose()?;
        let mut details = match self.is_flat {
            true => Details::default(),
            false => Details::new(&self.columns, units.as_ref(), &self.columns[axes[0]]),
        };
        let lengths = if roles[0] == Role::X { &axes[..] } else { &[] };
        self.grouping = self.grouping(body, lengths);

        details.grouping = self.grouping.or_else(|| self.grouping(body, &details.columns()));

        let mut draft = Draft::default();
        let mut marks = Marks::default();
        let mut entries: Vec<Entry> = Vec::new();
        for row in rows {
            let row = row?;
            let Some(mut spot) = self.spot(&row, axes)? else {
                draft.leave_out(NO_POSITION);
                continue;
            };
            for &axis in lengths {
                marks.add(&ungrouped(row.cell(axis), self.grouping), &row.place);
            }
            details.read(&row, axes, &mut spot);
            let label = match labels.map(|column| (&self.columns[column], label(row.cell(column))))
            {
                // Such a column may be filled in only where the vehicle changes.
                Some((column, "")) if column.role == Role::Other => {
                    entries.last().map_or("unnamed".into(), |entry| entry.label.clone())
                }
                cell => cell.map_or("", |(_, label)| label).into(),
            };
            entries.push(Entry { spot, label });
        }
        if roles[0] == Role::X {
            marks.check(self.separator)?;
            self.check_metres(axes, &entries)?;
        }

        let agent = match labels {
            Some(column) if self.names_agents(column, &entries)? => Some(column),
            _ => None,
        };
        match agent {
            Some(_) => draft.routes = self.routes_by_label(entries)?,
            None => draft.add_route("", entries.into_iter().map(|entry| entry.spot).collect()),
        }
        details.finish(self.separator, &mut draft);

        for (index, column) in self.columns.iter().enumerate() {
            match column.role {
                _ if axes.contains(&index) || agent == Some(index) || column.title.is_empty() => {}
                _ if details.covers(index) => {}
                Role::Altitude if self.is_flat => draft.leave_out(ALTITUDES),
                Role::Time if self.is_flat => draft.leave_out(TIMES),
                _ => draft.leave_out(&format!("the column {}", quoted(&column.title))),
            }
        }
        Ok(draft)
    }

    /// If the row is one of units, takes those of the positions.
    fn take_units(&mut self, row: &Row<'_>, axes: [usize; 2]) -> bool {
        let cells = axes.map(|axis| row.cell(axis));
        let is_unit = |cell: &str| unit_in(cell).is_some() || is_pace_unit(cell);
        let is_units = if cells == [""; 2] {
            !self.is_flat && row.cells.iter().any(|cell| is_unit(cell))
        } else {
            cells.iter().all(|&cell| unit_in(cell).is_some() || ["-", "–", "[-]"].contains(&cell))
        };
        for axis in axes.into_iter().filter(|_| is_units) {
            if let Some(unit) = unit_in(row.cell(axis)) {
                self.columns[axis].unit = unit;
            }
        }
        is_units
    }

    /// The mark that separates thousands in some columns, if any number shows one and all agree.
    fn grouping(&self, body: Body<'_>, columns: &[usize]) -> Option<char> {
        let mut marks = BTreeSet::new();
        for row in rows(body, self.separator).take_while(|_| !columns.is_empty()).flatten() {
            marks.extend(columns.iter().filter_map(|&column| grouping_in(row.cell(column))));
        }
        marks.first().copied().filter(|_| marks.len() == 1)
    }

    /// The column with a role, which no other may share.
    fn find(&self, role: Role) -> Result<Option<usize>, Fault> {
        let mut found = self.columns.iter().enumerate().filter(|(_, column)| column.role == role);
        match (found.next(), found.next()) {
            (Some((_, first)), Some((_, second))) => {
                let [first, second] = [first, second].map(|column| quoted(&column.title));
                Err(self
                    .place
                    .fault(format!("the columns {first} and {second} mean the same; rename one")))
            }
            (only, _) => Ok(only.map(|(index, _)| index)),
        }
    }

    /// The column that is likeliest to say whose each row is.
    fn label_column(&self) -> Result<Option<usize>, Fault> {
        let vehicles =
            self.columns.iter().position(|column| !self.is_flat && column.names_vehicles());
        match self.find(Role::Agent)?.or(vehicles) {
            Some(column) => Ok(Some(column)),
            None => [Role::Id, Role::Name]
                .into_iter()
                .find_map(|role| self.find(role).transpose())
                .transpose(),
        }
    }

    fn spot(&self, row: &Row<'_>, axes: [usize; 2]) -> Result<Option<Spot>, Fault> {
        let cells = row.cells.len();
        let columns = self.columns.len();
        if cells > columns {
            let hint = if self.separator == ',' {
                "; decimal commas need semicolons between cells"
            } else {
                ""
            };
            return Err(row
                .place
                .fault(format!("this row has {cells} cells, and the header {columns}{hint}")));
        } else if axes.iter().all(|&axis| row.cell(axis).is_empty()) {
            return Ok(None);
        } else if row.cells.iter().any(|cell| cell.eq_ignore_ascii_case("total")) {
            return Err(row.place.fault("this may be a row of totals; remove it or rename it"));
        }
        let [first, second] = axes.map(|axis| {
            let column = &self.columns[axis];
            let factor = column.factor().ok_or_else(|| {
                let [title, unit] = [&column.title, &column.unit].map(|text| quoted(text));
                self.place.fault(format!(
                    "{title} cannot be in {unit}: x and y are in m, mm, cm, km or ft, \
                     and latitude and longitude in degrees"
                ))
            })?;
            Ok(factor
                * number(&ungrouped(row.cell(axis), self.grouping), &column.title, &row.place)?)
        });
        match self.columns[axes[0]].role {
            Role::X => Ok(Some(Spot::on_plane(first?, second?, row.place.clone()))),
            _ => Spot::on_globe(first?, second?, row.place.clone()),
        }
    }

    /// Mapping programs call longitude and latitude X and Y. Read as metres, such a route is a speck.
    fn check_metres(&self, axes: [usize; 2], entries: &[Entry]) -> Result<(), Fault> {
        let boxes = entries.iter().filter_map(|entry| match entry.spot.position {
            Position::Plane(point) => Some(Rect::from_points(point, point)),
            Position::Globe { .. } => None,
        });
        let bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
        let Point { x, y } = bounds.center();
        let size = bounds.width().max(bounds.height());
        let is_speck = size > 0.0 && size < 0.2 && x.abs().max(y.abs()) > 5.0;
        if is_speck && x.abs().max(y.abs()) <= 180.0 && self.columns[axes[0]].unit.is_empty() {
            return Err(self.place.fault(
                "x and y look like degrees; call them `longitude` and `latitude`, or `x [m]` and `y [m]`",
            ));
        }
        Ok(())
    }

    /// Whether the labels, which are from this column, tell agents apart and not waypoints.
    fn names_agents(&self, column: usize, entries: &[Entry]) -> Result<bool, Fault> {
        let labels = entries.iter().map(|entry| &*entry.label);
        let unclear = |title| {
            Err(self.place.fault(format!(
                "`{title}` may tell agents or waypoints apart; call the column `agent` or `waypoint`"
            )))
        };
        match self.columns[column].role {
            Role::Id => {
                let distinct = count_distinct(labels);
                if distinct > 1 && distinct == entries.len() { unclear("id") } else { Ok(true) }
            }
            Role::Name => {
                let names = labels.filter(|name| !name.is_empty());
                let distinct = count_distinct(names.clone());
                // One name twice, as in a round trip, still names waypoints.
                let repeats = names.count() - distinct;
                if distinct > 1 && repeats > 1 { unclear("name") } else { Ok(false) }
            }
            _ => Ok(true),
        }
    }

    /// A route for each label, however it is spelt, in the order that they first appear.
    fn routes_by_label(&self, entries: Vec<Entry>) -> Result<Vec<Route>, Fault> {
        let mut routes: Vec<Route> = Vec::new();
        let mut indices = BTreeMap::new();
        for Entry { spot, label } in entries {
            if label.is_empty() {
                return Err(spot.place.fault("the agent is missing; name it in every row"));
            }
            let key = if self.is_flat { label.to_lowercase() } else { folded(&label) };
            let index = *indices.entry(key).or_insert(routes.len());
            match routes.get_mut(index) {
                Some(route) => route.spots.push(spot),
                None => routes.push(Route {
                    name: label.into(),
                    spots: vec![spot],
                    home_altitude: None,
                }),
            }
        }
        Ok(routes)
    }
}

fn count_distinct<'a>(labels: impl Iterator<Item = &'a str>) -> usize {
    BTreeSet::from_iter(labels.map(str::to_lowercase)).len()
}

/// An agent's name, without the `.0` that a spreadsheet may give a whole number.
fn label(cell: &str) -> &str {
    let whole = cell.strip_suffix(".0").or(cell.strip_suffix(",0"));
    whole.filter(|digits| digits.parse::<u64>().is_ok()).unwrap_or(cell)
}
