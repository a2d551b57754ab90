//! Moves a set by rewriting `x` and `y` in its text, so that it keeps its shape whatever that is.

use kurbo::Vec2;

/// Whether a condition has this name in it.
pub(super) fn names(condition: &str, name: &str) -> bool {
    condition.split(|letter| !is_in_a_word(letter)).any(|word| word == name)
}

/// The condition on plain states that holds at each place where this one does, plus `step`.
pub(super) fn shifted(condition: &str, step: Vec2) -> String {
    let mut moved = String::new();
    let mut rest = condition;
    while let Some(start) = rest.find(is_in_a_word) {
        moved.push_str(&rest[..start]);
        rest = &rest[start..];
        let word = &rest[..rest.find(|letter| !is_in_a_word(letter)).unwrap_or(rest.len())];
        rest = &rest[word.len()..];
        let along = match word {
            "x" => step.x,
            "y" => step.y,
            _ => 0.0,
        };
        let opens_a_bracket = moved.trim_end().ends_with(['(', ',']);
        if along == 0.0 {
            moved.push_str(word);
        } else if opens_a_bracket && let Some((offset, after)) = closing_offset(rest) {
            moved.push_str(&plus(word, offset - along));
            rest = after;
        } else {
            moved.push_str(&format!("({})", plus(word, -along)));
        }
    }
    moved + rest
}

/// A number without the noise that arithmetic leaves in its last digits.
pub(super) fn tidy(number: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (number * 1e9).round() / 1e9 + 0.0
}

fn is_in_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The number that `text` adds before its bracket or argument ends, if it does no more, and what follows.
fn closing_offset(text: &str) -> Option<(f64, &str)> {
    let (offset, after) = text.split_at(text.find([')', ','])?);
    let offset = offset.replace(' ', "");
    Some((if offset.is_empty() { 0.0 } else { offset.parse().ok()? }, after))
}

fn plus(name: &str, offset: f64) -> String {
    let offset = tidy(offset);
    match offset == 0.0 {
        true => name.to_owned(),
        false => format!("{name} {} {}", if offset < 0.0 { '-' } else { '+' }, offset.abs()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn centres_move_and_brackets_do_not_pile_up() {
        for (before, after) in [
            ("(x - 100.1)^2 + (y + 5)^2 <= 30^2", "(x - 100.3)^2 + (y + 10)^2 <= 30^2"),
            ("hypot(x+0.2,y) < 3 and z < exp(1)", "hypot(x,y + 5) < 3 and z < exp(1)"),
            ("0 <= x or -y^2 < max(x, 1)", "0 <= (x - 0.2) or -(y + 5)^2 < max(x - 0.2, 1)"),
            ("abs(x - 2*y) < (3 - x - 1)", "abs((x - 0.2) - 2*(y + 5)) < (3 - (x - 0.2) - 1)"),
            ("(x - 2^2)^2 < 1", "((x - 0.2) - 2^2)^2 < 1"),
        ] {
            assert_eq!(shifted(before, Vec2::new(0.2, -5.0)), after);
            assert_eq!(
                shifted(after, Vec2::new(7.0, 7.0)).matches('(').count(),
                after.matches('(').count()
            );
        }
    }
}
