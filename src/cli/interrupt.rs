//! Ctrl-C and its kin. Stopping by an error, and not by the signal itself, lets an unfinished file be removed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::default();
    catch(&flag);
    flag
});

/// The first call begins to watch, so make it before there is a file to leave behind.
pub fn has_come() -> bool {
    INTERRUPTED.load(Relaxed)
}

#[cfg(unix)]
fn catch(flag: &Arc<AtomicBool>) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    // SAFETY: with no new action, it only fills in the present one.
    let is_ignored = |signal| unsafe {
        let mut action = std::mem::zeroed::<libc::sigaction>();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    };
    // Under nohup, a hang-up has to stay ignored.
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    for signal in [SIGINT, SIGTERM, SIGQUIT, SIGXFSZ].into_iter().chain(hang_up) {
        drop(signal_hook::flag::register(signal, flag.clone()));
    }
}

/// Not through the C library's `signal`, which crashes under Wine and cannot delay a closing console.
#[cfg(windows)]
fn catch(_: &Arc<AtomicBool>) {
    use windows_sys::Win32::System::Console::{CTRL_CLOSE_EVENT, SetConsoleCtrlHandler};
    extern "system" fn handle(event: u32) -> i32 {
        INTERRUPTED.store(true, Relaxed);
        // After these, Windows ends the process as soon as the handler returns.
        if event >= CTRL_CLOSE_EVENT {
            std::thread::sleep(std::time::Duration::from_secs(3));
        }
        1
    }
    // SAFETY: the handler is a plain function, which lives as long as the program.
    unsafe { SetConsoleCtrlHandler(Some(handle), 1) };
}
