//! DJI's WPML: one agent, which takes off, flies each wayline in turn, and finishes as it is told.
//!
//! The aircraft flies `waylines.wpml`. `template.kml` is what that was planned from, and may say
//! where the take-off is.

use super::kml::coordinates;
use super::xml::Element;
use crate::draft::{Draft, Height, Spot};
use crate::error::Fault;
use crate::names::quoted;

pub(super) fn is_mission(document: &Element) -> bool {
    document.find("missionConfig").is_some() || document.find("executeHeight").is_some()
}

pub(super) fn read(document: &Element, template: Option<&Element>) -> Result<Draft, Fault> {
    let config = document.find("missionConfig").unwrap_or(document);
    let mut draft = Draft::default();
    let transit_speed = speed(config, "globalTransitionalSpeed")?;
    let mut waypoints = Vec::new();
    for folder in document.find("Document").unwrap_or(document).all("Folder") {
        let wayline = wayline(folder, transit_speed, &mut draft)?;
        if !wayline.is_empty() && !waypoints.is_empty() {
            draft.caveat("one aircraft flies the waylines one after another");
        }
        waypoints.extend(wayline);
    }
    let Some(first) = waypoints.first() else { return Ok(draft) };

    let reference = [Some(document), template].into_iter().flatten().find_map(reference_point);
    let mut home_altitude = None;
    let home = match (reference, first.height) {
        (Some([latitude, longitude, altitude]), _) => {
            draft.caveat(
                "the take-off is at the planned point, though the aircraft may stand elsewhere",
            );
            if let Some(Height::AboveSea(_)) = first.height {
                home_altitude = Some(altitude);
            }
            Spot::on_globe(latitude, longitude, config.place())?
        }
        (None, Some(Height::AboveSea(_))) => {
            draft.caveat(
                "the file has no take-off point, so the flight begins at the first waypoint, \
                 and any return ends there with no landing",
            );
            None
        }
        (None, _) => {
            draft.caveat(
                "the file has no take-off point, so it is taken to be below the first waypoint",
            );
            Some(first.clone())
        }
    };
    let mut flight = Flight { config, home, home_altitude, transit_speed, spots: Vec::new() };
    flight.take_off(first)?;
    let first = first.clone();
    flight.spots.extend(waypoints);
    flight.finish(&first, &mut draft)?;
    draft.add_route_from(home_altitude, "", flight.spots);
    Ok(draft)
}

/// The latitude, longitude and altitude of the planned take-off. Without one, apps write 0 or NaN.
fn reference_point(document: &Element) -> Option<[f64; 3]> {
    let numbers = document.find("takeOffRefPoint")?.text.split(',');
    let numbers: Option<Vec<f64>> = numbers.map(|text| text.trim().parse().ok()).collect();
    let point: [f64; 3] = numbers?.try_into().ok()?;
    (point.iter().all(|number| number.is_finite()) && point[..2] != [0.0; 2]).then_some(point)
}

fn speed(parent: &Element, name: &str) -> Result<Option<f64>, Fault> {
    Ok(parent.number(name)?.filter(|&speed| speed > 0.0))
}

