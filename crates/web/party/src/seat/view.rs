//! All that the page shows, at one look at the clock.

use kurbo::Rect;
use reachbox_room::{Device, Guest, Sight, Station};
use serde::Serialize;

use super::chart::Chart;
use super::helm::Helm;
use super::regions::{Atlas, Region};
use super::status::{Guard, Status};
use super::steady::Steady;
use super::verdict::{Check, Checklist};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct View {
    status: Status,
    /// Both are rounded up.
    clock_bound_ms: Option<f64>,
    round_trip_ms: Option<f64>,
    flight: Option<Flight>,
    /// `None` if they are as last told.
    regions: Option<Vec<Region>>,
}

/// The part of a view that needs a vehicle.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Flight {
    /// For how long after the page asked for the view it may show the checks.
    holds_ms: f64,
    checks: Vec<Check>,
    guard: Guard,
    /// The two parts of the δ in use.
    scenario_bound_ms: f64,
    added_bound_ms: f64,
    may_undo: bool,
    is_route_full: bool,
    chart: Chart,
}

/// Keeps what one view needs of those before it.
#[derive(Default)]
pub(super) struct Viewer {
    started_ms: Option<f64>,
    clock_bound: Steady,
    round_trip: Steady,
    checklist: Checklist,
    atlas: Atlas,
}

impl Viewer {
    pub(super) fn view(
        &mut self,
        station: &Station<Guest>,
        device: &impl Device,
        helm: &Helm,
        area: Rect,
    ) -> View {
        let guest = &station.party;
        let now_ms = device.steady_ms();
        let stay_ms = now_ms - *self.started_ms.get_or_insert(now_ms);
        let sight = guest.sight();
        let brief = sight.as_ref().map(|sight| sight.brief);
        let clock_bound_ms = guest.clock_bound_ms(device);
        View {
            status: Status::of(station, brief.map(|brief| &*brief.member.name), stay_ms),
            clock_bound_ms: clock_bound_ms.map(|ms| self.clock_bound.most(ms, now_ms).ceil()),
            round_trip_ms: guest.round_trip_ms().map(|ms| self.round_trip.most(ms, now_ms).ceil()),
            regions: self.atlas.changed_regions(brief, area),
            flight: sight.map(|sight| self.flight(guest, &sight, device, helm)),
        }
    }

    fn flight(
        &mut self,
        guest: &Guest,
        sight: &Sight<'_>,
        device: &impl Device,
        helm: &Helm,
    ) -> Flight {
        Flight {
            // The page takes the view's age from two readings of a clock as coarse as this one.
            holds_ms: sight.holds_ms - 2.0 * device.resolution_ms(),
            checks: self.checklist.checks(sight, device.steady_ms()),
            guard: Guard::of(guest, sight),
            scenario_bound_ms: sight.brief.config.clock_bound.ms(),
            added_bound_ms: sight.added_bound.ms(),
            may_undo: helm.may_undo(),
            is_route_full: helm.is_full(),
            chart: Chart::of(guest, sight, helm),
        }
    }
}
