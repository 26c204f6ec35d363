//! cargo +nightly fuzz run constants

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    logplast_support::fuzzing::constants(data);
});
