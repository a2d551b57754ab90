//! What is drawn on the map, from the ground up.

use reachbox_sim::{Member, Plan};

use super::scene::Scene;
use super::{crowd, knowledge, labels, plans, pointing};
use crate::features::helm::Trial;
use crate::features::playback::CROWD;

/// What does not move: the grid, the regions and the routes.
pub(super) fn draw_ground(scene: &Scene<'_>, plan: &Plan, with_crowd: bool) {
    scene.grid();
    for property in &plan.properties {
        scene.region(property);
    }
    // An agent knows no route but its own.
    let is_shown = |member: &&Member| {
        scene.viewer.is_none_or(|viewer| viewer.name == member.name) || scene.is_selected(member)
    };
    let routes = plan.members.iter().filter(is_shown);
    let (full, faint): (Vec<_>, Vec<_>) =
        routes.partition(|member| plan.members.len() <= CROWD || scene.is_selected(member));
    if with_crowd {
        crowd::draw_routes(scene, &faint);
    }
    for member in &full {
        scene.route(member, full.len());
    }
}

/// `with_truth` adds the true places to what a viewer knows. A `trial` stands in for its drone's set.
pub(super) fn draw_fleet(scene: &Scene<'_>, with_truth: bool, trial: Option<Trial<'_>>) {
    if let Some(viewer) = scene.viewer {
        return knowledge::draw(scene, viewer, with_truth);
    }
    let drones = scene.moment.plan.members.iter().zip(scene.moment.tones());
    let mut drones: Vec<_> = drones.filter(|(member, _)| scene.is_in_sight(member)).collect();
    if drones.len() > CROWD {
        crowd::draw_drones(scene, &drones);
        drones.retain(|(member, _)| scene.is_selected(member));
    }
    for (member, _) in &drones {
        match &trial {
            Some(trial) if trial.set.id.agent == member.id => {
                pointing::pinned(scene, member, trial)
            }
            _ => scene.own_set(member),
        }
    }
    scene.violations();
    for (member, _) in &drones {
        scene.worries(member);
        plans::draw(scene, member);
    }
    for &(member, tone) in &drones {
        scene.drone(member, tone);
    }
    // A label that is in the way moves up, so those of drones above one another stand in that order.
    drones.sort_by_key(|(member, _)| (scene.moment.position(member).z * 10.0) as i64);
    for &(member, tone) in &drones {
        labels::drone(scene, member, tone);
    }
}
