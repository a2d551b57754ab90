//! QGroundControl's JSON: a `.plan` with a home, MAVLink items, patterns and geofences, and the
//! older `.mission`, `.fence` and `.rally`, which each hold one part of that.

use super::Body;
use super::json::{self, Json};
use super::mavlink::{
    ABOVE_HOME, ABOVE_SEA, Autopilot, Item, LAND, Program, WAYPOINT, code, unplaced_fence,
};
use super::node::Node;
use crate::Options;
use crate::draft::{Draft, Fence, Height, SPEEDS, Shape, Spot};
use crate::error::{Fault, Place};
use crate::names::quoted;

/// Whether JSON, in lower case, has a word that only QGroundControl's files have.
pub(super) fn is_marked(lowered: &str) -> bool {
    ["mission", "plannedhomeposition", "mav_autopilot", "groundstation"]
        .iter()
        .any(|word| lowered.contains(&format!("\"{word}\"")))
}

pub(super) fn read(body: Body<'_>, options: &Options) -> Result<Draft, Fault> {
    program(body, options)?.into_draft(options)
}

fn program(body: Body<'_>, options: &Options) -> Result<Program, Fault> {
    let document = json::parse(body)?;
    let plan = Node::root(&document);
    let part = |key| match plan.get("mission").is_given() {
        true => plan.get(key),
        false => Node::root(&document),
    };
    let [mission, fence, rally] = ["mission", "geoFence", "rallyPoints"].map(part);

    let mut program = Program {
        home: home(&mission.get("plannedHomePosition"))?,
        has_rally_points: rally.get("points").at(0).is_given(),
        ..Program::default()
    };
    let home = program.home.as_ref().map(Item::global_spot).transpose()?.flatten();
    program.draft.fences = fences(&fence, home.as_ref())?;
    if plan.get("mission").is_given() || mission.get("items").is_given() {
        for (item, count) in mission.get("items").list()?.zip(1..) {
            match item.get("complexItemType").value {
                Json::Text(kind) => pattern(&item, kind, options, &mut program)?,
                _ => program.items.push(simple_item(&item, Some(count))?),
            }
        }
    }
    if !options.flat {
        read_vehicle(&mission, &mut program);
        read_limits(&fence, home.as_ref(), &mut program.draft);
    } else if ["cruiseSpeed", "hoverSpeed"].iter().any(|key| mission.get(key).is_given()) {
        program.draft.leave_out(SPEEDS);
    }
    Ok(program)
}

fn home(home: &Node<'_>) -> Result<Option<Item>, Fault> {
    // Version 1.0 of a mission makes it a whole item.
    let coordinate = home.get("coordinate");
    let position = if coordinate.is_given() { &coordinate } else { home };
    let item = position.spot()?.map(|_| position.item(WAYPOINT, ABOVE_SEA, f64::NAN));
    item.transpose()
}

/// What the file says of the vehicle and of how it is flown.
fn read_vehicle(mission: &Node<'_>, program: &mut Program) {
    let number = |key| mission.get(key).number().ok();
    program.autopilot = match number("firmwareType").or(number("MAV_AUTOPILOT")) {
        Some(3.0) => Some(Autopilot::ArduPilot),
        Some(12.0) => Some(Autopilot::Px4),
        _ => None,
    };
    // These are values of `MAV_TYPE`: generic, and the kinds of rotorcraft.
    let hovers =
        matches!(number("vehicleType").unwrap_or(0.0) as u8, 0 | 2..=4 | 13..=15 | 29 | 35 | 43);
    if !hovers {
        program.draft.caveat("the vehicle is not a multicopter, but is flown as one");
    }
    let speed = number(if hovers { "hoverSpeed" } else { "cruiseSpeed" });
    program.speed = speed.filter(|&speed| speed > 0.0);
    if mission.get("complexItems").at(0).is_given() {
        program.draft.caveat("its surveys are not flown, as their legs are not in the file");
    }
    let pauses = |item: Node<'_>| matches!(item.get("autoContinue").value, Json::Bool(false));
    if mission.get("items").list().is_ok_and(|mut items| items.any(pauses)) {
        program.draft.caveat("the flight goes on at items that wait for the pilot");
    }
}

/// A fence may come with the autopilot's settings for the greatest height and distance from home.
fn read_limits(fence: &Node<'_>, home: Option<&Spot>, draft: &mut Draft) {
    let lists = ["parameters", "params"].map(|key| fence.get(key));
    for setting in lists.iter().filter_map(|list| list.list().ok()).flatten() {
        let (Json::Text(name), Ok(limit)) =
            (setting.get("name").value, setting.get("value").number())
        else {
            continue;
        };
        let keep_in = |shape| Fence::new(setting.place(), true, shape);
        match (&*name.to_ascii_uppercase(), home) {
            // PX4 turns a limit off with 0.
            _ if limit == 0.0 => {}
            ("FENCE_ALT_MAX" | "FENCE_MAXALT" | "GF_MAX_VER_DIST", _) => {
                let ceiling = Some(Height::AboveHome(limit));
                draft.fences.push(Fence { ceiling, ..keep_in(Shape::Everywhere) });
            }
            ("FENCE_RADIUS" | "GF_MAX_HOR_DIST", Some(home)) if Shape::RADII.contains(&limit) => {
                draft.fences.push(keep_in(Shape::Circle { centre: home.clone(), radius: limit }));
            }
            (name @ ("FENCE_RADIUS" | "GF_MAX_HOR_DIST" | "FENCE_ALT_MIN" | "FENCE_MINALT"), _) => {
                draft.caveat(format!("the limit `{name}` is left out"));
            }
            _ => {}
        }
    }
}

