//! The label before each line of a table's results: `label:line`, or the key `label` in JSON.

use super::format::Format;
use serde::Deserialize;

/// Puts one label on lines.
pub struct Labeller {
    prefix: String,
    /// The bytes at the start of a line that the prefix stands in for.
    replaced: usize,
}

impl Labeller {
    pub fn new(format: Format, label: &str) -> Self {
        if format == Format::Json {
            Self {
                prefix: format!("{{\"label\":{},", serde_json::Value::from(label)),
                replaced: "{".len(),
            }
        } else {
            Self {
                prefix: format!("{label}:"),
                replaced: 0,
            }
        }
    }

    pub fn append(&self, lines: &str, to: &mut String) {
        for line in lines.split_inclusive('\n') {
            to.push_str(&self.prefix);
            to.push_str(&line[self.replaced..]);
        }
    }
}

/// The label of a line if it has one, and the line without it.
pub fn split_label(line: &str) -> (Option<String>, String) {
    #[derive(Deserialize)]
    struct Labelled {
        label: String,
    }
    if line.starts_with("{\"") || line.starts_with("{ ") {
        let Ok(Labelled { label }) = serde_json::from_str(line) else {
            return (None, line.to_owned());
        };
        let prefix = Labeller::new(Format::Json, &label).prefix;
        let rest = line
            .strip_prefix(&prefix)
            .map_or(line.to_owned(), |rest| format!("{{{rest}"));
        return (Some(label), rest);
    }
    match line.rsplit_once(':') {
        Some((label, rest)) => (Some(label.to_owned()), rest.to_owned()),
        None => (None, line.to_owned()),
    }
}

/// Whether two labels are the same, but for what a spreadsheet may have done to one.
pub fn is_same_label(first: &str, second: &str) -> bool {
    let is_kept = |c: &char| !c.is_whitespace() && !",;\"'".contains(*c);
    first.chars().filter(is_kept).eq(second.chars().filter(is_kept))
}
