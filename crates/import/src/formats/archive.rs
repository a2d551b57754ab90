//! A zip archive, whose entries are unpacked on demand and within limits.

use std::collections::BTreeMap;

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};
use reachbox_scenario::{MAX_ARCHIVE_BYTES, MAX_FILE_BYTES};

use crate::error::{Fault, Place};
use crate::names::quoted;
use crate::text;

/// A show has a folder and up to four files for each drone.
const MAX_ENTRIES: usize = 12_000;
/// Of all that is unpacked. An entry counts each time that it is.
const MAX_UNPACKED_BYTES: usize = 64 << 20;
const MAX_PATH_BYTES: usize = 1024;

pub(super) struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    /// The files by their paths, without what operating systems add.
    entries: BTreeMap<String, Entry>,
    unpacked_bytes: usize,
}

struct Entry {
    location: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
    checksum: u32,
}

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    // The second is how an empty one begins.
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        if bytes.len() > MAX_ARCHIVE_BYTES {
            return Err(Place::File
                .fault(format!("the archive is larger than {} MiB", MAX_ARCHIVE_BYTES >> 20)));
        }
        let damaged = |_| {
            Place::File.fault("this is a workbook or an archive that is damaged or cut short; copy it again, or save it as CSV")
        };
        let zip = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let mut entries = BTreeMap::new();
        for (index, record) in zip.entries().enumerate() {
            let record = record.map_err(damaged)?;
            let raw_path = record.file_path();
            if index == MAX_ENTRIES {
                return Err(
                    Place::File.fault(format!("the archive has more than {MAX_ENTRIES} entries"))
                );
            } else if raw_path.as_ref().len() > MAX_PATH_BYTES {
                return Err(Place::File
                    .fault(format!("an entry's name is longer than {MAX_PATH_BYTES} bytes")));
            }
            let path = String::from_utf8_lossy(raw_path.as_ref()).replace('\\', "/");
            let path = path.trim_start_matches("./").trim_start_matches('/');
            if path.is_empty() || path.ends_with('/') || path.split('/').any(is_litter) {
                continue;
            }
            let entry = Entry {
                location: record.wayfinder(),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
                checksum: record.crc32(),
            };
            if entries.insert(path.to_owned(), entry).is_some() {
                return Err(Place::File.fault(format!("two entries are named {}", quoted(path))));
            }
        }
        Ok(Self { zip, entries, unpacked_bytes: 0 })
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.entries.contains_key(path)
    }

    pub(super) fn text(&mut self, path: &str) -> Result<String, Fault> {
        text::decode(&self.bytes(path)?).map_err(|fault| fault.within(path))
    }

    pub(super) fn bytes(&mut self, path: &str) -> Result<Vec<u8>, Fault> {
        let place = Place::File.within(path);
        let entry =
            self.entries.get(path).ok_or_else(|| place.fault("this is not in the archive"))?;
        let damaged = || place.fault("this entry is damaged");
        let too_large =
            || place.fault(format!("this unpacks to more than {} MiB", MAX_FILE_BYTES >> 20));
        if entry.is_encrypted {
            return Err(place.fault("this has a password; pack it again without one"));
        }
        let packed = self.zip.get_entry(entry.location).map_err(|_| damaged())?.data();
        let bytes = match entry.method {
            CompressionMethod::STORE if packed.len() > MAX_FILE_BYTES => return Err(too_large()),
            CompressionMethod::STORE => packed.to_vec(),
            CompressionMethod::DEFLATE => decompress_to_vec_with_limit(packed, MAX_FILE_BYTES)
                .map_err(|error| {
                    if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
                })?,
            _ => {
                return Err(
                    place.fault("this is packed in an unusual way; pack it again with Deflate")
                );
            }
        };
        if rawzip::crc32(&bytes) != entry.checksum {
            return Err(damaged());
        }
        // Packed data may be long and unpack to nothing, and many entries may share it.
        self.unpacked_bytes += bytes.len().max(packed.len());
        if self.unpacked_bytes > MAX_UNPACKED_BYTES {
            return Err(Place::File.fault(format!(
                "the archive unpacks to more than {} MiB",
                MAX_UNPACKED_BYTES >> 20
            )));
        }
        Ok(bytes)
    }
}

/// Whether a file or folder is one that an operating system adds unasked.
fn is_litter(name: &str) -> bool {
    let is_hidden = name.starts_with('.') && name != "..";
    is_hidden
        || ["__MACOSX", "Thumbs.db", "desktop.ini"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}
