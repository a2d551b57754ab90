//! Hands libFuzzer's inputs to [`reachbox_fuzz::messages`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reachbox_fuzz::messages::check(bytes);
});
