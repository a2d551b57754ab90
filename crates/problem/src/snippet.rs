//! Text that remembers where in a file it came from, however it is cut up and rewritten.

use std::ops::{Bound, Deref, RangeBounds};

use reachbox_reach::ParseError;

/// A fault, and the byte of the file that it is blamed on.
#[derive(Debug)]
pub(crate) struct Slip {
    pub(crate) offset: usize,
    pub(crate) cause: String,
}

/// A name, a formula or a whole line.
#[derive(Clone, Debug)]
pub(crate) struct Snippet {
    text: String,
    /// The offset in the file of each byte, and then of the end.
    origins: Vec<usize>,
}

impl Deref for Snippet {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl std::fmt::Display for Snippet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl Snippet {
    /// Text that stands in the file just so, from `offset` on.
    pub(crate) fn verbatim(text: &str, offset: usize) -> Self {
        Self { text: text.to_owned(), origins: (offset..=offset + text.len()).collect() }
    }

    /// Text that stands for something else, which is at `offset`.
    pub(crate) fn standing_for(text: &str, offset: usize) -> Self {
        Self { text: text.to_owned(), origins: vec![offset; text.len() + 1] }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Where a byte of it is in the file.
    pub(crate) fn origin(&self, index: usize) -> usize {
        self.origins[index.min(self.text.len())]
    }

    pub(crate) fn part(&self, range: impl RangeBounds<usize>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before + 1,
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last + 1,
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.text.len(),
        };
        Self { text: self.text[start..end].to_owned(), origins: self.origins[start..=end].to_vec() }
    }

    /// A part, without the blanks at its ends.
    pub(crate) fn trimmed(&self, range: impl RangeBounds<usize>) -> Self {
        let part = self.part(range);
        let start = part.len() - part.trim_start().len();
        part.part(start..start + part.trim().len())
    }

    pub(crate) fn push(&mut self, other: &Self) {
        self.text.push_str(&other.text);
        self.origins.pop();
        self.origins.extend(&other.origins);
    }

    /// Adds text that is not in the file.
    pub(crate) fn push_str(&mut self, text: &str) {
        self.push(&Self::standing_for(text, self.origin(self.len())));
    }

    pub(crate) fn bracketed(&self) -> Self {
        let mut whole = Self::standing_for("(", self.origin(0));
        whole.push(self);
        whole.push_str(")");
        whole
    }

    /// Blames its start.
    pub(crate) fn slip(&self, cause: impl Into<String>) -> Slip {
        self.slip_at(0, cause)
    }

    pub(crate) fn slip_at(&self, index: usize, cause: impl Into<String>) -> Slip {
        Slip { offset: self.origin(index), cause: cause.into() }
    }

    /// Places a fault that was found in its text.
    pub(crate) fn blame(&self, fault: ParseError) -> Slip {
        self.slip_at(fault.span.start, fault.message)
    }
}
