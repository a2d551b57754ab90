//! GeoJSON: each feature with a line is an agent, and each polygon a fence.

use super::Body;
use super::areas::{Area, keeps_in_by_name};
use super::drawing::{Drawing, MAX_NAME_CHARS, UNREAD_TIMES};
use super::json::{self, Json};
use super::node::Node;
use super::numbers::number;
use crate::Options;
use crate::draft::{Draft, Height, NO_POSITION, Spot};
use crate::error::Fault;
use crate::names::{plain, quoted};

/// How the names of WGS 84 in degrees end.
const DEGREES: [&str; 4] = ["CRS84", "CRS84H", ":4326", ":4979"];
/// Words in the name of a property that may bear on a flight.
const OF_FLIGHT: [&str; 12] = [
    "alt", "height", "elev", "speed", "time", "hold", "delay", "radius", "ceiling", "floor",
    "upper", "lower",
];

/// Whether a text, in lower case, has GeoJSON's words and not those of QGroundControl's files.
pub(super) fn is_marked(lowered: &str) -> bool {
    let has = |word| lowered.contains(&format!("\"{word}\""));
    let is_plan = (has("mission") && has("items")) || has("groundstation");
    has("type") && (has("coordinates") || has("features")) && !is_plan
}

/// Whether an object starts here, or a list of them, and not a title in brackets.
pub(super) fn is_document(body: Body<'_>) -> bool {
    body.text.trim_start().trim_start_matches('[').trim_start().starts_with('{')
}

pub(super) fn read(body: Body<'_>, _: &Options) -> Result<Draft, Fault> {
    let document = json::parse(body)?;
    let root = Node::root(&document);
    let system = root.get("crs").get("properties").get("name");
    if let Json::Text(name) = system.value
        && !DEGREES.iter().any(|end| name.to_ascii_uppercase().ends_with(end))
    {
        let cause = format!("positions are in {}; export them in WGS 84 (EPSG:4326)", quoted(name));
        return Err(system.place().fault(cause));
    }
    let mut drawing = Drawing::default();
    add_features(&root, &mut drawing)?;
    let mut draft = drawing.finish();
    if draft.routes.iter().flat_map(|route| &route.spots).any(|spot| spot.height.is_some()) {
        draft.caveat(
            "heights are taken as above the sea, from which GeoJSON's ellipsoid may be 100 m",
        );
    }
    Ok(draft)
}

fn add_features(node: &Node<'_>, drawing: &mut Drawing) -> Result<(), Fault> {
    if matches!(node.value, Json::List(_)) {
        return node.list()?.try_for_each(|item| add_features(&item, drawing));
    }
    match kind(node)?.as_str() {
        "featurecollection" => add_features(&node.get("features"), drawing),
        "feature" => add_feature(&node.get("geometry"), node.get("properties").value, drawing),
        _ => add_feature(node, &Json::Null, drawing),
    }
}

fn add_feature(geometry: &Node<'_>, properties: &Json, drawing: &mut Drawing) -> Result<(), Fault> {
    if !geometry.is_given() {
        drawing.draft.leave_out(NO_POSITION);
        return Ok(());
    }
    let name = ["name", "title", "id"].into_iter().find_map(|key| match properties.get(key) {
        Json::Text(text) => Some(plain(text, MAX_NAME_CHARS)),
        Json::Number(number) => Some(number.to_string()),
        _ => None,
    });
    let times = times(properties);
    let mut feature = Feature {
        name: name.unwrap_or_default(),
        keeps_in: keeps_in(properties),
        times,
        lines: Vec::new(),
        drawing,
    };
    feature.add_geometry(geometry)?;
    let Feature { name, lines, .. } = feature;
    drawing.add_lines(&name, lines);
    if let Json::Object(entries) = properties {
        let given = entries.iter().filter(|(_, value)| !matches!(value, Json::Null));
        for (key, _) in given.filter(|(_, value)| !std::ptr::eq(value, times)) {
            let lowered = key.to_lowercase();
            if let Some(word) = OF_FLIGHT.iter().find(|word| lowered.contains(*word)) {
                drawing
                    .draft
                    .caveat(format!("properties with `{word}` in their name are not used"));
            }
        }
    }
    Ok(())
}

/// What the properties say of a polygon's purpose.
fn keeps_in(properties: &Json) -> Option<bool> {
    if let &Json::Bool(keeps_in) = properties.get("inclusion") {
        return Some(keeps_in);
    }
    ["type", "kind", "role", "restriction"].into_iter().find_map(|key| match properties.get(key) {
        Json::Text(text) => keeps_in_by_name(text),
        _ => None,
    })
}

