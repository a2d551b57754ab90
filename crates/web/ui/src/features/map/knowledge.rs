//! The map as one agent knows it: the newest set from each drone, aged by its own clock.

use kurbo::Point;
use reachbox_agent::{Subject, Usefulness};
use reachbox_live::{Standing, Tone};
use reachbox_sim::Member;

use super::labels;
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
            labels::lying_clock(scene, owner);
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
        let top = Point::new(hull.center().x, hull.y0);
        let write =
            |words: String, tone| labels::write(scene, &words, top, 14.0, tone, &pen.theme.ink);
        if owner.id == viewer.id {
            write(format!("{} (itself){worth}", owner.name), Tone::Plain);
            continue;
        }
        // In whole periods, which reads steadily, and rounded up.
        let period_s = owner.mission.period.secs();
        let age_s = (age.secs() / period_s).ceil() * period_s + 0.0;
        let tone = if proved { Tone::Safe } else { Tone::Uncertain };
        write(format!("{}: {age_s:.1} s old{worth}", owner.name), tone);
    }
}
