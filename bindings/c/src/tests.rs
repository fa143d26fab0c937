//! What a C program cannot bring about or see. The programs in `examples` test the rest.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::process::Command;

use zeroset::Renderer;

use crate::boundary::{call, create, free};
use crate::exact::doubles_around;
use crate::status::{ZerosetStatus, zeroset_last_error};

fn last_error_text() -> String {
    // SAFETY: the text ends with a zero byte, and no call fails before it is copied.
    unsafe { CStr::from_ptr(zeroset_last_error()) }.to_str().unwrap().into()
}

/// The calls silence the whole process, failed assertions included. So they run in a process of their own.
#[test]
fn a_panic_becomes_a_status_and_prints_nothing() {
    let arguments = ["--exact", "tests::panic_in_each_kind_of_call", "--ignored", "--nocapture"];
    let child = Command::new(std::env::current_exe().unwrap()).args(arguments).output().unwrap();
    let report = String::from_utf8_lossy(&child.stdout);
    assert!(report.contains("1 passed"), "{report}");
    assert_eq!(String::from_utf8_lossy(&child.stderr), "");
}

#[test]
#[ignore = "run by the test above"]
fn panic_in_each_kind_of_call() {
    assert_eq!(call(|| panic!("a zero \0 byte")), ZerosetStatus::Internal);
    assert_eq!(last_error_text(), "a bug in zeroset: a zero   byte");

    let renderer = Renderer::builder().threads(1).build().unwrap();
    let on_a_worker = || renderer.install(|| panic!("worker {}", std::hint::black_box(0)));
    let mut handle = MaybeUninit::<*mut u8>::uninit();
    assert_eq!(create(Some(&mut handle), "handle", on_a_worker), ZerosetStatus::Internal);
    assert_eq!(last_error_text(), "a bug in zeroset: worker 0");

    struct Faulty;
    impl Drop for Faulty {
        fn drop(&mut self) {
            panic!("while freeing");
        }
    }
    free(Some(Box::new(Faulty)));
    assert_eq!(last_error_text(), "a bug in zeroset: worker 0");
}

#[test]
fn the_sides_of_a_box_are_rounded_outward() {
    let around = |text: &str| doubles_around(&text.parse().unwrap());
    assert_eq!(around("1/2"), [0.5, 0.5]);
    assert_eq!(around("1 + 1e-50"), [1.0f64.next_down(), 1.0f64.next_up()]);
    assert_eq!(around("-1e-400"), [-5e-324, 5e-324]);
    assert_eq!(around("1e400"), [f64::MAX, f64::INFINITY]);
}

#[test]
fn the_version_is_the_librarys() {
    let line = format!("\nversion = \"{}\"\n", env!("CARGO_PKG_VERSION"));
    assert!(include_str!("../../../Cargo.toml").contains(&line));
}
