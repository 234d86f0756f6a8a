//! Where results go: standard output or a file.

use crate::failure::{Failure, Outcome};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
}

impl Output {
    /// This empties the file, so it comes after every check on the input.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let name = path.map_or_else(|| "to standard output".to_owned(), |path| path.display().to_string());
        let sink: Box<dyn Write + Send> = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => Box::new(File::create(path).map_err(|error| Failure::writing(&name, error))?),
            None => Box::new(io::stdout()),
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, sink), name })
    }

    pub fn write(&mut self, text: &str) -> Outcome {
        self.writer.write_all(text.as_bytes()).map_err(|error| Failure::writing(&self.name, error))
    }

    pub fn flush(&mut self) -> Outcome {
        self.writer.flush().map_err(|error| Failure::writing(&self.name, error))
    }
}
