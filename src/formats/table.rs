//! Tables of curves: one on each line, perhaps among other fields with colons between them.

use super::text::{Lines, MAX_LINE};
use crate::curve::Curve;
use crate::error::{Error, ErrorKind, Result, fail};

/// A line of a table, or several that backslashes join. It is not parsed yet, so that threads can share that work.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The number of its first line.
    pub line: u64,
    text: Result<String>,
}

/// An iterator over the entries of a table. It skips blank lines and `#` comments, and fails only if reading does.
pub struct Table(Lines);

impl Table {
    /// Reads these lines as a table.
    pub fn new(lines: Lines) -> Self {
        Self(lines)
    }

    fn entry(&mut self) -> Result<Option<Entry>> {
        let mut entry: Option<Entry> = None;
        while let Some(line) = self.0.next().transpose()? {
            // A `#` inside a word is part of a label.
            let comment = line
                .text
                .match_indices('#')
                .find(|&(at, _)| line.text[..at].chars().next_back().is_none_or(char::is_whitespace));
            let content = line.text[..comment.map_or(line.text.len(), |found| found.0)].trim_end();
            // A comment may be in any encoding.
            let fault = line
                .fault
                .filter(|_| comment.is_none() || content.contains(['\u{fffd}', '\0']));
            if entry.is_none() && fault.is_none() && content.trim_start().is_empty() {
                continue;
            }
            let (part, continued) = content.strip_suffix('\\').map_or((content, false), |part| (part, true));
            let text = &mut entry
                .get_or_insert(Entry {
                    line: line.number,
                    text: Ok(String::new()),
                })
                .text;
            match (&mut *text, fault) {
                (Ok(_), Some(fault)) => *text = Err(fault),
                (Ok(joined), _) if joined.len() > MAX_LINE => {
                    *text = Err(Error::new(ErrorKind::Limit, "the line is past the limit of 2 MB"))
                }
                (Ok(joined), _) => joined.push_str(part),
                _ => {}
            }
            if !continued {
                return Ok(entry);
            }
        }
        let cut_short = Error::new(
            ErrorKind::Syntax,
            "the file ends after a backslash, so the line may be cut short",
        );
        Ok(entry.map(|entry| Entry {
            text: entry.text.and(Err(cut_short)),
            ..entry
        }))
    }
}

impl Iterator for Table {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Result<Entry>> {
        self.entry().transpose()
    }
}

/// Without the quotation marks that a spreadsheet puts around a field.
fn unquoted(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('"')
        .and_then(|text| text.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'))
        .map_or(text, str::trim)
}

impl Entry {
    /// The label and the curve. The label is the other fields, or the curve's own text if there are none.
    pub fn parse(&self) -> Result<(String, Curve)> {
        const MAX_FIELDS: usize = 1000;
        let mut fields: Vec<&str> = unquoted(self.text.as_ref().map_err(Error::clone)?)
            .split(':')
            .map(unquoted)
            .collect();
        if fields.len() > MAX_FIELDS {
            fail!(Limit, "the line is past the limit of {MAX_FIELDS} fields");
        }
        // If no field is a quartic, the error is that of the one which looks most like one.
        let promise = |field: &str| {
            let operators = field.contains(['^', '*', '²', '³', '⁴']) && field.contains(char::is_alphabetic);
            (operators || field.matches(',').count() == 14, field.len())
        };
        let outcomes: Vec<_> = fields.iter().map(|field| Curve::parse(field)).collect();
        let curves: Vec<usize> = (0..fields.len())
            .filter(|&i| {
                outcomes[i]
                    .as_ref()
                    .map_or_else(|e| e.kind() == ErrorKind::Singular, |_| true)
            })
            .collect();
        let index = match curves[..] {
            [only] => only,
            [first, second, ..] => fail!(Syntax, "fields {} and {} are both quartics", first + 1, second + 1),
            [] => (0..fields.len())
                .max_by_key(|&i| promise(fields[i]))
                .expect("a line has a field"),
        };
        let in_field = |error: Error| {
            if fields.len() > 1 {
                Error::new(error.kind(), format!("field {}: {error}", index + 1))
            } else {
                error
            }
        };
        let curve = outcomes[index].clone().map_err(in_field)?;
        if fields.len() > 1 {
            fields.remove(index);
        }
        Ok((fields.join(":"), curve))
    }
}
