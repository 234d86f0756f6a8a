//! The check of a whole file: what its header promises, and the lines of each of its curves.

use super::content::Content;
use super::labelled::Curves;
use super::sample::Sample;
use super::section::{Expectation, Section, check_verifiable};
use crate::curve::equation::Curve;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::formats::format::Format;
use crate::formats::label::split_label;
use crate::formats::lines::Line;
use crate::formats::lpdata::LpdataHeader;
use crate::formats::part::{Heading, ON_MINIMAL, read_table_subject};
use crate::formats::row::{MAGMA_CLOSING, MAGMA_OPENING};
use crate::formats::table::column::Column;
use crate::lseries::euler::EulerFactors;
use crate::request::limits::check_range;
use crate::request::options::Options;
use crate::request::record::Want;
use crate::request::shard::Shard;
use crate::runs::input::{self, Rereadable};
use crate::runs::task::model_of;
use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Checks a file of results in any format: all that takes no computing on every row, and a random sample by computing
/// it again in another way.
#[derive(Clone)]
pub struct Verifier {
    options: Options,
    curve: Option<Curve>,
    table: Option<PathBuf>,
    column: Option<Column>,
    primes: Option<RangeInclusive<u64>>,
    factors: EulerFactors,
    sample: u64,
    seed: Option<u64>,
    is_on_minimal: bool,
}

/// What was checked in a file that is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The rows at good primes, the series, the hashes, the conductors or the Euler factors in the file.
    pub results: u64,
    /// How many of them were computed again.
    pub recomputed: u64,
}

impl Verifier {
    /// The results that are computed again, unless [`Verifier::sample`] says otherwise.
    pub const DEFAULT_SAMPLE: u64 = 20;

    /// It chooses its own recurrence and method, whatever the options say.
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            curve: None,
            table: None,
            column: None,
            primes: None,
            factors: EulerFactors::new(),
            sample: Self::DEFAULT_SAMPLE,
            seed: None,
            is_on_minimal: false,
        }
    }

    /// The curve, for a file that does not name it.
    pub fn curve(self, curve: impl Into<Option<Curve>>) -> Self {
        Self {
            curve: curve.into(),
            ..self
        }
    }

    /// The table that the results are of, and its column if one was chosen. It is needed unless the labels are curves.
    pub fn table(self, path: impl Into<Option<PathBuf>>, column: Option<Column>) -> Self {
        Self {
            table: path.into(),
            column,
            ..self
        }
    }

    /// The range that the rows must cover. Without it, a file that names none is taken to end where it does.
    pub fn range(self, primes: impl Into<Option<RangeInclusive<u64>>>) -> Self {
        Self {
            primes: primes.into(),
            ..self
        }
    }

    /// Whether the results are those of minimal models.
    pub fn minimal(self, is_on_minimal: bool) -> Self {
        Self { is_on_minimal, ..self }
    }

    /// The Euler factors that were given for a series or a hash.
    pub fn euler_factors(self, factors: EulerFactors) -> Self {
        Self { factors, ..self }
    }

    /// How many results to compute again, and the seed that picks them. With no seed they differ each time.
    pub fn sample(self, size: u64, seed: Option<u64>) -> Self {
        Self {
            sample: size,
            seed,
            ..self
        }
    }

    /// Checks the file at `path`, where `-` is standard input. One that is wrong or incomplete gives
    /// [`ErrorKind::WrongResults`], and one that cannot be read gives [`ErrorKind::BadFile`].
    pub fn verify(&self, path: &Path) -> Result<Verified> {
        if self.table.as_deref().is_some_and(input::is_standard_input) && input::is_standard_input(path) {
            fail!(
                InvalidArgument,
                "standard input cannot be both the results and the table"
            );
        }
        if self.table.is_some() && self.curve.is_some() {
            fail!(InvalidArgument, "give either a CURVE or a table with --input");
        }
        if let Some(primes) = &self.primes {
            check_range(primes, Want::TRACE)?;
        }
        let table = self.table.as_deref().map(Rereadable::new).transpose()?;
        let content = Content::new(input::lines(path)?);
        let name = input::name_of(path);
        self.check(content, table.as_ref()).map_err(|error| match error.kind() {
            ErrorKind::WrongResults => error.within(format_args!("{name} is wrong")),
            ErrorKind::BadFile | ErrorKind::InvalidArgument => error.within(&name),
            _ => error,
        })
    }

    fn check(&self, mut content: Content, table: Option<&Rereadable>) -> Result<Verified> {
        let mut next = content.next()?;
        let says_minimal = content
            .heading
            .as_ref()
            .is_some_and(|heading| heading.task.contains(ON_MINIMAL));
        let is_on_minimal = self.is_on_minimal || says_minimal;
        let model = |curve: &Curve| model_of(curve, is_on_minimal, &self.options);
        let mut reading = Reading {
            curve: self.curve.as_ref().map(model).transpose()?,
            model: &model,
            curves: Curves::Labels,
            entries: None,
            expected: Expectation::default(),
            section: None,
            sample: Sample::new(self.sample, self.seed.unwrap_or_else(|| RandomState::new().hash_one(0))),
            list: MagmaList::default(),
            has_header: false,
            has_given_range: self.primes.is_some(),
        };
        if let Some(table) = table {
            reading.open_table(table, self.column.as_ref(), content.heading.as_ref())?;
        }
        if let Some(heading) = &content.heading {
            reading.expect_part(heading)?;
        }
        if let Some(primes) = &self.primes {
            reading.expected.start = Some(*primes.start());
            reading.expected.end = Some(*primes.end());
        }
        while let Some(line) = next {
            reading.follow_parts(&content);
            reading.take(line, &content).map_err(|error| content.at_line(error))?;
            next = content.next()?;
        }
        reading.follow_parts(&content);
        reading.finish(&content)?;

        let results = reading.sample.offered;
        if results == 0 && content.heading.is_none() && !reading.has_header {
            fail!(BadFile, "it has no results to check");
        }
        Ok(Verified {
            results,
            recomputed: reading.sample.check(&self.factors, &self.options)?,
        })
    }
}

