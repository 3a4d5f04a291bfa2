//! The functions that `worker.js` calls. They share one buffer: the worker makes room in it,
//! writes a request there, and then reads the reply from it.
#![allow(unsafe_code, reason = "an export needs `no_mangle`; there is no unsafe block")]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the buffer as long as a request.
#[unsafe(no_mangle)]
extern "C" fn tyrecon_reserve(length: usize) {
    BUFFER.set(vec![0; length]);
}

/// Where the buffer is now.
#[unsafe(no_mangle)]
extern "C" fn tyrecon_buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Replaces the request with its reply, and returns the reply's length.
#[unsafe(no_mangle)]
extern "C" fn tyrecon_respond() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = super::respond(buffer).into_bytes();
        buffer.len()
    })
}
