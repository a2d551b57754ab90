//! Turns a geofence into convex sets, which together forbid at least what the fence does.

use std::f64::consts::PI;
use std::fmt;

use kurbo::{Point, Rect, Vec2};

use crate::draft::{Fence, Height, Shape, Spot};
use crate::error::Fault;
use crate::frame::Frame;
use crate::levels::Levels;
use crate::polygon::{Corner, Polygon};

/// As many as a set may have constraints.
pub(crate) const MAX_FACES: usize = 100;
pub(crate) const MAX_CORNERS: usize = MAX_FACES;
const CIRCLE_SIDES: u32 = 32;
/// Corners and bounds are whole centimetres.
const STEPS_PER_METRE: f64 = 100.0;
/// In steps, how far each face moves to the safe side. Rounding moves a corner by less.
const MARGIN: f64 = 1.0;

/// The sets that stand for one fence.
pub(crate) struct Sets {
    /// Whether the sets are to keep in, and not to keep out of.
    pub(crate) keeps_in: bool,
    pub(crate) sets: Vec<Vec<Face>>,
    /// How they differ from the fence.
    pub(crate) remark: Option<String>,
}

/// The points whose product with `normal` and `up` is at most `bound`.
#[derive(Clone, Copy)]
pub(crate) struct Face {
    normal: Vec2,
    /// Either this or the normal is zero.
    up: f64,
    bound: f64,
}

impl Sets {
    /// Convex sets that together are what these forbid.
    pub(crate) fn forbidden(&self) -> Vec<Vec<Face>> {
        match self.keeps_in {
            true => self.sets.iter().flatten().map(|face| vec![face.reversed()]).collect(),
            false => self.sets.clone(),
        }
    }
}

impl Fence {
    pub(crate) fn sets(&self, frame: &Frame, z_of: impl Fn(Height) -> f64) -> Result<Sets, Fault> {
        let mut made = self.footprint(frame)?;
        let mut ends = Vec::new();
        for (end, up) in [(self.floor, -1.0), (self.ceiling, 1.0)] {
            let Some(z) = end.map(&z_of).filter(|&z| Levels::is_in_reach(z)) else { continue };
            let steps = up * z * STEPS_PER_METRE;
            let bound = if self.keeps_in { steps.floor() } else { steps.ceil() } / STEPS_PER_METRE;
            ends.push(Face { normal: Vec2::ZERO, up, bound });
        }
        if !self.keeps_in {
            for faces in &mut made.sets {
                // Without some of its faces, a set forbids more.
                faces.truncate(MAX_FACES - ends.len());
                faces.extend(&ends);
            }
        } else if !made.keeps_in {
            made.sets.extend(ends.into_iter().map(|face| vec![face.reversed()]));
        } else if made.sets[0].len() + ends.len() <= MAX_FACES {
            made.sets[0].extend(ends);
        } else {
            made.sets.push(ends);
        }
        made.sets.retain(|faces| !faces.is_empty());
        Ok(made)
    }

