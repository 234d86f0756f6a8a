//! The formats of the results at primes. `docs/cli.md` shows each one.

use clap::ValueEnum;
use spq::{Curve, Record, Want, lpoly_coefficients};
use std::fmt::Display;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Traces,
    Matrices,
    Lpolys,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// Values between commas, with ? at a bad prime
    #[default]
    Text,
    /// One JSON object a line
    Json,
    /// As smalljac's lpdata writes it, with a1 = -a_p
    Lpdata,
    /// One GP vector a line, for readvec
    Gp,
    /// One Magma list, for eval
    Magma,
}

impl Quantity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Traces => "traces",
            Self::Matrices => "matrices",
            Self::Lpolys => "lpolys",
        }
    }
}

impl Format {
    pub fn name(self) -> String {
        self.to_possible_value()
            .expect("no format is hidden")
            .get_name()
            .to_owned()
    }
}

pub fn joined<T: Display>(values: impl IntoIterator<Item = T>, separator: &str) -> String {
    values
        .into_iter()
        .map(|value| value.to_string())
        .collect::<Vec<_>>()
        .join(separator)
}

fn list<T: Display>(values: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", joined(values, ","))
}

/// Writes the records of one curve.
#[derive(Clone, Copy)]
pub struct Style {
    pub quantity: Quantity,
    pub format: Format,
}

impl Style {
    pub fn want(self) -> Want {
        match self.quantity {
            Quantity::Traces => Want::TRACE,
            Quantity::Matrices => Want::MATRIX | Want::TRACE | Want::P_RANK | Want::LPOLY_MOD_P,
            Quantity::Lpolys => Want::LPOLY | Want::TRACE | Want::P_RANK | Want::LPOLY_MOD_P,
        }
    }

    pub fn header(self, curve: &Curve, primes: &RangeInclusive<u64>) -> String {
        match self.format {
            Format::Lpdata => format!("[{curve}] {} {}\n", primes.start(), primes.end()),
            Format::Magma => "[*\n".to_owned(),
            _ => String::new(),
        }
    }

    pub fn footer(self) -> &'static str {
        if self.format == Format::Magma { "*]\n" } else { "" }
    }

    /// The line of a record. `first` says that no record came before it.
    pub fn line(self, record: &Record, first: bool) -> String {
        let (p, value) = (record.p, self.value(record));
        let after_comma = value.as_ref().map_or(String::new(), |value| format!(",{value}"));
        match self.format {
            Format::Text | Format::Lpdata => format!("{p},{}\n", value.as_deref().unwrap_or("?")),
            Format::Json => format!("{{\"p\":{p},\"good\":{}{after_comma}}}\n", record.good),
            Format::Gp => format!("[{p}{after_comma}]\n"),
            Format::Magma => format!("{}<{p}{after_comma}>\n", if first { ' ' } else { ',' }),
        }
    }

    fn value(self, record: &Record) -> Option<String> {
        let p = record.p;
        Some(match (self.quantity, self.format) {
            (_, Format::Json) => {
                let fields = [
                    ("a_p", Some(record.trace?.to_string())),
                    ("matrix", record.matrix.map(|rows| list(rows.map(list)))),
                    ("lpoly", record.lpoly.map(list)),
                    ("p_rank", record.p_rank.map(|rank| rank.to_string())),
                    ("lpoly_mod_p", record.lpoly_mod_p.map(list)),
                ];
                joined(
                    fields
                        .into_iter()
                        .filter_map(|(name, value)| Some(format!("\"{name}\":{}", value?))),
                    ",",
                )
            }
            (Quantity::Traces, Format::Lpdata) => (-record.trace?).to_string(),
            (Quantity::Traces, _) => record.trace?.to_string(),
            (Quantity::Matrices, Format::Gp) => {
                format!("Mod([{}],{p})", joined(record.matrix?.map(|row| joined(row, ",")), ";"))
            }
            (Quantity::Matrices, Format::Magma) => {
                format!("Matrix(GF({p}),3,3,{})", list(record.matrix?.as_flattened()))
            }
            (Quantity::Matrices, _) => list(record.matrix?.map(list)),
            (Quantity::Lpolys, Format::Gp) => format!("Polrev({},'T)", list(lpoly_coefficients(p, record.lpoly?))),
            (Quantity::Lpolys, Format::Magma) => format!("Polynomial({})", list(lpoly_coefficients(p, record.lpoly?))),
            (Quantity::Lpolys, _) => joined(record.lpoly?, ","),
        })
    }
}
