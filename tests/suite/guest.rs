//! The library inside a Rust program: its panic hook, and the progress that it hears of.

use crate::common::*;
use spq::{Method, Options};
use std::ffi::{c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

unsafe extern "C" {
    fn spq_curve_parse(text: *const c_char, out: *mut *mut c_void) -> i32;
}

#[test]
fn the_c_interface_leaves_the_programs_panics_to_its_hook() {
    static HEARD: AtomicBool = AtomicBool::new(false);
    let earlier = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload().downcast_ref::<u8>() {
        Some(_) => HEARD.store(true, Relaxed),
        None => earlier(panic),
    }));
    // SAFETY: the text is a C string, and the other pointer is to a live one.
    assert_ne!(unsafe { spq_curve_parse(c"x".as_ptr(), &mut std::ptr::null_mut()) }, 0);
    assert!(std::panic::catch_unwind(|| std::panic::panic_any(7u8)).is_err() && HEARD.load(Relaxed));
}

#[test]
fn progress_moves_within_one_prime() {
    for (method, p) in [
        (Method::Sqrt, (1 << 34) + 25),
        (Method::Linear, (1 << 24) + 43),
        (Method::Count, (1 << 25) + 35),
    ] {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let record = Arc::clone(&heard);
        let caller = std::thread::current().id();
        let options = Options::new().method(method).threads(2).progress(move |fraction| {
            assert_eq!(std::thread::current().id(), caller);
            record.lock().unwrap().push(fraction);
        });
        curve(DENSE).trace(p, &options).unwrap();
        let heard = heard.lock().unwrap();
        assert!(heard.is_sorted() && heard.last() == Some(&1.0), "{heard:?}");
        assert!(
            heard.iter().any(|fraction| (0.01..0.99).contains(fraction)),
            "{method:?}: {heard:?}"
        );
    }
}
