//! Cuts the text of a curve into tokens, and takes in the spellings of other programs and of printed papers.

use crate::error::{Result, fail};

/// A letter with an optional subscript. The letters x, y and z are folded to lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub letter: char,
    pub subscript: Option<u32>,
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}{}",
            self.letter,
            self.subscript.map_or(String::new(), |subscript| subscript.to_string())
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Digits(String),
    Variable(Name),
    /// One of `+ - * / ^ = , ; ( ) [ ] { }`.
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// In characters, from 1.
    pub position: usize,
}

/// What digits directly after a letter mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// `x2` is a variable.
    Standard,
    /// `x2` is x².
    Smalljac,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const PLAIN: &str = "0123456789";

struct Scanner {
    characters: Vec<(usize, char)>,
    next: usize,
}

impl Scanner {
    /// Leaves out each backslash that ends a line, with the line break: Magma wraps its output so, even inside numbers.
    fn new(text: &str) -> Self {
        let mut characters: Vec<(usize, char)> = Vec::new();
        for (position, character) in (1..).zip(text.chars()) {
            match (&characters[..], character) {
                ([.., (_, '\\')], '\n') => characters.truncate(characters.len() - 1),
                ([.., (_, '\\'), (_, '\r')], '\n') => characters.truncate(characters.len() - 2),
                _ => characters.push((position, character)),
            }
        }
        Self { characters, next: 0 }
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.characters.get(self.next + ahead).map(|&(_, character)| character)
    }

    fn eat(&mut self, text: &str) -> bool {
        let matches = text
            .chars()
            .enumerate()
            .all(|(i, character)| self.peek(i) == Some(character));
        self.next += if matches { text.chars().count() } else { 0 };
        matches
    }

    /// A run of the ten characters of `alphabet`, as plain digits.
    fn digits(&mut self, alphabet: &str) -> Option<String> {
        let mut digits = String::new();
        while let Some(digit) = self.peek(0).and_then(|next| alphabet.chars().position(|c| c == next)) {
            digits.push(char::from(b'0' + digit as u8));
            self.next += 1;
        }
        (!digits.is_empty()).then_some(digits)
    }

    fn name(&mut self, letter: char, position: usize, dialect: Dialect) -> Result<Name> {
        self.next += 1;
        let digits = if self.eat("_") {
            let braced = self.eat("{");
            let Some(digits) = self.digits(PLAIN).filter(|_| !braced || self.eat("}")) else {
                fail!(
                    Syntax,
                    "syntax error at position {position}: a subscript must be a number, as in x_0 or x_{{0}}"
                );
            };
            Some(digits)
        } else {
            self.digits(if dialect == Dialect::Standard { PLAIN } else { "" })
                .or_else(|| self.digits(SUBSCRIPTS))
        };
        let Ok(subscript) = digits.map(|digits| digits.parse()).transpose() else {
            fail!(
                Syntax,
                "syntax error at position {position}: the subscript is too large"
            );
        };
        Ok(Name {
            letter: if "XYZ".contains(letter) {
                letter.to_ascii_lowercase()
            } else {
                letter
            },
            subscript,
        })
    }

    fn starts_decimal_notation(&self) -> bool {
        let digit = |ahead| self.peek(ahead).is_some_and(|c| c.is_ascii_digit());
        self.peek(0) == Some('.') || (matches!(self.peek(0), Some('e' | 'E')) && digit(1))
    }
}

/// The tokens of `text`, the last of which is [`Kind::End`].
pub fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token>> {
    let (mut scanner, mut tokens) = (Scanner::new(text), Vec::new());
    while let Some(&(position, character)) = scanner.characters.get(scanner.next) {
        let mut push = |kind| tokens.push(Token { kind, position });
        if let Some(digits) = scanner.digits(PLAIN) {
            if scanner.starts_decimal_notation() {
                fail!(
                    Syntax,
                    "syntax error at position {position}: write numbers as integers or fractions, not as decimals"
                );
            }
            push(Kind::Digits(digits));
        } else if let Some(digits) = scanner.digits(SUPERSCRIPTS) {
            [Kind::Symbol('^'), Kind::Digits(digits)].into_iter().for_each(push);
        } else if character.is_ascii_alphabetic() || ('α'..='ω').contains(&character) {
            push(Kind::Variable(scanner.name(character, position, dialect)?));
            if dialect == Dialect::Smalljac && scanner.peek(0).is_some_and(|next| next.is_ascii_digit()) {
                push(Kind::Symbol('^'));
            }
        } else if scanner.eat("**") {
            push(Kind::Symbol('^'));
        } else if scanner.eat("==") {
            push(Kind::Symbol('='));
        } else if scanner.eat("\\cdot") || scanner.eat("\\times") {
            push(Kind::Symbol('*'));
        } else {
            scanner.next += 1;
            match character {
                '−' | '–' | '‐' | '‑' => push(Kind::Symbol('-')),
                '·' | '⋅' | '×' | '∗' => push(Kind::Symbol('*')),
                _ if "+-*/^=,;()[]{}".contains(character) => push(Kind::Symbol(character)),
                _ if character.is_whitespace() || "\u{feff}\u{200b}".contains(character) => {}
                _ => fail!(
                    Syntax,
                    "syntax error at position {position}: unexpected character {character:?}"
                ),
            }
        }
    }
    tokens.push(Token {
        kind: Kind::End,
        position: text.chars().count() + 1,
    });
    Ok(tokens)
}
