//! Skybrush's `.skyc`: an archive whose `show.json` lists the drones, and refers to a trajectory of
//! Bézier curves for each.

use std::array;

use super::archive::Archive;
use super::curve::{Curve, Piece, Vector, length};
use super::json::{self, Json};
use super::node::Node;
use super::{Body, check_points};
use crate::draft::{Draft, Fence, Height, Shape, Spot};
use crate::error::{Fault, Place};
use crate::names::quoted;

/// Skybrush's own curves have at most six.
const MAX_CONTROL_POINTS: usize = 14;
/// As deep as JSON may be nested.
const MAX_POINTER_KEYS: usize = 128;

/// `path` is that of `show.json`.
pub(super) fn read(archive: &mut Archive<'_>, path: &str) -> Result<Draft, Fault> {
    let document = load(archive, path)?;
    let mut show = Show { archive, path, draft: Draft::default() };
    let root = Node::root(&document);
    show.add_drones(&root)
        .and_then(|()| show.add_limits(&root.get("settings")))
        .map_err(|fault| fault.within(path))?;
    Ok(show.draft)
}

fn load(archive: &mut Archive<'_>, path: &str) -> Result<Json, Fault> {
    let text = archive.text(path)?;
    json::parse(Body { text: &text, line: 1 }).map_err(|fault| fault.within(path))
}

struct Show<'a, 'b> {
    archive: &'a mut Archive<'b>,
    path: &'a str,
    draft: Draft,
}

impl Show<'_, '_> {
    fn add_drones(&mut self, root: &Node<'_>) -> Result<(), Fault> {
        let mut points = 0;
        for (drone, number) in root.get("swarm").get("drones").list()?.zip(1..) {
            let settings = drone.get("settings");
            let spots = self.follow(&settings.get("trajectory"), trajectory)?;
            points += spots.len();
            check_points(points)?;
            let name = match settings.get("name").value {
                Json::Text(name) => name.to_string(),
                _ => format!("drone {number}"),
            };
            self.draft.add_route(&name, spots);
            for (key, what) in
                [("lights", "lights"), ("yawControl", "headings"), ("pyro", "fireworks")]
            {
                if settings.get(key).is_given() {
                    self.draft.leave_out(what);
                }
            }
        }
        Ok(())
    }

    fn add_limits(&mut self, settings: &Node<'_>) -> Result<(), Fault> {
        let (ceiling, least_distance) = self.follow(&settings.get("validation"), |limits, _| {
            Ok((
                limits.get("maxAltitude").optional_number()?,
                limits.get("minDistance").optional_number()?,
            ))
        })?;
        self.draft.fences = self.follow(&settings.get("geofence"), fences)?;
        if let Some(metres) = ceiling {
            let mut fence = Fence::new(settings.place().within(self.path), true, Shape::Everywhere);
            fence.ceiling = Some(Height::Local(metres));
            self.draft.fences.push(fence);
        }
        if let Some(metres) = least_distance {
            self.draft.caveat(format!(
                "the show keeps its drones {metres} m apart; set `safe_distance` to check that"
            ));
        }
        Ok(())
    }

    /// Reads a value, or the entry that it refers to. The reader is given the value's place in the
    /// archive.
    fn follow<T>(
        &mut self,
        node: &Node<'_>,
        read: impl Fn(&Node<'_>, &Place) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Json::Text(reference) = node.get("$ref").value else {
            return read(node, &node.place().within(self.path));
        };
        let (file, pointer) = reference.split_once('#').unwrap_or((reference, ""));
        let folder = self.path.rfind('/').map_or("", |end| &self.path[..=end]);
        let beside = |file: &str| {
            format!("{folder}{}", file.trim_start_matches("./").trim_start_matches('/'))
        };
        let paths = [beside(file), beside(&file.replace("%20", " "))];
        let path = paths.iter().find(|path| self.archive.has(path));
        let path =
            path.ok_or_else(|| node.place().fault(format!("the archive has no {}", quoted(file))))?;
        let document = load(self.archive, path)?;
        let keys = pointer.split('/').filter(|key| !key.is_empty());
        let target = keys.take(MAX_POINTER_KEYS).fold(Node::root(&document), |node, key| match key
            .parse()
        {
            Ok(index) if matches!(node.value, Json::List(_)) => node.at(index),
            _ => node.get(key),
        });
        read(&target, &Place::File.within(path.as_str())).map_err(|fault| fault.within(path))
    }
}

