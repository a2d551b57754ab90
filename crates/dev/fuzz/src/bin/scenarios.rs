//! Hands libFuzzer's inputs to [`reachbox_fuzz::scenarios`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::scenarios::check(bytes);
});
