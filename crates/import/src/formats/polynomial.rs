//! Crazyswarm's polynomial trajectories: a row for each piece, with its duration and, for each
//! axis, its coefficients in the time since the piece began.

use std::array;

use super::Body;
use super::curve::{Curve, Piece, Vector, length};
use super::numbers::number;
use super::rows::{Row, SEPARATORS, rows, split};
use crate::Options;
use crate::draft::Draft;
use crate::error::{Fault, Place};

const AXES: [&str; 3] = ["x", "y", "z"];
const MAX_DEGREE: usize = 15;
/// In metres. Coefficients with six decimals leave smaller gaps between pieces of a few seconds.
const MAX_GAP: f64 = 0.02;

/// Which column has what.
struct Header {
    separator: char,
    width: usize,
    duration: usize,
    /// For each axis, from the constant term up.
    coefficients: [Vec<usize>; 3],
    /// The first heading of a term that is not among those.
    stray: Option<String>,
    yaw: Vec<usize>,
}

pub(super) fn is_header(line: &str) -> bool {
    line.contains("^0") && Header::new(line).is_some()
}

pub(super) fn read(body: Body<'_>, _: &Options) -> Result<Draft, Fault> {
    let place = Place::Line(body.line);
    let header = Header::new(body.first_line()).ok_or_else(|| place.fault("expected a header"))?;
    if let Some(heading) = &header.stray {
        let cause = format!(
            "`{heading}` is out of place; each axis has its powers once, from 0 to at most {MAX_DEGREE}"
        );
        return Err(place.fault(cause));
    }
    let text = body.text.split_once('\n').map_or("", |(_, rest)| rest);
    let mut draft = Draft::default();
    let mut curve = Curve::default();
    let mut start_s = 0.0;
    let mut end: Option<Vector> = None;
    for row in rows(Body { text, line: body.line + 1 }, header.separator) {
        let row = row?;
        let (duration_s, terms) = header.piece(&row)?;
        let position = |share| array::from_fn(|axis| evaluate(&terms[axis], share));
        let start: Vector = position(0.0);
        match end {
            None => curve.add_point(0.0, start, &row.place)?,
            Some(end) if length(array::from_fn(|axis| start[axis] - end[axis])) > MAX_GAP => {
                draft.caveat(
                    "a piece does not begin where the last one ends, and the gap is flown straight",
                );
            }
            Some(_) => {}
        }
        if duration_s > 0.0 {
            let bend = length(array::from_fn(|axis| bend(&terms[axis])));
            curve.add_piece(Piece { start_s, duration_s, position, bend }, &row.place)?;
        }
        start_s += duration_s;
        end = Some(position(1.0));
        if header
            .yaw
            .iter()
            .any(|&column| number(row.cell(column), "", &row.place).is_ok_and(|term| term != 0.0))
        {
            draft.leave_out("headings");
        }
    }
    draft.caveat(
        "the trajectory is flown where and as fast as written, with no offset or time scale",
    );
    draft.add_route("", curve.spots);
    Ok(draft)
}

impl Header {
    fn new(line: &str) -> Option<Self> {
        // NumPy writes a header as a comment.
        let line = line.trim_start_matches(['#', ' ']);
        SEPARATORS.into_iter().find_map(|separator| Self::split_by(line, separator))
    }

    fn split_by(line: &str, separator: char) -> Option<Self> {
        let headings: Vec<String> =
            split(line, separator)?.cells.iter().map(|cell| cell.to_lowercase()).collect();
        let column = |name: &str| headings.iter().position(|heading| heading == name);
        let duration = ["duration", "duration [s]", "duration (s)"].into_iter().find_map(column)?;
        let powers = |axis| {
            Vec::from_iter((0..=MAX_DEGREE).map_while(|power| column(&format!("{axis}^{power}"))))
        };
        let coefficients = AXES.map(powers);
        let is_stray = |&(index, heading): &(usize, &String)| {
            heading.split_once('^').is_some_and(|(axis, _)| AXES.contains(&axis))
                && !coefficients.iter().flatten().any(|&column| column == index)
        };
        let stray = headings.iter().enumerate().find(is_stray).map(|(_, heading)| heading.clone());
        let is_whole = coefficients.iter().all(|columns| !columns.is_empty());
        is_whole.then(|| Self {
            separator,
            width: headings.len(),
            duration,
            stray,
            yaw: powers("yaw"),
            coefficients,
        })
    }

    /// A row's duration, and its coefficients in the share of that duration that has passed.
    fn piece(&self, row: &Row<'_>) -> Result<(f64, [Vec<f64>; 3]), Fault> {
        if row.cells.len() > self.width {
            let cause =
                format!("this row has {} cells, and the header {}", row.cells.len(), self.width);
            return Err(row.place.fault(cause));
        }
        let duration_s = number(row.cell(self.duration), "the duration", &row.place)?;
        if duration_s < 0.0 {
            return Err(row.place.fault("a duration cannot be negative"));
        }
        let mut terms: [Vec<f64>; 3] = Default::default();
        for (axis, columns) in self.coefficients.iter().enumerate() {
            let mut scale = 1.0;
            for (power, &column) in columns.iter().enumerate() {
                let what = format!("`{}^{power}`", AXES[axis]);
                terms[axis].push(scale * number(row.cell(column), &what, &row.place)?);
                scale *= duration_s;
            }
        }
        Ok((duration_s, terms))
    }
}

fn evaluate(terms: &[f64], share: f64) -> f64 {
    terms.iter().rev().fold(0.0, |sum, term| sum * share + term)
}

/// A bound on the second derivative from 0 to 1, where no power is more than 1.
fn bend(terms: &[f64]) -> f64 {
    terms.iter().zip(0..).map(|(term, power)| term.abs() * f64::from(power * (power - 1))).sum()
}