/// Each keyframe is a time, a position, and the control points of the curve that leads there.
fn trajectory(node: &Node<'_>, place: &Place) -> Result<Vec<Spot>, Fault> {
    if node.get("version").optional_number()?.is_some_and(|version| version != 1.0) {
        return Err(node.get("version").expected("version 1"));
    }
    let takeoff_s = node.get("takeoffTime").optional_number()?.unwrap_or(0.0);
    let mut curve = Curve::default();
    let mut last: Option<(f64, Vector)> = None;
    for keyframe in node.get("points").list()? {
        let time_s = takeoff_s + keyframe.at(0).number()?;
        let end = vector(&keyframe.at(1))?;
        match last {
            _ if time_s < last.map_or(0.0, |(start_s, _)| start_s) => {
                return Err(keyframe
                    .place()
                    .fault("this time is before the last, or before the show"));
            }
            None => curve.add_point(time_s, end, place)?,
            Some(last) if last == (time_s, end) => {}
            Some((start_s, start)) => {
                let points = [vec![start], control_points(&keyframe.at(2))?, vec![end]].concat();
                let position = |share| bezier(&points, share);
                let piece =
                    Piece { start_s, duration_s: time_s - start_s, position, bend: bend(&points) };
                curve.add_piece(piece, place)?;
            }
        }
        last = Some((time_s, end));
    }
    if curve.spots.is_empty() {
        return Err(node.get("points").expected("at least one point"));
    }
    Ok(curve.spots)
}

fn control_points(list: &Node<'_>) -> Result<Vec<Vector>, Fault> {
    if !list.is_given() {
        return Ok(Vec::new());
    } else if list.at(MAX_CONTROL_POINTS).is_given() {
        return Err(list.expected(&format!("at most {MAX_CONTROL_POINTS} control points")));
    }
    list.list()?.map(|point| vector(&point)).collect()
}

fn vector(node: &Node<'_>) -> Result<Vector, Fault> {
    Ok([node.at(0).number()?, node.at(1).number()?, node.at(2).number()?])
}

/// By de Casteljau's construction.
fn bezier(points: &[Vector], share: f64) -> Vector {
    let mut points = points.to_vec();
    for count in (1..points.len()).rev() {
        for index in 0..count {
            let [from, to] = [points[index], points[index + 1]];
            points[index] = array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis]));
        }
    }
    points[0]
}

/// The second derivative is a Bézier curve too, and so lies among its own control points.
fn bend(points: &[Vector]) -> f64 {
    let degree = (points.len() - 1) as f64;
    let second_difference = |three: &[Vector]| {
        length(array::from_fn(|axis| three[0][axis] - 2.0 * three[1][axis] + three[2][axis]))
    };
    degree * (degree - 1.0) * points.windows(3).map(second_difference).fold(0.0, f64::max)
}

fn fences(geofence: &Node<'_>, place: &Place) -> Result<Vec<Fence>, Fault> {
    let polygons = geofence.get("polygons");
    if !polygons.is_given() {
        return Ok(Vec::new());
    }
    let corner = |point: Node<'_>| {
        Ok(Spot::on_plane(point.at(0).number()?, point.at(1).number()?, place.clone()))
    };
    let fence = |polygon: Node<'_>| {
        let corners = polygon.get("points").list()?.map(corner).collect::<Result<_, Fault>>()?;
        Ok(Fence::new(
            place.clone(),
            polygon.get("isInclusion").boolean()?,
            Shape::Polygon(corners),
        ))
    };
    polygons.list()?.map(fence).collect()
}