    /// The sets for the fence as seen from above.
    fn footprint(&self, frame: &Frame) -> Result<Sets, Fault> {
        match &self.shape {
            Shape::Everywhere => {
                Ok(Sets { keeps_in: self.keeps_in, sets: vec![Vec::new()], remark: None })
            }
            Shape::Circle { centre, radius } => self.circle(frame.locate(centre)?, *radius, frame),
            Shape::Polygon(spots) => Ok(self.polygon(self.outline(spots, frame)?)),
            Shape::Block(block) => {
                let Rect { x0, y0, x1, y1 } = *block;
                let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)];
                let spots = corners.map(|(x, y)| Spot::on_plane(x, y, self.place.clone()));
                Ok(self.polygon(self.outline(&spots, frame)?))
            }
        }
    }

    fn circle(&self, centre: Point, radius: f64, frame: &Frame) -> Result<Sets, Fault> {
        if !Shape::RADII.contains(&radius) {
            let cause = format!("a fence's radius is from 0.1 m to 1,000 km, not {radius:?} m");
            return Err(self.place.fault(cause));
        }
        let half_side = PI / f64::from(CIRCLE_SIDES);
        let (radius, faces, way): (_, fn(&[Point]) -> _, _) = if self.keeps_in {
            (radius * frame.least_scale(centre.to_vec2().length() + radius), within, "inside")
        } else {
            (radius / libm::cos(half_side), around, "around")
        };
        let corner = |index| {
            let (sin, cos) = libm::sincos(f64::from(2 * index + 1) * half_side);
            centre + radius * Vec2::new(cos, sin)
        };
        Ok(Sets {
            keeps_in: self.keeps_in,
            sets: vec![faces(&Vec::from_iter((0..CIRCLE_SIDES).map(corner)))],
            remark: Some(format!("is a circle, so it became {CIRCLE_SIDES} sides just {way} it")),
        })
    }

    fn outline(&self, spots: &[Spot], frame: &Frame) -> Result<Polygon, Fault> {
        if !(3..=MAX_CORNERS).contains(&spots.len()) {
            let cause = format!("a fence has from 3 to {MAX_CORNERS} corners, not {}", spots.len());
            return Err(self.place.fault(cause));
        }
        let on_grid = |Point { x, y }| [x, y].map(|value| (value * STEPS_PER_METRE).round() as i64);
        let corners = spots.iter().map(|spot| frame.locate(spot).map(on_grid));
        Polygon::new(corners.collect::<Result<_, _>>()?).ok_or_else(|| {
            self.place.fault("this fence touches or crosses itself, so its inside is unclear")
        })
    }

    fn polygon(&self, polygon: Polygon) -> Sets {
        let covers = |polygon: Polygon| {
            polygon.convex_parts().into_iter().map(|part| around(&in_metres(&part)))
        };
        let split = |what, sets: Vec<_>| Sets {
            keeps_in: false,
            remark: (sets.len() > 1)
                .then(|| format!("is not convex, so its {what} became {} unsafe sets", sets.len())),
            sets,
        };
        if !self.keeps_in {
            return split("inside", covers(polygon).collect());
        }
        let (hull, notches) = polygon.hull_and_notches();
        let faces = within(&in_metres(&hull));
        if notches.is_empty() {
            return Sets { keeps_in: true, sets: vec![faces], remark: None };
        }
        let beyond = faces.into_iter().map(|face| vec![face.reversed()]);
        split("outside", beyond.chain(notches.into_iter().flat_map(covers)).collect())
    }
}

/// Faces that hold only points of a convex polygon, as each shuts out a whole edge.
fn within(corners: &[Point]) -> Vec<Face> {
    let shuts_out =
        |[_, from, to]: [Point; 3]| Face::around(-outward(to - from), &[from, to]).reversed();
    triples(corners).map(shuts_out).collect()
}

/// Faces that hold all of a convex polygon, as each holds every corner.
fn around(corners: &[Point]) -> Vec<Face> {
    let sides = triples(corners).map(|[_, from, to]| outward(to - from));
    // The margins of two sides would meet far beyond a sharp corner, so it is cut off.
    let tips = triples(corners).filter_map(|[before, tip, after]| {
        let [there, back] = [tip - before, tip - after].map(|edge| edge / edge.length());
        (there.dot(back) > 0.9).then_some(there + back)
    });
    sides.chain(tips).take(MAX_CORNERS).map(|way| Face::around(way, corners)).collect()
}

fn outward(edge: Vec2) -> Vec2 {
    Vec2::new(edge.y, -edge.x)
}

/// Each corner between its neighbours.
fn triples(corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    (0..corners.len()).map(|index| [0, 1, 2].map(|step| corners[(index + step) % corners.len()]))
}

fn in_metres(polygon: &Polygon) -> Vec<Point> {
    let point =
        |&[x, y]: &Corner| Point::new(x as f64 / STEPS_PER_METRE, y as f64 / STEPS_PER_METRE);
    polygon.corners().iter().map(point).collect()
}

impl Face {
    /// The face that looks along `way` and holds the points. Its normal is rounded for printing
    /// before its bound is found, so that the rounding costs no safety.
    fn around(way: Vec2, points: &[Point]) -> Self {
        let Vec2 { x, y } = (way * (1e6 / way.length())).round();
        let normal = Vec2::new(x / 1e6, y / 1e6);
        let most = points.iter().map(|point| normal.dot(point.to_vec2())).fold(f64::MIN, f64::max);
        Self {
            normal,
            up: 0.0,
            bound: ((most * STEPS_PER_METRE).ceil() + MARGIN) / STEPS_PER_METRE,
        }
    }

    /// The other side.
    fn reversed(self) -> Self {
        Self { normal: -self.normal, up: -self.up, bound: -self.bound }
    }
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let Vec2 { x, y } = self.normal + Vec2::ZERO;
        let bound = self.bound + 0.0;
        if self.up > 0.0 {
            return write!(f, "z <= {bound}");
        } else if self.up < 0.0 {
            return write!(f, "z >= {}", 0.0 - bound);
        }
        write!(f, "{x}*x {} {}*y <= {bound}", if y < 0.0 { '-' } else { '+' }, y.abs())
    }
}
