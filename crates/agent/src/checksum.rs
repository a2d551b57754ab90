//! The checksum of messages and of models: the CRC-32 of zip files.

use std::sync::LazyLock;

use crc::{CRC_32_ISO_HDLC, Crc, Table};

/// Its tables are made on first use. As constants, they would add 16 kB to each wasm module.
pub(crate) static CRC: LazyLock<Crc<u32, Table<16>>> =
    LazyLock::new(|| Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC));
