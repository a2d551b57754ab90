//! Memory stays in proportion to a file, whatever its shape. This is apart from the suite, as
//! other tests would share the heap.

use std::alloc::System;

use cap::Cap;
use reachbox_import::{File, import};

#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

const FILE_BYTES: usize = 1 << 16;
const MAX_HEAP_PER_FILE_BYTE: usize = 48;

const SURVEY: &str = r#"{"mission":{"items":[{"complexItemType":"survey",
    "TransectStyleComplexItem":{"VisualTransectPoints":["#;

/// The start of a file, what fills it, and its end. A `#` stands for a count.
const SHAPES: [[&str; 3]; 16] = [
    ["x,y\n", "1\n", ""],
    ["x,y\n", "1,2\n", ""],
    ["name,x,y\n", "a,1,2\n", ""],
    ["agent,x,y\n", "#,1,2\n", ""],
    ["WAY,1,2,0,a\n", "1\n", ""],
    ["", "WAY,1,2,0,#a-1\n", ""],
    [r#"{"mission":["#, r#"{"":{"":0}},"#, "0]}"],
    [r#"{"mission":["#, "[[[[0]]]],", "0]}"],
    ["<kml>", "<a/>", "</kml>"],
    ["<kml>", "<a><b/></a>", "</kml>"],
    ["<Placemark><LineString><coordinates>", "4.#,52 ", "</coordinates></LineString></Placemark>"],
    [r#"{"type":"LineString","coordinates":["#, "[4.#,52],", "[4,52]]}"],
    ["version 1\n", "0 m 1 1 0 0 0 0 0\n", ""],
    ["height 1\nwidth 1\nmap\n", ".\n", ""],
    [SURVEY, "0,", "0]}}]}}"],
    [SURVEY, "[1,1],", "[1,1]]}}]}}"],
];

#[test]
fn many_small_parts_take_little_memory() {
    for [start, part, end] in SHAPES {
        let mut text = start.to_owned();
        let mut count = 0;
        while text.len() < FILE_BYTES {
            text += &part.replace('#', &count.to_string());
            count += 1;
        }
        text += end;
        let outcome = import(&[File { name: "f".into(), bytes: text.into() }]);
        let ratio = HEAP.max_allocated() / FILE_BYTES;
        assert!(ratio <= MAX_HEAP_PER_FILE_BYTE, "{ratio} times for {part:?}: {:?}", outcome.err());
    }
}
