//! The order in which a mission's items are carried out.

use std::collections::BTreeMap;

use super::{Autopilot, Item, JUMP, JUMP_TO_TAG, Program, TAG};
use crate::draft::Draft;

/// How often a loop without end is flown.
const ENDLESS_PASSES: u32 = 5;
/// Loops may hold nothing that moves the vehicle, so the number of waypoints does not bound them.
const MAX_STEPS: usize = 500_000;

pub(super) const TOO_LONG: &str =
    "its loops are too long for a scenario, so the flight is cut short";

/// The autopilot's place in the list of items.
pub(super) struct Cursor<'a> {
    items: &'a [Item],
    /// Whether an inner loop starts afresh on each pass of an outer one.
    resets_loops: bool,
    /// The index of the first item with each number, and with each tag.
    numbers: BTreeMap<u32, usize>,
    tags: BTreeMap<u32, usize>,
    /// For each item, how often it has jumped, and whether it has been passed since.
    counts: Vec<(u32, bool)>,
    next: usize,
    steps: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let items = &program.items[..];
        let backwards = || items.iter().enumerate().rev();
        let tags = backwards().filter(|(_, item)| item.command == TAG);
        Self {
            items,
            resets_loops: program.autopilot != Some(Autopilot::Px4),
            numbers: backwards().filter_map(|(index, item)| Some((item.number?, index))).collect(),
            tags: tags.filter_map(|(index, item)| Some((target(item)?, index))).collect(),
            counts: vec![(0, false); items.len()],
            next: 0,
            steps: 0,
        }
    }

    /// The next item that is not a jump or a tag, until the mission ends.
    pub(super) fn advance(&mut self, draft: &mut Draft) -> Option<&'a Item> {
        loop {
            let index = self.next;
            let item = self.items.get(index)?;
            self.next += 1;
            self.steps += 1;
            if self.steps > MAX_STEPS {
                draft.caveat(TOO_LONG);
                return None;
            }
            match item.command {
                JUMP | JUMP_TO_TAG => self.next = self.after_jump(index, draft)?,
                TAG => {}
                _ => return Some(item),
            }
        }
    }

    /// The items further down the list.
    pub(super) fn rest(&self) -> &'a [Item] {
        &self.items[self.next..]
    }

    /// Where the jump at an index leads this time, unless it ends the mission.
    fn after_jump(&mut self, index: usize, draft: &mut Draft) -> Option<usize> {
        let item = &self.items[index];
        let repeats = item.parameter(2).unwrap_or_default().trunc();
        let (count, is_passed) = &mut self.counts[index];
        if *is_passed && repeats > 0.0 {
            if self.resets_loops {
                draft.caveat(
                    "an inner loop repeats on every pass of the outer one, as in ArduPilot since \
                     2025; before that, and in PX4, only on the first",
                );
                *count = 0;
            } else {
                draft.caveat(
                    "an inner loop repeats only on the first pass of the outer one, as in PX4",
                );
            }
        }
        *is_passed = repeats >= 0.0 && f64::from(*count) >= repeats;
        if *is_passed {
            return Some(index + 1);
        }
        *count += 1;
        let targets = if item.command == JUMP { &self.numbers } else { &self.tags };
        let Some(&to) = target(item).and_then(|target| targets.get(&target)) else {
            draft.caveat("a jump leads to no item, so the mission ends there");
            return None;
        };
        if repeats < 0.0 && to <= index && *count == ENDLESS_PASSES {
            draft.caveat(format!("an endless loop is cut short after {ENDLESS_PASSES} passes"));
            return None;
        }
        Some(to)
    }
}

/// The number or the tag that an item names.
fn target(item: &Item) -> Option<u32> {
    item.parameter(1).filter(|&number| number >= 0.0).map(|number| number as u32)
}
