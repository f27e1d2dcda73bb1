//! Ends the command with one line, where Rust would abort it, when memory runs out.

#![expect(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: each method is the system's own, with the caller's arguments, and none unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        granted(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the contract is the caller's.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[inline]
fn granted(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() { give_up(size) } else { memory }
}

/// Allocates nothing. It never unlocks standard error, so only one thread gets to say it.
#[cold]
fn give_up(size: usize) -> ! {
    let mut stderr = io::stderr().lock();
    let _ = writeln!(
        stderr,
        "error: out of memory, when {size} more bytes were needed; \
         allow more, or use fewer --threads or a smaller code or file"
    );
    std::process::exit(1)
}
