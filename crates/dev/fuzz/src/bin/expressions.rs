//! Hands libFuzzer's inputs to [`reachbox_fuzz::expressions`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::expressions::check(bytes);
});
