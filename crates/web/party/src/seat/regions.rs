//! The regions that a guest's agent checks, as polygons.

use kurbo::{Point, Rect};
use reachbox_agent::{Property, Rule, Side};
use reachbox_shapes::polygon::{bounds, joined};
use reachbox_shapes::{Cutter, Prism, outlines, span, surroundings};
use reachbox_sim::Brief;
use serde::Serialize;

use super::rounded;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Region {
    /// Its name and its heights.
    title: String,
    is_keep_in: bool,
    /// Any one agent may enter a region that is unsafe only for several at once.
    is_shared: bool,
    /// The polygons that cover what is unsafe, and the lines round the region.
    shade: Vec<Vec<[f64; 2]>>,
    edge: Vec<Vec<[f64; 2]>>,
    /// The rectangle around it, and whether that is all of it.
    frame: [f64; 4],
    is_whole: bool,
}

/// Cuts the regions again only when they, or the part of the world that is wanted, have changed.
#[derive(Default)]
pub(super) struct Atlas {
    rules: Vec<Rule>,
    area: Rect,
}

impl Atlas {
    pub(super) fn changed_regions(
        &mut self,
        brief: Option<&Brief>,
        area: Rect,
    ) -> Option<Vec<Region>> {
        let rules = brief.map_or(&[][..], |brief| &brief.config.rules);
        if self.rules == rules && self.area == area {
            return None;
        }
        *self = Self { rules: rules.to_vec(), area };
        Some(rules.iter().flat_map(|rule| regions_of(&rule.property, area)).collect())
    }
}

/// One for each member of the cast, but for those who are named for one and the same place.
fn regions_of(property: &Property, area: Rect) -> Vec<Region> {
    let footprint = |role| Cutter::for_the_map(property, role, area).footprint();
    let footprints = (0..property.cast.len().max(1)).filter_map(footprint);
    let mut regions = Vec::from_iter(footprints.map(|prisms| region(property, &prisms, area)));
    regions.dedup_by(|next, last| next.edge == last.edge);
    regions
}

fn region(property: &Property, prisms: &[Prism], area: Rect) -> Region {
    let is_keep_in = property.unsafe_side() == Side::Outside;
    let pieces = Vec::from_iter(prisms.iter().map(|prism| prism.corners.clone()));
    let frame = bounds(pieces.concat()).unwrap_or(area);
    let margin = 1e-6 * area.width();
    Region {
        title: property.name.clone() + &span(prisms),
        is_keep_in,
        is_shared: property.cast.len() > 1,
        shade: paths(if is_keep_in { surroundings(prisms, area) } else { pieces }),
        edge: paths(joined(outlines(prisms, area, |_, _| true).concat())),
        frame: [frame.x0, frame.y0, frame.x1, frame.y1],
        is_whole: area.contains_rect(frame.inflate(margin, margin)),
    }
}

fn paths(lines: Vec<Vec<Point>>) -> Vec<Vec<[f64; 2]>> {
    let place = |Point { x, y }| rounded([x, y].into());
    lines.into_iter().map(|line| line.into_iter().map(place).collect()).collect()
}
