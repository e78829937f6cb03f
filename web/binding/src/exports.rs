//! What JavaScript calls. It writes to the buffer that `input` gives, and calls the function that is to read that.
// SAFETY, for every `no_mangle`: nothing else in the module has these names.

use crate::{Playback, Session};
use std::cell::RefCell;

thread_local! {
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static OUTPUTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
    static SESSION: RefCell<Session> = RefCell::default();
    static PLAYBACK: RefCell<Playback> = RefCell::default();
}

/// A small message finds room with no allocation.
#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    const KEPT: usize = 1 << 16;
    INPUT.with_borrow_mut(|input| {
        input.resize(length, 0);
        input.shrink_to(KEPT);
        input.as_mut_ptr()
    })
}

/// The input is a request in JSON of this length, and then its bytes. Gives the number of outputs: the reply in JSON, and
/// then its attachments.
#[unsafe(no_mangle)]
extern "C" fn request(json_length: usize) -> usize {
    let input = INPUT.take();
    let (json, bytes) = input.split_at(json_length);
    let request = serde_json::from_slice(json).expect("the page is typed by the same protocol");
    let (reply, attachments) = SESSION.with_borrow_mut(|session| session.handle(request, bytes));
    let reply = serde_json::to_vec(&reply).expect("a reply is plain data");
    OUTPUTS.set([reply].into_iter().chain(attachments).collect());
    OUTPUTS.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn output(index: usize) -> *const u8 {
    OUTPUTS.with_borrow(|outputs| outputs[index].as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn output_length(index: usize) -> usize {
    OUTPUTS.with_borrow(|outputs| outputs[index].len())
}

#[unsafe(no_mangle)]
extern "C" fn load() {
    PLAYBACK.with_borrow_mut(|playback| playback.load(&INPUT.take()));
}

#[unsafe(no_mangle)]
extern "C" fn cue() {
    INPUT.with_borrow(|input| PLAYBACK.with_borrow_mut(|playback| playback.cue(input)));
}

/// Fades out, and says whether all is still by now.
#[unsafe(no_mangle)]
extern "C" fn hush() -> bool {
    PLAYBACK.with_borrow_mut(Playback::hush)
}

/// Gives the left channel. The right one begins [`crate::playback::MAX_FRAMES`] samples after it.
#[unsafe(no_mangle)]
extern "C" fn render(frames: usize) -> *const f32 {
    PLAYBACK.with_borrow_mut(|playback| playback.render(frames).as_ptr().cast())
}

#[unsafe(no_mangle)]
extern "C" fn max_frames() -> usize {
    crate::playback::MAX_FRAMES
}
