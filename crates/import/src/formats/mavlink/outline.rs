//! A mission as seen from above: each position once, in the order of the file.

use super::{Program, RETURN_TO_LAUNCH, SET_HOME, fences, kind};
use crate::draft::{ALTITUDES, Draft, NO_POSITION};
use crate::error::Fault;

pub(super) fn trace(program: &Program, draft: &mut Draft) -> Result<(), Fault> {
    let origin = program.local_origin()?;
    let mut route = Vec::new();
    let mut new_home = None;
    for item in program.all_items() {
        match item.command {
            command if item.is_destination() => {
                if matches!(command, 17..=19 | 31 | 34..=36) {
                    draft.leave_out("loitering and curves");
                }
                let spot = item.spot(origin.as_ref(), route.last())?;
                draft.leave_out(if spot.is_some() { ALTITUDES } else { NO_POSITION });
                route.extend(spot);
            }
            RETURN_TO_LAUNCH => route.extend(new_home.as_ref().or(route.first()).cloned()),
            SET_HOME if item.parameter(1) == Some(1.0) => new_home = route.last().cloned(),
            SET_HOME => new_home = item.spot(origin.as_ref(), route.last())?.or(new_home),
            command if fences::PLACED.contains(&command) => {}
            command => draft.leave_out(&kind(command)),
        }
    }
    // A file of fences has a home too, but no vehicle.
    if route.len() > 1 || draft.fences.is_empty() {
        draft.add_route("", route);
    }
    Ok(())
}
