//! Any bytes are a table whose curves come in order, and whose labels stay on one line.
#![no_main]

use spq::{Lines, Table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut last = 0;
    for entry in Table::new(Lines::new(std::io::Cursor::new(bytes.to_vec()), "table").unwrap()).flatten() {
        // A list that is never closed is blamed on the line that opened it.
        assert!(entry.parse().is_err() || entry.line >= std::mem::replace(&mut last, entry.line));
        assert!(
            !entry
                .parse()
                .map_or_else(|error| error.to_string(), |(label, _)| label)
                .contains(['\n', '\r'])
        );
    }
});
