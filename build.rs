//! Names the shared library, and lets LDFLAGS say where GMP is.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LDFLAGS");
    if env::var("CARGO_CFG_TARGET_VENDOR").as_deref() == Ok("apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libspq.0.dylib");
    } else {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libspq.so.0");
    }
    for flag in env::var("LDFLAGS").unwrap_or_default().split_whitespace() {
        if let Some(folder) = flag.strip_prefix("-L").filter(|folder| !folder.is_empty()) {
            println!("cargo::rustc-link-search=native={folder}");
        } else if flag.starts_with("-Wl,") {
            println!("cargo::rustc-link-arg={flag}");
        }
    }
}