/// Which of the brackets of Magma's list have come.
#[derive(Default)]
struct MagmaList {
    is_opened: bool,
    is_closed: bool,
}

/// The state of the check of one file.
struct Reading<'a> {
    /// The model that the results are of.
    model: &'a dyn Fn(&Curve) -> Result<Curve>,
    /// The one curve, if it was given or the file has named it.
    curve: Option<Curve>,
    curves: Curves,
    /// The entries of the table, where the file is a part of its results.
    entries: Option<u64>,
    expected: Expectation,
    section: Option<Section>,
    sample: Sample,
    list: MagmaList,
    /// Whether the header of an lpdata file has come.
    has_header: bool,
    has_given_range: bool,
}

impl Reading<'_> {
    fn open_table(&mut self, table: &Rereadable, column: Option<&Column>, heading: Option<&Heading>) -> Result<()> {
        let mut first = 0;
        if let Some(heading) = heading {
            let survey = table.survey(column)?;
            if read_table_subject(&heading.subject) != Some((survey.entries, survey.crc)) {
                fail!(
                    InvalidArgument,
                    "it is a part of a run on another table than {}",
                    table.name()
                );
            }
            self.entries = Some(survey.entries);
            first = heading.shard.of(survey.entries).start;
        }
        self.curves = Curves::Table {
            entries: Box::new(table.table(column)?.skip(first as usize)),
            next: first,
        };
        Ok(())
    }

    /// Takes what the first line of a part says of the rest.
    fn expect_part(&mut self, heading: &Heading) -> Result<()> {
        self.expected.format = heading.format();
        let is_of_table = read_table_subject(&heading.subject).is_some();
        if let Some((quantity, primes)) = heading.primes() {
            check_range(&primes, Want::TRACE).map_err(|error| error.with_kind(ErrorKind::WrongResults))?;
            let own = if is_of_table {
                primes
            } else {
                heading.shard.of_primes(&primes)
            };
            self.expected.quantity = Some(quantity);
            self.expected.start = Some(*own.start());
            self.expected.end = Some(*own.end());
        }
        if !is_of_table {
            let Ok(named) = Curve::parse(&heading.subject) else {
                fail!(WrongResults, "its first line is altered")
            };
            self.name_curve(named)?;
        }
        Ok(())
    }

    /// Extends the range over the parts that were joined to the first.
    fn follow_parts(&mut self, content: &Content) {
        if let (Some(heading), Some(shard)) = (&content.heading, content.last_shard)
            && shard != heading.shard
            && self.curve.is_some()
            && !self.has_given_range
            && let Some((_, primes)) = heading.primes()
        {
            self.expected.end = Some(*shard.of_primes(&primes).end());
        }
    }

    fn name_curve(&mut self, named: Curve) -> Result<()> {
        if *self.curve.get_or_insert(named.clone()) != named {
            fail!(InvalidArgument, "it is for another curve: {named}");
        }
        Ok(())
    }

    fn take(&mut self, mut line: Line, content: &Content) -> Result<()> {
        if self.list.is_closed || (line.text == MAGMA_OPENING && (self.list.is_opened || self.section.is_some())) {
            fail!(WrongResults, "it is outside Magma's list, or opens a second");
        }
        if line.text == MAGMA_OPENING || line.text == MAGMA_CLOSING {
            self.list.is_opened |= line.text == MAGMA_OPENING;
            self.list.is_closed |= line.text == MAGMA_CLOSING;
            self.expected.format.get_or_insert(Format::Magma);
            return Ok(());
        }
        if LpdataHeader::is_header(&line.text) {
            let header = LpdataHeader::read(&line.text).map_err(|error| error.with_kind(ErrorKind::BadFile))?;
            return self.take_header(&header, content.heading.is_some());
        }
        let (label, text) = split_label(&line.text);
        if self.section.is_none() {
            check_verifiable(&line.text)?;
        }
        line.text = text;
        let goes_on = self.section.as_ref().is_some_and(|section| {
            section.label == label && (label.is_none() || !section.starts_over_at(&line.text, &self.expected))
        });
        if !goes_on {
            self.begin_section(label, line.number)?;
        }
        let section = self.section.as_mut().expect("one was begun");
        section.take(&line, &mut self.expected, &mut self.sample)
    }

    /// In a part, the header has the whole run's range and not the part's.
    fn take_header(&mut self, header: &LpdataHeader, is_part: bool) -> Result<()> {
        let is_first = !self.has_header && self.section.is_none();
        self.name_curve(header.curve.clone()).map_err(|error| match is_first {
            true => error,
            false => error.with_kind(ErrorKind::WrongResults),
        })?;
        self.has_header = true;
        if is_part {
            return Ok(());
        }
        if is_first {
            self.expected.format = Some(Format::Lpdata);
            self.expected.mask = header.mask();
            self.expected.start.get_or_insert(*header.primes.start());
        }
        if !self.has_given_range {
            self.expected.end = self.expected.end.max(Some(*header.primes.end()));
        }
        self.expected.forget_shape();
        self.expected.may_shorten_after = Some(header.end_of_whole_rows());
        Ok(())
    }

    fn begin_section(&mut self, label: Option<String>, line: u64) -> Result<()> {
        if let Some(section) = &self.section
            && section.label.is_some() != label.is_some()
        {
            fail!(WrongResults, "some lines have a label and some have none");
        }
        self.end_section()?;
        let curve = match (&label, &self.curve) {
            (None, Some(curve)) => curve.clone(),
            (None, None) if matches!(self.curves, Curves::Labels) => {
                fail!(
                    InvalidArgument,
                    "the file does not name its curve, so give that after the file"
                )
            }
            (None, None) => fail!(
                InvalidArgument,
                "there is no label, so give the CURVE in place of a table"
            ),
            (Some(_), Some(_)) => fail!(
                InvalidArgument,
                "there is a label, so give the table with --input in place of a CURVE"
            ),
            (Some(label), None) => (self.model)(&self.curves.next(label)?)?,
        };
        self.section = Some(Section::new(curve, label, line));
        Ok(())
    }

    fn end_section(&mut self) -> Result<()> {
        let Some(section) = self.section.take() else {
            return Ok(());
        };
        let label = section.label.clone();
        section
            .finish(&mut self.expected, &mut self.sample)
            .map_err(|error: Error| match label {
                Some(label) => error.within(format_args!("the results of '{label:.80}' stop early")),
                None => error,
            })
    }

    fn finish(&mut self, content: &Content) -> Result<()> {
        if let (None, Some(curve), Some(_)) = (&self.section, &self.curve, self.expected.start) {
            self.section = Some(Section::new(curve.clone(), None, 0));
        }
        self.end_section()?;
        let end = self
            .entries
            .zip(content.last_shard)
            .map_or(u64::MAX, |(entries, shard)| shard.of(entries).end);
        self.curves.finish(end, &mut self.expected, &mut self.sample)?;

        let first_shard = content.heading.as_ref().map(|heading| heading.shard);
        let is_magma = self.expected.format == Some(Format::Magma);
        let must_open = is_magma && first_shard.is_none_or(Shard::is_first);
        let must_close = is_magma && content.last_shard.is_none_or(Shard::is_last);
        if self.list.is_opened != must_open || self.list.is_closed != must_close {
            fail!(
                WrongResults,
                "a bracket of Magma's list is missing, so the file is incomplete"
            );
        }
        Ok(())
    }
}
