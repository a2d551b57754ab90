//! How a multicopter flies a mission, under ArduPilot or PX4 with their usual settings.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use kurbo::Vec2;
use reachbox_scenario::MAX_WAYPOINTS;

use super::jumps::{Cursor, TOO_LONG};
use super::{
    Autopilot, CHANGE_SPEED, CONDITION_DELAY, CONDITION_DISTANCE, DELAY, FENCE_RETURN_POINT, Item,
    LAND, LAND_LOCAL, LOCAL_NED, LOITER_FOREVER, LOITER_TIME, LOITER_TO_ALTITUDE, LOITER_TURNS,
    OFFSET_NED, Program, RALLY_POINT, RETURN_TO_LAUNCH, SEA_FRAMES, SET_HOME, SPLINE_WAYPOINT,
    TAKEOFF, TAKEOFF_LOCAL, TERRAIN_FRAMES, VTOL_LAND, VTOL_TAKEOFF, WAYPOINT, fences,
    is_camera_command, kind,
};
use crate::draft::{Draft, Height, Spot};
use crate::error::Fault;

/// Positions nearer than this, in metres, are the same to a pilot.
const NEAR: f64 = 3.0;
const CIRCLE_SIDES: f64 = 12.0;
/// ArduCopter's `CIRCLE_RADIUS`.
const USUAL_CIRCLE_RADIUS: f64 = 10.0;

/// In metres a second.
#[derive(Clone, Copy)]
struct Speeds {
    level: f64,
    climb: f64,
    descent: f64,
}

/// The settings that an autopilot comes with.
struct Defaults {
    speeds: Speeds,
    return_height: f64,
}

const ARDUPILOT: Defaults =
    Defaults { speeds: Speeds { level: 10.0, climb: 2.5, descent: 1.5 }, return_height: 15.0 };
const PX4: Defaults =
    Defaults { speeds: Speeds { level: 5.0, climb: 3.0, descent: 1.5 }, return_height: 60.0 };

struct Flight<'a> {
    program: &'a Program,
    draft: &'a mut Draft,
    defaults: Defaults,
    origin: Option<Spot>,
    home: Spot,
    home_altitude: Option<f64>,
    /// It starts at home, and ends where the vehicle is.
    route: Vec<Spot>,
    /// The vehicle's, above home.
    height: f64,
    is_airborne: bool,
    has_landed: bool,
    speeds: Speeds,
    /// Whether the level speed is the file's.
    is_speed_given: bool,
    /// Whether a condition holds back the commands up to the next destination.
    is_postponing: bool,
}

pub(super) fn fly(program: &Program, draft: &mut Draft) -> Result<(), Fault> {
    if program.has_rally_points {
        draft.caveat("a return goes home here, though the autopilot may choose a rally point");
    }
    // A file of fences or rally points has a home too, but no vehicle.
    let is_idle = !program.items.iter().any(Item::is_destination);
    if is_idle && !draft.fences.is_empty() {
        return Ok(());
    }
    draft.is_standby = is_idle && program.has_rally_points;
    let Some(mut flight) = Flight::at_home(program, draft)? else { return Ok(()) };
    let mut cursor = Cursor::new(program);
    // Only loops and circles make more than three legs of an item.
    let most = MAX_WAYPOINTS.max(3 * program.items.len() + 1);
    while let Some(item) = cursor.advance(flight.draft) {
        if flight.follow(item)?.is_break() {
            if cursor.rest().iter().any(Item::is_destination) {
                let end =
                    if item.command == LOITER_FOREVER { "an endless loiter" } else { "a return" };
                flight
                    .draft
                    .caveat(format!("the items after {end} are never reached, and not flown"));
            }
            break;
        }
        if flight.route.len() > most {
            flight.route.truncate(most);
            flight.draft.caveat(TOO_LONG);
            break;
        }
    }
    flight.draft.add_route_from(flight.home_altitude, "", flight.route);
    Ok(())
}

