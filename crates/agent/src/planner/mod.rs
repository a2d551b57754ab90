//! Proposes where a guarded agent is to head. Nothing here needs to be sound: the guard proves each
//! input before it is applied.
//!
//! | File | Answers |
//! |---|---|
//! | `chart.rs` | Where do the agent's own rules let it be? |
//! | `crowd.rs`, `intent.rs`, `rank.rs` | Where are its peers going, and who goes first? |
//! | `obstacles.rs`, `berth.rs`, `shared.rs` | When do they make a place unusable? |
//! | `inquiry.rs`, `search.rs`, `smoothing.rs` | Which way, then? |
//! | `timing.rs` | Where on that way must it wait? |
//! | `driving.rs`, `gears.rs` | Where is the controller to head now? |
//! | `navigator/`, `course.rs` | Which of these questions is due at this tick? |

mod berth;
mod chart;
mod course;
mod crowd;
mod driving;
mod gears;
mod inquiry;
mod intent;
mod navigator;
mod obstacles;
mod rank;
mod search;
mod shared;
mod smoothing;
mod timing;

use glam::DVec3;

use self::chart::Chart;
pub(crate) use self::course::Course;
pub(crate) use self::crowd::SILENCE;
use self::crowd::{Agility, Needs};
use self::driving::Driver;
pub(crate) use self::driving::Motion;
use self::inquiry::Inquiry;
pub(crate) use self::intent::Intent;
use self::navigator::Navigator;
use crate::guard::Situation;
use crate::route::Goal;
use crate::{Intervention, Mission, Rule};

/// Over how long the age of news is averaged.
const AVERAGING_S: f64 = 5.0;

/// What the planner would have the vehicle do in one period.
#[derive(Debug)]
pub(crate) struct Advice {
    /// Where to head. `None` to stand.
    pub(crate) goal: Option<Goal>,
    /// Where else to try, if no pace towards that is proved.
    pub(crate) fallbacks: Vec<Goal>,
    /// Why that is not simply to follow the route.
    pub(crate) reason: Option<Intervention>,
    /// Whether it has come no nearer to its waypoint for a long time.
    pub(crate) is_stuck: bool,
    /// Whether it has reached the end of its route, and is still there.
    pub(crate) is_parked: bool,
    pub(crate) intent: Intent,
}

/// The work in progress and the caches of planning. All that lasts is in the [`Course`].
#[derive(Debug, Default)]
pub(crate) struct Planner {
    /// With what it was made from.
    chart: Option<(Chart, Terms)>,
    inquiry: Option<Inquiry>,
}

#[derive(Debug, PartialEq)]
struct Terms {
    rules: Vec<Rule>,
    sensor: crate::SensorBound,
    max_speed: f64,
}

impl Planner {
    /// `wanted` is where the route would have the vehicle head, for the waypoint with this index.
    pub(crate) fn advise(
        &mut self,
        situation: &Situation<'_>,
        course: &mut Course,
        motion: Motion,
        (waypoint, wanted): (usize, Goal),
    ) -> Advice {
        let Situation { config, mission, .. } = *situation;
        let is_edited = self.chart.as_ref().is_some_and(|(_, terms)| {
            (&terms.rules, terms.sensor, terms.max_speed)
                != (&config.rules, mission.sensor, mission.max_speed)
        });
        if is_edited {
            self.chart = None;
        }
        let (chart, _) = self.chart.get_or_insert_with(|| {
            let terms = Terms {
                rules: config.rules.clone(),
                sensor: mission.sensor,
                max_speed: mission.max_speed,
            };
            (Chart::new(&config.rules, mission), terms)
        });
        chart.here = motion.here;

        let place = mission.waypoints.get(waypoint).map_or(mission.start, |waypoint| waypoint.at);
        if is_edited || course.waypoint != Some((waypoint, place)) {
            self.inquiry = None;
            set_out(course, (waypoint, place), mission, chart);
        }
        let period_s = mission.period.secs();
        course.time_s += period_s;
        let ages_s =
            situation.sets().map(|set| situation.stamp - set.start).filter(|&age| age <= SILENCE);
        let (count, total_s) =
            ages_s.fold((0.0, 0.0), |(count, total_s), age| (count + 1.0, total_s + age.secs()));
        if count > 0.0 {
            let weight = (period_s / course.time_s.min(AVERAGING_S)).min(if course.age_s == 0.0 {
                1.0
            } else {
                0.2
            });
            course.age_s += weight * ((total_s / count).max(period_s) - course.age_s);
        }

        let strongest =
            mission.model.kind().map_or(f64::INFINITY, |kind| kind.strongest(&mission.model));
        let driver = Driver {
            mission,
            motion,
            pace: wanted.pace,
            acceleration: strongest.min(wanted.pace / period_s),
        };
        let needs = Needs {
            error: chart.error_at(motion.here).truncate().max_element(),
            age_s: course.age_s,
            braking_s: driver.pace / driver.acceleration,
            agility: Agility { acceleration: strongest, speed: mission.max_speed },
        };
        let neighbours = crowd::neighbours(situation, needs);
        let inquiry = &mut self.inquiry;
        Navigator { situation, course, chart, inquiry, driver, neighbours: &neighbours, wanted }
            .advise()
    }
}

/// Forgets all that was planned, and sets out for a waypoint.
fn set_out(course: &mut Course, waypoint: (usize, DVec3), mission: &Mission, chart: &mut Chart) {
    let (_, place) = waypoint;
    let landing = chart.landing(place, mission.radius_at(place));
    *course = Course {
        waypoint: Some(waypoint),
        target: landing.unwrap_or(place),
        has_landing: landing.is_some(),
        age_s: course.age_s,
        ..Course::default()
    };
}
