//! Cuts polygons into convex parts. Corners lie on a grid, so every test is exact.

/// Both coordinates are below 2²⁹ in size, which keeps products within an `i64`.
pub(crate) type Corner = [i64; 2];

/// A polygon that does not touch itself. Its corners go anticlockwise, and none is straight.
pub(crate) struct Polygon(Vec<Corner>);

impl Polygon {
    /// Nothing if the outline encloses no area, or touches itself.
    pub(crate) fn new(mut corners: Vec<Corner>) -> Option<Self> {
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        if area(&corners) < 0 {
            corners.reverse();
        }
        let is_clear = |index| is_clear(&corners, index, (index + 1) % corners.len());
        (area(&corners) > 0 && (0..corners.len()).all(is_clear))
            .then(|| Self::straightened(&corners))
    }

    pub(crate) fn corners(&self) -> &[Corner] {
        &self.0
    }

    /// Convex polygons that together cover exactly this one.
    pub(crate) fn convex_parts(self) -> Vec<Self> {
        match self.cut() {
            Some(halves) => halves.into_iter().flat_map(Self::convex_parts).collect(),
            None => vec![self],
        }
    }

    /// The convex hull, and the notches: the parts of the hull that lie outside the polygon.
    pub(crate) fn hull_and_notches(&self) -> (Self, Vec<Self>) {
        let corners = &self.0;
        // The corners on the hull come in the same order as in the polygon.
        let is_on_hull = |&index: &usize| {
            let supports = |&to: &Corner| corners.iter().all(|&c| turn(corners[index], to, c) >= 0);
            corners.iter().filter(|&&to| to != corners[index]).any(supports)
        };
        let hull: Vec<usize> = (0..corners.len()).filter(is_on_hull).collect();
        let spans = hull.iter().zip(hull.iter().cycle().skip(1));
        let notches = spans.filter_map(|(&from, &to)| {
            let notch: Vec<Corner> = arc(corners, from, to).into_iter().rev().collect();
            (notch.len() > 2).then(|| Self::straightened(&notch))
        });
        let outline: Vec<Corner> = hull.iter().map(|&index| corners[index]).collect();
        (Self::straightened(&outline), notches.collect())
    }

    /// The halves on either side of a diagonal from an inward corner. Every such corner has one.
    fn cut(&self) -> Option<[Self; 2]> {
        let corners = &self.0;
        let from = (0..corners.len()).find(|&index| bend(corners, index) < 0)?;
        let halves = |to| [arc(corners, from, to), arc(corners, to, from)];
        // A diagonal that runs outside the polygon leaves one half clockwise.
        let is_diagonal = |&to: &usize| {
            is_clear(corners, from, to) && halves(to).iter().all(|half| area(half) > 0)
        };
        let inward_ends = |&to: &usize| {
            let ends = |half: &Vec<Corner>| [bend(half, 0), bend(half, half.len() - 1)];
            halves(to).iter().flat_map(ends).filter(|&bend| bend < 0).count()
        };
        let to = (0..corners.len()).filter(is_diagonal).min_by_key(inward_ends)?;
        Some(halves(to).map(|half| Self::straightened(&half)))
    }

    fn straightened(corners: &[Corner]) -> Self {
        let bent = (0..corners.len()).filter(|&index| bend(corners, index) != 0);
        Self(bent.map(|index| corners[index]).collect())
    }
}

/// Positive if `c` is to the left of the line from `a` to `b`, and zero if it is on it.
fn turn(a: Corner, b: Corner, c: Corner) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Negative at a corner that points inward.
fn bend(corners: &[Corner], index: usize) -> i64 {
    let count = corners.len();
    turn(corners[(index + count - 1) % count], corners[index], corners[(index + 1) % count])
}

/// Twice the area, negative if the corners go clockwise.
fn area(corners: &[Corner]) -> i128 {
    corners.windows(2).map(|edge| i128::from(turn(corners[0], edge[0], edge[1]))).sum()
}

/// The corners from one to another, both included.
fn arc(corners: &[Corner], from: usize, to: usize) -> Vec<Corner> {
    let count = (to + corners.len() - from) % corners.len() + 1;
    corners.iter().copied().cycle().skip(from).take(count).collect()
}

/// Whether the segment between two corners touches no other corner, and crosses no edge.
fn is_clear(corners: &[Corner], from: usize, to: usize) -> bool {
    let (a, b) = (corners[from], corners[to]);
    let parts = |a, b, c, d| turn(a, b, c).signum() * turn(a, b, d).signum() < 0;
    (0..corners.len()).all(|index| {
        let (c, d) = (corners[index], corners[(index + 1) % corners.len()]);
        let is_on = turn(a, b, c) == 0 && (a.min(b)..=a.max(b)).contains(&c);
        let touches = is_on && index != from && index != to;
        !(touches || parts(a, b, c, d) && parts(c, d, a, b))
    })
}
