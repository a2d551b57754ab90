//! QGroundControl's `.plan`: JSON with a home, MAVLink items, patterns and geofences.

use super::Body;
use super::json::Json;
use super::mavlink::{Flight, Item, RALLY_POINTS, code, unplaced_fence};
use crate::draft::{Draft, Fence, SPEEDS, Shape, Spot};
use crate::error::{Fault, Place};
use crate::names::quoted;

pub(super) fn read(body: Body<'_>) -> Result<Draft, Fault> {
    let document: Json = serde_json::from_str(body.text).map_err(|fault| {
        let message = fault.to_string();
        let line = body.line + fault.line().saturating_sub(1);
        let cause = message.split(" at line ").next().unwrap_or_default();
        Place::Line(line)
            .fault(format!("this is not valid JSON: {cause}, at column {}", fault.column()))
    })?;
    let plan = Node { value: &document, path: String::new() };
    let mission = plan.get("mission");

    let mut flight = Flight::default();
    let home = mission.get("plannedHomePosition").spot()?;
    if home.is_some() {
        flight.go_to(home.clone());
    }
    for item in mission.get("items").list()? {
        match item.get("complexItemType").value {
            Json::Text(kind) => pattern(&item, kind, &mut flight)?,
            _ => flight.follow(simple_item(&item)?)?,
        }
    }
    flight.draft.fences.extend(fences(&plan.get("geoFence"), home.as_ref())?);
    if ["cruiseSpeed", "hoverSpeed"].iter().any(|key| mission.get(key).is_given()) {
        flight.draft.leave_out(SPEEDS);
    }
    if plan.get("rallyPoints").get("points").at(0).is_given() {
        flight.draft.leave_out(RALLY_POINTS);
    }
    flight.finish()
}

fn simple_item(item: &Node<'_>) -> Result<Item, Fault> {
    let whole = |key, what| code(item.get(key).number()?, what, &item.get(key).place());
    let params = item.get("params");
    let coordinate = item.get("coordinate");
    // Older plans keep the position apart from the first four parameters.
    let coordinates = if coordinate.is_given() {
        coordinate.pair()?
    } else if params.list()?.count() == 7 {
        [params.at(4).optional_number()?, params.at(5).optional_number()?]
    } else {
        return Err(params.expected("seven parameters"));
    };
    Ok(Item {
        place: item.place(),
        command: whole("command", "a command")?,
        frame: whole("frame", "a frame")?,
        parameter: params.at(0).optional_number()?,
        coordinates,
    })
}

/// A survey, a corridor scan, a landing pattern or the like.
fn pattern(item: &Node<'_>, kind: &str, flight: &mut Flight) -> Result<(), Fault> {
    let transects = item.get("TransectStyleComplexItem");
    let legs = transects.get("Items");
    let turns = transects.get("VisualTransectPoints");
    let visit = |stop: Node<'_>| stop.spot().map(|spot| flight.go_to(spot));
    if legs.at(0).is_given() {
        legs.list()?.try_for_each(|leg| flight.follow(simple_item(&leg)?))
    } else if turns.at(0).is_given() {
        turns.list()?.try_for_each(visit)
    } else if item.get("landCoordinate").is_given() {
        let keys = ["loiterCoordinate", "landingApproachCoordinate", "landCoordinate"];
        keys.map(|key| item.get(key)).into_iter().filter(Node::is_given).try_for_each(visit)
    } else {
        flight.draft.leave_out(&format!("a {} whose legs are not in the file", quoted(kind)));
        Ok(())
    }
}

fn fences(all: &Node<'_>, home: Option<&Spot>) -> Result<Vec<Fence>, Fault> {
    let placed = |node: Node<'_>| node.spot()?.ok_or_else(|| unplaced_fence(&node.place()));
    let polygon = |fence: &Node<'_>| {
        fence.get("polygon").list()?.map(placed).collect::<Result<_, _>>().map(Shape::Polygon)
    };
    let circle = |fence: &Node<'_>| {
        let centre = match fence.get("homeCentered").value {
            Json::Bool(true) => home.cloned().ok_or_else(|| unplaced_fence(&fence.place()))?,
            _ => placed(fence.get("circle").get("center"))?,
        };
        Ok(Shape::Circle { centre, radius: fence.get("circle").get("radius").number()? })
    };
    if all.is_given() && !matches!(all.value, Json::Object(_)) {
        return Err(all.expected("an object"));
    }
    let mut fences = Vec::new();
    // Version 1 has a single polygon, to stay in.
    if all.get("polygon").at(0).is_given() {
        fences.push(Fence::new(all.place(), true, polygon(all)?));
    }
    for key in ["polygons", "circles"].into_iter().filter(|key| all.get(key).is_given()) {
        for fence in all.get(key).list()? {
            fences.push(Fence {
                place: fence.place(),
                floor: None,
                ceiling: None,
                keeps_in: fence.get("inclusion").boolean()?,
                shape: if key == "polygons" { polygon(&fence)? } else { circle(&fence)? },
            });
        }
    }
    Ok(fences)
}

/// A value that knows its path. What is missing reads as `null`.
struct Node<'a> {
    value: &'a Json,
    path: String,
}

impl<'a> Node<'a> {
    fn get(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { value: self.value.get(key), path: format!("{}{dot}{key}", self.path) }
    }

    fn at(&self, index: usize) -> Self {
        Self { value: self.value.at(index), path: format!("{}[{index}]", self.path) }
    }

    fn is_given(&self) -> bool {
        !matches!(self.value, Json::Null)
    }

    fn list(&self) -> Result<impl Iterator<Item = Self>, Fault> {
        let Json::List(items) = self.value else { return Err(self.expected("a list")) };
        Ok((0..items.len()).map(|index| self.at(index)))
    }

    fn number(&self) -> Result<f64, Fault> {
        let &Json::Number(number) = self.value else { return Err(self.expected("a number")) };
        Ok(number)
    }

    fn boolean(&self) -> Result<bool, Fault> {
        let &Json::Bool(value) = self.value else { return Err(self.expected("true or false")) };
        Ok(value)
    }

    fn optional_number(&self) -> Result<Option<f64>, Fault> {
        self.is_given().then(|| self.number()).transpose()
    }

    fn pair(&self) -> Result<[Option<f64>; 2], Fault> {
        if !matches!(self.value, Json::Null | Json::List(_)) {
            return Err(self.expected("a latitude and a longitude"));
        }
        Ok([self.at(0).optional_number()?, self.at(1).optional_number()?])
    }

    fn spot(&self) -> Result<Option<Spot>, Fault> {
        match self.pair()? {
            [None, None] => Ok(None),
            [Some(latitude), Some(longitude)] => Spot::on_globe(latitude, longitude, self.place()),
            _ => Err(self.expected("a latitude and a longitude")),
        }
    }

    fn place(&self) -> Place {
        Place::Key(self.path.clone())
    }

    fn expected(&self, what: &str) -> Fault {
        self.place().fault(format!("expected {what}"))
    }
}
