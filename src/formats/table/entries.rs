//! The entries of a table. The rows before its first curve are titles and a header, and that curve shows the layout.

use super::code::{Code, Text};
use super::column::Column;
use super::fields::{self, Layout, Location, Reading};
use super::json;
use super::rows::Rows;
use super::separator::Separator;
use super::words;
use crate::curve::equation::Curve;
use crate::curve::form::exponents;
use crate::curve::text::reader::has_enough_terms;
use crate::curve::text::shapes::{COEFFICIENTS, is_number, looks_like_curve};
use crate::error::Result;
use crate::formats::lines::Lines;
use std::collections::VecDeque;
use std::sync::Arc;

/// With more rows than this before the first curve, they are not titles.
const MOST_TITLES: usize = 100;
/// How far ahead a table is read to see whether all its rows begin with a number, in rows and in bytes.
const LOOK_AHEAD_ROWS: usize = 1000;
const LOOK_AHEAD_BYTES: usize = 1 << 20;
/// The usual names of the curve's column. They show where a header is, and settle no doubt.
const CURVE_HEADINGS: [&str; 6] = ["curve", "equation", "polynomial", "quartic", "model", "coefficients"];

/// A row of a table. It is not parsed yet, so that threads can share that work.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The number of its first line.
    pub line: u64,
    text: Result<String>,
    layout: Arc<Layout>,
}

impl Entry {
    /// The label and the curve. The label is the other fields, or the curve's own text if there are none.
    pub fn parse(&self) -> Result<(String, Curve)> {
        let Reading { label, form, location } = self.read()?;
        let curve = Curve::from_form(form).map_err(|error| location.blame(error))?;
        Ok((label, curve))
    }

    fn read(&self) -> Result<Reading> {
        fields::read(self.text.as_ref().map_err(Clone::clone)?, &self.layout)
    }

    /// Whether its fields are between colons, the only layout that checkpoints of version 1 were made for.
    pub(crate) fn is_between_colons(&self) -> bool {
        self.read()
            .is_ok_and(|reading| reading.location.separator == Some(Separator::Colon))
    }
}

/// An iterator over the entries of a table, in any of the layouts of `docs/tables.md`. It leaves out titles, the header,
/// comments and empty rows. It fails if reading does, or if no row can be trusted, and then ends.
pub struct Table {
    rows: Rows,
    /// The chosen name, until it is found.
    column_name: Option<String>,
    layout: Arc<Layout>,
    has_found_curve: bool,
    has_failed: bool,
    /// The rows so far, while none has looked like a curve.
    titles: Option<Vec<Text>>,
    title_count: u64,
    /// Rows that were read ahead.
    ahead: VecDeque<Text>,
    ready: VecDeque<Text>,
}

impl Table {
    /// Reads these lines as a table.
    pub fn new(lines: Lines) -> Self {
        Self {
            rows: Rows::new(Code::new(lines)),
            column_name: None,
            layout: Arc::default(),
            has_found_curve: false,
            has_failed: false,
            titles: Some(Vec::new()),
            title_count: 0,
            ahead: VecDeque::new(),
            ready: VecDeque::new(),
        }
    }

    /// Takes the curves from this column. `None` leaves it to be found.
    pub fn column(mut self, column: impl Into<Option<Column>>) -> Self {
        match column.into() {
            Some(Column::Name(name)) => self.column_name = Some(name),
            Some(Column::Number(number)) => self.layout_mut().chosen_index = Some(number.wrapping_sub(1)),
            None => {}
        }
        self
    }

    /// The rows that were left out as titles or as the header.
    pub(crate) fn title_count(&self) -> u64 {
        self.title_count
    }

    fn layout_mut(&mut self) -> &mut Layout {
        Arc::make_mut(&mut self.layout)
    }

