//! Hands libFuzzer's inputs to [`reachbox_fuzz::importers`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::importers::check(bytes);
});
