//! What every reader and writer needs of the file system.

/// Plain words for an error, without its number.
pub fn cause(error: &std::io::Error) -> String {
    match error.kind() {
        _ if is_held_open(error) => "another program has it open".into(),
        // Windows has several wordings for these, each in the user's language.
        std::io::ErrorKind::NotFound => "no such file or directory".into(),
        std::io::ErrorKind::PermissionDenied if cfg!(windows) => {
            "it is read-only, or another program has it open".into()
        }
        _ => {
            let text = error.to_string().to_lowercase();
            text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').into()
        }
    }
}

/// Windows' sharing and lock violations.
pub fn is_held_open(error: &std::io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

/// Whether Windows takes this file name for a device, as it does whatever the ending.
pub fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_lowercase();
    let is_port = |port| {
        stem.strip_prefix(port)
            .is_some_and(|rest: &str| rest.chars().count() == 1 && rest.chars().all(char::is_numeric))
    };
    matches!(&*stem, "con" | "prn" | "aux" | "nul" | "conin$" | "conout$") || is_port("com") || is_port("lpt")
}

/// The name without folders and ending, also for a path that another system wrote.
pub fn short_name(path: &std::path::Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.rsplit('\\').next().unwrap_or_default().into()
}

/// Waits until the file is on its disk.
pub fn sync(file: &std::fs::File) -> std::io::Result<()> {
    let result = file.sync_all();
    // On macOS that asks for a full flush of the drive, which network shares refuse.
    #[cfg(target_os = "macos")]
    let result = result.or_else(|_| Ok(rustix::fs::fsync(file)?));
    result
}

/// A hidden file that can replace another in one step, and is removed if it never does. To the user it is as if the other
/// had been written over: a link is followed, permissions stay, and write protection holds.
pub struct Draft {
    file: tempfile::NamedTempFile,
    target: std::path::PathBuf,
}

impl Draft {
    pub fn of(path: &std::path::Path) -> std::io::Result<Self> {
        const MAX_LINKS: usize = 40;
        // One by one, as the last may lead to a file that is not there yet.
        let links = std::iter::successors(Some(path.to_owned()), |link| {
            Some(link.parent()?.join(link.read_link().ok()?))
        });
        let target = links.take(MAX_LINKS).last().filter(|target| !target.is_symlink());
        let target = target.ok_or_else(|| std::io::Error::other("it is a link that leads back to itself"))?;
        let old = target.metadata().ok().filter(std::fs::Metadata::is_file);
        // Someone else's file is protected too. Windows refuses it by itself.
        let is_refused = |error: std::io::Error| error.kind() == std::io::ErrorKind::PermissionDenied;
        let is_foreign =
            || cfg!(unix) && std::fs::OpenOptions::new().write(true).open(&target).is_err_and(is_refused);
        if old.as_ref().is_some_and(|old| old.permissions().readonly() || is_foreign()) {
            return Err(std::io::Error::other("it is read-only"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
        // Made as any other file is, so that a new one gets the user's usual permissions.
        let file = tempfile::Builder::new()
            .prefix(".widthpot-")
            .make_in(folder, |draft| std::fs::File::create_new(draft))?;
        if let Some(old) = old {
            // Some file systems have neither.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                drop(
                    fchown(&file, Some(old.uid()), Some(old.gid()))
                        .or_else(|_| fchown(&file, None, Some(old.gid()))),
                );
            }
            drop(file.as_file().set_permissions(old.permissions()));
        }
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &std::fs::File {
        self.file.as_file()
    }

    pub fn finish(self) -> std::io::Result<()> {
        self.file.persist(self.target).map(drop).map_err(|error| error.error)
    }
}

/// The files right in `folder` that are not hidden, by name.
pub fn files_in(folder: &std::path::Path) -> anyhow::Result<Vec<std::path::PathBuf>> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let entries = entries.map_err(|error| anyhow::anyhow!("{}: {}", folder.display(), cause(&error)))?;
    let shown = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files = Vec::from_iter(shown.map(|entry| entry.path()).filter(|path| path.is_file()));
    files.sort();
    Ok(files)
}

/// Refuses a larger file without reading it.
pub fn read_at_most(path: &std::path::Path, most: u64) -> anyhow::Result<Vec<u8>> {
    let plain = |error| anyhow::anyhow!(cause(&error));
    let about = path.metadata().map_err(plain)?;
    anyhow::ensure!(about.is_file(), "it is not a file");
    anyhow::ensure!(about.len() <= most, "it is larger than the limit of {} MB", most / 1_000_000);
    std::fs::read(path).map_err(plain)
}
