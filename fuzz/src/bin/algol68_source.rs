#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| algolx_fuzz::translate(
    algolx::Dialect::Algol68_19,
    bytes
));
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    algolx_fuzz::mutate(data, size, most, seed)
});
