//! Feeds libFuzzer's inputs to the entry point that `TARGET` names.

#![no_main]

use std::sync::LazyLock;

use tyrecon::fuzzing;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("TARGET").as_deref() {
    Ok("programs") => fuzzing::programs,
    Ok("equations") => fuzzing::equations,
    Ok("answers") => fuzzing::answers,
    Ok("sheets") => fuzzing::sheets,
    _ => panic!("set TARGET to programs, equations, answers or sheets"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