impl<'a> Flight<'a> {
    /// Nothing if no item has a position.
    fn at_home(program: &'a Program, draft: &'a mut Draft) -> Result<Option<Self>, Fault> {
        let origin = program.local_origin()?;
        let spot = |item: &Item| item.spot(origin.as_ref(), None).transpose();
        // A mission may instead set its home before it goes anywhere.
        let opening = program.items.iter().take_while(|item| !item.is_destination());
        let mut settings =
            opening.filter(|item| item.command == SET_HOME && item.parameter(1) != Some(1.0));
        let home_item = program.home.as_ref().or_else(|| settings.next());
        let given = home_item.and_then(spot).transpose()?.or(origin.clone());
        let mut destinations = program.items.iter().filter(|item| item.is_destination());
        let mut home = match given {
            Some(home) => home,
            None => {
                let Some(first) = destinations.clone().find_map(spot) else { return Ok(None) };
                draft.caveat("the file has no home, so the flight starts below its first position");
                first?
            }
        };
        home.height = Some(Height::AboveHome(0.0));

        let above_sea =
            |item: &Item| item.parameter(7).filter(|_| SEA_FRAMES.contains(&item.frame));
        let first_above_sea = destinations.find_map(|item| above_sea(item).filter(|&z| z != 0.0));
        let home_altitude = match (home_item.and_then(above_sea), first_above_sea) {
            // Programs write 0 for an altitude that they do not know.
            (Some(0.0) | None, None) => None,
            (Some(altitude), _) => Some(altitude),
            (None, Some(first)) => {
                draft.caveat("home has no altitude, so it is taken to be as high as the first one given above the sea");
                Some(first)
            }
        };
        let defaults = if program.autopilot == Some(Autopilot::Px4) { PX4 } else { ARDUPILOT };
        let level = program.speed.unwrap_or(defaults.speeds.level);
        Ok(Some(Self {
            program,
            draft,
            speeds: Speeds { level, ..defaults.speeds },
            defaults,
            origin,
            route: vec![home.clone()],
            home,
            home_altitude,
            height: 0.0,
            is_airborne: false,
            has_landed: false,
            is_speed_given: program.speed.is_some(),
            is_postponing: false,
        }))
    }

    /// Carries out an item. It breaks if the autopilot never gets past it.
    fn follow(&mut self, item: &Item) -> Result<ControlFlow<()>, Fault> {
        self.is_postponing &= !item.is_destination();
        match item.command {
            TAKEOFF | TAKEOFF_LOCAL | VTOL_TAKEOFF => self.take_off(item)?,
            LAND | LAND_LOCAL | VTOL_LAND => self.land_at(self.destination(item)?),
            LOITER_TURNS => self.circle(item)?,
            LOITER_FOREVER => {
                self.visit(item)?;
                return Ok(ControlFlow::Break(()));
            }
            RETURN_TO_LAUNCH => {
                self.return_home();
                return Ok(ControlFlow::Break(()));
            }
            _ if item.is_destination() => self.visit(item)?,
            DELAY if item.parameter(1).is_some_and(|seconds| seconds < 0.0) => {
                self.draft.caveat("a wait until a time of day is left out");
            }
            DELAY => self.hold(item),
            CONDITION_DELAY if self.is_px4() => self.hold(item),
            CONDITION_DELAY | CONDITION_DISTANCE => self.postpone(item),
            CHANGE_SPEED => self.change_speed(item),
            SET_HOME if item.parameter(1) == Some(1.0) => self.home = self.here(),
            SET_HOME => {
                let home = item.spot(self.origin.as_ref(), self.route.last())?;
                self.home = home.unwrap_or_else(|| self.home.clone());
            }
            command if fences::PLACED.contains(&command) || command == fences::HOME_CIRCLE => {}
            command if leaves_path_alone(command) => self.draft.leave_out(&kind(command)),
            command => self.draft.caveat(not_flown(command)),
        }
        Ok(ControlFlow::Continue(()))
    }

