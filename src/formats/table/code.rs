//! The lines of a table that say something: without comments, declarations and blank lines, and with those joined that
//! end in a backslash.

use crate::curve::text::comments::Comments;
use crate::curve::text::wrapping::without_declarations;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::lines::{Lines, MAX_LINE, too_long};
use std::collections::VecDeque;

/// A declaration has one of these in it.
const SIGNS_OF_DECLARATION: [&str; 5] = ["=", "import ", "using ", "LIB ", "var("];

/// Some text of the table, or the reason why it cannot be read.
#[derive(Clone, Debug)]
pub struct Text {
    /// The number of its first line.
    pub line: u64,
    pub content: Result<String>,
}

impl Text {
    pub fn faulty(line: u64, cause: &str) -> Self {
        Self {
            line,
            content: Err(Error::new(ErrorKind::Syntax, cause)),
        }
    }

    /// The content, or nothing if there is a fault.
    pub fn as_str(&self) -> &str {
        self.content.as_deref().unwrap_or("")
    }

    /// Appends `joint` and more text. The first fault stays.
    pub fn extend(&mut self, joint: &str, more: Result<&str>) {
        match (&mut self.content, more) {
            (Ok(text), Ok(_)) if text.len() > MAX_LINE => self.content = Err(too_long()),
            (Ok(text), Ok(more)) => text.extend([joint, more]),
            (Ok(_), Err(fault)) => self.content = Err(fault),
            (Err(_), _) => {}
        }
    }

    pub fn borrowed(&self) -> Result<&str> {
        self.content.as_deref().map_err(Error::clone)
    }
}

pub struct Code {
    lines: Lines,
    comments: Comments,
    /// The line on which the comment that is open began.
    comment_start: Option<u64>,
    ahead: VecDeque<Text>,
}

impl Code {
    pub fn new(lines: Lines) -> Self {
        Self {
            lines,
            comments: Comments::default(),
            comment_start: None,
            ahead: VecDeque::new(),
        }
    }

    pub fn error(&self, line: u64, cause: impl std::fmt::Display) -> Error {
        self.lines.error(line, cause)
    }

    pub fn next(&mut self) -> Result<Option<Text>> {
        self.peek(0)?;
        Ok(self.ahead.pop_front())
    }

    /// A later line. On a pipe this waits for it, so it is only for a line that cannot be judged alone.
    pub fn peek(&mut self, index: usize) -> Result<Option<&Text>> {
        while self.ahead.len() <= index {
            let Some(mut text) = self.joined_line()? else { break };
            if SIGNS_OF_DECLARATION.iter().any(|sign| text.as_str().contains(sign)) {
                // No curve after a declaration of another field means what it says.
                let code = without_declarations(text.as_str()).map_err(|error| self.error(text.line, error))?;
                text.content = Ok(code);
            }
            if !text.content.as_ref().is_ok_and(|content| content.trim().is_empty()) {
                self.ahead.push_back(text);
            }
        }
        Ok(self.ahead.get(index))
    }

    pub fn put_back(&mut self, text: Text) {
        self.ahead.push_front(text);
    }

    fn joined_line(&mut self) -> Result<Option<Text>> {
        let mut joined: Option<Text> = None;
        while let Some(line) = self.lines.next().transpose()? {
            let code = self.comments.remove(&line.text).and_then(|code| match line.fault {
                // A comment may be in any encoding.
                Some(fault) if code == line.text || code.contains(['\u{fffd}', '\0']) => Err(fault),
                _ => Ok(code),
            });
            self.comment_start = self
                .comment_start
                .or(Some(line.number))
                .filter(|_| self.comments.is_open());
            let content = code.as_deref().unwrap_or(&line.text).trim_end_matches([' ', '\t']);
            let before_backslash = content.strip_suffix('\\');
            let text = joined.get_or_insert(Text {
                line: line.number,
                content: Ok(String::new()),
            });
            text.extend(
                "",
                code.as_ref()
                    .map(|_| before_backslash.unwrap_or(content))
                    .map_err(Error::clone),
            );
            if before_backslash.is_none() {
                return Ok(joined);
            }
        }
        if let Some(text) = joined {
            return Ok(Some(Text::faulty(
                text.line,
                "the file ends after a backslash, so the line may be cut short",
            )));
        }
        Ok(self
            .comment_start
            .take()
            .map(|line| Text::faulty(line, "the comment that begins here is not closed")))
    }
}
