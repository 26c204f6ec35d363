//! cargo +nightly fuzz run update

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    logplast_support::fuzzing::update(data);
});