/// `count` is the item's number if it has none of its own.
fn simple_item(item: &Node<'_>, count: Option<u32>) -> Result<Item, Fault> {
    let whole = |key, what| code(item.get(key).number()?, what, &item.get(key).place());
    let params = item.get("params");
    let coordinate = item.get("coordinate");
    // Older files keep the position apart from the first four parameters.
    let ([latitude, longitude], altitude) = if coordinate.is_given() {
        (coordinate.pair()?, coordinate.at(2))
    } else if params.list()?.count() == 7 {
        ([params.at(4).optional_number()?, params.at(5).optional_number()?], params.at(6))
    } else {
        return Err(params.expected("seven parameters"));
    };
    let [first, second, third, fourth] = [0, 1, 2, 3].map(|index| match params.is_given() {
        true => params.at(index),
        false => item.get(&format!("param{}", index + 1)),
    });
    let [second, third, fourth, altitude] =
        [second, third, fourth, altitude].map(|node| node.loose_number());
    let id = ["doJumpId", "id"].into_iter().find_map(|key| item.get(key).number().ok());
    Ok(Item {
        place: item.place(),
        number: id.map(|id| id as u32).or(count),
        command: whole("command", "a command")?,
        frame: whole("frame", "a frame")?,
        parameters: [
            first.optional_number()?,
            second,
            third,
            fourth,
            latitude,
            longitude,
            altitude,
        ]
        .map(|value| value.unwrap_or(f64::NAN)),
    })
}

/// A survey, a corridor scan, a landing pattern or the like.
fn pattern(
    item: &Node<'_>,
    kind: &str,
    options: &Options,
    program: &mut Program,
) -> Result<(), Fault> {
    let transects = item.get("TransectStyleComplexItem");
    let legs = transects.get("Items");
    let turns = transects.get("VisualTransectPoints");
    let frame = |is_relative: Node<'_>| match is_relative.value {
        Json::Bool(false) => ABOVE_SEA,
        _ => ABOVE_HOME,
    };
    let caveat = if legs.at(0).is_given() {
        for leg in legs.list()? {
            program.items.push(simple_item(&leg, None)?);
        }
        return Ok(());
    } else if turns.at(0).is_given() {
        let camera = transects.get("CameraCalc");
        let altitude = camera.get("DistanceToSurface").loose_number().unwrap_or(f64::NAN);
        let frame = frame(camera.get("DistanceToSurfaceRelative"));
        for turn in turns.list()? {
            // A path for each turn would take many times the file's size.
            program
                .items
                .push(Item { place: Place::File, ..turn.item(WAYPOINT, frame, altitude)? });
        }
        format!("a {} is flown as it is drawn, as its items are not in the file", quoted(kind))
    } else if item.get("landCoordinate").is_given() {
        let frame = frame(item.get("altitudesAreRelative"));
        for (key, command) in [
            ("loiterCoordinate", WAYPOINT),
            ("landingApproachCoordinate", WAYPOINT),
            ("landCoordinate", LAND),
        ] {
            if item.get(key).is_given() {
                program.items.push(item.get(key).item(command, frame, f64::NAN)?);
            }
        }
        "a landing pattern is flown level and then straight down, without its circle and glide"
            .to_owned()
    } else if options.flat {
        program.draft.leave_out(&format!("a {} whose legs are not in the file", quoted(kind)));
        return Ok(());
    } else {
        format!("a {} is not flown, as its legs are not in the file", quoted(kind))
    };
    if !options.flat {
        program.draft.caveat(caveat);
    }
    Ok(())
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
            let keeps_in = fence.get("inclusion").boolean()?;
            let shape = if key == "polygons" { polygon(&fence)? } else { circle(&fence)? };
            fences.push(Fence::new(fence.place(), keeps_in, shape));
        }
    }
    Ok(fences)
}

impl Node<'_> {
    /// A number, even in quotes.
    fn loose_number(&self) -> Option<f64> {
        match self.value {
            Json::Text(text) => text.trim().parse().ok().filter(|value: &f64| value.is_finite()),
            _ => self.number().ok(),
        }
    }

    /// An item at this position, which is at `altitude` unless it has one of its own.
    fn item(&self, command: u16, frame: u16, altitude: f64) -> Result<Item, Fault> {
        self.spot()?;
        let [latitude, longitude] = self.pair()?.map(|value| value.unwrap_or(f64::NAN));
        let altitude = self.at(2).loose_number().unwrap_or(altitude);
        Ok(Item::at(command, frame, [latitude, longitude, altitude], self.place()))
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
}
