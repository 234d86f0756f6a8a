//! One line of CSV, as cells.

use csv::ReaderBuilder;

/// The cells between the delimiters, without their quotation marks.
pub fn csv_cells(line: &str, delimiter: u8) -> Vec<String> {
    // Setting up a reader takes longer than all else that is done with a short line.
    if !line.contains('"') {
        return line.split(char::from(delimiter)).map(str::to_owned).collect();
    }
    let tight = without_spaces_before_quotes(line, char::from(delimiter));
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .terminator(csv::Terminator::Any(0))
        .has_headers(false)
        .from_reader(tight.as_bytes());
    match reader.records().next() {
        Some(Ok(record)) => record.iter().map(str::to_owned).collect(),
        _ => vec![line.to_owned()],
    }
}

/// People put a space after a comma, where CSV would then keep the quotation marks as text.
fn without_spaces_before_quotes(line: &str, delimiter: char) -> String {
    let mut tight = String::with_capacity(line.len());
    let mut in_quotes = false;
    for character in line.chars() {
        if character == '"' {
            let before = tight.trim_end_matches(' ');
            if !in_quotes && (before.is_empty() || before.ends_with(delimiter)) {
                tight.truncate(before.len());
            }
            in_quotes = !in_quotes;
        }
        tight.push(character);
    }
    tight
}
