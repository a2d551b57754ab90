//! The fence items of a mission.

use std::ops::RangeInclusive;

use super::{Item, Program};
use crate::Options;
use crate::draft::{Draft, Fence, Shape, Spot};
use crate::error::{Fault, Place};

const INCLUSION_CORNER: u16 = 5001;
const EXCLUSION_CORNER: u16 = 5002;
const INCLUSION_CIRCLE: u16 = 5003;
const EXCLUSION_CIRCLE: u16 = 5004;
pub(super) const HOME_CIRCLE: u16 = 5005;
/// The fence items that have a position of their own.
pub(super) const PLACED: RangeInclusive<u16> = INCLUSION_CORNER..=EXCLUSION_CIRCLE;

pub(super) fn read(program: &Program, options: &Options, draft: &mut Draft) -> Result<(), Fault> {
    let origin = program.local_origin()?;
    let spot = |item: &Item| -> Result<Spot, Fault> {
        item.spot(origin.as_ref(), None)?.ok_or_else(|| unplaced_fence(&item.place))
    };
    let is_fence = |item: &&Item| {
        PLACED.contains(&item.command) || item.command == HOME_CIRCLE && !options.flat
    };
    let mut items = program.items.iter().filter(is_fence);
    while let Some(first) = items.next() {
        let size = first.parameter(1).unwrap_or_default();
        let shape = match first.command {
            INCLUSION_CORNER | EXCLUSION_CORNER => {
                let mut corners = vec![spot(first)?];
                // Each corner's first parameter is the number of corners in its fence.
                while corners.len() as f64 != size {
                    let is_same = |next: &&Item| {
                        next.command == first.command && next.parameter(1) == first.parameter(1)
                    };
                    corners.push(spot(
                        items.next().filter(is_same).ok_or_else(|| unfinished(first))?,
                    )?);
                }
                Shape::Polygon(corners)
            }
            HOME_CIRCLE => match program.home.as_ref().map(spot) {
                Some(Ok(centre)) if Shape::RADII.contains(&size) => {
                    Shape::Circle { centre, radius: size }
                }
                _ => {
                    draft.caveat("a fence around home is left out, for want of a home or a radius");
                    continue;
                }
            },
            _ => Shape::Circle { centre: spot(first)?, radius: size },
        };
        let keeps_in = [INCLUSION_CORNER, INCLUSION_CIRCLE, HOME_CIRCLE].contains(&first.command);
        let mut fence = Fence::new(first.place.clone(), keeps_in, shape);
        if !options.flat {
            fence.group = first.parameter(2).filter(|_| keeps_in).map_or(0, |group| group as u32);
            if first.parameter(7).is_some_and(|altitude| altitude != 0.0) {
                draft.caveat(
                    "a fence item has an altitude, to which MAVLink gives no meaning, so the \
                     fence holds at every height",
                );
            }
        }
        draft.fences.push(fence);
    }
    Ok(())
}

fn unfinished(first: &Item) -> Fault {
    first.place.fault("this fence does not have the number of corners that it declares")
}

/// Skipping a part of a fence would change what is safe.
pub(in crate::formats) fn unplaced_fence(place: &Place) -> Fault {
    place.fault("this part of a fence has no position")
}
