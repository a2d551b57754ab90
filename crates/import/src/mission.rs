//! Puts the drafts of all files together, within a scenario's limits.

use std::mem::take;

use reachbox_scenario::{MAX_AGENTS, MAX_DURATION_S};

use crate::draft::Draft;
use crate::error::{Error, Fault, Place};
use crate::formats::starl;
use crate::frame::Frame;
use crate::levels::Levels;
use crate::names::{Names, name};
use crate::notes::{CUT_SHORT, file_caveats, fleet_caveats, label, warnings};
use crate::regions::Regions;
use crate::settings::{Settings, Vehicle};
use crate::thin::{PINNED, thin};
use crate::track::{Track, is_free};
use crate::{File, Options, schedule};

/// As many as a scenario may have.
const MAX_CAVEATS: usize = 100;

/// All that the scenario will say.
pub(crate) struct Mission {
    pub(crate) name: String,
    /// These end with the caveats.
    pub(crate) notes: Vec<String>,
    pub(crate) caveats: Vec<String>,
    pub(crate) duration_s: f64,
    pub(crate) settings: Settings,
    pub(crate) agents: Vec<(Track, Vehicle)>,
    pub(crate) regions: Regions,
}

impl Mission {
    pub(crate) fn new(mut drafts: Vec<(&File, Draft)>, options: &Options) -> Result<Self, Error> {
        starl::assign_robots(&mut drafts)?;
        drop_standbys(&mut drafts);
        take_agents(&mut drafts, options.agents.unwrap_or(usize::MAX));
        let (first_file, first_draft) = drafts.first().ok_or_else(Error::no_files)?;
        let first_route =
            drafts.iter().find_map(|(file, draft)| Some((file, draft.routes.first()?)));
        let (file, route) = first_route.ok_or_else(|| {
            let what = if first_draft.fences.is_empty() { "rally points" } else { "fences" };
            Place::File
                .fault(format!("this has only {what}; import it with a mission"))
                .of(first_file)
        })?;
        let name = name([file.stem()]);
        let frame = Frame::around(route.spots[0].position);

        let detailed = Vec::from_iter(drafts.iter().map(|(_, draft)| draft.is_detailed()));
        if options.flat {
            drafts.iter_mut().for_each(|(_, draft)| draft.flatten());
        }
        schedule::start_clocks(&mut drafts);
        let levels = Levels::new(&mut drafts);
        let mut fleet = Fleet::default();
        let mut regions = Regions::default();
        for ((file, draft), is_detailed) in drafts.iter_mut().zip(detailed) {
            let home_altitude = draft.routes.first().and_then(|route| route.home_altitude);
            fleet
                .add(file, draft, is_detailed, (&frame, &levels))
                .and_then(|()| regions.add(draft, &frame, |height| levels.z(height, home_altitude)))
                .map_err(|fault| fault.of(file))?;
        }

        let mut tracks = fleet.tracks;
        let mut notes = Vec::from_iter(frame.note());
        if tracks.iter().flat_map(|track| &track.points).all(|point| point.z == 0.0) {
            tracks.iter_mut().for_each(|track| track.has_heights = false);
        } else {
            notes.extend(levels.note());
        }
        for (file, draft) in &drafts {
            notes.extend(draft.notes().map(|note| format!("{}: {note}.", label(file))));
        }

        let settings = Settings::suiting(&tracks, drafts.iter().find_map(|(_, draft)| draft.fixed));
        let mut caveats = fleet_caveats(&tracks, &settings, options);
        match thin(&mut tracks, settings.safe_distance) {
            None => {}
            Some(PINNED) => caveats.push(
                "Most waypoints are left out, with their holds and speeds, to fit a scenario."
                    .into(),
            ),
            Some(metres) if metres > settings.safe_distance / 10.0 => caveats.push(format!(
                "Routes are thinned to fit a scenario, which moves them by up to {metres:.3} m."
            )),
            Some(metres) => {
                notes.push(format!("Dense routes are thinned, to within {metres:.3} m."))
            }
        }
        let vehicles = Vec::from_iter(tracks.iter_mut().map(|track| crew(track, &settings)));
        let flights = tracks.iter().zip(&vehicles);
        let flights_s = flights.map(|(track, vehicle)| vehicle.flight_time_s(&track.points));
        let duration_s = ((flights_s.fold(0.0, f64::max) + 5.0) / 10.0).ceil() * 10.0;
        let mut is_cut_short = duration_s > MAX_DURATION_S;
        if is_cut_short && tracks.iter().any(|track| track.is_detailed) {
            caveats.push(CUT_SHORT.into());
            is_cut_short = false;
        }
        let warnings = warnings(&tracks, &settings, &regions, &frame, is_cut_short);
        notes.extend(warnings.into_iter().map(Into::into));
        caveats.extend(file_caveats(&drafts));
        notes.extend(caveats.iter().cloned());
        if caveats.len() > MAX_CAVEATS {
            let more = caveats.split_off(MAX_CAVEATS - 1).len();
            caveats.push(format!("{more} more are in the comments at the head of the scenario."));
        }
        let duration_s = duration_s.min(MAX_DURATION_S);
        let agents = tracks.into_iter().zip(vehicles).collect();
        Ok(Self { name, notes, caveats, duration_s, settings, agents, regions })
    }
}

/// The agents so far.
#[derive(Default)]
struct Fleet {
    tracks: Vec<Track>,
    names: Names,
}

impl Fleet {
    fn add(
        &mut self,
        file: &File,
        draft: &mut Draft,
        is_detailed: bool,
        space: (&Frame, &Levels),
    ) -> Result<(), Fault> {
        for route in take(&mut draft.routes) {
            if self.tracks.len() == MAX_AGENTS {
                let cause = format!("there are more than {MAX_AGENTS} agents");
                return Err(route.spots[0].place.fault(cause));
            }
            let name = self.names.unique(&name([&route.name, file.stem()]));
            self.tracks.push(Track::new(name, &route, is_detailed, space, draft)?);
        }
        Ok(())
    }
}

fn drop_standbys(drafts: &mut [(&File, Draft)]) {
    if drafts.iter().any(|(_, draft)| !draft.is_standby && !draft.routes.is_empty()) {
        for (_, draft) in drafts.iter_mut().filter(|(_, draft)| draft.is_standby) {
            draft.routes.clear();
        }
    }
}

/// Keeps the first routes, and at least one.
fn take_agents(drafts: &mut [(&File, Draft)], most: usize) {
    let mut room = most.max(1);
    for (_, draft) in drafts {
        if draft.routes.len() > room {
            draft.leave_out(&format!("{} of its agents", draft.routes.len() - room));
            draft.routes.truncate(room);
        }
        room -= draft.routes.len();
    }
}

/// The vehicle for a track. A leg then states its speed only if that is not the vehicle's top speed.
fn crew(track: &mut Track, settings: &Settings) -> Vehicle {
    let vehicle = settings.vehicle_for(track);
    for index in 1..track.points.len() {
        let is_free = is_free(&track.points[index - 1], &track.points[index]);
        let point = &mut track.points[index];
        let speed = if is_free { Some(settings.usual.max_speed) } else { point.speed };
        point.speed = speed.filter(|&speed| speed != vehicle.max_speed);
    }
    vehicle
}
