//! Polygons from maps, which do not say whether they are to be flown in or kept out of.

use std::mem::take;

use kurbo::Point;
use reachbox_scenario::{MAX_AGENTS, MAX_REGIONS};

use crate::File;
use crate::draft::{Draft, Fence, Height, Position, Shape, Spot};
use crate::error::{Error, Place};
use crate::names::quoted;

/// What a polygon's name may have in it. Those that keep out win, as in "no-fly geofence".
const KEEPS_OUT: [&str; 9] = [
    "no fly",
    "nofly",
    "nfz",
    "keep out",
    "keepout",
    "exclusion",
    "restricted",
    "prohibited",
    "obstacle",
];
const KEEPS_IN: [&str; 6] =
    ["keep in", "keepin", "inclusion", "flight area", "flight geography", "operating area"];

/// Of a polygon with its holes.
const MAX_CORNERS: usize = 1_000;

pub(crate) struct Area {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) outline: Vec<Spot>,
    pub(super) holes: Vec<Vec<Spot>>,
    /// If the file says so in as many words.
    pub(super) keeps_in: Option<bool>,
    /// The heights of the lowest and the highest corner, if it has walls down to the ground.
    pub(super) roof: Option<[Height; 2]>,
}

/// Makes each area a fence, going by its name or else by where the agents start.
pub(super) fn make_fences(drafts: &mut [(&File, Draft)]) -> Result<(), Error> {
    let routes = drafts.iter().flat_map(|(_, draft)| &draft.routes);
    let starts: Vec<Position> =
        routes.take(MAX_AGENTS).map(|route| route.spots[0].position).collect();
    for (file, draft) in drafts {
        let areas = take(&mut draft.areas);
        if let Some(area) = areas.get(2 * MAX_REGIONS) {
            let cause = format!("there are more than {} polygons", 2 * MAX_REGIONS);
            return Err(area.place.fault(cause).of(file));
        }
        // Fences allow fewer, and checking the starts against more would take long.
        if let Some(area) =
            areas.iter().find(|area| area.rings().map(Vec::len).sum::<usize>() > MAX_CORNERS)
        {
            let cause =
                "this polygon has too many corners; simplify it, as a fence has at most 100";
            return Err(area.place.fault(cause).of(file));
        }
        let is_used =
            Vec::from_iter(areas.iter().map(|area| starts.iter().any(|&start| area.holds(start))));
        let keeps_in =
            |area: &Area| area.keeps_in.or_else(|| keeps_in_by_name(&area.name)) == Some(true);
        let has_own_site =
            areas.iter().zip(&is_used).any(|(area, &is_used)| is_used && keeps_in(area));
        for (area, is_used) in areas.into_iter().zip(is_used) {
            // No agent could be in two sites at once.
            if has_own_site && !is_used && keeps_in(&area) {
                draft.caveat("polygons to stay in where no agent starts are taken as other sites, and left out");
            } else {
                area.add_to(draft, &starts);
            }
        }
    }
    Ok(())
}

impl Area {
    pub(super) fn rings(&self) -> impl Iterator<Item = &Vec<Spot>> {
        self.holes.iter().chain([&self.outline])
    }

    fn add_to(self, draft: &mut Draft, starts: &[Position]) {
        let (keeps_in, reason) = match (self.keeps_in, keeps_in_by_name(&self.name)) {
            (Some(keeps_in), _) => (keeps_in, "as its properties say"),
            (None, Some(keeps_in)) => (keeps_in, "going by its name"),
            (None, None) if starts.iter().all(|&start| self.holds(start)) => {
                (true, "as every agent starts in it; if that is wrong, name it `no-fly`")
            }
            (None, None) => {
                (false, "as an agent starts outside it; if that is wrong, name it `keep-in`")
            }
        };
        let title = match self.name.trim() {
            "" => "a polygon".to_owned(),
            name => format!("the polygon {}", quoted(name)),
        };
        let side = if keeps_in { "stay in" } else { "keep out of" };
        let extent = if self.roof.is_some() { "up to its top" } else { "at every height" };
        draft.caveat(format!("{title} is taken as a fence to {side}, {extent}, {reason}"));

        let mut fence = Fence::new(self.place.clone(), keeps_in, polygon(self.outline));
        fence.ceiling = self.roof.map(|[lowest, highest]| if keeps_in { lowest } else { highest });
        draft.fences.push(fence);
        if keeps_in {
            let fence = |hole| Fence::new(self.place.clone(), false, polygon(hole));
            draft.fences.extend(self.holes.into_iter().map(fence));
        } else if !self.holes.is_empty() {
            draft.caveat(format!("the holes in {title} are forbidden too"));
        }
    }

    fn holds(&self, position: Position) -> bool {
        encloses(&self.outline, position) && !self.holes.iter().any(|hole| encloses(hole, position))
    }
}

/// What some words say of a polygon's purpose.
pub(super) fn keeps_in_by_name(name: &str) -> Option<bool> {
    let name = name.to_lowercase();
    let words: Vec<&str> = name
        .split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let line = format!(" {}", words.join(" "));
    let has_any =
        |phrases: &[&str]| phrases.iter().any(|phrase| line.contains(&format!(" {phrase}")));
    if has_any(&KEEPS_OUT) { Some(false) } else { has_any(&KEEPS_IN).then_some(true) }
}

/// A ring repeats its first corner at its end.
fn polygon(mut ring: Vec<Spot>) -> Shape {
    if ring.len() > 1 && ring[0].position == ring[ring.len() - 1].position {
        ring.pop();
    }
    Shape::Polygon(ring)
}

/// Whether a ray eastward from a position crosses the ring an odd number of times.
fn encloses(ring: &[Spot], position: Position) -> bool {
    let Some(first) = ring.first() else { return false };
    let origin = in_degrees(first.position).x;
    // Longitudes count from the first corner, so that the antimeridian is no edge.
    let flat = |position| {
        let Point { x, y } = in_degrees(position);
        Point::new((x - origin + 540.0) % 360.0 - 180.0, y)
    };
    let point = flat(position);
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let crossed = edges.filter(|(from, to)| {
        let [from, to] = [from, to].map(|spot| flat(spot.position));
        (from.y > point.y) != (to.y > point.y)
            && point.x < from.lerp(to, (point.y - from.y) / (to.y - from.y)).x
    });
    crossed.count() % 2 == 1
}

/// A position on the plane is refused later, when it meets a map's.
fn in_degrees(position: Position) -> Point {
    match position {
        Position::Globe { latitude, longitude } => Point::new(longitude, latitude),
        Position::Plane(point) => point,
    }
}
