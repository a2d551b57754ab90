//! An XML document as a stream, or as a tree for formats whose elements depend on those around them.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::Body;
use super::numbers::number;
use crate::error::{Fault, Place};

pub(super) const MAX_DEPTH: usize = 64;

/// Names have no prefix, and match in any case. Attributes are not kept.
pub(super) struct Element {
    name: Box<str>,
    pub(super) line: usize,
    /// What is directly inside it, with its line ends.
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

/// The name of the first element, in lower case.
pub(super) fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => {
                return Some(element.local_name().into_inner().to_ascii_lowercase());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// A document as a stream of events, each with the line on which it starts.
pub(super) struct Events<'a> {
    reader: Reader<&'a [u8]>,
    text: &'a str,
    line: usize,
    /// How many bytes have been searched for line ends.
    counted: usize,
}

impl<'a> Events<'a> {
    pub(super) fn new(body: Body<'a>) -> Self {
        let mut reader = Reader::from_str(body.text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, text: body.text, line: body.line, counted: 0 }
    }

    pub(super) fn read(&mut self) -> Result<(Event<'a>, usize), Fault> {
        let position = self.reader.buffer_position() as usize;
        let passed = self.text.as_bytes().get(self.counted..position).unwrap_or_default();
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.counted = position;
        let event = self.reader.read_event();
        Ok((event.map_err(|fault| not_xml(&Place::Line(self.line), fault))?, self.line))
    }
}

pub(super) fn not_xml(place: &Place, fault: impl std::fmt::Display) -> Fault {
    place.fault(format!("this is not valid XML: {fault}"))
}

/// A nameless element that holds the document.
pub(super) fn parse(body: Body<'_>) -> Result<Element, Fault> {
    let mut current = Element::new("", body.line);
    let mut parents = Vec::new();
    let mut events = Events::new(body);
    loop {
        let (event, line) = events.read()?;
        let place = Place::Line(line);
        match event {
            Event::Start(_) if parents.len() == MAX_DEPTH => {
                return Err(place.fault(format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(start) => {
                parents.push(current);
                current = Element::new(start.local_name().into_inner(), line);
            }
            Event::End(_) => {
                let mut parent =
                    parents.pop().ok_or_else(|| place.fault("nothing is open here"))?;
                current.children.shrink_to_fit();
                parent.children.push(current);
                current = parent;
            }
            Event::Text(text) => current.text.push_str(&text),
            Event::CData(text) => current.text.push_str(&text),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                let meant = unescape(&written);
                // A line end that the file does not have would upset the count of lines.
                current.text.push_str(&meant.as_deref().unwrap_or(&written).replace('\n', " "));
            }
            Event::Eof if parents.is_empty() => return Ok(current),
            Event::Eof => {
                let cause =
                    format!("the file ends before `</{}>`; it may be cut short", current.name);
                return Err(place.fault(cause));
            }
            _ => {}
        }
    }
}

impl Element {
    fn new(name: &str, line: usize) -> Self {
        Self {
            name: name.to_ascii_lowercase().into(),
            line,
            text: String::new(),
            children: Vec::new(),
        }
    }

    /// In lower case.
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn place(&self) -> Place {
        Place::Line(self.line)
    }

    /// The children with a name.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// The first element with a name, at any depth.
    pub(super) fn find(&self, name: &str) -> Option<&Self> {
        self.child(name).or_else(|| self.children.iter().find_map(|child| child.find(name)))
    }

    /// A child's text, or a blank.
    pub(super) fn text_of(&self, name: &str) -> &str {
        self.child(name).map_or("", |child| child.text.trim())
    }

    /// Whether a child's text is a word, in any case.
    pub(super) fn says(&self, name: &str, word: &str) -> bool {
        self.text_of(name).eq_ignore_ascii_case(word)
    }

    /// Whether a child is one of XML's two spellings of true.
    pub(super) fn flag(&self, name: &str) -> bool {
        self.says(name, "1") || self.says(name, "true")
    }

    /// A child's number, unless the child is missing or blank.
    pub(super) fn number(&self, name: &str) -> Result<Option<f64>, Fault> {
        let child = self.child(name).filter(|child| !child.text.trim().is_empty());
        child.map(|child| number(&child.text, &format!("`{name}`"), &child.place())).transpose()
    }
}