/// The time of each position, where converters from GPX and KML put it, or else `null`.
fn times(properties: &Json) -> &Json {
    let nested = properties.get("coordinateProperties").get("times");
    let lists = [nested, properties.get("coordTimes"), properties.get("times")];
    lists.into_iter().find(|list| matches!(list, Json::List(_))).unwrap_or(&Json::Null)
}

struct Feature<'a> {
    name: String,
    keeps_in: Option<bool>,
    times: &'a Json,
    lines: Vec<Vec<Spot>>,
    drawing: &'a mut Drawing,
}

impl Feature<'_> {
    fn add_geometry(&mut self, geometry: &Node<'_>) -> Result<(), Fault> {
        let coordinates = geometry.get("coordinates");
        match kind(geometry)?.as_str() {
            "point" => self.add_point(&coordinates),
            "multipoint" => coordinates.list()?.try_for_each(|point| self.add_point(&point)),
            "linestring" => self.add_line(&coordinates, self.times),
            "multilinestring" => coordinates
                .list()?
                .enumerate()
                .try_for_each(|(index, line)| self.add_line(&line, self.times.at(index))),
            "polygon" => self.add_polygon(&coordinates),
            "multipolygon" => coordinates.list()?.try_for_each(|rings| self.add_polygon(&rings)),
            "geometrycollection" => {
                geometry.get("geometries").list()?.try_for_each(|part| self.add_geometry(&part))
            }
            _ => Err(geometry.get("type").expected("a geometry, such as `LineString`")),
        }
    }

    fn add_point(&mut self, position: &Node<'_>) -> Result<(), Fault> {
        let spot = self.spot(position)?;
        self.drawing.points.extend(spot);
        Ok(())
    }

    fn add_line(&mut self, positions: &Node<'_>, times: &Json) -> Result<(), Fault> {
        let count = positions.list()?.count();
        let is_timed = matches!(times, Json::List(times) if times.len() == count);
        if !is_timed && !matches!(self.times, Json::Null) {
            self.drawing
                .draft
                .caveat("a line's times are not flown, as it has not one for each position");
        }
        let mut line = Vec::new();
        for (index, position) in positions.list()?.enumerate() {
            let Some(mut spot) = self.spot(&position)? else { continue };
            match times.at(index) {
                _ if !is_timed => {}
                Json::Text(time) => self.drawing.stamp(&mut spot, time),
                _ => self.drawing.draft.caveat(UNREAD_TIMES),
            }
            line.push(spot);
        }
        // Converters give a line that lies on the ground the altitude 0 throughout.
        if line.iter().all(|spot| spot.height == Some(Height::AboveSea(0.0))) {
            line.iter_mut().for_each(|spot| spot.height = None);
        }
        self.lines.push(line);
        Ok(())
    }

    fn add_polygon(&mut self, rings: &Node<'_>) -> Result<(), Fault> {
        let mut holes = Vec::new();
        for ring in rings.list()? {
            let corners = ring.list()?.filter_map(|corner| self.spot(&corner).transpose());
            holes.push(corners.collect::<Result<Vec<_>, _>>()?);
        }
        if holes.is_empty() {
            return Err(rings.expected("a ring of positions"));
        }
        let outline = holes.remove(0);
        let name = self.name.clone();
        let keeps_in = self.keeps_in;
        self.drawing.add_area(Area {
            name,
            place: rings.place(),
            outline,
            holes,
            keeps_in,
            roof: None,
        });
        Ok(())
    }

    fn spot(&mut self, position: &Node<'_>) -> Result<Option<Spot>, Fault> {
        let longitude = coordinate(&position.at(0))?;
        let latitude = coordinate(&position.at(1))?;
        let altitude = Some(position.at(2)).filter(Node::is_given);
        let height = altitude.as_ref().map(coordinate).transpose()?.map(Height::AboveSea);
        if position.at(3).is_given() {
            self.drawing
                .draft
                .caveat("a position's fourth number, which may be a time, is not used");
        }
        let spot = Spot::on_globe(latitude, longitude, position.place())?;
        if spot.is_none() {
            self.drawing.draft.leave_out(NO_POSITION);
        }
        Ok(spot.map(|spot| Spot { height, ..spot }))
    }
}

/// Scripts that convert tables leave numbers in quotes.
fn coordinate(node: &Node<'_>) -> Result<f64, Fault> {
    match node.value {
        Json::Text(text) => number(text, "", &node.place()).map_err(|_| node.expected("a number")),
        _ => node.number(),
    }
}

/// In lower case.
fn kind(node: &Node<'_>) -> Result<String, Fault> {
    let kind = node.get("type");
    let Json::Text(text) = kind.value else { return Err(kind.expected("a GeoJSON type")) };
    Ok(text.to_ascii_lowercase())
}
