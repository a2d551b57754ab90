//! Hands libFuzzer's inputs to [`reachbox_fuzz::links`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::links::check(bytes);
});
