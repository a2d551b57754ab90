//! Hands libFuzzer's inputs to [`reachbox_fuzz::problems`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::problems::check(bytes);
});
