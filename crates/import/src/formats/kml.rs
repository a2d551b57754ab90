//! KML: each placemark with a line or a track is an agent, and each polygon a fence.

use super::areas::Area;
use super::drawing::{Drawing, MAX_NAME_CHARS};
use super::numbers::number;
use super::xml::{self, Element};
use super::{Body, wpml};
use crate::Options;
use crate::draft::{Draft, Height, NO_POSITION, Spot};
use crate::error::{Fault, Place};
use crate::names::{plain, quoted};

/// Google Earth copies a placemark or a folder without the document around it.
const ROOTS: [&str; 4] = ["kml", "document", "folder", "placemark"];

/// A position and the altitude written with it, whose meaning the geometry gives.
pub(super) struct Coordinate {
    pub(super) spot: Spot,
    altitude: Option<f64>,
}

/// What makes a height of an altitude. Without it, a geometry lies on the ground.
type Mode = Option<fn(f64) -> Height>;

pub(super) fn is_document(text: &str) -> bool {
    xml::root_name(text).is_some_and(|name| ROOTS.contains(&name.as_str()))
}

pub(super) fn read(body: Body<'_>, _: &Options) -> Result<Draft, Fault> {
    let document = xml::parse(body)?;
    if wpml::is_mission(&document) {
        return wpml::read(&document, None);
    }
    let mut drawing = Drawing::default();
    add_features(&document, &mut drawing)?;
    Ok(drawing.finish())
}

fn add_features(parent: &Element, drawing: &mut Drawing) -> Result<(), Fault> {
    for element in &parent.children {
        match element.name() {
            "placemark" => {
                let name = plain(element.text_of("name"), MAX_NAME_CHARS);
                let mut placemark = Placemark { name, lines: Vec::new(), drawing };
                placemark.add_geometries(element, None)?;
                let Placemark { name, lines, .. } = placemark;
                drawing.add_lines(&name, lines);
            }
            "networklink" => drawing.draft.caveat("links to other files are not followed"),
            "groundoverlay" | "photooverlay" => drawing.draft.leave_out("overlays"),
            "tour" => drawing.draft.leave_out("tours"),
            _ => add_features(element, drawing)?,
        }
    }
    Ok(())
}

struct Placemark<'a> {
    name: String,
    lines: Vec<Vec<Spot>>,
    drawing: &'a mut Drawing,
}

