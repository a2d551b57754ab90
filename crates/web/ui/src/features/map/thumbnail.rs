//! A small picture of a scenario: its regions, its routes, and each drone at its start.

use kurbo::{Point, Rect};
use reachbox_agent::Side;
use reachbox_shapes::Cutter;
use yew::prelude::*;

use super::camera::Camera;
use crate::features::editing::Version;
use crate::features::playback::Palette;
use crate::kit::space::ground;

/// The picture's width over its height.
const SHAPE: f64 = 2.2;

pub(crate) fn view(version: &Version) -> Html {
    let plan = version.plan(None);
    let palette = Palette::of(&version.scenario);
    let frame = Camera::default().fitted(&plan).frame();
    let width = 1.1 * frame.width().max(SHAPE * frame.height());
    let sight = Rect::from_center_size(frame.center(), (width, width / SHAPE));

    let mut paths = Vec::new();
    for property in &plan.properties {
        let prisms = Cutter::for_the_map(property, 0, sight).footprint().unwrap_or_default();
        let outline: String = prisms.iter().map(|prism| line(&prism.corners) + "z").collect();
        let class = if property.unsafe_side() == Side::Inside { "region" } else { "fence" };
        paths.push((class, outline, "--violated".to_owned()));
    }
    for member in &plan.members {
        let route: Vec<_> = member.mission.places().map(ground).collect();
        let colour = format!("--agent-{}", palette.colour(&member.name));
        paths.push(("route", line(&route), colour.clone()));
        paths.push(("start", line(&route[..1]) + "z", colour));
    }
    let view_box = format!("{} {} {} {}", sight.x0, -sight.y1, sight.width(), sight.height());
    html! {
        <svg class="thumbnail" viewBox={view_box} aria-hidden="true">
            for (class, d, colour) in paths {
                <path {class} {d} style={format!("color: var({colour})")} />
            }
        </svg>
    }
}

/// In SVG's words, which have y down.
fn line(points: &[Point]) -> String {
    let places: Vec<_> =
        points.iter().map(|point| format!("{:.1} {:.1}", point.x, -point.y)).collect();
    format!("M{}", places.join(" "))
}
