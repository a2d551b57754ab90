//! From values to pixels, and round values to mark.

use reachbox_reach::Interval;

use crate::digits::rounded_to;

/// What lies further off than this many lengths of an axis is drawn there.
const FURTHEST: f64 = 20.0;

#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// Its width is finite and above zero.
    pub(super) values: Interval,
    /// Where the least and the greatest value are.
    pub(super) pixels: [f64; 2],
}

impl Scale {
    pub(super) fn pixel(self, value: f64) -> f64 {
        let share = (value - self.values.lo()) / self.values.width();
        let [first, last] = self.pixels;
        first + share.clamp(-FURTHEST, FURTHEST) * (last - first)
    }

    /// The pixels of a range, the lesser first, and at least `least_length` apart.
    pub(super) fn stretch(self, range: Interval, least_length: f64) -> [f64; 2] {
        let [a, b] = [range.lo(), range.hi()].map(|value| self.pixel(value));
        let padding = (least_length - (b - a).abs()).max(0.0) / 2.0;
        [a.min(b) - padding, a.max(b) + padding]
    }

    /// The values between two pixels.
    pub(super) fn between(self, pixels: [f64; 2]) -> Interval {
        let [first, last] = self.pixels;
        let value =
            |pixel| self.values.lo() + (pixel - first) / (last - first) * self.values.width();
        let [a, b] = pixels.map(value);
        Interval::new(a.min(b), a.max(b))
    }
}

/// Multiples of 1, 2 or 5 times a power of ten, with their labels. There are about `most` at most.
pub(super) fn ticks(values: Interval, most: f64) -> Vec<(f64, String)> {
    let least_step = values.width() / most.max(2.0);
    let power = 10_f64.powf(least_step.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * power);
    let first = (values.lo() / step - 1e-9).ceil();
    let multiples = (0..=most as u32 + 2).map(|count| (first + f64::from(count)) * step);
    let within = multiples.take_while(|&value| value <= values.hi() + 1e-9 * step);
    within.map(|value| (value, rounded_to(value, 13))).collect()
}
