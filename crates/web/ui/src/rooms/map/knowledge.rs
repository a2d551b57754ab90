//! The map as one agent knows it: the newest set from each drone, aged by its own clock.

use kurbo::{Point, Vec2};
use reachbox_agent::{Subject, Usefulness};
use reachbox_live::{Standing, Tone};
use reachbox_sim::Member;

use super::scene::Scene;

/// How many of a crowd are shown.
const NEAREST: usize = 9;

pub(super) fn draw(scene: &Scene<'_>, viewer: &Member, with_truth: bool) {
    let Scene { pen, moment, .. } = *scene;
    let reading = viewer.clock_at(moment.at).read(moment.at);
    let bound = viewer.clock.bound;
    let mut owners: Vec<_> = moment.plan.members.iter().collect();
    // Of distant peers it keeps only a place and a speed limit, and labels would cover the map.
    if moment.is_crowded() {
        owners =
            [viewer].into_iter().chain(moment.peers_by_distance(viewer)).take(NEAREST).collect();
    }
    for owner in owners {
        if with_truth {
            scene.body(owner, 4.0).stroke(&pen.theme.ink, 0.55, 1.25);
        }
        let Some((_, set)) = moment.sets(viewer.id, owner.id).next() else { continue };
        let age = reading - set.start;
        let hull = scene.footprint(&set.hull());
        let worth = match set.usefulness(reading, bound) {
            Usefulness::Useful => {
                scene.reach_set(set, age - bound - set.clock_bound, scene.colour(owner));
                ""
            }
            Usefulness::Doubtful => {
                pen.rect(hull).fill(&pen.theme.uncertain, 0.15).dash(
                    &pen.theme.uncertain,
                    1.0,
                    2.0,
                );
                ", doubtful"
            }
            Usefulness::Expired => {
                pen.rect(hull).dash(&pen.theme.muted, 0.7, 1.0);
                ", expired"
            }
        };
        let subject = Subject::Collision { rule: moment.plan.spacing.id, peer: owner.id };
        let proved =
            matches!(moment.history().standing(viewer.id, subject, moment.at), Standing::Safe(_));
        let label = Point::new(hull.center().x, hull.y0 - 13.0);
        if owner.id == viewer.id {
            pen.text(&format!("{} (itself){worth}", owner.name), label, "center", &pen.theme.ink);
            continue;
        }
        // In whole periods, which reads steadily, and rounded up.
        let period_s = owner.mission.period.secs();
        let age_s = (age.secs() / period_s).ceil() * period_s + 0.0;
        pen.text(
            &format!("{}: {age_s:.1} s old{worth}", owner.name),
            label,
            "center",
            &pen.theme.ink,
        );
        pen.badge(if proved { Tone::Safe } else { Tone::Uncertain }, label - Vec2::new(0.0, 19.0));
    }
}
