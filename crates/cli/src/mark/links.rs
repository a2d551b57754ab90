//! Finds the page's share links in any text.

use reachbox_scenario::{BuiltIn, Error, link};

/// How mail filters and HTML may write the signs of a link.
const ESCAPES: [(&str, &str); 7] = [
    ("%23", "#"),
    ("%3D", "="),
    ("%3d", "="),
    ("&#35;", "#"),
    ("&#61;", "="),
    ("&#x3D;", "="),
    ("&amp;", "&"),
];

/// What a share link carries.
#[derive(PartialEq, Eq)]
pub(super) enum Link {
    /// A file, in the fragment after the `#`.
    Packed(String),
    /// The page shares a built-in scenario that is unedited by its name.
    BuiltIn(BuiltIn),
}

impl Link {
    /// The scenario file.
    pub(super) fn text(&self) -> Result<String, Error> {
        match self {
            Self::Packed(fragment) => link::unpack(fragment),
            Self::BuiltIn(built_in) => Ok(built_in.text().to_owned()),
        }
    }
}

/// The links in one line of text, in order. An anchor that shows its own address counts once.
pub(super) fn in_line(line: &str) -> Vec<Link> {
    let plain =
        ESCAPES.iter().fold(line.to_owned(), |line, (escape, sign)| line.replace(escape, sign));
    let mut links = Vec::new();
    for anchor in plain.split("href=") {
        let words =
            anchor.split(|letter: char| letter.is_whitespace() || "\"'<>()".contains(letter));
        let mut found = Vec::from_iter(words.flat_map(in_word));
        found.dedup();
        links.extend(found);
    }
    links
}

/// As on the page, a file in the fragment wins over a name in the query.
fn in_word(word: &str) -> Vec<Link> {
    let packed = word.split("#s1=").skip(1);
    let mut links = Vec::from_iter(packed.map(|rest| Link::Packed(format!("s1={}", token(rest)))));
    if links.is_empty() {
        let named = word.split_once("?scenario=").or_else(|| word.split_once("&scenario="));
        links.extend(named.and_then(|(_, rest)| BuiltIn::find(token(rest))).map(Link::BuiltIn));
    }
    links
}

/// The leading letters that belong to URL-safe base64, of which names are made too.
fn token(text: &str) -> &str {
    let ends_it = |letter: char| !letter.is_ascii_alphanumeric() && letter != '-' && letter != '_';
    text.split(ends_it).next().unwrap_or_default()
}
