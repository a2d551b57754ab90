//! A route as it is drawn. Ten thousand legs that cross the map would take seconds to paint.

use kurbo::{Point, Rect};
use reachbox_agent::Mission;

use super::camera::Camera;
use crate::kit::space::ground;

/// The length of line, in pixels, that all routes share, and what a waypoint counts as.
const INK: f64 = 600_000.0;
const INK_PER_POINT: f64 = 60.0;
/// A waypoint this near the last on the screen adds nothing.
const NEAR: f64 = 1.5;

/// The start and the waypoints on the screen, of one of so many `routes`. Those that would not show
/// are left out. If that still takes more than its share of ink, so are evenly spaced others.
pub(super) fn sketch(mission: &Mission, camera: Camera, routes: usize) -> Vec<Point> {
    let screen = camera.size.to_rect().inflate(10.0, 10.0);
    let mut points = Vec::<Point>::new();
    for point in mission.places().map(|place| camera.to_screen(ground(place))) {
        match points[..] {
            [.., last] if last.distance_squared(point) < NEAR * NEAR => {}
            [.., before, ref mut last] if is_beside(screen, [before, *last, point]) => {
                *last = point
            }
            _ => points.push(point),
        }
    }
    let longest = screen.size().max_side();
    let ink = |leg: &[Point]| INK_PER_POINT + leg[0].distance(leg[1]).min(longest);
    let stride =
        (points.windows(2).map(ink).sum::<f64>() * routes as f64 / INK).ceil().max(1.0) as usize;
    let last = points.len() - 1;
    let kept =
        points.into_iter().enumerate().filter(|&(index, _)| index % stride == 0 || index == last);
    kept.map(|(_, point)| point).collect()
}

/// Whether the points are all beyond one side of the screen.
fn is_beside(screen: Rect, [a, b, c]: [Point; 3]) -> bool {
    !Rect::from_points(a, b).union_pt(c).overlaps(screen)
}

#[cfg(test)]
mod tests {
    use reachbox_scenario::{AgentSpec, Scenario};
    use reachbox_sim::Plan;

    use super::*;

    fn sketched(waypoints: impl Iterator<Item = [f64; 2]>, routes: usize) -> Vec<Point> {
        let mut scenario = Scenario::default();
        scenario.agents.push(AgentSpec::new("a", [0.0, 0.0]));
        scenario.agents[0].waypoints = waypoints.map(Into::into).collect();
        sketch(&Plan::new(&scenario).unwrap().members[0].mission, Camera::default(), routes)
    }

    #[test]
    fn a_survey_is_drawn_whole_and_a_scribble_is_thinned_unless_little_of_it_is_in_sight() {
        let zigzag = |count, step: f64| {
            (1..=count).map(move |i| [f64::from(i % 2) * 400.0, f64::from(i) * step])
        };
        assert_eq!(sketched(zigzag(80, 5.0), 24).len(), 81);
        assert!((1_000..3_000).contains(&sketched(zigzag(10_000, 0.04), 1).len()));

        let leaving = sketched(zigzag(10_000, 50.0), 1);
        assert!(leaving.len() < 20);
        assert_eq!(leaving[5], Camera::default().to_screen(Point::new(400.0, 250.0)));
    }
}