impl Placemark<'_> {
    fn add_geometries(&mut self, parent: &Element, inherited: Mode) -> Result<(), Fault> {
        for element in &parent.children {
            let mode = || mode(element, inherited);
            match element.name() {
                "multigeometry" | "multitrack" => self.add_geometries(element, mode()?)?,
                "point" => {
                    let points = self.spots(element, mode()?)?;
                    self.drawing.points.extend(points);
                }
                "linestring" => {
                    let line = self.spots(element, mode()?)?;
                    self.lines.push(line);
                }
                "track" => self.add_track(element, mode()?)?,
                "polygon" | "linearring" => self.add_polygon(element, mode()?)?,
                "model" => self.drawing.draft.caveat("3D models are not obstacles"),
                "timestamp" | "timespan" => {
                    self.drawing
                        .draft
                        .caveat("the times of placemarks are not flown; a track's are");
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn spots(&mut self, geometry: &Element, mode: Mode) -> Result<Vec<Spot>, Fault> {
        let offset = geometry.number("altitudeOffset")?.unwrap_or(0.0);
        let coordinates = coordinates(geometry, &mut self.drawing.draft)?;
        Ok(coordinates
            .into_iter()
            .map(|coordinate| self.raised(coordinate, mode, offset))
            .collect())
    }

    fn raised(&mut self, coordinate: Coordinate, mode: Mode, offset: f64) -> Spot {
        let Coordinate { mut spot, altitude } = coordinate;
        let altitude = altitude.unwrap_or(0.0) + offset;
        spot.height = mode.map(|height| height(altitude));
        if mode.is_none() && altitude != 0.0 {
            self.drawing.draft.caveat(
                "altitudes are not flown where they are clamped to the ground; \
                 set `altitudeMode` to `relativeToGround` or `absolute`",
            );
        }
        spot
    }

    fn add_track(&mut self, track: &Element, mode: Mode) -> Result<(), Fault> {
        let is_timed = track.all("when").count() == track.all("coord").count();
        if !is_timed {
            self.drawing
                .draft
                .caveat("a track's times are not flown, as it has not one for each position");
        }
        let mut times = track.all("when").filter(|_| is_timed);
        let mut line = Vec::new();
        for coord in track.all("coord") {
            let when = times.next();
            let is_gap = |letter: char| letter.is_whitespace() || letter == ',';
            let numbers: Vec<&str> =
                coord.text.split(is_gap).filter(|part| !part.is_empty()).collect();
            // A blank position is to be found from its neighbours, as a straight leg does.
            if numbers.is_empty() {
                continue;
            }
            match coordinate(&numbers, coord.place())? {
                None => self.drawing.draft.leave_out(NO_POSITION),
                Some(coordinate) => {
                    let mut spot = self.raised(coordinate, mode, 0.0);
                    if let Some(when) = when {
                        self.drawing.stamp(&mut spot, &when.text);
                    }
                    line.push(spot);
                }
            }
        }
        self.lines.push(line);
        Ok(())
    }

    fn add_polygon(&mut self, polygon: &Element, mode: Mode) -> Result<(), Fault> {
        let rings = |side| polygon.all(side).flat_map(|boundary| boundary.all("LinearRing"));
        let draft = &mut self.drawing.draft;
        let corners = coordinates(rings("outerBoundaryIs").next().unwrap_or(polygon), draft)?;
        let altitudes = corners.iter().map(|corner| corner.altitude.unwrap_or(0.0));
        let lowest = altitudes.clone().fold(f64::INFINITY, f64::min);
        let highest = altitudes.fold(0.0, f64::max);
        let has_walls = polygon.flag("extrude") && lowest > 0.0;
        let flat = |ring: Vec<Coordinate>| ring.into_iter().map(|corner| corner.spot).collect();
        let holes = rings("innerBoundaryIs").map(|ring| coordinates(ring, draft).map(flat));
        let area = Area {
            name: self.name.clone(),
            place: polygon.place(),
            holes: holes.collect::<Result<_, _>>()?,
            outline: flat(corners),
            keeps_in: None,
            roof: mode.filter(|_| has_walls).map(|height| [lowest, highest].map(height)),
        };
        self.drawing.add_area(area);
        Ok(())
    }
}

fn mode(geometry: &Element, inherited: Mode) -> Result<Mode, Fault> {
    match geometry.text_of("altitudeMode").to_ascii_lowercase().as_str() {
        "" => Ok(inherited),
        "absolute" => Ok(Some(Height::AboveSea)),
        "relativetoground" | "relativetoseafloor" => Ok(Some(Height::AboveGround)),
        "clamptoground" | "clampedtoground" | "clamptoseafloor" => Ok(None),
        other => Err(geometry.place().fault(format!(
            "`altitudeMode` is `absolute`, `relativeToGround` or `clampToGround`, not {}",
            quoted(other)
        ))),
    }
}

/// Those of a geometry. Spaces part them, though people also type spaces around the commas.
pub(super) fn coordinates(geometry: &Element, draft: &mut Draft) -> Result<Vec<Coordinate>, Fault> {
    let mut all = Vec::new();
    for list in geometry.all("coordinates") {
        for (text, line) in list.text.lines().zip(list.line..) {
            let closed_up = Vec::from_iter(text.split(',').map(str::trim)).join(",");
            for tuple in closed_up.split_whitespace() {
                let numbers: Vec<&str> = tuple.trim_end_matches(',').splitn(4, ',').collect();
                match coordinate(&numbers, Place::Line(line))? {
                    Some(coordinate) => all.push(coordinate),
                    None => draft.leave_out(NO_POSITION),
                }
            }
        }
    }
    Ok(all)
}

fn coordinate(numbers: &[&str], place: Place) -> Result<Option<Coordinate>, Fault> {
    if !(2..=3).contains(&numbers.len()) {
        return Err(place.fault(
            "expected a longitude, a latitude and perhaps an altitude, with decimal points",
        ));
    }
    let longitude = number(numbers[0], "the longitude", &place)?;
    let latitude = number(numbers[1], "the latitude", &place)?;
    let altitude = numbers.get(2).map(|text| number(text, "the altitude", &place)).transpose()?;
    Ok(Spot::on_globe(latitude, longitude, place)?.map(|spot| Coordinate { spot, altitude }))
}