/// A wayline's waypoints, the first of which is flown to at `transit_speed`.
fn wayline(
    folder: &Element,
    transit_speed: Option<f64>,
    draft: &mut Draft,
) -> Result<Vec<Spot>, Fault> {
    if folder.text_of("templateType").to_ascii_lowercase().starts_with("mapping")
        && folder.find("executeHeight").is_none()
    {
        return Err(folder.place().fault(
            "this template has an area to map, but not the legs; import the KMZ with `waylines.wpml`",
        ));
    }
    let mut placemarks = Vec::new();
    for (placemark, order) in folder.all("Placemark").zip(0..) {
        placemarks.push((placemark.number("index")?.unwrap_or(f64::from(order)), placemark));
    }
    placemarks.sort_by(|a, b| a.0.total_cmp(&b.0));

    let datum = datum(folder, draft)?;
    let usual_speed = speed(folder, "autoFlightSpeed")?;
    let usual_height = folder.number("globalHeight")?;
    let usual_turn = folder.text_of("globalWaypointTurnMode");
    let mut next_speed = transit_speed.or(usual_speed);
    let mut spots = Vec::new();
    for (_, placemark) in &placemarks {
        let point = coordinates(placemark.child("Point").unwrap_or(placemark), draft)?.pop();
        let mut spot =
            point.ok_or_else(|| placemark.place().fault("this waypoint has no position"))?.spot;
        let global_height = usual_height.filter(|_| placemark.flag("useGlobalHeight"));
        let height =
            placemark.number("executeHeight")?.or(global_height).or(placemark.number("height")?);
        let height = height.ok_or_else(|| placemark.place().fault("`executeHeight` is missing"))?;
        spot.height = Some(datum(height));
        spot.speed = next_speed;
        spots.push(spot);
        // A waypoint's speed is for the leg that leaves it.
        let own_speed =
            speed(placemark, "waypointSpeed")?.filter(|_| !placemark.flag("useGlobalSpeed"));
        next_speed = own_speed.or(usual_speed);
        let turn = placemark.find("waypointTurnMode").map_or(usual_turn, |mode| mode.text.trim());
        if turn.eq_ignore_ascii_case("coordinateTurn")
            || turn.to_ascii_lowercase().contains("withcontinuity")
        {
            draft.caveat(
                "curves and rounded corners are flown as straight legs between the waypoints",
            );
        }
    }

    let indices: Vec<f64> = placemarks.iter().map(|&(index, _)| index).collect();
    for (own, (_, placemark)) in placemarks.iter().enumerate() {
        for group in placemark.all("actionGroup") {
            let hover_s = hover_s(group, draft)?;
            let from = group.number("actionGroupStartIndex")?.unwrap_or(indices[own]);
            let to = group.number("actionGroupEndIndex")?.unwrap_or(from);
            let named = indices.partition_point(|&index| index < from)
                ..indices.partition_point(|&index| index <= to);
            let held = if named.is_empty() { own..own + 1 } else { named };
            if hover_s > 0.0 {
                spots[held].iter_mut().for_each(|spot| spot.hold_s += hover_s);
            }
        }
    }
    if let (Some(first), Some(group)) = (spots.first_mut(), folder.child("startActionGroup")) {
        first.hold_s += hover_s(group, draft)?;
    }
    Ok(spots)
}

/// What a wayline's heights are measured from.
fn datum(folder: &Element, draft: &mut Draft) -> Result<fn(f64) -> Height, Fault> {
    let mode = folder.child("executeHeightMode").or_else(|| folder.find("heightMode"));
    match mode.map_or("", |mode| mode.text.trim()).to_ascii_lowercase().as_str() {
        "relativetostartpoint" => Ok(Height::AboveHome),
        "realtimefollowsurface" | "abovegroundlevel" => Ok(Height::AboveGround),
        "wgs84" | "egm96" => {
            draft.caveat("heights above the ellipsoid and above the sea are taken as one, though they may be 100 m apart");
            Ok(Height::AboveSea)
        }
        "" => {
            draft.caveat("the file has no height mode, so heights are taken as above the take-off");
            Ok(Height::AboveHome)
        }
        other => Err(mode.unwrap_or(folder).place().fault(format!(
            "the height mode is `relativeToStartPoint`, `WGS84` or `realTimeFollowSurface`, not {}",
            quoted(other)
        ))),
    }
}