    fn take_off(&mut self, item: &Item) -> Result<(), Fault> {
        let height = self.height_of(item);
        let spot = self.destination(item)?;
        self.lift_off(height);
        self.go(self.here(), height);
        if self.is_px4() {
            self.go(spot, height);
        } else if self.program.autopilot.is_none() && self.way_to(&spot).length() > NEAR {
            self.draft.caveat(
                "the takeoff goes straight up, as in ArduCopter; PX4 would then fly to its position",
            );
        }
        Ok(())
    }

    /// A vehicle on the ground climbs before it sets off.
    fn lift_off(&mut self, height: Height) {
        if self.is_airborne {
            return;
        }
        if self.has_landed {
            self.draft.caveat("the flight goes on after a landing, where the autopilot may end it");
        }
        self.is_airborne = true;
        if self.above_home(height) > self.height {
            self.go(self.here(), height);
        }
    }

    fn visit(&mut self, item: &Item) -> Result<(), Fault> {
        let height = self.height_of(item);
        let spot = self.destination(item)?;
        self.lift_off(height);
        self.go(spot, height);
        if [WAYPOINT, LOITER_TIME, SPLINE_WAYPOINT].contains(&item.command) {
            self.hold(item);
        }
        match item.command {
            WAYPOINT if self.is_px4() && item.parameter(2).is_some_and(|radius| radius > NEAR) => {
                self.draft.caveat(
                    "waypoints are flown to, though their acceptance radius lets PX4 turn early",
                );
            }
            WAYPOINT | LOITER_FOREVER | LOITER_TIME | LOITER_TO_ALTITUDE => {}
            SPLINE_WAYPOINT => self.draft.caveat("splines are flown as straight legs"),
            command => {
                self.draft.caveat(format!("MAVLink command {command} is flown as a plain waypoint"))
            }
        }
        Ok(())
    }

    /// Flies to the nearest point of the circle, and then around it.
    fn circle(&mut self, item: &Item) -> Result<(), Fault> {
        let height = self.height_of(item);
        let centre = self.destination(item)?;
        self.lift_off(height);
        let radius = item.parameter(3).filter(|radius| (0.1..1e4).contains(&radius.abs()));
        let radius = radius.unwrap_or(USUAL_CIRCLE_RADIUS);
        let turns = item.parameter(1).unwrap_or_default().abs();
        let sides = (turns * CIRCLE_SIDES).ceil().min(MAX_WAYPOINTS as f64).max(1.0);
        // A positive radius is clockwise.
        let step = -radius.signum() * TAU * (turns / sides).min(1.0 / CIRCLE_SIDES);
        let outward = -self.way_to(&centre);
        let first = libm::atan2(outward.y, outward.x);
        for side in 0..=sides as u32 {
            let (sin, cos) = libm::sincos(first + step * f64::from(side));
            let position = centre.position.moved(radius.abs() * Vec2::new(cos, sin));
            self.go(Spot::new(position, item.place.clone()), height);
        }
        self.draft.caveat(format!(
            "a loiter's circle is flown as {CIRCLE_SIDES} sides, at a pace that the autopilot may not share"
        ));
        Ok(())
    }

    fn land_at(&mut self, spot: Spot) {
        self.go(spot, self.level());
        self.go(self.here(), Height::AboveHome(0.0));
        self.has_landed |= self.is_airborne;
        self.is_airborne = false;
    }

    fn return_home(&mut self) {
        let least = self.defaults.return_height;
        if self.way_to(&self.home).length() > NEAR {
            self.draft.caveat(format!(
                "the return is flown at least {least} m above home, which is a setting of the autopilot"
            ));
            if self.height < least {
                self.go(self.here(), Height::AboveHome(least));
            }
        }
        self.land_at(self.home.clone());
    }

    /// Waits for as many seconds as the item's first parameter says.
    fn hold(&mut self, item: &Item) {
        if let Some(here) = self.route.last_mut() {
            here.hold_s += item.parameter(1).unwrap_or_default().max(0.0);
        }
    }

    fn postpone(&mut self, item: &Item) {
        self.is_postponing = true;
        if item.command == CONDITION_DELAY && self.program.autopilot.is_none() {
            self.draft.caveat(
                "a conditional delay does not stop the vehicle, as in ArduCopter; in PX4 it would",
            );
        } else {
            self.draft.leave_out("conditions on later commands");
        }
    }

