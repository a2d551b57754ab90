//! The frame of a chart.

use kurbo::{Point, Rect, Vec2};

use super::pen::{Pen, round_step};

/// The least and the greatest value along an axis.
pub(crate) type Range = [f64; 2];

pub(crate) struct Axes {
    /// In pixels.
    pub(crate) area: Rect,
    x: Range,
    y: Range,
}

impl Axes {
    /// Draws a time axis in `unit`, and leaves the height of the area to the caller.
    pub(crate) fn of_time(pen: &Pen, x: Range, unit: &str) -> Self {
        let area = Rect::new(58.0, 8.0, pen.size.width - 20.0, pen.size.height - 20.0);
        let axes = Self { area, x, y: [0.0, 1.0] };
        for (value, label) in marks(x, area.width() / 80.0) {
            let foot = axes.point(value, 0.0);
            pen.line([foot, axes.point(value, 1.0)]).stroke(&pen.theme.grid, 1.0, 1.0);
            pen.text(
                &format!("{label} {unit}"),
                foot + Vec2::new(0.0, 12.0),
                "center",
                &pen.theme.muted,
            );
        }
        axes
    }

    /// Draws both axes. The upright one ends on round numbers, so it seldom moves.
    pub(crate) fn fitting(
        pen: &Pen,
        x: Range,
        values: impl IntoIterator<Item = f64>,
    ) -> Option<Self> {
        Some(Self::new(pen, x, "s", round_range(values)?))
    }

    pub(crate) fn new(pen: &Pen, x: Range, unit: &str, y: Range) -> Self {
        let axes = Self { y, ..Self::of_time(pen, x, unit) };
        for (value, label) in marks(y, axes.area.height() / 24.0) {
            let left = axes.point(x[0], value);
            pen.line([left, axes.point(x[1], value)]).stroke(&pen.theme.grid, 1.0, 1.0);
            pen.text(&label, left - Vec2::new(6.0, 0.0), "right", &pen.theme.muted);
        }
        axes
    }

    pub(crate) fn across(&self, x: f64) -> f64 {
        self.area.x0 + self.area.width() * (x - self.x[0]) / (self.x[1] - self.x[0])
    }

    pub(crate) fn point(&self, x: f64, y: f64) -> Point {
        Point::new(
            self.across(x),
            self.area.y1 - self.area.height() * (y - self.y[0]) / (self.y[1] - self.y[0]),
        )
    }

    pub(crate) fn rect(&self, x: Range, y: Range) -> Rect {
        Rect::from_points(self.point(x[0], y[0]), self.point(x[1], y[1]))
    }

    /// A dashed level line, with its name.
    pub(crate) fn limit(&self, pen: &Pen, y: f64, name: &str) {
        let [left, right] = self.x.map(|x| self.point(x, y));
        if (self.area.y0..=self.area.y1).contains(&left.y) {
            pen.line([left, right]).dash(&pen.theme.violated, 1.0, 1.5);
            let above = if left.y > self.area.y0 + 16.0 { -9.0 } else { 10.0 };
            pen.text(name, right + Vec2::new(-4.0, above), "right", &pen.theme.violated);
        }
    }

    pub(crate) fn now(&self, pen: &Pen, x: f64) {
        pen.line(self.y.map(|y| self.point(x, y))).stroke(&pen.theme.ink, 0.7, 1.5);
    }
}

/// The least range with round ends that holds the finite values, with a little to spare.
pub(crate) fn round_range(values: impl IntoIterator<Item = f64>) -> Option<Range> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let [least, most] = finite.map(|v| [v, v]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let step = round_step((most - least).max(1e-3).max(most.abs() * 1e-6) / 5.0);
    Some([(least / step - 0.02).floor() * step, (most / step + 0.02).ceil() * step])
}

/// At most about `room` round values within a range, each with its label.
pub(crate) fn marks([least, most]: Range, room: f64) -> impl Iterator<Item = (f64, String)> {
    let step = round_step((most - least) / room.max(2.0));
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let values = ((least / step - 1e-9).ceil() as i64..=(most / step + 1e-9).floor() as i64)
        .map(move |n| n as f64 * step);
    values.take(50).map(move |v| {
        (v, if v.abs() < 1e6 { format!("{v:.decimals$}") } else { format!("{v:.0e}") })
    })
}
