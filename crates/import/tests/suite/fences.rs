//! Sets forbid all that a fence does, and little more.

use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::{BezPath, Line, ParamCurveNearest, Point, Shape, Vec2};
use reachbox_scenario::{CompiledRegion, Scenario};

use crate::support::{file, imported, scenario, wpl};

const HOME: [f64; 2] = [-16.8, 179.999];

/// About this many metres from home, which is beside the antimeridian.
fn place(Vec2 { x, y }: Vec2) -> [f64; 2] {
    [HOME[0] + y / 110_667.0, (HOME[1] + x / 106_598.0 + 180.0).rem_euclid(360.0) - 180.0]
}

/// A mission that flies along the places, which shows where in the frame they are, and has a fence.
fn fenced(command: u16, parameter: f64, places: &[[f64; 2]]) -> (Scenario, Vec<Point>) {
    let route = [HOME].into_iter().chain(places.iter().copied()).map(|place| (16, 0.0, place));
    let made = scenario(&wpl(route.chain(places.iter().map(|&place| (command, parameter, place)))));
    let points = made.agents[0]
        .waypoints
        .iter()
        .map(|w| Point::new(w.at.ground[0], w.at.ground[1]))
        .collect();
    (made, points)
}

fn forbids(scenario: &Scenario, regions: &[CompiledRegion], point: Point) -> bool {
    let holds = |region: &CompiledRegion| {
        let value =
            |column: usize| if region.terms[column].state == "x" { point.x } else { point.y };
        region.zone.polytope.half_spaces().iter().all(|face| {
            let terms = face.terms.iter().map(|&(column, factor)| factor.mid() * value(column));
            terms.sum::<f64>() <= face.bound.mid()
        })
    };
    let (unsafe_sets, keep_in) = regions.split_at(scenario.unsafe_sets.len());
    unsafe_sets.iter().any(holds) || !keep_in.iter().all(holds)
}

fn check_polygon(corners: &[Vec2], rng: &mut Rng) {
    let places: Vec<_> = corners.iter().copied().map(place).collect();
    for (command, keeps_in) in [(5001, true), (5002, false)] {
        let (made, points) = fenced(command, places.len() as f64, &places);
        let regions = made.compile(&Default::default()).unwrap().regions;
        let edges = Vec::from_iter(
            points.iter().zip(points.iter().cycle().skip(1)).map(|(&a, &b)| Line::new(a, b)),
        );
        let outline = BezPath::from_path_segments(edges.iter().map(|&edge| edge.into()));
        for _ in 0..200 {
            let edge = edges[rng.usize(..edges.len())];
            let on_edge = edge.p0.lerp(edge.p1, (rng.f64() * 1.2 - 0.1).clamp(0.0, 1.0));
            let point =
                on_edge + Vec2::from_angle(rng.f64() * TAU) * 10f64.powf(rng.f64() * 6.0 - 3.0);
            let is_clear =
                edges.iter().all(|edge| edge.nearest(point, 1e-6).distance_sq.sqrt() > 0.15);
            let is_forbidden = outline.contains(point) != keeps_in;
            if is_forbidden || is_clear {
                assert_eq!(
                    forbids(&made, &regions, point),
                    is_forbidden,
                    "{command} {point} {corners:?}"
                );
            }
        }
    }
}

#[test]
fn polygons_of_any_shape_are_covered_closely() {
    let mut rng = Rng::with_seed(1);
    let comb = [
        [0, 0],
        [4, 0],
        [9, 0],
        [9, 5],
        [7, 5],
        [7, 1],
        [5, 1],
        [5, 5],
        [3, 5],
        [3, 1],
        [1, 1],
        [1, 5],
        [0, 5],
    ];
    let spiral = [
        [0, 0],
        [7, 0],
        [7, 7],
        [2, 7],
        [2, 3],
        [4, 3],
        [4, 5],
        [5, 5],
        [5, 2],
        [1, 2],
        [1, 8],
        [0, 8],
    ];
    let sliver = [[0, 0], [900, 0], [900, 1]];
    for shape in [&comb[..], &spiral, &sliver] {
        let corner =
            |&[x, y]: &[i32; 2]| Vec2::new(f64::from(x), f64::from(y)) * 30.0 + Vec2::new(9.0, 9.0);
        check_polygon(&Vec::from_iter(shape.iter().map(corner)), &mut rng);
    }
    for _ in 0..30 {
        let (count, way) = (rng.u32(4..20), if rng.bool() { TAU } else { -TAU });
        let corner = |index| {
            let angle = way * (f64::from(index) + 0.8 * rng.f64()) / f64::from(count);
            Vec2::from_angle(angle) * (20.0 + 400.0 * rng.f64())
        };
        check_polygon(&Vec::from_iter((0..count).map(corner)), &mut rng);
    }
}

#[test]
fn circles_are_covered_closely() {
    for (command, forbidden, allowed) in [(5003, 200.0, 199.0), (5004, 200.0, 201.0)] {
        let (made, centre) = fenced(command, 200.0, &[place(Vec2::new(300.0, 40.0))]);
        let regions = made.compile(&Default::default()).unwrap().regions;
        for step in 0..640 {
            let at = |radius| centre[0] + Vec2::from_angle(f64::from(step) / 640.0 * TAU) * radius;
            assert!(
                forbids(&made, &regions, at(forbidden)) && !forbids(&made, &regions, at(allowed))
            );
        }
    }
}

#[test]
fn a_file_of_fences_adds_no_agent() {
    let fences = wpl([(16, 0.0, HOME), (5003, 90.0, HOME), (5003, 80.0, HOME)]);
    let route = wpl([(16, 0.0, HOME)]);
    let (made, notes) = imported(&[file("fences", fences), file("route", route)]);
    assert_eq!((made.name.as_str(), made.agents.len(), made.keep_in.len()), ("route", 1, 2));
    assert!(notes.contains("fence 2 is a circle") && notes.contains("inside all"), "{notes}");
}
