//! From metres, with y north, to pixels, with y down.

use kurbo::{Point, Rect, Size, Vec2};
use reachbox_sim::Plan;

use super::outline;
use crate::kit::space::ground;

/// The least and the most metres that the frame may span.
const LEAST_SPAN: f64 = 2.0;
const MOST_SPAN: f64 = 1e7;
/// The room to draw in, round a lone drone that has no route.
const BLANK_SPAN: f64 = 250.0;
/// Room at the top and bottom of the map for the tools and the legend, in pixels.
const BARS: f64 = 84.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    frame: Rect,
    /// The map's size in pixels.
    pub(crate) size: Size,
    /// Pixels of its height that are not for the frame.
    bars: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            frame: Rect::new(-500.0, -500.0, 500.0, 500.0),
            size: Size::new(900.0, 600.0),
            bars: BARS,
        }
    }
}

impl Camera {
    /// The part of the world that is in sight, whatever the map's shape.
    pub(super) fn frame(&self) -> Rect {
        self.frame
    }

    /// For a small picture of one part of the world.
    pub(super) fn framing(frame: Rect, size: Size) -> Self {
        let margin = (frame.size().max_side() / 12.0).max(LEAST_SPAN);
        Self { frame: frame.inflate(margin, margin), size, bars: 56.0 }
    }

    /// Shows every route and every bounded region.
    pub(crate) fn fitted(self, plan: &Plan) -> Self {
        let is_blank = plan.properties.is_empty()
            && matches!(&plan.members[..], [only] if only.mission.waypoints.is_empty());
        let margin =
            if is_blank { BLANK_SPAN / 2.0 } else { (plan.spacing.distance / 2.0).max(LEAST_SPAN) };
        let missions = plan.members.iter().map(|member| &member.mission);
        let routes = missions.flat_map(|mission| mission.places()).map(ground);
        let regions = plan.properties.iter().filter_map(|property| outline::frame(property));
        let spots = routes.map(|point| Rect::from_points(point, point).inflate(margin, margin));
        let spots = spots.chain(regions);
        let all = spots.reduce(|all, spot| all.union(spot)).unwrap_or(self.frame);
        Self { frame: all.inflate(all.width() * 0.03, all.height() * 0.01), ..self }
    }

    /// Goes a part of the way to another frame. It stays still for a frame that only trembles.
    pub(super) fn glide_towards(&mut self, goal: Rect) {
        const PART: f64 = 0.12;
        const TREMBLE: f64 = 0.02;
        let shift = goal.center() - self.frame.center();
        let growth = goal.size() - self.frame.size();
        if shift.length() + growth.to_vec2().length() > TREMBLE * goal.size().max_side() {
            self.frame = Rect::from_center_size(
                self.frame.center() + PART * shift,
                self.frame.size() + PART * growth,
            );
        }
    }

    /// Pixels for each metre.
    pub(crate) fn scale(&self) -> f64 {
        let height = (self.size.height - self.bars).max(self.size.height / 2.0);
        (self.size.width / self.frame.width()).min(height / self.frame.height())
    }

    /// The middle of the map, in pixels.
    pub(crate) fn centre(&self) -> Point {
        self.size.to_rect().center()
    }

    pub(crate) fn to_screen(self, world: Point) -> Point {
        self.centre() + flip(world - self.frame.center()) * self.scale()
    }

    pub(crate) fn to_world(self, screen: Point) -> Point {
        self.frame.center() + flip(screen - self.centre()) / self.scale()
    }

    /// The place under a pixel, in whole metres, or in tenths when zoomed far in.
    pub(crate) fn snap(&self, screen: Point) -> Point {
        let steps = if self.scale() > 3.0 { 10.0 } else { 1.0 };
        ((self.to_world(screen).to_vec2() * steps).round() / steps).to_point()
    }

    /// The part of the world that the map shows.
    pub(crate) fn visible(&self) -> Rect {
        Rect::from_center_size(self.frame.center(), self.size / self.scale())
    }

    /// Moves what is shown by some pixels.
    pub(crate) fn pan(&mut self, pixels: Vec2) {
        self.frame = self.frame - flip(pixels) / self.scale();
    }

    /// Magnifies, keeping still what is under the pixel `about`.
    pub(crate) fn zoom(&mut self, factor: f64, about: Point) {
        let span = self.frame.size().max_side();
        let pivot = self.to_world(about);
        let shrink = (span / factor).clamp(LEAST_SPAN, MOST_SPAN) / span;
        let centre = pivot.lerp(self.frame.center(), shrink);
        self.frame = Rect::from_center_size(centre, self.frame.size() * shrink);
    }
}

fn flip(vector: Vec2) -> Vec2 {
    Vec2::new(vector.x, -vector.y)
}
