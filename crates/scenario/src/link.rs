//! A scenario file inside a link, so that sharing needs no server.
//!
//! The link's fragment is `s1=` and the file's text, compressed with zlib and written in URL-safe
//! base64. Links in this form are stored by users, so every later release must read them.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, TDEFLStatus, compress};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::{Error, MAX_FILE_BYTES, decode_text};

const PREFIX: &str = "s1=";
/// Under what any current browser accepts in an address.
const MAX_CHARS: usize = 60_000;
/// The best compression of a longer file than this would hold the page up.
const MAX_THOROUGH_BYTES: usize = 300_000;

/// The fragment, without its `#`, that carries a scenario file.
pub fn pack(text: &str) -> Result<String, Error> {
    let mut compressor = CompressorOxide::default();
    let level = if text.len() <= MAX_THOROUGH_BYTES { 9 } else { 2 };
    compressor.set_format_and_level(DataFormat::Zlib, level);
    // Compressing stops once the link is full, as a long file would take seconds.
    let mut compressed = vec![0; (MAX_CHARS - PREFIX.len()) * 3 / 4];
    match compress(&mut compressor, text.as_bytes(), &mut compressed, TDEFLFlush::Finish) {
        (TDEFLStatus::Done, _, length) => {
            Ok(PREFIX.to_owned() + &URL_SAFE_NO_PAD.encode(&compressed[..length]))
        }
        _ => Err(Error::new("this scenario is too large for a link; save it as a file instead")),
    }
}

/// The file that a fragment carries.
pub fn unpack(fragment: &str) -> Result<String, Error> {
    let too_large = || Error::new("it is larger than any scenario may be");
    let damaged = || Error::new("it is damaged or cut short; ask for it again");
    let packed = fragment.strip_prefix(PREFIX);
    let packed = packed.ok_or_else(|| Error::new("it is damaged, or from a newer Reachbox"))?;
    if fragment.len() > MAX_CHARS {
        return Err(too_large());
    }
    let compressed = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    match decompress_to_vec_zlib_with_limit(&compressed, MAX_FILE_BYTES) {
        Ok(bytes) => decode_text(&bytes),
        Err(fault) if fault.status == TINFLStatus::HasMoreOutput => Err(too_large()),
        Err(_) => Err(damaged()),
    }
}