    fn entry(&mut self) -> Result<Option<Entry>> {
        while self.ready.is_empty() {
            let row = if self.ahead.is_empty() {
                self.rows.next()?
            } else {
                self.ahead.pop_front()
            };
            match row {
                Some(row) if self.has_found_curve => self.ready.push_back(row),
                Some(row) => self.take_early_row(row)?,
                None => {
                    // With no curve after them, they were no titles.
                    self.ready.extend(self.titles.take().unwrap_or_default());
                    break;
                }
            }
        }
        let entry = |row: Text| Entry {
            line: row.line,
            text: row.content,
            layout: Arc::clone(&self.layout),
        };
        Ok(self.ready.pop_front().map(entry))
    }

    /// Takes a row that no curve has come before.
    fn take_early_row(&mut self, row: Text) -> Result<()> {
        if self.is_header(&row)? {
            self.title_count += 1 + self.titles.take().map_or(0, |titles| titles.len() as u64);
            return Ok(());
        }
        let text = row.as_str();
        let reading = fields::read(text, &self.layout)
            .ok()
            .filter(|reading| has_enough_terms(&reading.form));
        let is_data = reading.is_some() || looks_like_curve(text) || json::is_object(text) || row.content.is_err();
        if let Some(titles) = self
            .titles
            .as_mut()
            .filter(|titles| !is_data && titles.len() < MOST_TITLES)
        {
            titles.push(row);
            return Ok(());
        }
        if let Some(name) = &self.column_name {
            let cause = format!("no header before this line has the column {}", name.escape_debug());
            return Err(self.rows.code.error(row.line, cause));
        }
        let location = reading.map(|reading| reading.location);
        match self.titles.take() {
            Some(titles) if is_data => self.settle_titles(titles, location.as_ref()),
            titles => self.ready.extend(titles.unwrap_or_default()),
        }
        if let Some(location) = location {
            self.adopt(location, &row)?;
        }
        self.ready.push_back(row);
        Ok(())
    }

    /// Whether the row is a header that has the chosen name, or that names the 15 monomials.
    fn is_header(&mut self, row: &Text) -> Result<bool> {
        let text = row.as_str();
        if json::is_object(text) {
            if let Some(name) = self.column_name.take() {
                self.layout_mut().chosen_key = Some(name);
            }
            return Ok(false);
        }
        let cuts = Separator::ALL
            .into_iter()
            .filter_map(|separator| Some((Some(separator), separator.split(text)?.values)));
        let spaced = (None, text.split_whitespace().map(str::to_owned).collect());
        let mut is_header = false;
        for (separator, cells) in cuts.chain([spaced]) {
            is_header |= self.names_monomials(row.line, &cells)?;
            let is_chosen = |cell: &String| {
                self.column_name
                    .as_ref()
                    .is_some_and(|name| name.eq_ignore_ascii_case(cell))
            };
            let Some(index) = cells.iter().position(is_chosen) else {
                continue;
            };
            let is_in_sentence = separator.is_none() && text.contains([',', ';', ':', '|']);
            let is_title = separator.is_none() && self.next_row_is_no_curve()?;
            if is_in_sentence || is_title {
                continue;
            }
            if cells
                .iter()
                .filter(|cell| cell.eq_ignore_ascii_case(&cells[index]))
                .count()
                > 1
            {
                let cause = format!(
                    "two columns are named {}: choose one by its number",
                    cells[index].escape_debug()
                );
                return Err(self.rows.code.error(row.line, cause));
            }
            self.column_name = None;
            self.layout_mut().chosen_index = Some(index);
            self.layout_mut().location = Some(Location {
                separator,
                index,
                width: cells.len(),
                key: None,
            });
            return Ok(true);
        }
        Ok(is_header && self.column_name.is_none())
    }

    /// If so, the words of this row are a title and not a header.
    fn next_row_is_no_curve(&mut self) -> Result<bool> {
        if self.ahead.is_empty() {
            self.ahead.extend(self.rows.next()?);
        }
        Ok(self.ahead.front().is_some_and(|next| !looks_like_curve(next.as_str())))
    }

