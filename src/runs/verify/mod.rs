//! Checks a file of results: all that can be checked without computing on every row, and a random sample by computing.
//!
//! `content` gives the lines and checks the seal of a part. `section` checks the lines of one curve, and `labelled`
//! finds the curve of each label. `sample` keeps some results and computes them again.

mod content;
mod labelled;
mod sample;
mod section;
pub mod verifier;
