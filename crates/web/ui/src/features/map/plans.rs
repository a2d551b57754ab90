//! What guards mean to do: the ways that they have planned, and who waits for whom.

use kurbo::Vec2;
use reachbox_agent::{Hazard, Intervention, Manoeuvre};
use reachbox_sim::Member;

use super::scene::Scene;
use crate::kit::space::ground;

/// An arrow ends this many pixels short of each vehicle.
const GAP: f64 = 14.0;

pub(super) fn draw(scene: &Scene<'_>, member: &Member) {
    let Some(vehicle) = scene.moment.vehicle(member.id) else { return };
    let corners = vehicle.autopilot.detour().iter();
    let way = corners.map(|&corner| scene.camera.to_screen(ground(corner)));
    let way = [scene.place(member)].into_iter().chain(way);
    scene.pen.line(way).dash(scene.colour(member), 0.9, 2.0);

    if let Some(Intervention {
        manoeuvre: Manoeuvre::Wait | Manoeuvre::MakeWay | Manoeuvre::Stuck,
        hazard: Hazard::Peer(peer) | Hazard::Silent(peer),
    }) = vehicle.intervention
        && let Some(peer) = scene.moment.plan.member(peer)
    {
        arrow(scene, member, peer);
    }
}

fn arrow(scene: &Scene<'_>, from: &Member, to: &Member) {
    let [from, to] = [from, to].map(|member| scene.place(member));
    if from.distance(to) < 2.5 * GAP {
        return;
    }
    let along: Vec2 = (to - from).normalize();
    let tip = to - GAP * along;
    let barb = |side: f64| tip - 8.0 * along + side * along.turn_90();
    let pen = scene.pen;
    let lines = [vec![from + GAP * along, tip], vec![barb(-4.0), tip, barb(4.0)]];
    pen.lines(lines).stroke(&pen.theme.accent, 0.8, 1.5);
}