    /// Whether the cells name the 15 monomials. It fails if they are in another order than ours.
    fn names_monomials(&self, line: u64, cells: &[String]) -> Result<bool> {
        let named: Vec<[usize; 3]> = cells.iter().filter_map(|cell| monomial(cell)).collect();
        if named.len() != COEFFICIENTS {
            return Ok(false);
        }
        if !named.into_iter().eq(exponents(4)) {
            return Err(self.rows.code.error(
                line,
                "the monomials are not in the order x^4, x^3*y, x^3*z, x^2*y^2, ...",
            ));
        }
        Ok(true)
    }

    /// Leaves out the titles and the header, and keeps what is a row whose curve is missing.
    fn settle_titles(&mut self, titles: Vec<Text>, first_curve: Option<&Location>) {
        let mut is_past_header = false;
        for title in titles {
            let separator = first_curve.and_then(|location| location.separator);
            let cells = separator
                .and_then(|separator| separator.split(title.as_str()))
                .map(|cells| cells.values);
            let cells = cells.unwrap_or_else(|| vec![title.as_str().trim().to_owned()]);
            let has_same_width = first_curve.is_some_and(|location| location.width == cells.len());
            let own = first_curve
                .filter(|_| has_same_width)
                .and_then(|location| cells.get(location.index));
            let has_number = own.is_some_and(|own| is_number(own) || (is_number(&cells[0]) && cells.len() > 1));
            if is_past_header || has_number {
                self.ready.push_back(title);
                continue;
            }
            self.title_count += 1;
            is_past_header = own.is_some_and(|own| CURVE_HEADINGS.iter().any(|name| name.eq_ignore_ascii_case(own)));
        }
    }

    /// Takes the layout of the table from its first curve.
    fn adopt(&mut self, location: Location, row: &Text) -> Result<()> {
        self.has_found_curve = true;
        let begins_with_number = location.index == 0 && words::leading_number(row.as_str()).is_some();
        let may_be_labels = location.separator.is_none() || (begins_with_number && self.all_begin_alike(row)?);
        self.layout_mut().numbers_may_be_labels = may_be_labels;
        if location.width > 1 || location.key.is_some() {
            self.layout_mut().location = Some(location);
        }
        Ok(())
    }

    /// For a first curve that begins with a number and a space: whether every row begins so or with a label, while
    /// something shows that a space is not how this table writes a product.
    fn all_begin_alike(&mut self, first: &Text) -> Result<bool> {
        if words::writes_products_with_spaces(first.as_str()) || self.layout.chosen_index.is_some() {
            return Ok(false);
        }
        let mut has_sign = self.title_count > 0 || words::writes_products_with_stars(first.as_str());
        let mut bytes = 0;
        while self.ahead.len() < LOOK_AHEAD_ROWS && bytes < LOOK_AHEAD_BYTES {
            let Some(row) = self.rows.next()? else { break };
            bytes += row.as_str().len();
            self.ahead.push_back(row);
            let text = self.ahead[self.ahead.len() - 1].as_str();
            if !looks_like_curve(text) {
                continue;
            }
            if !words::begins_with_label(text) {
                return Ok(false);
            }
            let may_be_product = words::first_word(text)
                .is_some_and(|(word, rest)| is_number(word) && words::may_follow_coefficient(rest));
            has_sign |= words::writes_products_with_stars(text) || !may_be_product;
        }
        Ok(has_sign)
    }
}

impl Iterator for Table {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Result<Entry>> {
        if self.has_failed {
            return None;
        }
        let entry = self.entry();
        self.has_failed = entry.is_err();
        entry.transpose()
    }
}

/// The exponents of a heading such as `x^3*y` or `x3y`, if it is a monomial of degree 4.
fn monomial(heading: &str) -> Option<[usize; 3]> {
    let mut powers = [0; 3];
    let mut last = None;
    for character in heading.chars().filter(|character| !"^* ".contains(*character)) {
        if let Some(variable) = "xyz".find(character.to_ascii_lowercase()) {
            powers[variable] += 1;
            last = Some(variable);
        } else {
            powers[last.take()?] += character.to_digit(10)?.checked_sub(1)? as usize;
        }
    }
    (powers.iter().sum::<usize>() == 4).then_some(powers)
}