    fn change_speed(&mut self, item: &Item) {
        if self.is_postponing {
            self.draft.caveat("a change of speed comes at once, without waiting for its condition");
        }
        let usual = self.defaults.speeds;
        let (speed, usual) = match item.parameter(1) {
            Some(2.0) => (&mut self.speeds.climb, usual.climb),
            Some(3.0) => (&mut self.speeds.descent, usual.descent),
            _ => {
                self.is_speed_given |= item.parameter(2).is_some_and(|speed| speed > 0.0);
                (&mut self.speeds.level, self.program.speed.unwrap_or(usual.level))
            }
        };
        match item.parameter(2) {
            Some(-2.0) => *speed = usual,
            Some(wanted) if wanted > 0.0 => *speed = wanted,
            _ => {}
        }
    }

    /// Flies a straight leg, as fast as the level speed and that of climb or descent both allow.
    fn go(&mut self, mut spot: Spot, height: Height) {
        let across = self.way_to(&spot).length();
        let up = self.above_home(height) - self.height;
        if across == 0.0 && up == 0.0 {
            return;
        }
        if across > NEAR && !self.is_speed_given {
            let speed = self.speeds.level;
            self.draft.caveat(format!(
                "where the file sets no speed, the autopilot's usual {speed} m/s is flown"
            ));
        }
        let Speeds { level, climb, descent } = self.speeds;
        let seconds = (across / level).max(up / climb).max(-up / descent);
        spot.speed = Some(libm::hypot(across, up) / seconds);
        spot.height = Some(height);
        self.height = self.above_home(height);
        self.route.push(spot);
    }

    /// The item's position, or else the vehicle's.
    fn destination(&self, item: &Item) -> Result<Spot, Fault> {
        Ok(item.spot(self.origin.as_ref(), self.route.last())?.unwrap_or_else(|| self.here()))
    }

    fn height_of(&self, item: &Item) -> Height {
        let Some(altitude) = item.parameter(7) else { return self.level() };
        let is_above_sea = SEA_FRAMES.contains(&item.frame);
        match item.frame {
            LOCAL_NED => Height::AboveHome(-altitude),
            OFFSET_NED => Height::AboveHome(self.height - altitude),
            _ if altitude == 0.0 && !item.is_local() && (is_above_sea || !self.is_px4()) => {
                self.level()
            }
            _ if is_above_sea => {
                Height::AboveHome(altitude - self.home_altitude.unwrap_or_default())
            }
            frame if TERRAIN_FRAMES.contains(&frame) => Height::AboveGround(altitude),
            _ => Height::AboveHome(altitude),
        }
    }

    fn above_home(&self, height: Height) -> f64 {
        height.over(0.0, self.home_altitude.unwrap_or_default())
    }

    fn level(&self) -> Height {
        Height::AboveHome(self.height)
    }

    fn here(&self) -> Spot {
        let last = self.route.last().unwrap_or(&self.home);
        Spot::new(last.position, last.place.clone())
    }

    fn way_to(&self, spot: &Spot) -> Vec2 {
        self.route.last().unwrap_or(&self.home).position.way_to(spot.position)
    }

    fn is_px4(&self) -> bool {
        self.program.autopilot == Some(Autopilot::Px4)
    }
}

/// Headings, payloads, markers and the like. Command 0 is how some programs write an empty home.
fn leaves_path_alone(command: u16) -> bool {
    is_camera_command(command)
        || matches!(
            command,
            0 | 115 | 181..=184 | 188 | 189 | 211 | 216 | FENCE_RETURN_POINT | RALLY_POINT
        )
}

fn not_flown(command: u16) -> String {
    match command {
        30 | 113 | 186 => "a change of altitude between waypoints is not flown".to_owned(),
        207 => "fences hold throughout, though the mission turns them on or off".to_owned(),
        // A file could name thousands of others, each with a sentence of its own.
        ..=255 | 3000 => format!("MAVLink command {command} is not flown"),
        _ => "commands for particular vehicles or payloads are not flown".to_owned(),
    }
}
