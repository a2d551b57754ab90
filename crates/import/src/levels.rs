//! The scenario's heights: metres above the first agent's home.

use crate::File;
use crate::draft::{Draft, Height, Position, Route};

/// In metres. A height beyond this is some other kind of number.
const MAX_HEIGHT: f64 = 1e5;

pub(crate) struct Levels {
    /// Of z = 0, above the sea, if any file tells.
    altitude: Option<f64>,
}

impl Levels {
    /// The drafts are told where their heights rest on a guess.
    pub(crate) fn new(drafts: &mut [(&File, Draft)]) -> Self {
        let routes = || drafts.iter().flat_map(|(_, draft)| &draft.routes);
        let first_above_sea = |route: &Route| {
            route.spots.iter().find_map(|spot| match spot.height? {
                Height::AboveSea(metres) => Some(metres),
                _ => None,
            })
        };
        let homes = routes().filter_map(|route| route.home_altitude);
        let altitude =
            homes.chain(routes().filter_map(first_above_sea)).find(|&z| Self::is_in_reach(z));

        let is_adrift = |route: &Route| {
            route.home_altitude.is_none()
                && matches!(route.spots[0].position, Position::Globe { .. })
                && route.spots.iter().any(|spot| {
                    matches!(spot.height, Some(Height::AboveHome(_) | Height::AboveGround(_)))
                })
        };
        let files = drafts.iter().filter(|(_, draft)| !draft.routes.is_empty()).count();
        for (_, draft) in drafts {
            if (files > 1 || altitude.is_some()) && draft.routes.iter().any(is_adrift) {
                draft.caveat(
                    "the file does not tell how high home is, so it is taken to be at z = 0",
                );
            }
            let mut limits = draft.fences.iter().flat_map(|fence| [fence.floor, fence.ceiling]);
            if altitude.is_none() && limits.any(|limit| matches!(limit, Some(Height::AboveSea(_))))
            {
                draft.caveat("a fence's heights are above the sea, which is taken to be at z = 0");
            }
        }
        Self { altitude }
    }

    /// The z of a height in a file whose home is at an altitude, or else at z = 0.
    pub(crate) fn z(&self, height: Height, home_altitude: Option<f64>) -> f64 {
        let altitude = self.altitude.unwrap_or_default();
        height.over(home_altitude.map_or(0.0, |home| home - altitude), altitude)
    }

    pub(crate) fn is_in_reach(z: f64) -> bool {
        z.abs() <= MAX_HEIGHT
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.altitude.map(|metres| format!("z is metres up from {metres:.1} m above the sea."))
    }
}
