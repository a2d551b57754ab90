//! Puts the drafts of all files together, within a scenario's limits.

use kurbo::Point;
use reachbox_scenario::{MAX_AGENTS, MAX_DURATION_S, MAX_REGIONS, MAX_WAYPOINTS};

use crate::File;
use crate::draft::{Draft, Route};
use crate::error::{Error, Fault, Place};
use crate::fence::Face;
use crate::formats::starl;
use crate::frame::Frame;
use crate::names::{Names, name, plain};
use crate::settings::{Settings, least_gap};

/// All that the scenario will say.
pub(crate) struct Mission {
    pub(crate) name: String,
    pub(crate) notes: Vec<String>,
    pub(crate) duration_s: f64,
    pub(crate) settings: Settings,
    pub(crate) layout: Layout,
}

/// What is on the map.
#[derive(Default)]
pub(crate) struct Layout {
    /// Each agent's name, and its start and waypoints.
    pub(crate) agents: Vec<(String, Vec<Point>)>,
    pub(crate) unsafe_sets: Vec<(String, Vec<Face>)>,
    pub(crate) keep_in: Vec<(String, Vec<Face>)>,
    names: Names,
    fences: usize,
    inclusion_fences: usize,
}

impl Mission {
    pub(crate) fn new(mut drafts: Vec<(&File, Draft)>) -> Result<Self, Error> {
        starl::assign_robots(&mut drafts)?;
        let first_file = drafts.first().ok_or_else(Error::no_files)?.0;
        let first_route =
            drafts.iter().find_map(|(file, draft)| Some((file, draft.routes.first()?)));
        let (file, route) = first_route.ok_or_else(|| {
            Place::File.fault("this has only fences; import it with a mission").of(first_file)
        })?;
        let name = name([file.stem()]);
        let frame = Frame::around(route.spots[0].position);

        let mut layout = Layout::default();
        let mut notes = Vec::from_iter(frame.note());
        for (file, draft) in &mut drafts {
            layout.add(file, draft, &frame).map_err(|fault| fault.of(file))?;
            notes.extend(
                draft.notes().map(|note| format!("{}: {note}.", plain(file.base_name(), 80))),
            );
        }

        let routes: Vec<&[Point]> = layout.agents.iter().map(|(_, route)| &route[..]).collect();
        let settings = Settings::suiting(&routes);
        let flight_s = routes.iter().map(|route| settings.flight_time_s(route)).fold(0.0, f64::max);
        let duration_s = ((flight_s + 5.0) / 10.0).ceil() * 10.0;
        let reach =
            routes.concat().iter().map(|point| point.to_vec2().length()).fold(0.0, f64::max);
        let warnings = [
            (
                frame.least_scale(reach) < 0.999,
                "This far from the origin, lengths may be short by 0.1% to 1.3%.",
            ),
            (duration_s > MAX_DURATION_S, "A run lasts at most a day, which may end it early."),
            (
                least_gap(&routes) <= settings.safe_distance,
                "Some agents start within the safe distance.",
            ),
            (layout.fences > 0 && routes.len() > 1, "Every fence applies to every agent."),
            (layout.inclusion_fences > 1, "Agents must stay inside all inclusion fences at once."),
        ];
        notes.extend(
            warnings.into_iter().filter(|warning| warning.0).map(|warning| warning.1.into()),
        );
        Ok(Self { name, notes, duration_s: duration_s.min(MAX_DURATION_S), settings, layout })
    }
}

impl Layout {
    fn add(&mut self, file: &File, draft: &mut Draft, frame: &Frame) -> Result<(), Fault> {
        for route in &draft.routes {
            self.add_agent(&name([&route.name, file.stem()]), route, frame)?;
        }
        for fence in std::mem::take(&mut draft.fences) {
            self.fences += 1;
            self.inclusion_fences += usize::from(fence.keeps_in);
            let name = format!("fence {}", self.fences);
            let made = fence.sets(frame)?;
            let sets = if made.keeps_in { &mut self.keep_in } else { &mut self.unsafe_sets };
            let is_whole = made.sets.len() == 1;
            sets.extend(made.sets.into_iter().zip(1..).map(|(faces, part)| {
                (if is_whole { name.clone() } else { format!("{name}, part {part}") }, faces)
            }));
            if sets.len() > MAX_REGIONS {
                let cause =
                    format!("with this fence there are more than {MAX_REGIONS} convex sets");
                return Err(fence.place.fault(cause));
            }
            if let Some(remark) = made.remark {
                draft.remark(format!("{name} {remark}"));
            }
        }
        Ok(())
    }

    fn add_agent(&mut self, name: &str, route: &Route, frame: &Frame) -> Result<(), Fault> {
        if self.agents.len() == MAX_AGENTS {
            return Err(route.spots[0]
                .place
                .fault(format!("there are more than {MAX_AGENTS} agents")));
        }
        let mut points = Vec::new();
        for spot in &route.spots {
            let Point { x, y } = frame.locate(spot)?;
            // To the millimetre. Adding zero turns -0 into 0.
            let [x, y] = [x, y].map(|value| (value * 1e3).round() / 1e3 + 0.0);
            // A climb or a wait is no leg in the plane.
            if points.last() != Some(&Point::new(x, y)) {
                points.push(Point::new(x, y));
            }
            if points.len() > 1 + MAX_WAYPOINTS {
                return Err(spot
                    .place
                    .fault(format!("`{name}` has more than {MAX_WAYPOINTS} waypoints")));
            }
        }
        self.agents.push((self.names.unique(name), points));
        Ok(())
    }
}
