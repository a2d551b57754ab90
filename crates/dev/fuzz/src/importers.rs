//! Waypoint files of every format. A line `==> NAME` in the input starts another file.

use reachbox_import::{Error, File, Import, import};
use reachbox_scenario::{MAX_FILE_BYTES, Scenario, decode_text};
use reachbox_sim::Plan;

const NEXT_FILE: &[u8] = b"==> ";

/// What is imported can be planned, however the files were saved. An error blames one of them.
pub fn check(bytes: &[u8]) -> bool {
    let files = files_in(bytes);
    match import(&files) {
        Ok(made) => {
            check_import(&made);
            if let Some(resaved) = files.iter().map(saved_on_windows).collect::<Option<Vec<_>>>() {
                assert_eq!(import(&resaved), Ok(made));
            }
            true
        }
        Err(error) => {
            assert!(files.iter().any(|file| blames(&error, file)), "{error}");
            false
        }
    }
}

fn files_in(bytes: &[u8]) -> Vec<File> {
    let mut files = Vec::new();
    let mut file = File { name: "first".into(), bytes: Vec::new() };
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        if let Some(name) = line.strip_prefix(NEXT_FILE) {
            files.push(file);
            let name = String::from_utf8_lossy(name.trim_ascii()).into();
            file = File { name, bytes: Vec::new() };
        } else {
            file.bytes.extend(line);
        }
    }
    files.push(file);
    files
}

fn check_import(Import { text, notes }: &Import) {
    let scenario = Scenario::parse(text).unwrap_or_else(|error| panic!("{error} in:\n{text}"));
    Plan::new(&scenario).expect("a valid scenario has a plan");
    assert!(notes.iter().all(|note| is_plain_line(note)), "{notes:?}");
    assert!(text.lines().map_while(|line| line.strip_prefix("# ")).eq(notes));
}

/// The same text in UTF-16 with CRLF, unless that makes it too large or it is an archive.
fn saved_on_windows(file: &File) -> Option<File> {
    if file.bytes.starts_with(b"PK\x03\x04") {
        return None;
    }
    let text = decode_text(&file.bytes).expect("the file was imported");
    let text = format!("\u{feff}{}", text.replace("\r\n", "\n").replace(['\r', '\n'], "\r\n"));
    let bytes = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    (bytes.len() <= MAX_FILE_BYTES).then(|| File { name: file.name.clone(), bytes })
}

/// Whether the error is the file's name and a plain cause, and any line that it gives is in the file.
fn blames(error: &Error, file: &File) -> bool {
    let message = error.to_string();
    let Some(cause) = message.strip_prefix(&format!("{}: ", file.name)) else { return false };
    let lines = 1 + file.bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
    is_plain_line(cause) && line_of(cause).is_none_or(|line| (1..=lines).contains(&line))
}

fn line_of(cause: &str) -> Option<usize> {
    let (number, _) = cause.strip_prefix("line ")?.split_once(':')?;
    number.parse().ok()
}

fn is_plain_line(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_control)
}
