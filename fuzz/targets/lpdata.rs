//! Any bytes are refused, or are rows at increasing primes.
#![no_main]

use spq::{Lines, Lpdata};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let rows = Lpdata::new(Lines::new(std::io::Cursor::new(bytes.to_vec()), "file").unwrap());
    let primes: Vec<u64> = rows.into_iter().flatten().flatten().map(|row| row.p).collect();
    assert!(primes.is_sorted_by(|a, b| a < b) && primes.iter().all(|&p| spq::check_prime(p).is_ok()));
});
