//! Links. Each input is tried as every layer of one, so that no outer layer shields an inner one.

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use reachbox_scenario::link::{pack, unpack};
use reachbox_scenario::{BUILT_IN, decode_text};

/// A payload of this size fits in a link even if it does not compress.
const SURELY_FITS_BYTES: usize = 40_000;

/// The text of each built-in scenario, and its link.
static KNOWN: LazyLock<Vec<(&str, String)>> = LazyLock::new(|| {
    BUILT_IN.iter().map(|known| (known.text(), pack(known.text()).expect("it is small"))).collect()
});

/// Says whether the input is a fragment, a zlib stream or a payload that a link may have.
pub fn check(bytes: &[u8]) -> bool {
    check_damage(bytes);
    let is_fragment = check_fragment(String::from_utf8_lossy(bytes).trim()).is_some();
    let is_stream = check_fragment(&fragment_of(bytes)).is_some();
    let is_payload = check_payload(bytes);
    is_fragment || is_stream || is_payload
}

/// The text in a fragment, which must survive being shared again. An error must have a cause.
fn check_fragment(fragment: &str) -> Option<String> {
    let text = unpack(fragment).inspect_err(|error| assert_ne!(error.cause(), "")).ok()?;
    // Packed as UTF-8, such a text would start like a file in another encoding.
    let is_ambiguous = text.starts_with('\u{feff}') || text.bytes().take(2).any(|byte| byte == 0);
    if !is_ambiguous && text.len() <= SURELY_FITS_BYTES {
        assert_eq!(pack(&text).and_then(|again| unpack(&again)).as_ref(), Ok(&text));
    }
    Some(text)
}

/// Bytes read the same from a link as from a file.
fn check_payload(payload: &[u8]) -> bool {
    let text = check_fragment(&fragment_of(&compress_to_vec_zlib(payload, 1)));
    if payload.len() <= SURELY_FITS_BYTES {
        assert_eq!(text, decode_text(payload).ok());
    }
    text.is_some()
}

/// A link that is cut short or mistyped never opens as another text. The input says which, and where.
fn check_damage(bytes: &[u8]) {
    let &[which, high, low, letter, ..] = bytes else { return };
    let (text, link) = &KNOWN[usize::from(which) % KNOWN.len()];
    let (head, tail) = link.split_at(usize::from(u16::from_be_bytes([high, low])) % link.len());
    assert!(unpack(head).is_err(), "a cut went unnoticed");

    let letter = char::from(letter);
    let changed = format!("{head}{letter}{}", &tail[1..]);
    let added = format!("{head}{letter}{tail}");
    let dropped = format!("{head}{}", &tail[1..]);
    for opened in [changed, added, dropped].iter().flat_map(|damaged| unpack(damaged)) {
        assert_eq!(opened, *text, "damage went unnoticed");
    }
}

fn fragment_of(stream: &[u8]) -> String {
    format!("s1={}", URL_SAFE_NO_PAD.encode(stream))
}
