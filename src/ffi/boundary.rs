//! The edge of the library: errors and panics become a status and a message.

use super::status::{self, SPQ_OK, spq_status};
use crate::error::{Error, Result};
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).expect("the zeros are gone")
}

/// Runs the body of an exported function.
pub fn guard(body: impl FnOnce() -> Result<()>) -> spq_status {
    guard_status(|| body().map(|()| SPQ_OK))
}

/// [`guard`], for a body with more than one way to succeed.
pub fn guard_status(body: impl FnOnce() -> Result<spq_status>) -> spq_status {
    // The C libraries have their own copy of Rust's runtime, so this silences no one else's panics.
    static SILENCED: AtomicBool = AtomicBool::new(false);
    if !SILENCED.swap(true, Relaxed) {
        panic::set_hook(Box::new(|_| {}));
    }
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        let message = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        Err(Error::internal(message.unwrap_or("a panic")))
    });
    outcome.unwrap_or_else(|error| {
        // While a thread is being torn down there is nowhere to keep the message.
        let _ = LAST_ERROR.try_with(|last| last.replace(c_string(&error.to_string())));
        status::of(error.kind())
    })
}

/// The cause of this thread's last failure, or "" if there was none. It is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn spq_last_error() -> *const c_char {
    LAST_ERROR
        .try_with(|last| last.borrow().as_ptr())
        .unwrap_or(c"".as_ptr())
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn spq_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let status = guard(|| panic!("index {} is out of bounds", 7));
        drop(panic::take_hook());
        assert_eq!(status, status::SPQ_INTERNAL_ERROR);
        assert!(
            unsafe { std::ffi::CStr::from_ptr(spq_last_error()) }
                .to_str()
                .unwrap()
                .contains("index 7")
        );
    }
}
