//! Which colour each agent has. That depends on the names alone, so every page shows the same ones.

/// How many `--agent-N` colours the stylesheet has.
pub const AGENT_COLOURS: usize = 8;

/// A place in the stylesheet's list for each of a fleet's names, which are in the scenario's order.
///
/// Each agent gets the least used colour, from the one that its name suggests on. So an agent that is
/// named by a letter keeps its colour when another is removed.
pub fn colours<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<usize> {
    let mut uses = [0; AGENT_COLOURS];
    let mut colours = Vec::new();
    for name in names {
        let suggested = match *name.as_bytes() {
            [letter @ b'a'..=b'z'] => usize::from(letter - b'a'),
            _ => 0,
        };
        let in_turn = (0..AGENT_COLOURS).map(|offset| (suggested + offset) % AGENT_COLOURS);
        let colour = in_turn.min_by_key(|&colour| uses[colour]).unwrap_or(0);
        uses[colour] += 1;
        colours.push(colour);
    }
    colours
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_keeps_its_colour_and_a_small_fleet_shares_none() {
        assert_eq!(colours(["a", "b", "c"]), [0, 1, 2]);
        assert_eq!(colours(["c", "a"]), [2, 0]);
        assert_eq!(colours(["north", "i", "south", "a"]), [0, 1, 2, 3]);
    }
}
