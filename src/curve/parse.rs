//! Reads a quartic as people write it. All of the text must be understood, or none of it is.
//!
//! ```text
//! curve   = ( "[" body "]" | "(" list ")" | body ) [ ";" ]
//! body    = sum [ "=" sum ] | list
//! list    = sum { "," sum }
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power }
//! signed  = { "+" | "-" } power
//! power   = atom [ "^" signed ]
//! atom    = digits | variable | "(" sum ")" | "{" sum "}"
//! ```

use super::expansion::{Expander, Polynomial, as_constant, degree, term};
use super::form::{Form, power_of};
use super::lexer::{Dialect, Kind, Name, Token, tokens};
use super::{MAX_DIGITS, MAX_NESTING, MAX_TEXT_BYTES, within_digit_limit};
use crate::algebra::int::Int;
use crate::algebra::rational::{Rational, Rationals};
use crate::algebra::ring::{Field, Ring};
use crate::error::{Result, fail};
use std::collections::BTreeSet;

/// The quartic of `text`, with its denominators cleared.
pub fn parse(text: &str, dialect: Dialect) -> Result<Form<Int>> {
    if text.len() > MAX_TEXT_BYTES {
        fail!(Limit, "the text of the curve is past the limit of 1 MB");
    }
    let tokens = tokens(text, dialect)?;
    if dialect == Dialect::Smalljac && is_another_kind(&tokens) {
        fail!(
            NotQuartic,
            "a list, or a curve over a number field, is not a plane quartic over Q"
        );
    }
    let mut parser = Parser {
        roles: roles(&tokens, dialect)?,
        dialect,
        tokens: &tokens,
        depth: 0,
        expander: Expander::default(),
    };
    let form = parser.curve()?;
    let mut denominator = Int::from(1);
    for coefficient in &form.coefficients {
        denominator = denominator.lcm(coefficient.denominator());
        if !within_digit_limit(&denominator) {
            fail!(Limit, "the common denominator is past the limit of {MAX_DIGITS} digits");
        }
    }
    Ok(form.map(|coefficient| coefficient.cleared(&denominator)))
}

/// The coefficients of a polynomial in at most one variable, or of a list, from the constant term up.
pub fn parse_polynomial(text: &str) -> Result<Vec<i64>> {
    let (tokens, dialect) = (tokens(text, Dialect::Standard)?, Dialect::Standard);
    let mut parser = Parser {
        roles: roles(&tokens, dialect)?,
        dialect,
        tokens: &tokens,
        depth: 0,
        expander: Expander::default(),
    };
    let values = match (&parser.items()?[..], parser.roles.iter().flatten().count()) {
        ([polynomial], 0 | 1) => {
            let of_degree = |power: usize| polynomial.iter().find(|term| term.0.iter().sum::<usize>() == power);
            Some(
                (0..=degree(polynomial))
                    .map(|power| of_degree(power).map_or_else(|| Rationals.zero(), |term| term.1.clone()))
                    .collect(),
            )
        }
        (list, _) => list.iter().map(as_constant).collect::<Option<Vec<_>>>(),
    };
    let integer = |value: &Rational| value.numerator().to_i64().filter(|_| value.denominator().is_unit());
    let Some(coefficients) = values.and_then(|values| values.iter().map(integer).collect()) else {
        fail!(
            Syntax,
            "'{text}' is not a polynomial in one variable with integer coefficients of 64 bits"
        );
    };
    Ok(coefficients)
}

/// Whether smalljac would take this for a list, or for a curve over the number field after a `/(`.
fn is_another_kind(tokens: &[Token]) -> bool {
    let names_field = |rest: &[Token]| {
        let mut inside = rest.iter().take_while(|token| token.kind != Kind::Symbol(')'));
        rest[0].kind == Kind::Symbol('(')
            && inside
                .find(|token| matches!(token.kind, Kind::Variable(_) | Kind::Symbol('/')))
                .is_some_and(|token| token.kind != Kind::Symbol('/'))
    };
    tokens.iter().enumerate().any(|(i, token)| {
        token.kind == Kind::Symbol(',') || (token.kind == Kind::Symbol('/') && names_field(&tokens[i + 1..]))
    })
}

