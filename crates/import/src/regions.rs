//! The unsafe sets and keep-in regions that all the fences make.

use std::collections::BTreeMap;
use std::mem::take;

use reachbox_scenario::MAX_REGIONS;

use crate::draft::{Draft, Height};
use crate::error::{Fault, Place};
use crate::fence::{Face, MAX_FACES, Sets};
use crate::frame::Frame;

/// Each set with its name.
#[derive(Default)]
pub(crate) struct Regions {
    pub(crate) unsafe_sets: Vec<(String, Vec<Face>)>,
    pub(crate) keep_in: Vec<(String, Vec<Face>)>,
    pub(crate) fences: usize,
    /// Those that must all hold at once.
    pub(crate) inclusion_fences: usize,
}

/// A fence of the file being added.
struct Made {
    name: String,
    place: Place,
    /// For an inclusion fence.
    group: Option<u32>,
    sets: Sets,
}

impl Regions {
    /// Takes the fences of a draft.
    pub(crate) fn add(
        &mut self,
        draft: &mut Draft,
        frame: &Frame,
        z_of: impl Fn(Height) -> f64,
    ) -> Result<(), Fault> {
        let fences = take(&mut draft.fences);
        let mut groups = fences.iter().filter(|fence| fence.keeps_in).map(|fence| fence.group);
        let first_group = groups.next();
        let has_groups = groups.any(|group| Some(group) != first_group);
        let mut grouped = Vec::new();
        for fence in fences {
            self.fences += 1;
            let name = format!("fence {}", self.fences);
            let mut sets = fence.sets(frame, &z_of)?;
            if let Some(remark) = sets.remark.take() {
                draft.remark(format!("{name} {remark}"));
            }
            if [fence.floor, fence.ceiling]
                .iter()
                .any(|end| matches!(end, Some(Height::AboveGround(_))))
            {
                draft.caveat("a fence's heights above the ground are taken as if the ground were level with home");
            }
            let made = Made {
                name,
                group: fence.keeps_in.then_some(fence.group),
                place: fence.place,
                sets,
            };
            if has_groups && fence.keeps_in && grouped.len() <= MAX_REGIONS {
                grouped.push(made);
            } else {
                self.push(made)?;
            }
        }
        if has_groups {
            self.add_groups(grouped, draft)?;
        }
        Ok(())
    }

    /// Inclusion fences, of which those of some one group must hold.
    fn add_groups(&mut self, fences: Vec<Made>, draft: &mut Draft) -> Result<(), Fault> {
        let Some(sets) = outside_all_groups(&fences, MAX_REGIONS - self.unsafe_sets.len()) else {
            draft.caveat(
                "its groups of inclusion fences must all hold at once, as in ArduPilot and PX4, \
                 though by MAVLink any one will do",
            );
            return fences.into_iter().try_for_each(|fence| self.push(fence));
        };
        draft.caveat(
            "any one group of inclusion fences will do, as MAVLink says, though ArduPilot and PX4 \
             usually want all at once",
        );
        self.push(Made {
            name: format!("{} and its fellow groups", fences[0].name),
            place: fences[0].place.clone(),
            group: Some(0),
            sets: Sets { keeps_in: false, sets, remark: None },
        })
    }

    fn push(&mut self, Made { name, place, group, sets: made }: Made) -> Result<(), Fault> {
        self.inclusion_fences += usize::from(group.is_some());
        let sets = if made.keeps_in { &mut self.keep_in } else { &mut self.unsafe_sets };
        let is_whole = made.sets.len() == 1;
        sets.extend(made.sets.into_iter().zip(1..).map(|(faces, part)| {
            (if is_whole { name.clone() } else { format!("{name}, part {part}") }, faces)
        }));
        if sets.len() > MAX_REGIONS {
            let cause = format!("with this fence there are more than {MAX_REGIONS} convex sets");
            return Err(place.fault(cause));
        }
        Ok(())
    }
}

/// Convex sets that cover what every group forbids, if there is room for them.
fn outside_all_groups(fences: &[Made], room: usize) -> Option<Vec<Vec<Face>>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for fence in fences {
        groups.entry(fence.group).or_default().extend(fence.sets.forbidden());
    }
    groups.into_values().try_fold(vec![Vec::new()], |so_far, forbidden| {
        let fits = so_far.len() * forbidden.len() <= room;
        let both = so_far.iter().flat_map(|a| forbidden.iter().map(move |b| [&a[..], b].concat()));
        let both = fits.then(|| Vec::from_iter(both))?;
        both.iter().all(|faces| faces.len() <= MAX_FACES).then_some(both)
    })
}
