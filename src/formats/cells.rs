//! One line of CSV, as cells.

use csv::ReaderBuilder;

/// The cells between the delimiters, without their quotation marks.
pub fn csv_cells(line: &str, delimiter: u8) -> Vec<String> {
    // Setting up a reader takes longer than all else that is done with a short line.
    if !line.contains('"') {
        return line.split(char::from(delimiter)).map(str::to_owned).collect();
    }
    // People put a space after a comma, where CSV would then keep the quotation marks as text.
    let separator = char::from(delimiter);
    let tight = line
        .trim_start_matches(' ')
        .replace(&format!("{separator} \""), &format!("{separator}\""));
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