/// The names that stand for x, y and z. Those three keep their roles, and others fill the free roles in sorted order.
/// For smalljac no name keeps its role.
fn roles(tokens: &[Token], dialect: Dialect) -> Result<[Option<Name>; 3]> {
    let variable = |token: &Token| {
        if let Kind::Variable(name) = token.kind {
            Some(name)
        } else {
            None
        }
    };
    let mut names: BTreeSet<Name> = tokens.iter().filter_map(variable).collect();
    let bare = |name: &Name| Name {
        subscript: None,
        ..*name
    };
    if names.len() > 3 {
        let list = names.iter().take(8).map(Name::to_string).collect::<Vec<_>>().join(", ");
        fail!(
            NotQuartic,
            "too many variables ({list}): a plane curve has at most three"
        );
    }
    if let Some(name) = names
        .iter()
        .find(|name| name.subscript.is_some() && names.contains(&bare(name)))
    {
        fail!(
            Syntax,
            "both {} and {name} appear as variables: write a power with ^",
            bare(name)
        );
    }
    let kept = ['x', 'y', 'z'].map(|letter| {
        (dialect == Dialect::Standard)
            .then(|| {
                names.take(&Name {
                    letter,
                    subscript: None,
                })
            })
            .flatten()
    });
    Ok(kept.map(|name| name.or_else(|| names.pop_first())))
}

struct Parser<'a> {
    /// What is left to read, which always includes the end token.
    tokens: &'a [Token],
    roles: [Option<Name>; 3],
    depth: usize,
    dialect: Dialect,
    expander: Expander,
}

