//! Integers of any size, which cross the boundary in decimal.

use super::boundary::c_string;
use super::pointers::{destroy, text};
use crate::Int;
use crate::error::{Result, fail};
use std::ffi::{CString, c_char};
use std::ptr;

/// A list of integers of any size.
pub struct spq_integers(Vec<CString>);

impl spq_integers {
    pub fn new(values: impl IntoIterator<Item: ToString>) -> Self {
        Self(values.into_iter().map(|value| c_string(&value.to_string())).collect())
    }
}

pub unsafe fn integer(pointer: *const c_char, name: &str) -> Result<Int> {
    match Int::from_decimal(unsafe { text(pointer, name) }?) {
        Some(value) => Ok(value),
        None => fail!(Syntax, "the argument `{name}` is not an integer in decimal"),
    }
}

/// The length of the list. NULL gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_integers_count(integers: *const spq_integers) -> u64 {
    unsafe { integers.as_ref() }.map_or(0, |integers| integers.0.len() as u64)
}

/// One of the integers, numbered from 0, in decimal. The list owns the string. Past the end it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_integers_get(integers: *const spq_integers, index: u64) -> *const c_char {
    let value = unsafe { integers.as_ref() }.and_then(|integers| integers.0.get(index as usize));
    value.map_or(ptr::null(), |value| value.as_ptr())
}

/// Frees a list. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spq_integers_free(integers: *mut spq_integers) {
    unsafe { destroy(integers) }
}
