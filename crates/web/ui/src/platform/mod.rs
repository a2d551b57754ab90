//! What the browser offers: workers, storage and clocks.

pub(crate) mod browser;
pub(crate) mod download;
pub(crate) mod lab;
pub(crate) mod later;
pub(crate) mod pace;
pub(crate) mod progress;
pub(crate) mod site;
pub(crate) mod storage;
pub(crate) mod worker;
