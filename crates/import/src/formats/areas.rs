//! Polygons from maps, which do not say whether they are to be flown in or kept out of.

use std::mem::take;

use reachbox_scenario::{MAX_AGENTS, MAX_REGIONS};

use super::ring::{encloses, simplify};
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

/// Each is at least one unsafe set or keep-in region.
const MAX_RINGS: usize = 2 * MAX_REGIONS;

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
        let mut areas = take(&mut draft.areas);
        let mut rings = 0;
        for area in &mut areas {
            rings += area.rings().count();
            if rings > MAX_RINGS {
                let cause = format!("there are more than {MAX_RINGS} polygons and holes");
                return Err(area.place.fault(cause).of(file));
            }
            area.simplify(draft);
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
        let title = self.title();
        let side = if keeps_in { "stay in" } else { "keep out of" };
        let extent = if self.roof.is_some() { "up to its top" } else { "at every height" };
        draft.caveat(format!("{title} is taken as a fence to {side}, {extent}, {reason}"));

        let mut fence = Fence::new(self.place.clone(), keeps_in, Shape::Polygon(self.outline));
        fence.ceiling = self.roof.map(|[lowest, highest]| if keeps_in { lowest } else { highest });
        draft.fences.push(fence);
        if keeps_in {
            let fence = |hole| Fence::new(self.place.clone(), false, Shape::Polygon(hole));
            draft.fences.extend(self.holes.into_iter().map(fence));
        } else if !self.holes.is_empty() {
            draft.caveat(format!("the holes in {title} are forbidden too"));
        }
    }

    fn simplify(&mut self, draft: &mut Draft) {
        let rings = self.holes.iter_mut().chain([&mut self.outline]);
        if let Some(metres) = rings.filter_map(simplify).reduce(f64::max) {
            let metres = (metres * 100.0).ceil() / 100.0;
            draft.caveat(format!("{} has more corners than a fence may, and its edge moves in or out by up to {metres} m", self.title()));
        }
    }

    fn title(&self) -> String {
        match self.name.trim() {
            "" => "a polygon".to_owned(),
            name => format!("the polygon {}", quoted(name)),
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
