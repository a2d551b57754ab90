//! How each thing on the map is drawn.

use std::cell::RefCell;

use kurbo::{Point, Rect, Vec2};
use reachbox_agent::{Property, ReachSet, Side, Silhouette, Span, Subject, X, Y};
use reachbox_live::{Standing, Tone};
use reachbox_reach::Interval;
use reachbox_shapes::polygon::{bounds, joined};
use reachbox_shapes::{Cutter, Prism, outlines, span, surroundings};
use reachbox_sim::{Member, Topic};

use super::camera::Camera;
use super::route;
use crate::features::focus::{Focus, Selection};
use crate::features::playback::Moment;
use crate::kit::pen::{Pen, round_step};
use crate::kit::space::ground;

/// Grid lines are at least this many pixels apart.
const GRID_PIXELS: f64 = 55.0;
/// Shading all that is outside a region takes a pass over the whole canvas, so with more regions
/// than this, only their edges are drawn.
const MAX_SHADED_FIELDS: usize = 12;

pub(super) struct Scene<'a> {
    pub(super) pen: &'a Pen,
    pub(super) camera: Camera,
    pub(super) moment: Moment<'a>,
    pub(super) selection: Selection,
    /// The agent whose knowledge is shown, in place of the truth.
    pub(super) viewer: Option<&'a Member>,
    /// The places that labels have taken.
    pub(super) labels: RefCell<Vec<Rect>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(pen: &'a Pen, camera: Camera, moment: Moment<'a>, focus: &Focus) -> Self {
        let viewer = focus.viewpoint().and_then(|name| moment.member(&name));
        Self {
            pen,
            camera,
            moment,
            selection: focus.selection(),
            viewer,
            labels: RefCell::default(),
        }
    }

    pub(super) fn is_selected(&self, member: &Member) -> bool {
        self.selection.agent() == Some(&member.name)
    }

    pub(super) fn colour(&self, member: &Member) -> &str {
        &self.pen.theme.agents[self.moment.colour(&member.name)]
    }

    /// Any of a small fleet may have a set that reaches into sight.
    pub(super) fn is_in_sight(&self, member: &Member) -> bool {
        !self.moment.is_crowded()
            || self.pen.size.to_rect().inflate(60.0, 60.0).contains(self.place(member))
    }

    pub(super) fn place(&self, member: &Member) -> Point {
        self.camera.to_screen(ground(self.moment.position(member)))
    }

    pub(super) fn footprint(&self, bounds: &[Interval]) -> Rect {
        let Rect { x0, y0, x1, y1 } = over_the_ground(bounds);
        Rect::from_points(
            self.camera.to_screen(Point::new(x0, y0)),
            self.camera.to_screen(Point::new(x1, y1)),
        )
    }

    pub(super) fn grid(&self) {
        let Self { pen, camera, .. } = *self;
        let world = camera.visible();
        let step = round_step(GRID_PIXELS / camera.scale());
        let marks = |from: f64, to: f64| {
            ((from / step).ceil() as i64..=(to / step) as i64).map(|n| n as f64 * step)
        };
        let upright = marks(world.x0, world.x1).map(|x| [(x, world.y0), (x, world.y1)]);
        let level = marks(world.y0, world.y1).map(|y| [(world.x0, y), (world.x1, y)]);
        let crisp =
            |point: (f64, f64)| camera.to_screen(point.into()).floor() + Vec2::new(0.5, 0.5);
        pen.lines(upright.chain(level).map(|line| line.map(crisp))).stroke(
            &pen.theme.grid,
            1.0,
            1.0,
        );

        let right = Point::new(pen.size.width - 14.0, pen.size.height - 12.0);
        let left = right - Vec2::new(step * camera.scale(), 0.0);
        let tick = Vec2::new(0.0, -5.0);
        pen.line([left + tick, left, right, right + tick]).stroke(&pen.theme.muted, 1.0, 1.5);
        pen.text(
            &format!("{step} m"),
            left.midpoint(right) + 2.2 * tick,
            "center",
            &pen.theme.muted,
        );
    }

    /// Its name is left out where it would lie over one already written.
    pub(super) fn region(&self, property: &Property) {
        let Self { pen, camera, .. } = *self;
        let margin = 5.0 / camera.scale();
        let sight = camera.visible().inflate(margin, margin);
        let mut drawn = Vec::new();
        for role in 0..property.cast.len().max(1) {
            let Some(prisms) = Cutter::for_the_map(property, role, sight).footprint() else {
                continue;
            };
            let corners = Vec::from_iter(prisms.iter().flat_map(|prism| prism.corners.clone()));
            // Agents are often named for one and the same place.
            if role > 0 && corners == drawn {
                continue;
            }
            self.footprint_of_region(property, &prisms, sight);
            if let Some(bounds) = bounds(corners.iter().map(|&corner| camera.to_screen(corner))) {
                let title = property.name.clone() + &span(&prisms);
                // A name goes above its region, or inside if that is under the tools.
                let y =
                    if bounds.y0 > 60.0 { bounds.y0 - 10.0 } else { bounds.y0.max(52.0) + 12.0 };
                let size = (pen.width_of(&title), pen.theme.type_size);
                let mut names = self.labels.borrow_mut();
                let name = Rect::from_center_size((bounds.center().x, y), size);
                if !names.iter().any(|other| other.overlaps(name)) {
                    pen.text(&title, name.center(), "center", &pen.theme.violated);
                    names.push(name);
                }
            }
            drawn = corners;
        }
    }

    /// Shades what is unsafe, and outlines it.
    fn footprint_of_region(&self, property: &Property, prisms: &[Prism], sight: Rect) {
        let Self { pen, camera, .. } = *self;
        let red = &pen.theme.violated;
        let selected = self.selection == Selection::Region(property.name.clone());
        let width = if selected { 2.5 } else { 1.5 };
        let trace = |lines: Vec<Vec<Point>>| {
            pen.lines(lines.into_iter().map(|line| line.into_iter().map(|at| camera.to_screen(at))))
        };
        let edge = joined(outlines(prisms, sight, |_, _| true).concat());
        if property.unsafe_side() == Side::Outside {
            let properties = self.moment.plan.properties.iter();
            let fields = properties.filter(|other| other.unsafe_side() == Side::Outside).count();
            if selected || fields <= MAX_SHADED_FIELDS {
                trace(surroundings(prisms, sight)).fill(red, 0.07);
            }
            trace(edge).stroke(red, 0.6, width);
            return;
        }
        trace(prisms.iter().map(|prism| prism.corners.clone()).collect());
        // Any one agent may enter a global set's region.
        if property.cast.len() > 1 {
            pen.fill(red, 0.08);
            trace(edge).dash(red, 0.8, width);
        } else {
            pen.fill(red, 0.18);
            trace(edge).stroke(red, 0.9, width);
        }
    }

    pub(super) fn route(&self, member: &Member, routes: usize) {
        let pen = self.pen;
        let colour = self.colour(member);
        let selected = self.is_selected(member);
        let points = route::sketch(&member.mission, self.camera, routes);
        let (opacity, width) = if selected { (0.9, 2.0) } else { (0.6, 1.25) };
        pen.line(points.iter().copied()).stroke(colour, opacity, width);
        pen.circles(points[1..].iter().copied(), 3.0).fill(colour, 0.7);
        pen.rect(Rect::from_center_size(points[0], (9.0, 9.0))).stroke(colour, 0.7, 1.5);
    }

    pub(super) fn own_set(&self, member: &Member) {
        if let Some((start, set)) = self.moment.sets(member.id, member.id).next() {
            self.reach_set(set, self.moment.at - start, self.colour(member));
        }
    }

    /// The slices that last beyond `age`, and the hull of the whole set.
    pub(super) fn reach_set(&self, set: &ReachSet, age: Span, colour: &str) {
        let to_come = set.slices.iter().filter(|slice| age <= slice.to);
        let boxes: Vec<_> = to_come.map(|slice| self.footprint(&slice.bounds)).collect();
        if !boxes.is_empty() {
            self.pen.rects(boxes).fill(colour, 0.3).stroke(colour, 0.55, 1.0);
            self.pen.rect(self.footprint(&set.hull()).inflate(1.0, 1.0)).dash(colour, 0.9, 1.0);
        }
    }

    /// A line between each two agents that are too close.
    pub(super) fn violations(&self) {
        /// More would hide the map, and take seconds to draw. Each drone has its own mark too.
        const MAX_LINES: usize = 100;
        let plan = self.moment.plan;
        let lines =
            self.moment.history().violated(self.moment.at).filter_map(|topic| match topic {
                Topic::Pair(_, [a, b]) if topic.is_in(plan) => {
                    Some([plan.member(a)?, plan.member(b)?].map(|member| self.place(member)))
                }
                _ => None,
            });
        for line in lines.take(MAX_LINES) {
            self.pen.line(line).stroke(&self.pen.theme.violated, 1.0, 3.0);
        }
    }

    /// A line to each peer that an agent has heard, and cannot prove to be clear.
    pub(super) fn worries(&self, member: &Member) {
        for outlook in self.moment.doubts(member.id).filter(|outlook| !outlook.violated) {
            if let Subject::Collision { peer, .. } = outlook.subject
                && matches!(outlook.standing, Standing::Uncertain(claim) if claim.finding.gap.is_some())
                && let Some(peer) = self.moment.plan.member(peer)
            {
                self.pen.line([self.place(member), self.place(peer)]).stroke(
                    &self.pen.theme.uncertain,
                    1.0,
                    2.0,
                );
            }
        }
    }

    /// Traces a vehicle where it truly is: four rotors, an arrowhead if it has a heading, or a disc.
    pub(super) fn body(&self, member: &Member, size: f64) -> &Pen {
        let at = self.place(member);
        let model = &member.mission.model;
        match model.silhouette() {
            Silhouette::Rotors => {
                let rotors = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
                self.pen.circles(rotors.map(|to| at + size * Vec2::from(to)), size)
            }
            Silhouette::Arrowhead => {
                let state = self.moment.history().state(member.id, self.moment.at);
                let heading = state
                    .zip(model.heading)
                    .map_or(member.mission.heading, |(state, index)| state[index]);
                let ahead = size * Vec2::from_angle(-heading);
                let corners = [(3.4, 0.0), (-2.2, 2.2), (-1.2, 0.0), (-2.2, -2.2)];
                self.pen.polygon(
                    corners.map(|(along, across)| at + along * ahead + across * ahead.turn_90()),
                )
            }
            Silhouette::Disc => self.pen.circle(at, 2.0 * size),
        }
    }

    pub(super) fn drone(&self, member: &Member, tone: Tone) {
        let pen = self.pen;
        let colour = self.colour(member);
        let at = self.place(member);

        if self.moment.plan.members.len() > 1 {
            // Two rings touch just as their drones come within the safe distance.
            pen.circle(at, self.moment.plan.spacing.distance / 2.0 * self.camera.scale());
            match tone {
                Tone::Plain | Tone::Safe => pen.stroke(colour, 0.45, 1.0),
                _ => pen.fill(pen.theme.tone(tone), 0.12).stroke(pen.theme.tone(tone), 0.9, 2.0),
            };
        }
        let size = if self.is_selected(member) { 4.0 } else { 3.0 };
        self.body(member, size).stroke(&pen.theme.paper, 1.0, 2.5).fill(colour, 1.0);
        pen.circle(at, 2.0).fill(&pen.theme.ink, 1.0);
        if self.moment.intervention(member.id).is_some() {
            pen.circle(at, 11.0).stroke(&pen.theme.accent, 1.0, 2.0);
        }
        self.labels.borrow_mut().push(Rect::from_center_size(at, (18.0, 18.0)));
    }
}

/// The part of the world that a box of states lies over.
pub(super) fn over_the_ground(bounds: &[Interval]) -> Rect {
    Rect::new(bounds[X].lo(), bounds[Y].lo(), bounds[X].hi(), bounds[Y].hi())
}
