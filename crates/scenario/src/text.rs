//! Turns a file's bytes into text.

use crate::Error;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 4 << 20;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Any other encoding is refused rather than guessed, as a wrong guess would change names.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    check_size(bytes.len())?;
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Our files start with an ASCII character, whose other half in UTF-16 is zero.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

/// Refuses a file of more than [`MAX_FILE_BYTES`], so that it need not be read first.
pub fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_FILE_BYTES {
        return Err(Error::new(format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(())
}

fn utf8(bytes: &[u8]) -> Result<String, Error> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|fault| {
        let good = String::from_utf8_lossy(&bytes[..fault.valid_up_to()]);
        Error::new("this is not UTF-8 text; save the file with the UTF-8 encoding")
            .placed(&good, good.len())
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, rest) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("this is broken UTF-16; save the file with the UTF-8 encoding"))
}
