//! A task with its format and options, run on one curve or on a table.

use super::output::Output;
use super::part::Part;
use super::summary::Summary;
use super::table::TableRun;
use super::task::{Sink, Task, Work, model_of};
use crate::curve::equation::Curve;
use crate::error::{Error, Result, fail};
use crate::formats::format::Format;
use crate::formats::part::Heading;
use crate::formats::table::column::Column;
use crate::request::options::Options;
use std::path::Path;

/// Writes what a command of `spq` writes. With a shard in the options that is a part, for [`merge`](crate::merge).
///
/// ```
/// use spq::{Curve, Format, Options, Output, Quantity, Run, Task};
///
/// let run = Run::new(Task::Primes(Quantity::Traces, 2..=100), Format::Json, &Options::new());
/// run.on_curve(&Curve::parse("x^4 + y^4 + 1")?, Output::stream(std::io::stdout(), "the results"))?;
/// # Ok::<(), spq::Error>(())
/// ```
pub struct Run {
    task: Task,
    format: Format,
    options: Options,
    picture: Option<Output>,
    is_on_minimal: bool,
}

impl Run {
    /// Only [`Task::Primes`] has other formats than text and JSON.
    pub fn new(task: Task, format: Format, options: &Options) -> Self {
        Self {
            task,
            format,
            options: options.clone(),
            picture: None,
            is_on_minimal: false,
        }
    }

    /// For [`Task::Moments`] of one curve: also draws the histogram of a1, as SVG.
    pub fn plot(self, picture: impl Into<Option<Output>>) -> Self {
        Self {
            picture: picture.into(),
            ..self
        }
    }

    /// Whether to work on the minimal model of each curve, so that a prime that is bad only for the equation is good.
    pub fn minimal(self, is_on_minimal: bool) -> Self {
        Self { is_on_minimal, ..self }
    }

    /// Runs it on one curve.
    pub fn on_curve(self, curve: &Curve, output: Output) -> Result<Summary> {
        let has_rows = matches!(self.task, Task::Primes(..));
        if !has_rows && (self.options.shard.is_some() || self.options.blocks.is_some()) {
            fail!(
                InvalidArgument,
                "this command can be sharded only over a table, with --input"
            );
        }
        if !has_rows && !matches!(self.format, Format::Text | Format::Json) {
            fail!(InvalidArgument, "this command has only the formats text and json");
        }
        if self.picture.is_some() && !matches!(self.task, Task::Moments(..)) {
            fail!(InvalidArgument, "only moments have a plot");
        }
        let work = Work::new(self.task, self.format, &self.options)?;
        let curve = &model_of(curve, self.is_on_minimal, &self.options)?;
        let heading = self.options.shard.map(|shard| Heading {
            shard,
            task: work.description(),
            subject: curve.to_string(),
        });
        let mut part = Part::new(output, heading);
        let summary = work.run(curve, &self.options, &mut part, self.picture)?;
        part.finish(0)?;
        Ok(summary)
    }

    /// Runs it on each curve of the table at `path`, where `-` is standard input, and puts the label before each line.
    ///
    /// The fault of a line goes to `report`, on the calling thread, and the other lines go on. If no line has results,
    /// a file that is the output is left as it was. After a failure, a thread that is waiting for a pipe stays until
    /// that gives its next line.
    pub fn on_table(
        self,
        path: &Path,
        column: Option<Column>,
        output: Output,
        report: impl Fn(Error),
    ) -> Result<Summary> {
        if !matches!(self.format, Format::Text | Format::Json) {
            fail!(
                InvalidArgument,
                "only the formats text and json have room for a table's labels"
            );
        }
        if self.picture.is_some() || self.options.blocks.is_some() {
            fail!(
                InvalidArgument,
                "a plot and a folder of blocks each belong to one curve, and not to a table"
            );
        }
        let mut work = Work::new(self.task, self.format, &self.options)?;
        work.is_on_minimal = self.is_on_minimal;
        TableRun {
            path,
            column,
            options: &self.options,
            report: &report,
        }
        .run(work, output)
    }
}

impl Sink for Part {
    fn write(&mut self, lines: &str) -> Result<()> {
        Part::write(self, lines)
    }

    fn pause(&mut self) -> Result<()> {
        self.output.flush()
    }
}