impl Parser<'_> {
    fn position(&self) -> usize {
        self.tokens[0].position
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.tokens[0].kind == Kind::Symbol(symbol);
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let found = match &self.tokens[0].kind {
            Kind::Digits(_) => "a number".to_owned(),
            Kind::Variable(name) => format!("the variable {name}"),
            Kind::Symbol(symbol) => format!("'{symbol}'"),
            Kind::End => "the end of the text".to_owned(),
        };
        fail!(
            Syntax,
            "syntax error at position {}: expected {wanted}, found {found}",
            self.position()
        )
    }

    fn close(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.unexpected(&format!("an operator or '{symbol}'"))
        }
    }

    fn curve(&mut self) -> Result<Form<Rational>> {
        match &self.items()?[..] {
            [polynomial] => self.homogenised(polynomial),
            list => from_list(list),
        }
    }

    /// All of the text: one polynomial, or a list of them.
    fn items(&mut self) -> Result<Vec<Polynomial>> {
        let is_tuple = {
            let mut rest = self
                .tokens
                .iter()
                .rev()
                .skip(1)
                .skip_while(|token| token.kind == Kind::Symbol(';'));
            rest.next().is_some_and(|last| last.kind == Kind::Symbol(')'))
                && rest.any(|token| token.kind == Kind::Symbol(','))
        };
        let closing = if self.eat('[') {
            Some(']')
        } else {
            (is_tuple && self.eat('(')).then_some(')')
        };
        let mut items = vec![self.sum()?];
        let at = self.position();
        if self.eat('=') {
            let right = self.sum()?;
            self.expander.add(&mut items[0], right, true, at)?;
        } else {
            while self.eat(',') {
                items.push(self.sum()?);
            }
        }
        closing.map_or(Ok(()), |symbol| self.close(symbol))?;
        self.eat(';');
        if self.tokens[0].kind != Kind::End {
            return self.unexpected("an operator or the end of the curve");
        }
        Ok(items)
    }

    fn homogenised(&self, polynomial: &Polynomial) -> Result<Form<Rational>> {
        let spare = self.roles.iter().rposition(Option::is_none);
        let (lowest, highest) = (
            polynomial.keys().map(|e| e.iter().sum::<usize>()).min(),
            degree(polynomial),
        );
        match lowest {
            None => fail!(NotQuartic, "the polynomial is zero, and a quartic has degree 4"),
            Some(lowest) if spare.is_none() && lowest != highest => {
                fail!(
                    NotQuartic,
                    "the polynomial is in three variables and not homogeneous: it has terms of degrees {lowest} and {highest}"
                )
            }
            _ if highest != 4 => fail!(
                NotQuartic,
                "the polynomial has degree {highest}, and a quartic has degree 4"
            ),
            _ => {}
        }
        let mut form = Form::zero(&Rationals, 4);
        // To smalljac, f(x) alone is the Picard curve y³ = f(x).
        if self.dialect == Dialect::Smalljac && self.roles[1].is_none() {
            form[[0, 3, 1]] = Rationals.int(-1);
        }
        for (&(mut e), coefficient) in polynomial {
            e[spare.unwrap_or(0)] += 4 - e.iter().sum::<usize>();
            form[e] = coefficient.clone();
        }
        Ok(form)
    }

    fn sum(&mut self) -> Result<Polynomial> {
        let mut total = self.product()?;
        loop {
            let (at, subtract) = (self.position(), self.eat('-'));
            if !subtract && !self.eat('+') {
                return Ok(total);
            }
            let next = self.product()?;
            self.expander.add(&mut total, next, subtract, at)?;
        }
    }

    fn product(&mut self) -> Result<Polynomial> {
        let mut product = self.signed()?;
        loop {
            let at = self.position();
            let factor = if self.eat('*') {
                self.signed()?
            } else if self.eat('/') {
                let Some(inverse) = as_constant(&self.signed()?).and_then(|divisor| Rationals.inverse(&divisor)) else {
                    fail!(
                        Syntax,
                        "syntax error at position {at}: a divisor must be a nonzero number"
                    );
                };
                term([0; 3], inverse)
            } else if matches!(self.tokens[0].kind, Kind::Variable(_) | Kind::Symbol('(' | '{')) {
                // A number is never an implicit factor: `x 2` and `1 000` are more likely slips than products.
                self.power()?
            } else {
                return Ok(product);
            };
            product = self.expander.mul(&product, &factor, at)?;
        }
    }

    fn signed(&mut self) -> Result<Polynomial> {
        let (at, mut negative) = (self.position(), false);
        loop {
            if self.eat('-') {
                negative = !negative;
            } else if !self.eat('+') {
                break;
            }
        }
        let value = self.power()?;
        if negative {
            self.expander.mul(&value, &term([0; 3], Rationals.int(-1)), at)
        } else {
            Ok(value)
        }
    }

    fn power(&mut self) -> Result<Polynomial> {
        let base = self.atom()?;
        let at = self.position();
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = as_constant(&self.nested(Self::signed)?);
        let Some(exponent) = exponent.filter(|e| e.denominator().is_unit() && !e.numerator().is_negative()) else {
            fail!(
                Syntax,
                "syntax error at position {at}: an exponent must be a whole number, 0 or more"
            );
        };
        let Some(exponent) = exponent.numerator().to_i64() else {
            fail!(Limit, "the exponent at position {at} is past the limit of 2^63");
        };
        self.expander.pow(&base, exponent as u64, at)
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Polynomial>) -> Result<Polynomial> {
        if self.depth == MAX_NESTING {
            fail!(
                Limit,
                "the nesting at position {} is past the limit of {MAX_NESTING} levels",
                self.position()
            );
        }
        self.depth += 1;
        rule(self).inspect(|_| self.depth -= 1)
    }

    fn atom(&mut self) -> Result<Polynomial> {
        let value = match &self.tokens[0].kind {
            Kind::Digits(digits) if digits.trim_start_matches('0').len() > MAX_DIGITS => {
                fail!(
                    Limit,
                    "the number at position {} is past the limit of {MAX_DIGITS} digits",
                    self.position()
                )
            }
            Kind::Digits(digits) => term(
                [0; 3],
                Rational::from(&Int::from_decimal(digits).expect("the token is digits")),
            ),
            Kind::Variable(name) => {
                let role = self
                    .roles
                    .iter()
                    .position(|role| *role == Some(*name))
                    .expect("every name has a role");
                term(power_of(role, 1), Rationals.one())
            }
            &Kind::Symbol(opening @ ('(' | '{')) => {
                self.eat(opening);
                let inner = self.nested(Self::sum)?;
                return self.close(if opening == '(' { ')' } else { '}' }).map(|()| inner);
            }
            _ => return self.unexpected("a number, a variable or '('"),
        };
        self.tokens = &self.tokens[1..];
        Ok(value)
    }
}

fn from_list(items: &[Polynomial]) -> Result<Form<Rational>> {
    let Some(coefficients) = items.iter().map(as_constant).collect::<Option<Vec<_>>>() else {
        fail!(
            NotQuartic,
            "a list must hold 15 numbers, and this one holds polynomials"
        );
    };
    if coefficients.len() != 15 {
        fail!(
            NotQuartic,
            "a list must hold 15 coefficients, and this one has {}",
            coefficients.len()
        );
    }
    Ok(Form {
        degree: 4,
        coefficients,
    })
}
