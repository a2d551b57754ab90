//! CSV and TSV: a header, then a row for each waypoint.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Point, Rect};

use super::Body;
use super::columns::{Column, Role, unit_in};
use super::numbers::{check_marks, number};
use super::rows::{Row, SEPARATORS, rows, split, take_row};
use crate::draft::{ALTITUDES, Draft, NO_POSITION, Position, Route, Spot, TIMES};
use crate::error::{Fault, Place};
use crate::names::quoted;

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

pub(super) fn read(mut body: Body<'_>) -> Result<Draft, Fault> {
    let place = Place::Line(body.line);
    let (separator, axes) =
        header(body.first_line()).ok_or_else(|| place.fault("expected a header"))?;
    let columns =
        take_row(&mut body, separator)?.cells.iter().map(|cell| Column::new(cell)).collect();
    let rows = rows(body, separator).collect::<Result<_, _>>()?;
    Table { place, separator, columns, rows }.read(axes)
}

struct Table<'a> {
    /// The header's.
    place: Place,
    separator: char,
    columns: Vec<Column>,
    rows: Vec<Row<'a>>,
}

impl Table<'_> {
    fn read(mut self, roles: [Role; 2]) -> Result<Draft, Fault> {
        let axes = [self.find(roles[0])?, self.find(roles[1])?].map(Option::unwrap_or_default);
        self.take_units(axes);
        let mut draft = Draft::default();
        let mut placed = Vec::new();
        for row in &self.rows {
            match self.spot(row, axes)? {
                Some(spot) => placed.push((row, spot)),
                None => draft.leave_out(NO_POSITION),
            }
        }
        if roles[0] == Role::X {
            let lengths =
                self.rows.iter().flat_map(|row| axes.map(|axis| (row.cell(axis), &row.place)));
            check_marks(lengths, self.separator)?;
            self.check_metres(axes, &placed)?;
        }

        let agent = self.agent_column(&placed)?;
        let mut routes = BTreeMap::new();
        for (row, spot) in placed {
            let name = agent.map_or("", |column| label(row.cell(column)));
            if agent.is_some() && name.is_empty() {
                return Err(row.place.fault("the agent is missing; name it in every row"));
            }
            let index = *routes.entry(name.to_lowercase()).or_insert_with(|| {
                draft.routes.push(Route { name: name.to_owned(), spots: Vec::new() });
                draft.routes.len() - 1
            });
            draft.routes[index].spots.push(spot);
        }

        for (index, column) in self.columns.iter().enumerate() {
            match column.role {
                _ if axes.contains(&index) || agent == Some(index) || column.title.is_empty() => {}
                Role::Altitude => draft.leave_out(ALTITUDES),
                Role::Time => draft.leave_out(TIMES),
                _ => draft.leave_out(&format!("the column {}", quoted(&column.title))),
            }
        }
        Ok(draft)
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

    /// Moves a row of units, if one follows the header, into the columns.
    fn take_units(&mut self, axes: [usize; 2]) {
        let units = axes.map(|axis| unit_in(self.rows.first()?.cell(axis)));
        if let [Some(first), Some(second)] = units {
            (self.columns[axes[0]].unit, self.columns[axes[1]].unit) = (first, second);
            self.rows.remove(0);
        }
    }

    fn spot(&self, row: &Row<'_>, axes: [usize; 2]) -> Result<Option<Spot>, Fault> {
        let (cells, columns) = (row.cells.len(), self.columns.len());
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
            Ok(factor * number(row.cell(axis), &column.title, &row.place)?)
        });
        match self.columns[axes[0]].role {
            Role::X => Ok(Some(Spot::on_plane(first?, second?, row.place.clone()))),
            _ => Spot::on_globe(first?, second?, row.place.clone()),
        }
    }

    /// Mapping programs call longitude and latitude X and Y. Read as metres, such a route is a speck.
    fn check_metres(&self, axes: [usize; 2], placed: &[(&Row<'_>, Spot)]) -> Result<(), Fault> {
        let boxes = placed.iter().filter_map(|(_, spot)| match spot.position {
            Position::Plane(point) => Some(Rect::from_points(point, point)),
            Position::Globe { .. } => None,
        });
        let bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
        let (Point { x, y }, size) = (bounds.center(), bounds.width().max(bounds.height()));
        let is_speck = size > 0.0 && size < 0.2 && x.abs().max(y.abs()) > 5.0;
        if is_speck && x.abs().max(y.abs()) <= 180.0 && self.columns[axes[0]].unit.is_empty() {
            return Err(self.place.fault(
                "x and y look like degrees; call them `longitude` and `latitude`, or `x [m]` and `y [m]`",
            ));
        }
        Ok(())
    }

    /// The column that says whose each row is.
    fn agent_column(&self, placed: &[(&Row<'_>, Spot)]) -> Result<Option<usize>, Fault> {
        let labels =
            |column| placed.iter().map(move |(row, _)| label(row.cell(column)).to_lowercase());
        let unclear = |title| {
            Err(self.place.fault(format!(
                "`{title}` may tell agents or waypoints apart; call the column `agent` or `waypoint`"
            )))
        };
        if let Some(agent) = self.find(Role::Agent)? {
            Ok(Some(agent))
        } else if let Some(id) = self.find(Role::Id)? {
            let distinct = BTreeSet::from_iter(labels(id)).len();
            if distinct > 1 && distinct == placed.len() { unclear("id") } else { Ok(Some(id)) }
        } else if let Some(name) = self.find(Role::Name)? {
            let names: Vec<String> = labels(name).filter(|name| !name.is_empty()).collect();
            let distinct = BTreeSet::from_iter(&names).len();
            // One name twice, as in a round trip, still names waypoints.
            if distinct > 1 && names.len() - distinct > 1 { unclear("name") } else { Ok(None) }
        } else {
            Ok(None)
        }
    }
}

/// An agent's name, without the `.0` that a spreadsheet may give a whole number.
fn label(cell: &str) -> &str {
    let whole = cell.strip_suffix(".0").or(cell.strip_suffix(",0"));
    whole.filter(|digits| digits.parse::<u64>().is_ok()).unwrap_or(cell)
}
