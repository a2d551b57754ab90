//! Turns a file's bytes into text.

use crate::Error;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 4 << 20;
/// Likewise of a zip archive to import, which may hold a whole drone show and its music.
pub const MAX_ARCHIVE_BYTES: usize = 32 << 20;

/// Bytes 0x80 to 0x9F of Windows-1252, with NUL where it has none. The rest are as in Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\0', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\0', 'Ž', '\0', //
    '\0', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\0', 'ž', 'Ÿ',
];

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.
///
/// What looks like another code page, or a mixture, is refused: a wrong guess would change names.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    check_size(bytes.len())?;
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Our files start with an ASCII character, whose other half in UTF-16 is zero.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes).or_else(|fault| windows_1252(bytes).ok_or(fault)),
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
        Error::new("the encoding of this character is unclear; save the file as UTF-8 text")
            .placed(&good, good.len())
    })
}

fn windows_1252(bytes: &[u8]) -> Option<String> {
    let is_partly_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    // Western words have an ASCII letter at least every fourth place. Other scripts have none.
    let is_other_script = bytes
        .windows(4)
        .any(|run| run.iter().all(|&byte| !byte.is_ascii() && byte != 0xA0) && run != [run[0]; 4]);
    let letter = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let text: String = bytes.iter().map(letter).collect();
    (!is_partly_utf8 && !is_other_script && !text.contains('\0')).then_some(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, rest) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("this is broken UTF-16; save the file with the UTF-8 encoding"))
}