/// How long a group of actions hovers on reaching a waypoint.
fn hover_s(group: &Element, draft: &mut Draft) -> Result<f64, Fault> {
    let trigger = group.find("actionTriggerType").map(|trigger| trigger.text.trim());
    let is_at_point = trigger.is_none_or(|trigger| trigger.eq_ignore_ascii_case("reachPoint"));
    let is_parallel = group.says("actionGroupMode", "parallel");
    let mut total_s: f64 = 0.0;
    for action in group.all("action") {
        match (action.says("actionActuatorFunc", "hover"), is_at_point) {
            (true, true) => {
                let parameters = action.child("actionActuatorFuncParam").unwrap_or(action);
                let seconds = parameters.number("hoverTime")?.filter(|&seconds| seconds >= 0.0);
                let seconds = seconds.ok_or_else(|| action.place().fault("a hover needs a `hoverTime` of 0 s or more"))?;
                total_s = if is_parallel { total_s.max(seconds) } else { total_s + seconds };
            }
            (true, false) => draft.caveat("hovers between waypoints are not flown"),
            (false, true) => draft.caveat("camera, gimbal and yaw actions take no time, though the aircraft may stop for them"),
            (false, false) => draft.leave_out("camera actions"),
        }
    }
    Ok(total_s)
}

/// The legs before and after the waylines.
struct Flight<'a> {
    config: &'a Element,
    /// Unknown if the waypoints' heights do not tell where the ground is.
    home: Option<Spot>,
    home_altitude: Option<f64>,
    transit_speed: Option<f64>,
    spots: Vec<Spot>,
}

impl Flight<'_> {
    fn take_off(&mut self, first: &Spot) -> Result<(), Fault> {
        let Some(home) = self.home.clone() else { return Ok(()) };
        let safe = self.config.number("takeOffSecurityHeight")?.unwrap_or(0.0);
        let height = self.above_home(first);
        let is_sloped = self.config.says("flyToWaylineMode", "pointToPoint");
        self.go(&home, 0.0, None);
        self.go(&home, if is_sloped { safe } else { safe.max(height) }, None);
        if height < safe {
            self.go(first, safe, self.transit_speed);
        }
        Ok(())
    }

    fn finish(&mut self, first: &Spot, draft: &mut Draft) -> Result<(), Fault> {
        let last = self.spots[self.spots.len() - 1].clone();
        let speed = self.transit_speed;
        let action = self.config.text_of("finishAction").to_ascii_lowercase();
        match (action.as_str(), self.home.clone()) {
            ("" | "noaction", _) | ("autoland", None) => {}
            ("autoland", Some(_)) => self.go(&last, 0.0, None),
            ("gotofirstwaypoint", _) | ("gohome", None) => {
                self.spots.push(Spot { speed, hold_s: 0.0, ..first.clone() });
            }
            ("gohome", Some(home)) => {
                let least = self.config.number("globalRTHHeight")?;
                draft.caveat(match least {
                    Some(_) => "the return is at the transitional speed, though the aircraft has its own",
                    None => "the return is at the last waypoint's height and the transitional speed, though the aircraft has its own",
                });
                let height = self.above_home(&last).max(least.unwrap_or(f64::MIN));
                self.go(&last, height, None);
                self.go(&home, height, speed);
                self.go(&home, 0.0, None);
            }
            (other, _) => draft.caveat(format!("the finish action {} is not flown", quoted(other))),
        }
        Ok(())
    }

    /// Flies to a height above home at a spot, unless it is there.
    fn go(&mut self, to: &Spot, height: f64, speed: Option<f64>) {
        let is_there =
            |last: &Spot| last.position == to.position && self.above_home(last) == height;
        if !self.spots.last().is_some_and(is_there) {
            let height = Some(Height::AboveHome(height));
            self.spots.push(Spot { height, speed, hold_s: 0.0, ..to.clone() });
        }
    }

    fn above_home(&self, spot: &Spot) -> f64 {
        match spot.height {
            Some(Height::AboveSea(altitude)) => altitude - self.home_altitude.unwrap_or(0.0),
            Some(
                Height::AboveHome(height) | Height::AboveGround(height) | Height::Local(height),
            ) => height,
            None => 0.0,
        }
    }
}
