//! An allocator that counts, so that every test of the audio thread also proves it never allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
    static BYTES: Cell<isize> = const { Cell::new(0) };
}

/// The bytes that all threads hold together.
pub static HEAP: AtomicIsize = AtomicIsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(bytes: isize) {
    HEAP.fetch_add(bytes, Relaxed);
    CALLS.set(CALLS.get() + 1);
    BYTES.set(BYTES.get() + bytes);
}

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The result, and how many times `work` allocated or freed on this thread.
pub fn calls_during<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = CALLS.get();
    (work(), CALLS.get() - before)
}

/// Fails afterwards, as a panic inside a plugin could not unwind.
#[track_caller]
pub fn without_allocating<R>(work: impl FnOnce() -> R) -> R {
    let (result, calls) = calls_during(work);
    assert_eq!(calls, 0, "the audio thread allocated or freed");
    result
}

/// The result, and the bytes that it holds on the heap.
pub fn bytes_kept<R>(work: impl FnOnce() -> R) -> (R, isize) {
    let before = BYTES.get();
    (work(), BYTES.get() - before)
}

#[test]
fn the_guard_notices() {
    assert!(std::panic::catch_unwind(|| without_allocating(|| std::hint::black_box(vec![1]))).is_err());
    assert_eq!(bytes_kept(|| std::hint::black_box(vec![0u8; 100])).1, 100);
}
