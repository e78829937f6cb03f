//! Where the program's words go. On Windows, a double-click gives it a console that nobody asked for.

/// Closes a console that was opened for this process alone. One that a shell shares stays.
#[cfg(windows)]
pub fn close_own() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
    let mut processes = [0; 2];
    // SAFETY: the list is as long as stated, and Rust's streams drop what is written after the console has gone.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}

#[cfg(not(windows))]
pub fn close_own() {}

/// For an error that would otherwise be seen by nobody.
#[cfg(windows)]
pub fn show_if_unseen(message: &str) {
    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_UNKNOWN, GetFileType};
    use windows_sys::Win32::System::Console::{GetStdHandle, STD_ERROR_HANDLE};
    // SAFETY: both take any handle, and say so if it is none.
    if unsafe { GetFileType(GetStdHandle(STD_ERROR_HANDLE)) } == FILE_TYPE_UNKNOWN {
        let dialog = rfd::MessageDialog::new().set_title("Widthpot").set_level(rfd::MessageLevel::Error);
        dialog.set_description(format!("Widthpot cannot start: {message}.")).show();
    }
}

#[cfg(not(windows))]
pub fn show_if_unseen(_: &str) {}
