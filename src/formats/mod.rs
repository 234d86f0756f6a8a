//! Reading what users keep in text files.

pub mod lpdata;
pub mod row;
pub mod table;
pub mod text;
